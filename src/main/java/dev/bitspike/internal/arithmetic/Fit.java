package dev.bitspike.internal.arithmetic;

/** The places where a sum is fitted to a word, in the order of a step. */
public enum Fit {
    ACC,
    U,
    DRIVE,
    V,
    /** A saturation inside the extension datapath. */
    EXTENSION,
    /** Any {@code wrap} or {@code sat} of a rule. */
    RULE;

    /** Whether each operation that overflows counts, and not each neuron's step. */
    public boolean countsEachOperation() {
        return this == RULE;
    }
}
