package dev.bitspike.internal.verify.coverage;

import static dev.bitspike.internal.verify.circuit.Wire.ACC;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS_EXP;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS_MANT;
import static dev.bitspike.internal.verify.circuit.Wire.CLAMPED;
import static dev.bitspike.internal.verify.circuit.Wire.CROSSES;
import static dev.bitspike.internal.verify.circuit.Wire.EXCESS;
import static dev.bitspike.internal.verify.circuit.Wire.FIRES;
import static dev.bitspike.internal.verify.circuit.Wire.HELD;
import static dev.bitspike.internal.verify.circuit.Wire.REF;
import static dev.bitspike.internal.verify.circuit.Wire.REFRACTORY_DELAY;
import static dev.bitspike.internal.verify.circuit.Wire.RESET;
import static dev.bitspike.internal.verify.circuit.Wire.SPIKE;
import static dev.bitspike.internal.verify.circuit.Wire.THRESHOLD;
import static dev.bitspike.internal.verify.circuit.Wire.U;
import static dev.bitspike.internal.verify.circuit.Wire.U_SUM;
import static dev.bitspike.internal.verify.circuit.Wire.V;
import static dev.bitspike.internal.verify.circuit.Wire.VTH_MANT;
import static dev.bitspike.internal.verify.circuit.Wire.V_FIT;
import static dev.bitspike.internal.verify.circuit.Wire.V_MAX;
import static dev.bitspike.internal.verify.circuit.Wire.V_MIN;
import static dev.bitspike.internal.verify.circuit.Wire.V_RESET;
import static dev.bitspike.internal.verify.circuit.Wire.V_SUM;

import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.circuit.Circuit;
import dev.bitspike.internal.verify.circuit.Decay;
import dev.bitspike.internal.verify.circuit.Domain;
import dev.bitspike.internal.verify.circuit.Transaction;
import dev.bitspike.internal.verify.circuit.Wire;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.ToIntFunction;

/** Combinations of circumstances, for mistakes that need two things at once. Many cannot occur, so they guide the choice of vectors and are not reported as coverage. */
public final class Crosses {
    /** A coarse class of one side of an update, from 0 until {@code size}; negative where it is hidden. */
    private record Trait(int size, ToIntFunction<Transaction> classOf) {}

    private final Domain domain;
    private final Circuit circuit;
    private final List<Trait> traits = new ArrayList<>();
    private final List<int[]> crosses = new ArrayList<>();
    private final int related;
    private final int[] firstBin;

    public Crosses(Domain domain) {
        this.domain = domain;
        circuit = domain.circuit();
        int outcome = trait(9, w -> (int) (3 * (2 * w.get(HELD) + w.get(FIRES)) + w.get(RESET)));
        arithmetic(outcome);
        control(outcome);
        related = crosses.size();
        for (int one = 0; one < traits.size(); one++) {
            for (int other = 0; other < one; other++) {
                cross(one, other);
            }
        }
        firstBin = new int[crosses.size() + 1];
        for (int i = 0; i < crosses.size(); i++) {
            firstBin[i + 1] = firstBin[i]
                    + Arrays.stream(crosses.get(i))
                            .map(trait -> traits.get(trait).size())
                            .reduce(1, (a, b) -> a * b);
        }
    }

    private void arithmetic(int outcome) {
        int[] fits = Domain.SUMS.stream().mapToInt(this::fit).toArray();
        int[] roundings = new int[2];
        for (int side = 0; side < roundings.length; side++) {
            Decay decay = Decay.BOTH.get(side);
            int state = size(decay.state(), decay.kept());
            roundings[side] = rounding(decay);
            cross(state, factor(decay));
            cross(size(decay.kept(), decay.kept()), roundings[side]);
            cross(state, roundings[side]);
            cross(
                    roundings[side],
                    trait(6, w -> 2 * (Long.signum(w.get(decay.sum())) + 1) + (int) (w.get(decay.kept()) & 1)));
            cross(roundings[side], fits[2 * side]);
            cross(size(decay.addend(), decay.addend()), fits[2 * side]);
            cross(roundings[side], outcome);
        }
        cross(roundings);
        cross(size(BIAS_MANT, BIAS), trait(8, w -> circuit.isVisible(BIAS_EXP, w) ? (int) w.get(BIAS_EXP) : -1));
        cross(fits[0], fits[1]);
        cross(fits[1], fits[2]);
        cross(fits[0], fits[2]);
        Arrays.stream(fits).forEach(fit -> cross(fit, outcome));
    }

