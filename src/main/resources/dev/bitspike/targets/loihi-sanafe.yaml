format: 1
kind: mesh
description: Loihi, by the figures and the simple timing model of the SANA-FE simulator.
source: >-
  SANA-FE at commit 8951ab0, arch/loihi.yaml. Its authors report errors of 12% in energy and 25% in
  time against the chip; we have measured none.
chip: {columns: 8, rows: 4, cores_per_tile: 4}
core: {neurons: 1024, synapse_bits: 1048576, axons_in: 4096, axons_out: 4096}
barrier:
  tiles: {1: 600 ns, 2: 1000 ns, 4: 1400 ns, 29: 1800 ns}
  between: hold
events:
  dense_op: {time: 3.8 ns, energy: 35.5 pJ}
  sparse_op: {time: 4.7 ns, energy: 33.6 pJ}
  conv_op: {time: 3.1 ns, energy: 24 pJ}
  idle_neuron: {time: 6.0 ns, energy: 51.2 pJ}
  active_neuron: {time: 9.7 ns, energy: 72.8 pJ}
  spike: {time: 30 ns, energy: 69.3 pJ}
  message_out: {time: 5.1 ns, energy: 111 pJ}
  message_in: {time: 16 ns, energy: 0 pJ}
  # In this timing model hops cost energy only. A time given here is charged to the sender.
  hop_east_west: {energy: 3.0 pJ}
  hop_north_south: {energy: 4.2 pJ}
  # Loihi has no extension neurons. These are assumptions: each costs one more active neuron.
  extension_neuron: {time: 9.7 ns, energy: 72.8 pJ}
  extension_channel: {time: 9.7 ns, energy: 72.8 pJ}
