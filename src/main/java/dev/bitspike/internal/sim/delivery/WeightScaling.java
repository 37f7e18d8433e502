package dev.bitspike.internal.sim.delivery;

import dev.bitspike.internal.model.synapse.Weights;

/** From a stored weight to what a synapse adds: a mantissa is shifted right, and any weight is then multiplied. */
record WeightScaling(int rightShift, double factor) {
    double apply(Weights weights, int slot) {
        return (weights instanceof Weights.Mantissas mantissas
                        ? mantissas.codes()[slot] >> rightShift
                        : weights.get(slot))
                * factor;
    }
}
