format: 1
description: A slow conductance lengthens the intervals, but never stops the firing.
dt: 0.1 ms
steps: 10000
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
      spike_conductances:
        - {jump: 1 nS, tau: 200 ms, e_rev: -80 mV}
