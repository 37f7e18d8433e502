format: 1
kind: mesh
description: Loihi, by the pre-silicon figures of its designers.
source: >-
  Davies et al. 2018, Table 2: pre-silicon figures, quoted second-hand and not measured on a chip.
chip: {columns: 8, rows: 4, cores_per_tile: 4}
core: {neurons: 1024, synapse_bits: 1048576, axons_in: 4096, axons_out: 4096}
barrier:
  tiles: {1: 113 ns, 32: 465 ns}
  between: linear
events:
  synaptic_op: {time: 3.5 ns, energy: 23.6 pJ}
  idle_neuron: {time: 5.3 ns, energy: 52 pJ}
  active_neuron: {time: 8.4 ns, energy: 81 pJ}
  message_out: {time: 2.1 ns, energy: 1.7 pJ}   # the paper's spike within a tile
  # A hop takes 4.1 ns east-west and 6.5 ns north-south, while its sender goes on working.
  # A time given here is charged to the sender.
  hop_east_west: {energy: 3.0 pJ}
  hop_north_south: {energy: 4.0 pJ}
  # Loihi has no extension neurons. These are assumptions: each costs one more active neuron.
  extension_neuron: {time: 8.4 ns, energy: 81 pJ}
  extension_channel: {time: 8.4 ns, energy: 81 pJ}
