package dev.bitspike.internal.verify.circuit;

import static dev.bitspike.internal.verify.circuit.Wire.ACC;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS_EXP;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS_MANT;
import static dev.bitspike.internal.verify.circuit.Wire.CLAMPED;
import static dev.bitspike.internal.verify.circuit.Wire.CROSSES;
import static dev.bitspike.internal.verify.circuit.Wire.DRIVE;
import static dev.bitspike.internal.verify.circuit.Wire.DRIVE_SUM;
import static dev.bitspike.internal.verify.circuit.Wire.FIRES;
import static dev.bitspike.internal.verify.circuit.Wire.HELD;
import static dev.bitspike.internal.verify.circuit.Wire.REF;
import static dev.bitspike.internal.verify.circuit.Wire.REFRACTORY_DELAY;
import static dev.bitspike.internal.verify.circuit.Wire.REF_NEXT;
import static dev.bitspike.internal.verify.circuit.Wire.RESET;
import static dev.bitspike.internal.verify.circuit.Wire.THRESHOLD;
import static dev.bitspike.internal.verify.circuit.Wire.U;
import static dev.bitspike.internal.verify.circuit.Wire.U_FIT;
import static dev.bitspike.internal.verify.circuit.Wire.U_KEEP;
import static dev.bitspike.internal.verify.circuit.Wire.U_KEPT;
import static dev.bitspike.internal.verify.circuit.Wire.U_NEXT;
import static dev.bitspike.internal.verify.circuit.Wire.U_PRODUCT;
import static dev.bitspike.internal.verify.circuit.Wire.U_SUM;
import static dev.bitspike.internal.verify.circuit.Wire.V;
import static dev.bitspike.internal.verify.circuit.Wire.VTH_MANT;
import static dev.bitspike.internal.verify.circuit.Wire.V_FIT;
import static dev.bitspike.internal.verify.circuit.Wire.V_KEEP;
import static dev.bitspike.internal.verify.circuit.Wire.V_KEPT;
import static dev.bitspike.internal.verify.circuit.Wire.V_MAX;
import static dev.bitspike.internal.verify.circuit.Wire.V_MIN;
import static dev.bitspike.internal.verify.circuit.Wire.V_NEXT;
import static dev.bitspike.internal.verify.circuit.Wire.V_SUM;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Fitter;
import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.arithmetic.Word;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Range;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.LongBinaryOperator;
import java.util.stream.LongStream;

/** The values that each signal can take, and which of its bits can reach an output. All are bounds by rule: what they exclude cannot happen. */
public final class Domain {
    public static final List<Wire> SUMS = List.of(U_SUM, DRIVE_SUM, V_SUM);

    private final Circuit circuit;
    private final int accZeros;
    private final Range[] ranges = new Range[Wire.ALL.size()];

    /** {@code fixed} holds the inputs that have one value only. */
    public Domain(Arithmetic arithmetic, Map<Wire, Long> fixed) {
        this(arithmetic, fixed, false);
    }

    /** With {@code alignedAcc}, the accumulator is a multiple of 2^shift, as a sum of shifted weights is. */
    public Domain(Arithmetic arithmetic, Map<Wire, Long> fixed, boolean alignedAcc) {
        accZeros = alignedAcc ? arithmetic.shift() : 0;
        circuit = new Circuit(arithmetic);
        for (Wire signal : Wire.INPUTS) {
            Long value = fixed.get(signal);
            put(signal, value != null ? new Range(value, value) : inputRange(signal, arithmetic));
        }
        put(V_MIN, new Range(min(V_MIN), Math.min(max(V_MIN), max(V_MAX))));
        put(V_MAX, new Range(Math.max(min(V_MIN), min(V_MAX)), max(V_MAX)));
        put(ACC, new Range(-alignAcc(-min(ACC)), alignAcc(max(ACC))));
        if (!fixed.containsKey(REF)) {
            put(REF, new Range(0, max(REFRACTORY_DELAY) - 1));
        }
        Wire.ALL.stream().filter(signal -> !signal.isInput()).forEach(signal -> put(signal, derive(signal)));
    }

    public static Range inputRange(Wire signal, Arithmetic arithmetic) {
        // An accumulator with no fit has no range of its own: take one that passes the current's rails by far.
        int unfitted = Math.max(arithmetic.accBits(), arithmetic.uBits()) + 2;
        return switch (signal) {
            case U -> arithmetic.uWord().values();
            case V -> arithmetic.vWord().values();
            case REF -> new Range(0, (1L << arithmetic.refractoryBits()) - 1);
            case ACC ->
                (arithmetic.accOverflow() == Overflow.NONE
                                ? new Word(unfitted, true, Overflow.WRAP)
                                : arithmetic.accWord())
                        .rails();
            default -> signal.register().range(arithmetic);
        };
    }

