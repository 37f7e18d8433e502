format: 1
description: The input layer of a sigma-delta network, which sends the change of its input.
inputs: {input: s32}
registers: {vth: u16 = 0}
constants: {input_shift: 12, scale: 12, spike_shift: 6}    # the values of Lava-DL's loader
state: {act: s32, residue: s32}
step: |
  act' = wrap(input << input_shift, s32)
  change = wrap(act' - act + residue, s32)
  sent = abs(change) >= (vth << scale) ? change : 0
  residue' = wrap(change - sent, s32)
  spike = sent >> spike_shift
