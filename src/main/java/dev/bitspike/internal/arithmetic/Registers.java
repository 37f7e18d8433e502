package dev.bitspike.internal.arithmetic;

import java.util.List;
import java.util.function.ToLongFunction;

/** The register values of one neuron. */
public record Registers(
        int decayU,
        int decayV,
        int vthMant,
        int biasMant,
        int biasExp,
        int refractoryDelay,
        Reset reset,
        long vReset,
        long vMin,
        long vMax) {
    private static final List<Reset> RESETS = List.of(Reset.values());

    public static Registers of(ToLongFunction<Register> values) {
        return new Registers(
                (int) values.applyAsLong(Register.DECAY_U),
                (int) values.applyAsLong(Register.DECAY_V),
                (int) values.applyAsLong(Register.VTH_MANT),
                (int) values.applyAsLong(Register.BIAS_MANT),
                (int) values.applyAsLong(Register.BIAS_EXP),
                (int) values.applyAsLong(Register.REFRACTORY_DELAY),
                RESETS.get((int) values.applyAsLong(Register.RESET)),
                values.applyAsLong(Register.V_RESET),
                values.applyAsLong(Register.V_MIN),
                values.applyAsLong(Register.V_MAX));
    }

    public long get(Register register) {
        return switch (register) {
            case DECAY_U -> decayU;
            case DECAY_V -> decayV;
            case VTH_MANT -> vthMant;
            case BIAS_MANT -> biasMant;
            case BIAS_EXP -> biasExp;
            case REFRACTORY_DELAY -> refractoryDelay;
            case RESET -> reset.ordinal();
            case V_RESET -> vReset;
            case V_MIN -> vMin;
            case V_MAX -> vMax;
        };
    }

    public long bias() {
        return (long) biasMant << biasExp;
    }
}
