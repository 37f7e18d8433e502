format: 1
description: A sigma-delta neuron, which sums its input and sends the change of its activation.
inputs: {input: s32}
registers: {vth: u16 = 0, bias: s16 = 0}
constants:
  scale: 12          # this and spike_shift are the values of Lava-DL's loader
  spike_shift: 6
  relu: 1            # 0 for a unit activation
  convolution: 0     # 1 wraps the input at 24 bits, as Lava's convolution does
state: {sigma: s32, act: s32, residue: s32}
step: |
  sigma' = wrap(sigma + (convolution ? wrap(input, s24) : input), s32)
  biased = wrap(sigma' + (bias << scale), s32)
  act' = relu ? max(biased, 0) : biased
  # A change below the threshold is not lost: it waits in the residue.
  change = wrap(act' - act + residue, s32)
  sent = abs(change) >= (vth << scale) ? change : 0
  residue' = wrap(change - sent, s32)
  spike = sent >> spike_shift
