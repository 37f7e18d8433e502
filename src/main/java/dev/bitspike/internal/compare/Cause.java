package dev.bitspike.internal.compare;

/** A source of error. The first five, in this order, turn the reference into the integer core. */
public enum Cause {
    WEIGHTS("weights"),
    THRESHOLD_AND_BIAS("threshold and bias"),
    DECAYS("decays"),
    ROUNDING("rounding of state"),
    OVERFLOW("overflow"),
    /** Both engines share it: it lies between them and the differential equation. */
    TIME_STEP("the time step");

    private final String words;

    Cause(String words) {
        this.words = words;
    }

    public String words() {
        return words;
    }
}
