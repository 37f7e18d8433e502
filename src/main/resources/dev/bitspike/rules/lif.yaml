format: 1
description: A plain LIF neuron that leaks by a shift and resets to 0.
inputs: {input: s12}          # the sum of the weights that arrive in a step
constants: {threshold: 1000, leak: 4}
state: {v: s12}
step: |
  # The voltage loses 1 / 2^leak of itself, and stops at the rails of its word.
  x = sat(v - (v >> leak) + input, s12)
  spike = x >= threshold
  v' = spike ? 0 : x