    private void control(int outcome) {
        int tie = trait(5, w -> (int) Math.max(-2, Math.min(2, w.get(EXCESS))) + 2);
        int clamp = trait(7, w -> place(w.get(V_FIT), w.get(V_MIN), w.get(V_MAX)));
        int counter = count(REF);
        cross(tie, trait(3, w -> (int) Math.min(w.get(REF), 2)), trait(3, w -> (int) w.get(RESET)));
        cross(tie, size(VTH_MANT, SPIKE), trait(2, w -> (int) w.get(HELD)));
        cross(tie, clamp);
        cross(
                trait(16, w -> (int) (8 * Bits.flag(w.is(U))
                        + 4 * Bits.flag(w.is(V))
                        + 2 * Bits.flag(w.is(ACC))
                        + Bits.flag(w.is(BIAS)))),
                outcome);
        cross(clamp, outcome);
        cross(counter, count(REFRACTORY_DELAY), trait(2, w -> (int) w.get(CROSSES)));
        cross(counter, outcome);
        cross(size(V_RESET, V_RESET), outcome);
        cross(size(CLAMPED, SPIKE), outcome);
        cross(trait(2, w -> w.differ(V_MIN, V_MAX) ? 1 : 0), outcome);
        for (Wire voltage : List.of(V, V_RESET, V_SUM, EXCESS)) {
            cross(
                    outcome,
                    trait(
                            6,
                            w -> 2 * Long.signum(w.get(voltage) - Circuit.clamp(w, w.get(voltage)))
                                    + (circuit.crosses(w.get(voltage), w.get(THRESHOLD)) ? 3 : 2)));
        }
    }

    /** The ends, the outer halves, the values beside zero, and the rest by sign. */
    private int size(Wire signal, Wire shown) {
        Range range = domain.range(signal);
        return trait(9, w -> {
            long value = w.get(signal);
            boolean large = Math.abs(value) > range.magnitude() / 2;
            int outward = Math.abs(value) <= 1 ? 1 : value == range.min() || value == range.max() ? 4 : large ? 3 : 2;
            return circuit.isVisible(shown, w) ? 4 + Long.signum(value) * outward : -1;
        });
    }

    /** The two values at each end of a decay, a half, other shifts, and the rest. */
    private int factor(Decay decay) {
        return trait(8, w -> {
            long keep = w.get(decay.keep());
            long register = w.get(decay.register());
            int inner = 2 * keep == circuit.unity()
                    ? 4
                    : Long.bitCount(keep) == 1 ? 5 : Long.bitCount(circuit.unity() - keep) == 1 ? 6 : 7;
            return !circuit.isVisible(decay.kept(), w)
                    ? -1
                    : keep < 2 ? (int) keep : register < 2 ? 2 + (int) register : inner;
        });
    }

    private int rounding(Decay decay) {
        return trait(8, w -> {
            long fraction = circuit.fraction(w.get(decay.product()));
            int part = fraction == 0 ? 0 : 2 + Long.signum(2 * fraction - circuit.unity());
            return w.is(decay.product()) && circuit.isVisible(decay.product(), w)
                    ? part + (w.get(decay.product()) < 0 ? 4 : 0)
                    : -1;
        });
    }

    private int fit(Wire sum) {
        Range rails = circuit.word(sum).overflow() == Overflow.NONE
                ? circuit.word(sum).values()
                : circuit.word(sum).rails();
        // A drive that overflows still shows when the voltage then saturates: it decides at which rail.
        Wire shown = sum == U_SUM ? U_SUM : V_SUM;
        return trait(7, w -> circuit.isVisible(shown, w) ? place(w.get(sum), rails.min(), rails.max()) : -1);
    }

    private int count(Wire signal) {
        return trait(
                5,
                w -> w.get(signal) == domain.max(signal) ? 4 : (int) Math.min(w.get(signal) - domain.min(signal), 3));
    }

    /** Far below, one below, at the low end, inside, at the high end, one above, far above. */
    private static int place(long value, long low, long high) {
        return value <= low
                ? 2 - (int) Math.min(low - value, 2)
                : value >= high ? 4 + (int) Math.min(value - high, 2) : 3;
    }

    private int trait(int size, ToIntFunction<Transaction> classOf) {
        traits.add(new Trait(size, classOf));
        return traits.size() - 1;
    }

    private void cross(int... crossed) {
        crosses.add(crossed);
    }

    /** The bins of traits that meet in the datapath come first, and number this many; the rest cross every pair. */
    public int relatedBins() {
        return firstBin[related];
    }

    public int bins() {
        return firstBin[crosses.size()];
    }

    /** Gives the update's bins in rising order. */
    public void forEachBin(Transaction wires, IntConsumer hit) {
        int[] classes = new int[traits.size()];
        Arrays.setAll(classes, trait -> traits.get(trait).classOf().applyAsInt(wires));
        for (int i = 0; i < crosses.size(); i++) {
            int bin = 0;
            for (int trait : crosses.get(i)) {
                bin = bin < 0 || classes[trait] < 0
                        ? -1
                        : bin * traits.get(trait).size() + classes[trait];
            }
            if (bin >= 0) {
                hit.accept(firstBin[i] + bin);
            }
        }
    }
}
