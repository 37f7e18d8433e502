package dev.bitspike.internal.vectors;

import static dev.bitspike.internal.vectors.Signal.ACC;

import dev.bitspike.internal.core.HdlParameters;
import dev.bitspike.internal.model.Arithmetic;
import dev.bitspike.internal.model.ChannelKind;
import dev.bitspike.internal.model.Extension;
import dev.bitspike.internal.model.Names;
import dev.bitspike.internal.model.Range;

/** The values of each extension channel. They follow the {@link Term}s in {@link Wires}. */
enum ChannelPart {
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

    private static final int FIRST = Signal.ALL.size() + Term.values().length;
    private static final int COUNT = values().length;

    int slot(int channel) {
        return FIRST + channel * COUNT + ordinal();
    }

    long of(Wires wires, int channel) {
        return wires.values()[slot(channel)];
    }

    void set(Wires wires, int channel, long value) {
        wires.values()[slot(channel)] = value;
    }

    Range range(Arithmetic arithmetic) {
        return switch (this) {
            case KIND -> new Range(0, ChannelKind.values().length - 1);
            case DECAY -> Extension.DECAY;
            case FRACTION_BITS -> Extension.FRACTION_BITS;
            case INPUT_SHIFT -> Extension.INPUT_SHIFT;
            case INPUT -> Domain.inputRange(ACC, arithmetic);
            case JUMP, E_REV, COUPLING, STATE, STATE_NEXT -> Extension.WORD;
        };
    }

    Field field(int channel, Arithmetic arithmetic) {
        Range range = range(arithmetic);
        return new Field(
                "c" + channel + "_" + Names.key(this),
                this == STATE_NEXT ? "state_o" : Names.key(this) + "_i",
                this == INPUT ? new HdlParameters(arithmetic).accWidth() : Bits.width(range),
                range.min() < 0,
                slot(channel));
    }
}
