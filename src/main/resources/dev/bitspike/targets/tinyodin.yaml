format: 1
kind: clocked
description: tinyODIN, a crossbar that visits every neuron for each spike, with one leak sweep a step.
source: >-
  cycles counted in RTL simulation of tinyODIN at commit 1865653, without its handshake, applied to
  this model's events. The clock is an assumption.
clock: 100 MHz
neurons: 256
events:
  # With N neurons, a spike takes 2 + 2N cycles and the leak sweep 2N.
  delivered_spike: {cycles: 2}
  swept_neuron: {cycles: 2}
  neuron_update: {cycles: 2}
  # Assumptions, not measurements: each costs one more neuron update.
  extension_neuron: {cycles: 2}
  extension_channel: {cycles: 2}
