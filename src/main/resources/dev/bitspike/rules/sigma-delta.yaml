format: 1
description: A sigma-delta neuron with a ReLU, which sends the change of its activation.
inputs: {input: s32}
registers: {vth: u16 = 0, bias: s16 = 0}
constants: {scale: 12, spike_shift: 6}    # the values that Lava-DL's loader uses
state: {sigma: s32, act: s32, residue: s32}
step: |
  sigma' = wrap(sigma + input, s32)
  act' = max(wrap(sigma' + (bias << scale), s32), 0)
  # A change below the threshold is not lost: it waits in the residue.
  change = wrap(act' - act + residue, s32)
  sent = abs(change) >= (vth << scale) ? change : 0
  residue' = wrap(change - sent, s32)
  spike = sent >> spike_shift
