package dev.bitspike;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.support.Range;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Seeded random arithmetics, registers and values that favour the boundaries. */
public final class SeededRandom {
    private final SplittableRandom random;

    public SeededRandom(long seed) {
        random = new SplittableRandom(seed);
    }

    public int below(int bound) {
        return random.nextInt(bound);
    }

    public boolean oneIn(int odds) {
        return below(odds) == 0;
    }

    public <T> T among(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    /** An end, a power of two, zero, a neighbour of those, or any value of any size. */
    public long in(Range range) {
        long power = (oneIn(2) ? 1L : -1L) << below(Long.SIZE - Long.numberOfLeadingZeros(range.magnitude() | 1));
        long value = switch (below(7)) {
            case 0 -> range.min() + below(3);
            case 1 -> range.max() - below(3);
            case 2 -> power + below(3) - 1;
            case 3 -> below(3) - 1;
            case 4 -> random.nextLong(-Math.abs(power), Math.abs(power) + 1);
            default -> random.nextLong(range.min(), range.max() + 1);
        };
        return range.clamp(value);
    }

    public Arithmetic arithmetic() {
        Arithmetic arithmetic = oneIn(2) ? Arithmetic.LOIHI : Arithmetic.LAVA;
        int odds = 1 + below(6);
        for (Setting setting : Setting.values()) {
            if (oneIn(odds)) {
                arithmetic = arithmetic.with(
                        setting,
                        setting.range()
                                .map(range -> Long.toString(in(range)))
                                .orElseGet(() -> among(setting.choices())));
            }
        }
        return arithmetic;
    }

    public Registers registers(Arithmetic arithmetic) {
        Registers drawn = Registers.of(register -> in(
                register == Register.REFRACTORY_DELAY
                        ? new Range(1, Math.min(5, register.range(arithmetic).max()))
                        : register.range(arithmetic)));
        Range rails = arithmetic.vWord().rails();
        boolean open = !oneIn(3);
        return with(
                with(drawn, Register.V_MIN, open ? rails.min() : Math.min(drawn.vMin(), drawn.vMax())),
                Register.V_MAX,
                open ? rails.max() : Math.max(drawn.vMin(), drawn.vMax()));
    }

    /** Each register is left to its default, shared, or drawn for each neuron. */
    public RegisterBank bank(Arithmetic arithmetic, int size) {
        List<Registers> neurons =
                Stream.generate(() -> registers(arithmetic)).limit(size).toList();
        boolean varied = oneIn(2);
        boolean variedClamps = varied && oneIn(2);
        Map<Register, IntParameter> given = new EnumMap<>(Register.class);
        for (Register register : Register.values()) {
            boolean own = (register == Register.V_MIN || register == Register.V_MAX)
                    ? variedClamps
                    : register == Register.BIAS_MANT || (varied && oneIn(2));
            if (register == Register.VTH_MANT || !oneIn(3)) {
                given.put(
                        register,
                        IntParameter.of(size, i -> neurons.get(own ? i : 0).get(register)));
            }
        }
        for (Register clamp : List.of(Register.V_MIN, Register.V_MAX)) {
            if (given.containsKey(clamp)) {
                given.put(
                        clamp,
                        IntParameter.of(
                                size,
                                i -> arithmetic
                                        .vWord()
                                        .rails()
                                        .clamp(neurons.get(variedClamps ? i : 0).get(clamp))));
            }
        }
        return new RegisterBank(
                given,
                oneIn(2)
                        ? IntParameter.ZERO
                        : IntParameter.of(size, i -> in(arithmetic.vWord().values())),
                Extension.NONE);
    }

    public static Registers with(Registers registers, Register register, long value) {
        return Registers.of(each -> each == register ? value : registers.get(each));
    }
}
