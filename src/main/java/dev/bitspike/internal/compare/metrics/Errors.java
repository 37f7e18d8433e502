package dev.bitspike.internal.compare.metrics;

import dev.bitspike.internal.model.neuron.Dynamics;

/** The error of one signal, fixed minus float, over some neurons and steps. */
public record Errors(double mean, double rms, double maxAbs) {

    /** The errors of both states in one system of units. */
    public record Both(Errors u, Errors v, Dynamics.Units units) {}
}
