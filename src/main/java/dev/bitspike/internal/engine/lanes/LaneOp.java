package dev.bitspike.internal.engine.lanes;

/** What a {@link LaneProgram} does to a vector. Each operation gives what Java's scalar one does. */
public enum LaneOp {
    /** The neurons' values in the array of the instruction's index. */
    LOAD,
    /** In longs: the whole numbers, below 2^51, that the neurons have in an array of doubles. */
    LOAD_WHOLE,
    /** The constant of the instruction's index. */
    CONSTANT,
    /** The value of the neurons' bit in a word of a spike mask. */
    BIT,
    /** Takes over what an earlier one of the {@link LaneStages} sent to the scratch vectors of the index. */
    RECEIVE,
    /** This and the next five are for doubles. */
    ABS,
    NEG,
    /** Moves a double's low twelve bits to its sign and exponent. */
    TO_EXPONENT,
    /** Two to the power of a number, as a rule's float model has it. */
    POWER_OF_TWO,
    /** The lesser of a number and a positive one, found from their bits, which is far quicker than {@link #MIN}. */
    CAP,
    DIV,
    /** The first operand times the second plus the third, rounded once. It is for doubles, as the next is. */
    FMA,
    /** Keeps as many of the highest bits as its index says, and clears the rest. */
    KEEP_HIGH,
    /** This and the next five act on the bits, of doubles too. A shift with one operand has its amount as its index. */
    LSHL,
    ASHR,
    LSHR,
    AND,
    OR,
    XOR,
    ADD,
    SUB,
    MUL,
    MIN,
    MAX,
    /** This and the next three give a mask, which only {@link #BLEND} reads. */
    LT,
    LE,
    EQ,
    NE,
    /** The first operand, but the second where the third holds. */
    BLEND,
    STORE,
    SEND,
    /** Sets neurons in one of the program's masks, such as the spikes. Each lane holds its neuron's own bit or 0, and the lanes are added into a word of the mask. */
    MARK;

    boolean isOutput() {
        return this == STORE || this == MARK;
    }

    /** Whether it takes its operands as longs. */
    public boolean actsOnBits() {
        return this == TO_EXPONENT || this == CAP || (compareTo(KEEP_HIGH) >= 0 && compareTo(XOR) <= 0);
    }

    public boolean isComparison() {
        return compareTo(LT) >= 0 && compareTo(NE) <= 0;
    }
}
