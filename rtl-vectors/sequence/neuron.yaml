format: 1
description: An 8-bit LIF neuron that halves its voltage in each step, saturates, and resets to 0.
inputs: {input: s8}
constants: {threshold: 100}
state: {v: s8}
step: |
  x = sat((v >> 1) + input, s8)
  spike = x >= threshold
  v' = spike ? 0 : x