    private Range derive(Wire signal) {
        Decay decay = signal.ordinal() < V_KEEP.ordinal() ? Decay.CURRENT : Decay.VOLTAGE;
        return switch (signal) {
            case U_KEEP, V_KEEP ->
                new Range(circuit.keep(decay, max(decay.register())), circuit.keep(decay, min(decay.register())));
            case U_PRODUCT, V_PRODUCT -> corners(decay.state(), decay.keep(), (state, keep) -> state * keep);
            case U_KEPT, V_KEPT ->
                corners(decay.state(), decay.register(), (state, register) -> circuit.kept(decay, state, register));
            case U_SUM, V_SUM -> corners(decay.kept(), decay.addend(), Long::sum);
            case BIAS -> corners(BIAS_MANT, BIAS_EXP, (mantissa, exponent) -> mantissa << exponent);
            case DRIVE_SUM -> corners(circuit.current(), BIAS, Long::sum);
            case U_FIT, DRIVE, V_FIT -> fitted(Wire.ALL.get(signal.ordinal() - 1));
            case CLAMPED ->
                new Range(
                        Math.min(Math.max(min(V_FIT), min(V_MIN)), min(V_MAX)),
                        Math.min(Math.max(max(V_FIT), max(V_MIN)), max(V_MAX)));
            case THRESHOLD ->
                new Range(
                        min(VTH_MANT) << arithmetic().shift(),
                        max(VTH_MANT) << arithmetic().shift());
            case CROSSES ->
                corners(CLAMPED, THRESHOLD, (voltage, threshold) -> Bits.flag(circuit.crosses(voltage, threshold)));
            case HELD -> new Range(Long.signum(min(REF)), Long.signum(max(REF)));
            case FIRES -> corners(CROSSES, HELD, (crosses, held) -> crosses * (1 - held));
            case EXCESS -> new Range(0, Math.max(0, max(CLAMPED) - min(THRESHOLD)));
            case U_NEXT -> range(U_FIT);
            case V_NEXT -> arithmetic().vWord().values();
            case REF_NEXT -> new Range(0, Math.max(canFire() ? max(REFRACTORY_DELAY) - 1 : 0, max(REF) - 1));
            default -> range(FIRES);
        };
    }

    /** For an operation that is monotonic in each operand. */
    private Range corners(Wire one, Wire other, LongBinaryOperator operation) {
        LongSummaryStatistics ends = LongStream.of(min(one), max(one))
                .flatMap(a -> LongStream.of(min(other), max(other)).map(b -> operation.applyAsLong(a, b)))
                .summaryStatistics();
        return new Range(ends.getMin(), ends.getMax());
    }

    private Range fitted(Wire sum) {
        Fitter fitter = circuit.fitter(sum);
        return fitter.wraps() && canOverflow(sum)
                ? fitter.rails()
                : new Range(fitter.fit(min(sum)), fitter.fit(max(sum)));
    }

    private void put(Wire signal, Range range) {
        ranges[signal.ordinal()] = range;
    }

    public Circuit circuit() {
        return circuit;
    }

    public Arithmetic arithmetic() {
        return circuit.arithmetic();
    }

    public Range range(Wire signal) {
        return ranges[signal.ordinal()];
    }

    public long min(Wire signal) {
        return range(signal).min();
    }

    public long max(Wire signal) {
        return range(signal).max();
    }

    /** The nearest value at or below this one that the accumulator's low bits allow. */
    public long alignAcc(long value) {
        return value >> accZeros << accZeros;
    }

    public boolean varies(Wire signal) {
        return min(signal) != max(signal);
    }

    public boolean isZero(Wire signal) {
        return !varies(signal) && min(signal) == 0;
    }

    public boolean canFire() {
        return max(FIRES) == 1;
    }

    public boolean canHold() {
        return max(HELD) == 1;
    }

    public boolean canReset(Reset mode) {
        return range(RESET).contains(mode.ordinal());
    }

    public boolean canOverflow(Wire sum) {
        Range rails = circuit.fitter(sum).rails();
        return min(sum) < rails.min() || max(sum) > rails.max();
    }

    public boolean canClamp(Wire limit) {
        return limit == V_MIN ? min(V_FIT) < max(V_MIN) : max(V_FIT) > min(V_MAX);
    }

