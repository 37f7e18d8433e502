format: 1
description: Two small layers with recurrence, a refractory period and two reset modes.
arithmetic: loihi
dt: 1 ms
steps: 80
seed: 1
inputs:
  in: {size: 12, poisson: {rate: 120 Hz}}
populations:
  hidden:
    size: 8
    registers: {decay_u: 1023, decay_v: 300, vth_mant: 1200, refractory_delay: 3}
  out:
    size: 4
    registers: {decay_u: 2047, decay_v: 200, vth_mant: 500, bias_mant: -150, bias_exp: 1, reset: subtract, v_min: -4095}
connections:
  - {from: in, to: hidden, pattern: random, probability: 0.6, weights: {uniform: [-120, 200]}}
  - {from: hidden, to: hidden, pattern: random, fan_out: 3, weights: {uniform: [-160, 80]}, delay: 2}
  - {from: hidden, to: out, pattern: random, probability: 0.7, weights: {uniform: [-100, 200]}}
