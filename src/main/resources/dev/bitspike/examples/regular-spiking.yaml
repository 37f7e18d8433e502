format: 1
description: Preset of a pyramidal cell, with steady firing after slight adaptation.
dt: 0.1 ms
steps: 5000
arithmetic: {base: loihi, decay_bits: 16} # 12 bits are too coarse for this dt
populations:
  cell:
    size: 1
    neuron:
      c_m: 200 pF
      r_m: 100 MOhm
      v_rest: -70 mV
      v_threshold: -50 mV
      v_reset: -65 mV
      t_ref: 2 ms
      current: 350 pA
      adaptation_current: {a: 0 nS, b: 20 pA, tau: 100 ms}
