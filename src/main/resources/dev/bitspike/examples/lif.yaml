format: 1
description: A leaky neuron below, just above and well above its rheobase of 200 pA.
dt: 0.1 ms
steps: 5000
populations:
  cell:
    size: 3
    neuron:
      c_m: 100 pF
      r_m: 100 MOhm
      v_rest: -70 mV
      v_threshold: -50 mV
      v_reset: -65 mV
      current: [180 pA, 220 pA, 500 pA]
