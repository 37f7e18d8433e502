format: 1
description: Inhibition at the resting potential divides the response to excitation.
dt: 0.1 ms
steps: 10000
inputs:
  exc: {size: 1, poisson: {rate: 1 kHz}}
  inh: {size: 1, poisson: {rate: 1 kHz}}
populations:
  cell:
    size: 3
    neuron:
      c_m: 100 pF
      r_m: 100 MOhm
      v_rest: -70 mV
      v_threshold: -50 mV
      v_reset: -65 mV
      synapses:
        exc: {tau: 5 ms, e_rev: 0 mV}
        inh: {tau: 10 ms, e_rev: -70 mV}
connections:
  - {from: exc, to: cell, synapse: exc, weights: 2 nS}
  - {from: inh, to: cell, synapse: inh, weights: [0 nS, 1 nS, 2 nS]}
