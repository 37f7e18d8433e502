format: 1
description: A LIF neuron that resets by subtraction, with its threshold and leak in registers.
inputs: {input: s12}
registers: {threshold: u11 = 1000, leak: 0..7 = 4}    # each with its default
state: {v: s14}
step: |
  x = sat(v - (v >> leak) + input, s14)
  spike = x >= threshold
  # What lies above the threshold counts toward the next spike.
  v' = spike ? x - threshold : x
