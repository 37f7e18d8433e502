package dev.bitspike.model;

/**
 * The choices of the quantizer that a model may set.
 *
 * @param weightBits the width of each mantissa
 * @param groups the most synapse groups, each with its own sign and exponent, that one connection is split into
 */
public record Quantization(int weightBits, Sharing scale, int groups) {
    public static final Range GROUPS = new Range(1, 16);
    public static final Quantization DEFAULT = new Quantization(8, Sharing.NEURON, 8);

    /** What shares one voltage scale. */
    public enum Sharing {
        POPULATION,
        NEURON
    }

    public Quantization withWeightBits(int bits) {
        return new Quantization(bits, scale, groups);
    }
}
