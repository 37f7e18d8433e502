format: 1
description: A small recurrent network in Loihi registers, driven by seeded random spikes.
arithmetic: loihi
dt: 1 ms
steps: 500
seed: 1
inputs:
  in: {size: 32, poisson: {rate: 40 Hz}}
populations:
  hidden:
    size: 64
    registers: {decay_u: 1023, decay_v: 300, vth_mant: 1500, refractory_delay: 3}
  out:
    size: 8
    registers: {decay_u: 2047, decay_v: 200, vth_mant: 900, bias_mant: -150, bias_exp: 1}
connections:
  - {from: in, to: hidden, pattern: random, probability: 0.4, weights: {uniform: [-60, 200]}}
  - {from: hidden, to: hidden, pattern: random, fan_out: 8, weights: {uniform: [-160, 80]}, delay: 2}
  - {from: hidden, to: out, pattern: random, probability: 0.5, weights: {uniform: [-80, 200]}, weight_exp: -1}
