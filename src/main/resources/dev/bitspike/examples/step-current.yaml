format: 1
description: A step of 2 nA from 50 to 450 ms gives 12 spikes.
dt: 0.1 ms
steps: 5000
populations:
  cell:
    size: 1
    neuron:
      tau_m: 20 ms
      r_m: 10 MOhm
      v_rest: -70 mV
      v_threshold: -55 mV
      v_reset: -75 mV
      current: {step: {amplitude: 2 nA, start: 50 ms, stop: 450 ms}}
