format: 1
kind: reference
description: Bitspike's time-multiplexed Verilog core.
source: >-
  a cycle model of the RTL that `bitspike export` writes, whose testbench checks it at every step.
  The clock is an assumption.
lanes: 1            # neurons updated, and synapses added, in a cycle: 1, 2, 4, 8, 16 or 32
storage: sparse     # or dense
queue_depth: auto   # enough for every neuron to fire at every step, or a power of two
clock: 100 MHz
events:
  # Cycles here are added to the RTL's. It has no extension neurons: these two are assumptions.
  extension_neuron: {cycles: 1}
  extension_channel: {cycles: 1}
  # Energy depends on your process. Give it as in: synaptic_op: {energy: 2 pJ}
