package dev.bitspike.internal.engine.reference;

import java.util.List;

/**
 * What a float step reads and writes, by neuron.
 *
 * @param states in the order of their names; one that is always 0 may be empty
 * @param sums by port
 * @param sent the spikes' values; empty unless they have any
 * @param draws the step's noise, for the vector form; empty without any
 */
record FloatArrays(double[][] states, List<double[]> sums, double[] sent, double[] draws) {}
