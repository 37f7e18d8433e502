format: 1
description: Steady states of -10 mV and 80 mV; the second fires at 481 Hz.
dt: 0.01 ms
steps: 10000
arithmetic: {base: loihi, decay_bits: 16} # 12 bits are too coarse for this dt
populations:
  cell:
    size: 2
    neuron:
      c_m: 1 nF
      g_l: 100 nS
      v_rest: -70 mV
      v_threshold: -50 mV
      v_reset: -80 mV
      current: [6 nA, 15 nA]
