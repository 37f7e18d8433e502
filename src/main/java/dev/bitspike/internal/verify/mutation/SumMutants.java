package dev.bitspike.internal.verify.mutation;

import static dev.bitspike.internal.verify.circuit.Wire.ACC;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS_EXP;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS_MANT;
import static dev.bitspike.internal.verify.circuit.Wire.CLAMPED;
import static dev.bitspike.internal.verify.circuit.Wire.DECAY_V;
import static dev.bitspike.internal.verify.circuit.Wire.DRIVE;
import static dev.bitspike.internal.verify.circuit.Wire.DRIVE_SUM;
import static dev.bitspike.internal.verify.circuit.Wire.U;
import static dev.bitspike.internal.verify.circuit.Wire.U_FIT;
import static dev.bitspike.internal.verify.circuit.Wire.U_KEPT;
import static dev.bitspike.internal.verify.circuit.Wire.U_NEXT;
import static dev.bitspike.internal.verify.circuit.Wire.U_SUM;
import static dev.bitspike.internal.verify.circuit.Wire.V;
import static dev.bitspike.internal.verify.circuit.Wire.V_FIT;
import static dev.bitspike.internal.verify.circuit.Wire.V_KEPT;
import static dev.bitspike.internal.verify.circuit.Wire.V_MAX;
import static dev.bitspike.internal.verify.circuit.Wire.V_MIN;
import static dev.bitspike.internal.verify.circuit.Wire.V_SUM;

import dev.bitspike.internal.arithmetic.Fitter;
import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.arithmetic.Word;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.circuit.Circuit;
import dev.bitspike.internal.verify.circuit.Domain;
import dev.bitspike.internal.verify.circuit.Wire;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Mistakes in the adders, their fits, and the way that the bias joins them. */
record SumMutants(Domain domain, FaultList catalogue) {
    void addAll() {
        carries(U_SUM, U_KEPT, ACC);
        carries(DRIVE_SUM, domain.circuit().current(), BIAS);
        carries(V_SUM, V_KEPT, DRIVE);
        Domain.SUMS.forEach(this::fits);
        bias();
        order();
    }

    static long withoutCarry(long one, long other, int bit) {
        return (((one >> bit) + (other >> bit)) << bit) | Bits.low(one + other, bit);
    }

    private void carries(Wire sum, Wire one, Wire other) {
        if (domain.isZero(one) || domain.isZero(other)) {
            return;
        }
        for (int bit = 1; bit < domain.range(sum).bits(); bit++) {
            int at = bit;
            catalogue.add(
                    "carries",
                    sum.key() + " loses its carry into bit " + bit,
                    bit < domain.usedBits(sum) && bit > domain.zeroBits(other),
                    sum,
                    w -> withoutCarry(w.get(one), w.get(other), at));
        }
    }

    private void fits(Wire sum) {
        Word word = domain.circuit().word(sum);
        Fitter right = domain.circuit().fitter(sum);
        for (Overflow mode : Overflow.values()) {
            if (mode != word.overflow()) {
                Fitter wrong = Fitter.of(new Word(word.bits(), word.signed(), mode));
                fit(sum, "is fitted with " + Names.key(mode), wrong::fit);
                fit(
                        sum,
                        "is fitted with " + Names.key(mode) + " above 0",
                        value -> (value > 0 ? wrong : right).fit(value));
                fit(
                        sum,
                        "is fitted with " + Names.key(mode) + " below 0",
                        value -> (value < 0 ? wrong : right).fit(value));
            }
        }
        if (word.overflow() == Overflow.NONE) {
            return;
        }
        Range rails = right.rails();
        for (int bits : new int[] {word.bits() - 1, word.bits() + 1}) {
            fit(
                    sum,
                    "is fitted to " + Decimals.counted(bits, "bit"),
                    Fitter.of(new Word(bits, word.signed(), word.overflow()))::fit);
        }
        fit(sum, "becomes 0 when it overflows", value -> rails.contains(value) ? value : 0);
        fit(
                sum,
                "saturates at the wrong rail",
                value -> rails.contains(value) ? value : value < 0 ? rails.max() : rails.min());
        fit(
                sum,
                "overflows one count early",
                value -> value == rails.max() ? (right.wraps() ? rails.min() : value - 1) : right.fit(value));
        fit(
                sum,
                "underflows one count early",
                value -> value == rails.min() ? (right.wraps() ? rails.max() : value + 1) : right.fit(value));
        fit(sum, "overflows one count late", value -> value == rails.max() + 1 ? value : right.fit(value));
        fit(sum, "underflows one count late", value -> value == rails.min() - 1 ? value : right.fit(value));
    }

