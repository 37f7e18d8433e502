format: 1
description: Refractory by a threshold that a spike raises.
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
      current: [220 pA, 400 pA, 600 pA]
      raised_threshold: {to: 200 mV, tau: 1 ms}
