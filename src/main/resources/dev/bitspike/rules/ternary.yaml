format: 1
description: A neuron that sends 1 above an upper threshold and -1 below a lower one.
inputs: {input: s12}
constants: {high: 1000, low: -1000}
state: {v: s12}
step: |
  # Rounding toward zero treats both signs alike.
  x = sat(round(v * 15, 4, toward_zero) + input, s12)
  spike = x >= high ? 1 : x <= low ? -1 : 0
  v' = spike ? 0 : x
