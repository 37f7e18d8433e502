format: 1
description: Preset of an adaptive exponential neuron that fires in bursts.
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
      v_threshold: -35 mV
      exponential: {v_t: -50 mV, delta_t: 2 mV}
      v_reset: -46 mV
      current: 400 pA
      adaptation_current: {a: 2 nS, b: 80 pA, tau: 120 ms}
