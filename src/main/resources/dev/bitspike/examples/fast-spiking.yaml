format: 1
description: Preset of an interneuron, with a short time constant and no adaptation.
dt: 0.1 ms
steps: 5000
populations:
  cell:
    size: 1
    neuron:
      c_m: 60 pF
      r_m: 80 MOhm
      v_rest: -68 mV
      v_threshold: -48 mV
      v_reset: -62 mV
      t_ref: 1 ms
      current: 400 pA
