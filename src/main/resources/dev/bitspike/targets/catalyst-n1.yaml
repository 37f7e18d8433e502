format: 1
kind: clocked
description: One core of Catalyst N1.
source: >-
  cycles counted in RTL simulation of Catalyst N1 at commit fbfd2e5, applied to this model's events.
  The clock is an assumption.
clock: 100 MHz
events:
  step: {cycles: 4}
  neuron_update: {cycles: 4}
  delivered_spike: {cycles: 3}
  synaptic_op: {cycles: 6}
  # Assumptions, not measurements: each costs one more neuron update.
  extension_neuron: {cycles: 4}
  extension_channel: {cycles: 4}
