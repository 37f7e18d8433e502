package dev.bitspike.internal.verify.circuit;

import static dev.bitspike.internal.verify.circuit.Wire.ACC;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.hdl.HdlParameters;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.model.neuron.ChannelKind;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;

/** The values of each extension channel. They follow the {@link Term}s in {@link Transaction}. */
public enum ChannelPart {
    KIND,
    DECAY,
    JUMP,
    E_REV,
    COUPLING,
    FRACTION_BITS,
    INPUT_SHIFT,
    STATE,
    /** The channel's accumulator, after its fit. */
    INPUT,
    STATE_NEXT;

    private static final int FIRST = Wire.ALL.size() + Term.values().length;
    private static final int COUNT = values().length;

    public int slot(int channel) {
        return FIRST + channel * COUNT + ordinal();
    }

    public long of(Transaction wires, int channel) {
        return wires.values()[slot(channel)];
    }

    public void set(Transaction wires, int channel, long value) {
        wires.values()[slot(channel)] = value;
    }

    public Range range(Arithmetic arithmetic) {
        return switch (this) {
            case KIND -> new Range(0, ChannelKind.values().length - 1);
            case DECAY -> Extension.DECAY;
            case FRACTION_BITS -> Extension.FRACTION_BITS;
            case INPUT_SHIFT -> Extension.INPUT_SHIFT;
            case INPUT -> Domain.inputRange(ACC, arithmetic);
            case JUMP, E_REV, COUPLING, STATE, STATE_NEXT -> Extension.WORD;
        };
    }

    public VectorColumn field(int channel, Arithmetic arithmetic) {
        Range range = range(arithmetic);
        return new VectorColumn(
                "c" + channel + "_" + Names.key(this),
                this == STATE_NEXT ? "state_o" : Names.key(this) + "_i",
                this == INPUT ? new HdlParameters(arithmetic).accWidth() : range.bits(),
                range.min() < 0,
                slot(channel));
    }
}
