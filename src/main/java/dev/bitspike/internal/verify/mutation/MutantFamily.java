package dev.bitspike.internal.verify.mutation;

import dev.bitspike.internal.support.Names;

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

    public String title() {
        return Names.key(this).replace('_', ' ');
    }
}
