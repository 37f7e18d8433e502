package dev.bitspike.internal.verify.circuit;

import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.support.Names;
import java.util.Arrays;
import java.util.List;

/** The values that the extension adds to an update, once for the neuron. They follow the signals in {@link Transaction}. */
public enum Term {
    EXP_V(32, true),
    EXP_SLOPE(31, false),
    NOISE_GAIN(31, false),
    NOISE_KEY0(32, false),
    NOISE_KEY1(32, false),
    NOISE_NEURON(32, false),
    NOISE_STEP(32, false),
    /** This and those after it are results, and in no file. */
    DRAW(0, true),
    RAISE(0, false),
    SATURATED(0, false);

    private final int bits;
    private final boolean signed;

    Term(int bits, boolean signed) {
        this.bits = bits;
        this.signed = signed;
    }

    public static List<VectorColumn> fields() {
        return Arrays.stream(values())
                .limit(DRAW.ordinal())
                .map(term ->
                        new VectorColumn(Names.key(term), Names.key(term) + "_i", term.bits, term.signed, term.slot()))
                .toList();
    }

    int slot() {
        return Wire.ALL.size() + ordinal();
    }

    public long of(Transaction wires) {
        return wires.values()[slot()];
    }

    public void set(Transaction wires, long value) {
        wires.values()[slot()] = value;
    }
}