    /** Two fits are made of straight pieces that meet beside multiples of a quarter of the word, and repeat, so those sums near 0 and near the ends decide whether they differ. */
    private void fit(Wire sum, String how, LongUnaryOperator wrong) {
        Wire fitted = Wire.ALL.get(sum.ordinal() + 1);
        Range range = domain.range(sum);
        // The clamps hide a voltage past their widest, and a spike that must reset hides how far it went.
        Range seen = sum == V_SUM
                ? new Range(
                        domain.min(V_MIN),
                        domain.shownVoltages().max() < domain.max(CLAMPED)
                                ? domain.shownVoltages().max() + 1
                                : domain.max(V_MAX))
                : new Range(Long.MIN_VALUE, Long.MAX_VALUE);
        long quarter = 1L << (domain.circuit().word(sum).bits() - 2);
        boolean differs = LongStream.of(0, range.min() / quarter, range.max() / quarter)
                .flatMap(middle -> LongStream.rangeClosed(middle - 16, middle + 16))
                .flatMap(n -> LongStream.rangeClosed(n * quarter - 2, n * quarter + 2))
                .map(range::clamp)
                .anyMatch(value -> Bits.low(
                                seen.clamp(wrong.applyAsLong(value))
                                        ^ seen.clamp(
                                                domain.circuit().fitter(sum).fit(value)),
                                domain.usedBits(fitted))
                        != 0);
        catalogue.add("overflow", sum.key() + " " + how, differs, fitted, w -> wrong.applyAsLong(w.get(sum)));
    }

    private void bias() {
        if (domain.isZero(BIAS)) {
            return;
        }
        Circuit circuit = domain.circuit();
        int mantissaBits = circuit.portWidth(BIAS_MANT);
        boolean shifts = domain.max(BIAS_EXP) > 0;
        catalogue.add(
                "bias",
                "the bias is shifted within the mantissa's bits",
                new Range(Math.min(domain.min(BIAS), -1), domain.max(BIAS)).bits() > mantissaBits
                        && domain.usedBits(BIAS) > mantissaBits,
                BIAS,
                w -> Bits.signExtend(w.get(BIAS), mantissaBits));
        catalogue.add("bias", "the bias is shifted right", shifts, BIAS, w -> w.get(BIAS_MANT) >> w.get(BIAS_EXP));
        catalogue.add(
                "bias",
                "the bias also takes the weights' shift",
                domain.arithmetic().shift() > 0,
                BIAS,
                w -> w.get(BIAS) << domain.arithmetic().shift());
        catalogue.add(
                "bias",
                "the bias is in sign and magnitude",
                domain.min(BIAS) < 0,
                BIAS,
                w -> w.get(BIAS) < 0 ? -Bits.low(w.get(BIAS_MANT), mantissaBits - 1) << w.get(BIAS_EXP) : w.get(BIAS));
        catalogue.add(
                "bias",
                "a negative bias shifts in ones",
                shifts && domain.min(BIAS) < 0,
                BIAS,
                w -> w.get(BIAS) < 0 ? ~(~w.get(BIAS_MANT) << w.get(BIAS_EXP)) : w.get(BIAS));
        catalogue.add(
                "bias",
                "the bias is stored in u",
                true,
                U_NEXT,
                w -> circuit.fitter(U_SUM).fit(w.get(U_SUM) + w.get(BIAS)));
        catalogue.add(
                "bias",
                "the bias joins after the drive's fit",
                fitShows(DRIVE_SUM)
                        || !circuit.fitter(DRIVE_SUM).rails().contains(domain.min(circuit.current()))
                        || !circuit.fitter(DRIVE_SUM).rails().contains(domain.max(circuit.current())),
                DRIVE,
                w -> circuit.fitter(DRIVE_SUM).fit(w.get(circuit.current())) + w.get(BIAS));
        catalogue.add(
                "bias",
                "the bias joins after the voltage's fit",
                fitShows(DRIVE_SUM) || !circuit.fitter(V_SUM).wraps(),
                V_FIT,
                w -> circuit.fitter(V_SUM)
                        .fit(circuit.fitter(V_SUM).fit(w.get(V_KEPT) + w.get(circuit.current())) + w.get(BIAS)));
        catalogue.add(
                "bias",
                "the bias joins only when there is input",
                domain.range(ACC).contains(0),
                BIAS,
                w -> w.is(ACC) ? w.get(BIAS) : 0);
    }

