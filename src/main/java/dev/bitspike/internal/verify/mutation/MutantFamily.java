package dev.bitspike.internal.verify.mutation;

/** The kinds of mistake, the likeliest first. */
public enum MutantFamily {
    COMPARISONS,
    OPERANDS,
    OVERFLOW,
    ROUNDING,
    RESET,
    ORDER,
    OPERATORS,
    BRANCHES,
    WIDTHS,
    CONSTANTS,
    VALUES,
    /** This and those after it are faults of gates more than of a design, and a diagnosis tries them only alone. */
    COMPARATORS,
    MULTIPLIER,
    CARRIES,
    STUCK_BITS;

    public boolean isOfGates() {
        return compareTo(COMPARATORS) >= 0;
    }

    /** Whether a report lists such a mistake under the part of the neuron that it is in, if that has a name. */
    public boolean isListedByPart() {
        return switch (this) {
            case COMPARISONS, OPERANDS, OPERATORS, BRANCHES, CONSTANTS -> true;
            default -> false;
        };
    }
}
