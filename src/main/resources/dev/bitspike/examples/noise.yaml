format: 1
description: Noise makes a neuron fire irregularly below its rheobase.
dt: 0.1 ms
steps: 50000
populations:
  cell:
    size: 3
    neuron:
      c_m: 100 pF
      r_m: 100 MOhm
      v_rest: -70 mV
      v_threshold: -50 mV
      v_reset: -65 mV
      current: [160 pA, 200 pA, 400 pA]
      noise: {sigma: 2 mV}
