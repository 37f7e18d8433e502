package dev.bitspike.internal.verify.coverage;

import static dev.bitspike.internal.verify.circuit.Wire.CLAMPED;
import static dev.bitspike.internal.verify.circuit.Wire.DECAY_V;
import static dev.bitspike.internal.verify.circuit.Wire.DRIVE_SUM;
import static dev.bitspike.internal.verify.circuit.Wire.EXCESS;
import static dev.bitspike.internal.verify.circuit.Wire.HELD;
import static dev.bitspike.internal.verify.circuit.Wire.SPIKE;
import static dev.bitspike.internal.verify.circuit.Wire.THRESHOLD;
import static dev.bitspike.internal.verify.circuit.Wire.U;
import static dev.bitspike.internal.verify.circuit.Wire.U_PRODUCT;
import static dev.bitspike.internal.verify.circuit.Wire.V;
import static dev.bitspike.internal.verify.circuit.Wire.VTH_MANT;
import static dev.bitspike.internal.verify.circuit.Wire.V_FIT;
import static dev.bitspike.internal.verify.circuit.Wire.V_KEPT;
import static dev.bitspike.internal.verify.circuit.Wire.V_MAX;
import static dev.bitspike.internal.verify.circuit.Wire.V_MIN;
import static dev.bitspike.internal.verify.circuit.Wire.V_PRODUCT;
import static dev.bitspike.internal.verify.circuit.Wire.V_RESET;
import static dev.bitspike.internal.verify.circuit.Wire.V_SUM;

import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.circuit.Circuit;
import dev.bitspike.internal.verify.circuit.Decay;
import dev.bitspike.internal.verify.circuit.Domain;
import dev.bitspike.internal.verify.circuit.Wire;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The boundaries that a set of vectors should reach. A bin counts only in an update where its value shows at an output. */
public final class CoverPlan {
    private final Domain domain;
    private final Circuit circuit;
    private final List<CoverPoint> points = new ArrayList<>();

    private CoverPlan(Domain domain) {
        this.domain = domain;
        circuit = domain.circuit();
    }

    public static List<CoverPoint> of(Domain domain) {
        CoverPlan plan = new CoverPlan(domain);
        Behaviour.of(domain)
                .forEach(behaviour ->
                        plan.points.add(CoverPoint.of("behaviours", behaviour.name(), behaviour.occurs())));
        Wire.INPUTS.forEach(plan::input);
        Decay.BOTH.forEach(plan::rounding);
        Domain.SUMS.forEach(plan::sum);
        plan.comparisons();
        return List.copyOf(plan.points);
    }

    /** Each bit of each input and product, at both levels. Rows that kill the stuck bits hit these on the way. */
    public static List<CoverPoint> bits(Domain domain) {
        List<CoverPoint> points = new ArrayList<>();
        Stream.concat(Wire.INPUTS.stream(), Stream.of(U_PRODUCT, V_PRODUCT))
                .filter(domain::matters)
                .forEach(signal -> IntStream.range(0, domain.range(signal).bits())
                        // A threshold that no voltage reaches never shows its value.
                        .filter(bit -> signal != VTH_MANT
                                || 1L << (bit + domain.arithmetic().shift()) <= domain.max(CLAMPED))
                        .forEach(bit -> points.add(CoverPoint.of(
                                signal.isInput() ? "input bits" : "product bits",
                                "bit " + bit + " of " + signal.key(),
                                LongStream.of(0, 1).filter(level -> domain.bitCanBe(signal, bit, level)),
                                domain.circuit(),
                                signal,
                                w -> w.get(signal) >> bit & 1))));
        return points;
    }

    private void input(Wire signal) {
        if (!domain.matters(signal)) {
            return;
        }
        Range range = signal == V_MIN || signal == V_MAX ? domain.shownVoltages() : domain.range(signal);
        // A limit acts from one side only, and the reset value is only copied: their ends and bits are enough.
        boolean plain = signal == V_MIN || signal == V_MAX || signal == V_RESET;
        LongStream values = LongStream.concat(ends(range), plain ? LongStream.of(-1, 0, 1) : powers(range))
                .filter(range::contains)
                .filter(value -> domain.range(signal).contains(value)
                        && Bits.low(value, domain.zeroBits(signal)) == 0
                        && (signal != VTH_MANT || value << domain.arithmetic().shift() <= domain.max(CLAMPED)));
        points.add(CoverPoint.of(
                signal.ordinal() < U.ordinal() ? "register values" : "state values",
                signal.key(),
                values,
                circuit,
                signal,
                w -> w.get(signal)));
    }

