package dev.bitspike.internal.verify.check;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.engine.fixed.Update;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.util.List;

/** What a device reports of a neuron, in the order of cause and effect. */
public enum Signal {
    U,
    V,
    SPIKE,
    REF;

    static final List<Signal> ALL = List.of(values());

    /** Its column in a trace. */
    public String key() {
        return Names.key(this);
    }

    /** Its column in unit vectors. */
    public String nextKey() {
        return this == SPIKE ? key() : key() + "_next";
    }

    /** The values that its port can hold. */
    Range word(Arithmetic arithmetic) {
        return switch (this) {
            case U -> arithmetic.uWord().values();
            case V -> arithmetic.vWord().values();
            case SPIKE -> new Range(0, 1);
            case REF -> new Range(0, (1L << arithmetic.refractoryBits()) - 1);
        };
    }

    long of(Update update) {
        return switch (this) {
            case U -> update.u();
            case V -> update.v();
            case SPIKE -> update.spike() ? 1 : 0;
            case REF -> update.ref();
        };
    }
}
