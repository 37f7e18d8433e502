format: 1
description: A time constant of 24 ms, and a first spike near 43 ms.
dt: 0.5 ms
steps: 400
populations:
  cell:
    size: 1
    neuron:
      r_m: 12 MOhm
      c_m: 2 nF
      v_rest: -70 mV
      v_threshold: -50 mV
      current: 2 nA
