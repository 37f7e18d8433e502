package dev.bitspike.internal.arithmetic;

import dev.bitspike.internal.model.IntParameter;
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

    /** From a column for each {@link Register}. The scalar kernel does this for every update, which is too often for a function call a register. */
    public static Registers at(IntParameter[] columns, int i) {
        return new Registers(
                (int) columns[0].get(i),
                (int) columns[1].get(i),
                (int) columns[2].get(i),
                (int) columns[3].get(i),
                (int) columns[4].get(i),
                (int) columns[5].get(i),
                RESETS.get((int) columns[6].get(i)),
                columns[7].get(i),
                columns[8].get(i),
                columns[9].get(i));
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

    public Registers with(Register register, long value) {
        return of(each -> each == register ? value : get(each));
    }

    public long bias() {
        return (long) biasMant << biasExp;
    }
}
