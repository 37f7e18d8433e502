format: 1
description: A LIF neuron whose threshold rises with each spike, with a refractory period.
inputs: {input: s12}
constants: {threshold: 600, jump: 200}
state: {v: s12, raise: u10, wait: 0..2}
step: |
  x = sat(v - (v >> 4) + input, s12)
  spike = wait == 0 and x >= threshold + raise
  v' = spike or wait > 0 ? 0 : x
  # The loss is rounded up, so that the threshold comes all the way back.
  raise' = sat(raise - round(raise, 5, ceil) + (spike ? jump : 0), u10)
  wait' = spike ? 2 : max(wait - 1, 0)