    /** Whether the fit of u or of the drive can change a bit that is used after it. */
    private boolean fitShows(Wire sum) {
        int used = domain.usedBits(sum == U_SUM ? DRIVE_SUM : DRIVE);
        return domain.canOverflow(sum)
                && (!domain.circuit().fitter(sum).wraps()
                        || used > domain.arithmetic().uBits());
    }

    private void order() {
        Circuit circuit = domain.circuit();
        boolean isNew = circuit.current() == U_FIT;
        catalogue.add(
                "order",
                isNew ? "the drive takes the old u" : "the drive takes the new u",
                true,
                DRIVE_SUM,
                w -> w.get(isNew ? U : U_FIT) + w.get(BIAS));
        catalogue.add(
                "order",
                "the drive takes u before its fit",
                !isNew || fitShows(U_SUM),
                DRIVE_SUM,
                w -> w.get(U_SUM) + w.get(BIAS));
        catalogue.add(
                "order",
                "the drive takes u before its input",
                !isNew || !domain.isZero(ACC) || domain.canOverflow(U_SUM),
                DRIVE_SUM,
                w -> w.get(U_KEPT) + w.get(BIAS));
        catalogue.add(
                "order",
                "the drive takes acc, not u",
                !isNew || !domain.isZero(U_KEPT) || fitShows(U_SUM),
                DRIVE_SUM,
                w -> w.get(ACC) + w.get(BIAS));
        catalogue.add(
                "order",
                "acc is shifted a second time",
                domain.arithmetic().shift() > 0 && !domain.isZero(ACC),
                ACC,
                w -> w.get(ACC) << domain.arithmetic().shift());
        catalogue.add(
                "order",
                "u is not updated without input",
                domain.range(ACC).contains(0),
                U_FIT,
                w -> w.get(w.is(ACC) ? U_FIT : U));
        catalogue.add(
                "order",
                "a neuron with no input, current or bias is skipped",
                Stream.of(U, ACC, BIAS).allMatch(term -> domain.range(term).contains(0)) && !domain.isZero(DECAY_V),
                V_SUM,
                w -> w.get(w.is(U) || w.is(ACC) || w.is(BIAS) ? V_SUM : V));
        catalogue.add(
                "order",
                "a neuron at rest with no input is skipped",
                Stream.of(U, V, ACC).allMatch(term -> domain.range(term).contains(0)) && !domain.isZero(BIAS),
                V_SUM,
                w -> w.get(w.is(U) || w.is(V) || w.is(ACC) ? V_SUM : V));
        catalogue.add(
                "order",
                "v is not updated without drive",
                domain.range(DRIVE).contains(0) && !domain.isZero(DECAY_V),
                V_SUM,
                w -> w.get(w.is(DRIVE) ? V_SUM : V));
        catalogue.add(
                "overflow",
                "u keeps its old value when it overflows",
                domain.canOverflow(U_SUM),
                U_FIT,
                w -> w.get(w.differ(U_SUM, U_FIT) ? U : U_FIT));
        catalogue.add(
                "overflow",
                "v keeps its old value when it overflows",
                domain.canOverflow(V_SUM),
                V_FIT,
                w -> w.get(w.differ(V_SUM, V_FIT) ? V : V_FIT));
    }
}
