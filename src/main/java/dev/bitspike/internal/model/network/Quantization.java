package dev.bitspike.internal.model.network;

import dev.bitspike.internal.support.Range;

/**
 * The choices of the quantizer that a model may set.
 *
 * @param weightBits the width of each mantissa
 * @param groups the most synapse groups, each with its own sign and exponent, that one connection is split into
 * @param headroom multiplies the room that is left in each word; below 1, the run is meant to overflow
 */
public record Quantization(int weightBits, Sharing scale, int groups, double headroom) {
    public static final double LEAST_HEADROOM = 1.0 / 16;
    public static final double MOST_HEADROOM = 1024;
    public static final Range GROUPS = new Range(1, 16);
    public static final Quantization DEFAULT = new Quantization(8, Sharing.NEURON, 16, 1);

    /** What shares one voltage scale. */
    public enum Sharing {
        POPULATION,
        NEURON
    }

    public Quantization withWeightBits(int bits) {
        return new Quantization(bits, scale, groups, headroom);
    }

    public Quantization with(Sharing sharing, int count) {
        return new Quantization(weightBits, sharing, count, headroom);
    }
}
