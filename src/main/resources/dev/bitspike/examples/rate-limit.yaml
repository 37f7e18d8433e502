format: 1
description: However large the current, the rate never passes 1 / t_ref.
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
      current: [500 pA, 5 nA, 50 nA]
      t_ref: 4 ms
