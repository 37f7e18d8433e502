package dev.bitspike.internal.arithmetic;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.util.OptionalLong;

/** The registers of one neuron, with their ranges and defaults. */
public enum Register {
    DECAY_U,
    DECAY_V,
    VTH_MANT,
    BIAS_MANT,
    BIAS_EXP,
    REFRACTORY_DELAY,
    /** Holds the ordinal of a {@link Reset}. */
    RESET,
    V_RESET,
    V_MIN,
    V_MAX;

    public String key() {
        return Names.key(this);
    }

    public Range range(Arithmetic arithmetic) {
        return switch (this) {
            case DECAY_U -> new Range(0, (1L << arithmetic.decayBits()) - arithmetic.decayUOffset());
            case DECAY_V -> new Range(0, 1L << arithmetic.decayBits());
            case VTH_MANT -> new Range(0, (1L << arithmetic.vthBits()) - 1);
            case BIAS_MANT -> new Range(-4096, 4095);
            case BIAS_EXP -> new Range(0, 7);
            case REFRACTORY_DELAY -> new Range(1, 1L << arithmetic.refractoryBits());
            case RESET -> new Range(0, Reset.values().length - 1);
            case V_RESET, V_MIN, V_MAX -> arithmetic.vWord().values();
        };
    }

    /** Empty for the threshold, which a model must give. */
    public OptionalLong defaultValue(Arithmetic arithmetic) {
        return switch (this) {
            case VTH_MANT -> OptionalLong.empty();
            case DECAY_U -> OptionalLong.of(range(arithmetic).max());
            case REFRACTORY_DELAY -> OptionalLong.of(1);
            case V_MIN -> OptionalLong.of(arithmetic.vWord().rails().min());
            case V_MAX -> OptionalLong.of(arithmetic.vWord().rails().max());
            case DECAY_V, BIAS_MANT, BIAS_EXP, RESET, V_RESET -> OptionalLong.of(0);
        };
    }

    /** The value as this register's code, or a refusal that says what would fit. */
    public long require(double value, Arithmetic arithmetic) {
        try {
            return range(arithmetic).require(value);
        } catch (BadInput refused) {
            throw new BadInput(refused.getMessage() + hint(value, arithmetic));
        }
    }

    private String hint(double value, Arithmetic arithmetic) {
        if ((this == DECAY_U || this == DECAY_V) && value > 0 && value < 1) {
            long code = Math.round(Math.scalb(value, arithmetic.decayBits()))
                    - (this == DECAY_U ? arithmetic.decayUOffset() : 0);
            return " The register is a code, not a fraction: to lose " + Decimals.show(value)
                    + " of the state each step, write " + Math.max(code, 0) + ".";
        }
        if (value <= (double) range(arithmetic).max()) {
            return "";
        }
        return switch (this) {
            case VTH_MANT -> " For more, raise arithmetic.vth_bits.";
            case REFRACTORY_DELAY -> " For more, raise arithmetic.refractory_bits.";
            case BIAS_MANT -> " For more, use bias_exp.";
            default -> "";
        };
    }
}
