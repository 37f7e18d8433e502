package dev.bitspike.internal.engine.lanes;

/** What a {@link LaneProgram} does to a vector of doubles. Each operation rounds once, as Java's scalar one does. */
public enum LaneOp {
    /** The neurons' values in the array of the instruction's index. */
    LOAD(0),
    /** The constant of the instruction's index. */
    CONSTANT(0),
    /** The value of the neurons' bit in a word of a spike mask. */
    BIT(0),
    ABS(1),
    NEGATE(1),
    /** Moves a double's low twelve bits to its sign and exponent. It always has a loop of its own, between a receive and a send. */
    TO_EXPONENT(1),
    ADD(2),
    SUBTRACT(2),
    MULTIPLY(2),
    DIVIDE(2),
    MIN(2),
    MAX(2),
    /** This and the next three give a mask, which only {@link #BLEND} reads. */
    LT(2),
    LE(2),
    EQ(2),
    NE(2),
    FMA(3),
    /** The first operand, but the second where the third holds. */
    BLEND(3),
    STORE(1),
    /** This and the next pass a value between {@link LaneStages}, through the scratch vectors of the index. */
    SEND(1),
    RECEIVE(0),
    /** Adds to the neurons' words of a spike mask that is held in doubles. */
    MARK(1);

    private final int arity;

    LaneOp(int arity) {
        this.arity = arity;
    }

    public boolean isComparison() {
        return compareTo(LT) >= 0 && compareTo(NE) <= 0;
    }

    public int arity() {
        return arity;
    }
}
