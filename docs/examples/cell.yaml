format: 1
dt: 0.1 ms
steps: 10000
populations:
  cell:
    size: 3
    neuron:
      c_m: 200 pF
      r_m: 150 MOhm
      v_rest: -70 mV
      v_threshold: -52 mV
      v_reset: -62 mV
      t_ref: 2 ms
      current: [100 pA, 140 pA, 300 pA]