    private void rounding(Decay decay) {
        String state = decay.state().key();
        if (!circuit.multiplies(decay) && domain.matters(V)) {
            points.add(CoverPoint.of(
                    "rounding",
                    "|v| - decay_v",
                    LongStream.of(-1, 0, 1).filter(gap -> gap + domain.max(DECAY_V) > 0),
                    circuit,
                    V,
                    w -> Math.abs(w.get(V)) - w.get(DECAY_V)));
        }
        if (domain.matters(decay.keep())) {
            Range factors = domain.range(decay.keep());
            points.add(CoverPoint.of(
                    "register values",
                    decay.keep().key(),
                    powers(factors).filter(factors::contains),
                    circuit,
                    decay.keep(),
                    w -> w.get(decay.keep())));
        }
        if (!domain.canRound(decay)) {
            return;
        }
        // Where the last count is kept or lost. A factor of 1 makes any state a product.
        LongStream least = LongStream.of(1, circuit.unity() - 1, circuit.unity(), circuit.unity() + 1)
                .flatMap(size -> LongStream.of(size, -size))
                .filter(product -> domain.range(decay.keep()).contains(1)
                        && domain.range(decay.state()).contains(product));
        points.add(CoverPoint.of(
                "rounding", decay.product().key(), least, circuit, decay.product(), w -> w.get(decay.product())));
        long half = circuit.unity() / 2;
        long[] fractions = LongStream.concat(
                        LongStream.of(0, half - 1, half + 1, circuit.unity() - 1),
                        LongStream.range(0, domain.arithmetic().decayBits()).map(bit -> 1L << bit))
                .filter(fraction ->
                        fraction < circuit.unity() && Bits.low(fraction, domain.zeroBits(decay.product())) == 0)
                .toArray();
        for (int sign : new int[] {1, -1}) {
            if (domain.range(decay.state()).contains(sign)) {
                points.add(CoverPoint.of(
                        "rounding",
                        "fraction of a " + (sign > 0 ? "positive " : "negative ") + state,
                        Arrays.stream(fractions),
                        circuit,
                        decay.product(),
                        w -> Long.signum(w.get(decay.product())) == sign
                                ? circuit.fraction(w.get(decay.product()))
                                : -1));
            }
        }
    }

    private void sum(Wire sum) {
        Range range = domain.range(sum);
        Range rails = circuit.word(sum).overflow() == Overflow.NONE
                ? circuit.word(sum).values()
                : circuit.word(sum).rails();
        LongPredicate shown = value -> range.contains(value)
                && Bits.low(value, domain.zeroBits(sum)) == 0
                && (sum != V_SUM
                        || domain.shownVoltages().contains(circuit.fitter(sum).fit(value)));
        long[] atRails = LongStream.of(rails.min(), rails.max())
                .flatMap(rail -> LongStream.rangeClosed(rail - 1, rail + 1))
                .filter(shown)
                .toArray();
        points.add(CoverPoint.of(
                "rails", sum.key(), Arrays.stream(atRails), circuit, sum == DRIVE_SUM ? V_SUM : sum, w -> w.get(sum)));
        LongStream others = LongStream.concat(LongStream.of(range.min(), range.max()), powers(range))
                .filter(shown)
                .filter(value ->
                        sum != DRIVE_SUM || fitsVoltage(circuit.fitter(sum).fit(value)))
                .filter(value -> Arrays.stream(atRails).noneMatch(rail -> rail == value));
        points.add(CoverPoint.of("sum values", sum.key(), others, circuit, sum, w -> w.get(sum)));
    }

    /** Whether some voltage takes this drive without saturating. */
    private boolean fitsVoltage(long drive) {
        Range rails = circuit.fitter(V_SUM).rails();
        return circuit.fitter(V_SUM).wraps()
                || (drive + domain.max(V_KEPT) >= rails.min() && drive + domain.min(V_KEPT) <= rails.max());
    }

    private void comparisons() {
        for (Wire limit : List.of(V_MIN, V_MAX)) {
            points.add(CoverPoint.of(
                    "clamps",
                    "v_fit - " + limit.key(),
                    gaps(domain.range(V_FIT), domain.range(limit)).filter(gap -> domain.canClamp(limit)),
                    circuit,
                    CLAMPED,
                    w -> w.get(V_FIT) - w.get(limit)));
        }
        for (Reset mode : Reset.values()) {
            for (long held = domain.min(HELD); held <= domain.max(HELD) && domain.canReset(mode); held++) {
                boolean isHeld = held == 1;
                points.add(CoverPoint.of(
                        "threshold ties",
                        "reset " + Names.key(mode) + (isHeld ? ", held" : "") + ", voltage - threshold",
                        gaps(domain.range(CLAMPED), domain.range(THRESHOLD)),
                        circuit,
                        SPIKE,
                        w -> w.resets(mode) && w.is(HELD) == isHeld ? w.get(EXCESS) : Long.MAX_VALUE));
            }
        }
    }

    /** Of one below, equal and one above, the differences that can occur. */
    private static LongStream gaps(Range value, Range bound) {
        return LongStream.of(-1, 0, 1)
                .filter(new Range(value.min() - bound.max(), value.max() - bound.min())::contains);
    }

    private static LongStream ends(Range range) {
        return LongStream.of(range.min(), range.min() + 1, range.max() - 1, range.max());
    }

    /** The values on both sides of each change of length. */
    private static LongStream powers(Range range) {
        return LongStream.range(0, range.bits())
                .map(bit -> 1L << bit)
                .flatMap(power -> LongStream.of(power, power - 1, -power, -power - 1));
    }
}
