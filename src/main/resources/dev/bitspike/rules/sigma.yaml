format: 1
description: The output layer of a sigma-delta network, which sums its input and never fires.
inputs: {input: s32}
constants: {convolution: 0}    # 1 wraps the input at 24 bits, as Lava's convolution does
state: {sigma: s32}
step: |
  sigma' = wrap(sigma + (convolution ? wrap(input, s24) : input), s32)
  spike = 0
