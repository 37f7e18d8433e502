package dev.bitspike.internal.verify.proof;

import dev.bitspike.internal.verify.sequence.SequenceRow;
import java.util.List;

/** Gives a literal to each bit that a proof leaves open: the rows, the undefined values, and the storage at power-up. */
@FunctionalInterface
interface FreeBits {
    enum FreeKind {
        RESET,
        /** Indexed by 64 times the rule's slot, plus the bit. */
        PORT,
        /** Indexed as the netlist's undefined nets. */
        UNDEFINED,
        /** Indexed as the netlist's storage. */
        POWER_UP
    }

    /** The literal of one bit in a step. The rows are steps 0 and up; the cycles of the first reset have negative steps. */
    int of(FreeKind kind, int index, int step);

    /** These rows, with 0 for every other bit. */
    static FreeBits ofRows(List<SequenceRow> rows) {
        return (kind, index, step) -> switch (kind) {
            case RESET -> Aig.constant(rows.get(step).reset());
            case PORT -> (int) (rows.get(step).values()[index / Long.SIZE] >> index % Long.SIZE) & 1;
            case UNDEFINED, POWER_UP -> Aig.FALSE;
        };
    }
}
