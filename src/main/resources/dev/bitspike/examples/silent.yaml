format: 1
description: 1,000 neurons whose currents all stay below the rheobase of 1.5 nA.
dt: 0.1 ms
steps: 2000
populations:
  cell:
    size: 1000
    neuron:
      tau_m: 20 ms
      r_m: 10 MOhm
      v_rest: -70 mV
      v_threshold: -55 mV
      v_reset: -75 mV
      current: {uniform: [0.5 nA, 1 nA]}
