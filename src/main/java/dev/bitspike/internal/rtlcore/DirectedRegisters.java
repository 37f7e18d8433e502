package dev.bitspike.internal.rtlcore;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.support.Range;
import java.util.EnumMap;
import java.util.Map;
import java.util.Random;

/** The registers of the directed model's populations, within the ranges of any arithmetic. */
final class DirectedRegisters {
    private final Arithmetic arithmetic;
    private final Random random;
    private final Range v;

    DirectedRegisters(Arithmetic arithmetic, Random random) {
        this.arithmetic = arithmetic;
        this.random = random;
        v = arithmetic.vWord().rails();
    }

    /** Neurons that are all alike and keep no current, so that u shows the accumulator. */
    RegisterBank probes() {
        return new RegisterBank(Map.of(Register.VTH_MANT, IntParameter.of(1)));
    }

    /** Neurons that are all alike and, left alone, fire together in every other step under any arithmetic. */
    RegisterBank bursting() {
        return new RegisterBank(Map.of(
                Register.VTH_MANT, IntParameter.ZERO,
                Register.BIAS_MANT, IntParameter.of(1),
                Register.REFRACTORY_DELAY, IntParameter.of(2)));
    }

    /** Neurons that fire often and out of step with each other, in every reset mode. */
    RegisterBank spiking(int size) {
        Map<Register, IntParameter> given = new EnumMap<>(Register.class);
        long highest = Math.min(20, v.max() >> (arithmetic.shift() + 1));
        given.put(
                Register.DECAY_U,
                IntParameter.of(size, i -> i % 2 == 0 ? top(Register.DECAY_U) : any(Register.DECAY_U)));
        given.put(Register.DECAY_V, IntParameter.of(size, i -> any(Register.DECAY_V) / 4));
        given.put(Register.VTH_MANT, IntParameter.of(size, i -> i % 4 == 0 ? 0 : upTo(Register.VTH_MANT, highest)));
        given.put(
                Register.BIAS_MANT,
                IntParameter.of(size, i -> 1 + upTo(Register.BIAS_MANT, highest << arithmetic.shift()) / 2));
        given.put(
                Register.REFRACTORY_DELAY,
                IntParameter.of(size, i -> Math.min(top(Register.REFRACTORY_DELAY), 1 + i % 5)));
        given.put(Register.RESET, IntParameter.of(size, i -> i % Reset.values().length));
        given.put(Register.V_RESET, IntParameter.of(size, i -> v.clamp(i % 7 - 3)));
        return new RegisterBank(given, IntParameter.of(size, i -> v.clamp(i % 2 == 0 ? i + 1 : -i)), Extension.NONE);
    }

    /** Neurons whose registers use every bit, from one end of each range to the other. */
    RegisterBank fullRange(int size) {
        Map<Register, IntParameter> given = new EnumMap<>(Register.class);
        long reachable = v.max() >> arithmetic.shift();
        given.put(Register.DECAY_U, spread(Register.DECAY_U, size, 0));
        given.put(Register.DECAY_V, spread(Register.DECAY_V, size, 2));
        given.put(
                Register.VTH_MANT,
                IntParameter.of(size, i -> i == 1 ? top(Register.VTH_MANT) : upTo(Register.VTH_MANT, reachable)));
        given.put(Register.BIAS_MANT, spread(Register.BIAS_MANT, size, 6));
        given.put(Register.BIAS_EXP, IntParameter.of(size, i -> i % (top(Register.BIAS_EXP) + 1)));
        given.put(
                Register.REFRACTORY_DELAY,
                IntParameter.of(
                        size, i -> i % 5 == 4 ? top(Register.REFRACTORY_DELAY) : upTo(Register.REFRACTORY_DELAY, 3)));
        given.put(Register.RESET, IntParameter.of(size, i -> i % Reset.values().length));
        given.put(Register.V_RESET, IntParameter.of(size, i -> any(Register.V_RESET)));
        Range word = arithmetic.vWord().values();
        // Every fourth neuron has a tighter bound than the last, so that v meets some of them whatever it does.
        long stride = (word.max() - word.min()) / (size / 4 + 2);
        given.put(Register.V_MIN, IntParameter.of(size, i -> word.min() + (i % 4 == 3 ? (i / 4 + 2) * stride : 0)));
        given.put(Register.V_MAX, IntParameter.of(size, i -> word.max() - (i % 4 == 2 ? (i / 4 + 1) * stride : 0)));
        return new RegisterBank(given, IntParameter.of(size, i -> within(word)), Extension.NONE);
    }

    /** The neuron {@code first} has the least value, and the next one the greatest. */
    private IntParameter spread(Register register, int size, int first) {
        return IntParameter.of(
                size,
                i -> i == first ? register.range(arithmetic).min() : i == first + 1 ? top(register) : any(register));
    }

    private long top(Register register) {
        return register.range(arithmetic).max();
    }

    private long any(Register register) {
        return within(register.range(arithmetic));
    }

    private long upTo(Register register, long most) {
        Range range = register.range(arithmetic);
        return within(new Range(range.clamp(0), range.clamp(most)));
    }

    private long within(Range range) {
        return DirectedModel.within(range, random);
    }

    /** Two neurons that, left alone, keep their v_init. In narrow words any input would soon saturate it away. */
    RegisterBank resting() {
        return new RegisterBank(
                Map.of(
                        Register.VTH_MANT,
                        IntParameter.of(top(Register.VTH_MANT)),
                        Register.RESET,
                        IntParameter.of(Reset.NONE.ordinal())),
                IntParameter.of(2, i -> i == 0 ? v.max() : v.min() + 1),
                Extension.NONE);
    }
}
