package dev.bitspike.internal.compare.attribution;

/** A source of the gap between the engines. In this order, they turn the reference into the integer core. */
public enum Cause {
    /** The float neuron fires in a way that the core lacks, such as several times in a step. */
    NEURON_FORM("the neuron's form"),
    WEIGHTS("weights"),
    THRESHOLD_AND_BIAS("threshold and bias"),
    DECAYS("decays"),
    ROUNDING("rounding of state"),
    OVERFLOW("overflow");

    private final String words;

    Cause(String words) {
        this.words = words;
    }

    public String words() {
        return words;
    }
}