    public boolean canPassLimits(Wire voltage) {
        return min(voltage) < max(V_MIN) || max(voltage) > min(V_MAX);
    }

    /** Whether the decay's product can have a fraction to round. */
    public boolean canRound(Decay decay) {
        return matters(decay.product())
                && zeroBits(decay.product()) < arithmetic().decayBits();
    }

    /** The voltages that can be seen at the output before a clamp or a reset replaces them. */
    public Range shownVoltages() {
        boolean onlyQuiet = !canReset(Reset.SUBTRACT) && !canReset(Reset.NONE);
        long quiet = max(THRESHOLD) - Bits.flag(circuit.crosses(0, 0));
        return new Range(min(CLAMPED), onlyQuiet ? Math.min(max(CLAMPED), quiet) : max(CLAMPED));
    }

    /** Whether the signal varies and has a path to an output. A design need not have one that does not. */
    public boolean matters(Wire signal) {
        return varies(signal)
                && switch (signal) {
                    case U -> !isZero(U_KEEP) || circuit.current() == U;
                    case DECAY_U, U_KEEP -> !isZero(U);
                    case V -> !isZero(V_KEPT) || (canHold() && max(RESET) > 0);
                    case V_KEEP, V_PRODUCT -> circuit.multiplies(Decay.VOLTAGE) && !isZero(V);
                    case DECAY_V -> !isZero(V);
                    case BIAS_EXP -> !isZero(BIAS_MANT);
                    case V_MIN, V_MAX -> canClamp(signal);
                    case V_RESET -> canReset(Reset.VALUE) && (canFire() || canHold());
                    case RESET -> canFire() || canHold();
                    case REFRACTORY_DELAY -> canFire();
                    case EXCESS -> canFire() && canReset(Reset.SUBTRACT);
                    default -> true;
                };
    }

    /** How many low bits of the signal are always zero. */
    public int zeroBits(Wire signal) {
        if (!varies(signal)) {
            return Long.numberOfTrailingZeros(min(signal));
        }
        return switch (signal) {
            case U_PRODUCT -> zeroBits(U) + zeroBits(U_KEEP);
            case V_PRODUCT -> zeroBits(V) + zeroBits(V_KEEP);
            case BIAS -> zeroBits(BIAS_MANT) + (int) min(BIAS_EXP);
            case THRESHOLD -> arithmetic().shift();
            case ACC -> accZeros;
            case U_SUM, U_FIT, U_NEXT -> isZero(U_KEPT) && !canOverflow(U_SUM) ? accZeros : 0;
            default -> 0;
        };
    }

    /** How many low bits of the signal count: a wrap or a port further on drops the rest. */
    public int usedBits(Wire signal) {
        return switch (signal) {
            case U_SUM, V_SUM ->
                circuit.fitter(signal).wraps() ? circuit.word(signal).bits() : Long.SIZE;
            case ACC, U_KEPT -> usedBits(U_SUM);
            case U_PRODUCT, V_PRODUCT ->
                roundsBySign() ? Long.SIZE : arithmetic().decayBits() + usedBits(signal == U_PRODUCT ? U_KEPT : V_KEPT);
            case DRIVE, V_KEPT -> usedBits(V_SUM);
            case DRIVE_SUM, BIAS, BIAS_MANT ->
                switch (arithmetic().driveOverflow()) {
                    case NONE -> usedBits(DRIVE);
                    case WRAP, WRAP_UPPER -> Math.min(arithmetic().uBits(), usedBits(DRIVE));
                    case SATURATE, SATURATE_SYMMETRIC -> Long.SIZE;
                };
            case U_FIT -> circuit.current() == U ? usedBits(U_NEXT) : Math.max(usedBits(U_NEXT), usedBits(DRIVE_SUM));
            case V_RESET, EXCESS -> usedBits(V_NEXT);
            case REFRACTORY_DELAY -> usedBits(REF_NEXT);
            case U_NEXT, V_NEXT, REF_NEXT, SPIKE -> circuit.portWidth(signal);
            default -> Long.SIZE;
        };
    }

    public boolean roundsBySign() {
        return arithmetic().rounding() == Rounding.TOWARD_ZERO || arithmetic().rounding() == Rounding.AWAY_FROM_ZERO;
    }

    /** Whether some value of the signal has the bit at that level. */
    public boolean bitCanBe(Wire signal, int bit, long level) {
        if (bit < zeroBits(signal)) {
            return level == 0;
        }
        return min(signal) >> bit != max(signal) >> bit || (min(signal) >> bit & 1) == level;
    }
}
