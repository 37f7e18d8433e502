format: 1
description: Refractory by a large, fast potassium conductance, with no reset.
dt: 0.01 ms
steps: 20000
arithmetic: {base: loihi, decay_bits: 16} # 12 bits are too coarse for this dt
populations:
  cell:
    size: 3
    neuron:
      c_m: 100 pF
      r_m: 100 MOhm
      v_rest: -70 mV
      v_threshold: -50 mV
      current: [220 pA, 400 pA, 600 pA]
      reset: none
      raised_threshold: {to: 200 mV, tau: 1 ms}
      spike_conductances:
        - {jump: 2 uS, tau: 0.2 ms, e_rev: -80 mV}
