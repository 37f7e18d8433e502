package dev.bitspike.internal.verify.mutation;

import static dev.bitspike.internal.verify.circuit.Wire.ACC;
import static dev.bitspike.internal.verify.circuit.Wire.CLAMPED;
import static dev.bitspike.internal.verify.circuit.Wire.CROSSES;
import static dev.bitspike.internal.verify.circuit.Wire.EXCESS;
import static dev.bitspike.internal.verify.circuit.Wire.THRESHOLD;
import static dev.bitspike.internal.verify.circuit.Wire.V;
import static dev.bitspike.internal.verify.circuit.Wire.VTH_MANT;
import static dev.bitspike.internal.verify.circuit.Wire.V_FIT;
import static dev.bitspike.internal.verify.circuit.Wire.V_KEPT;
import static dev.bitspike.internal.verify.circuit.Wire.V_MAX;
import static dev.bitspike.internal.verify.circuit.Wire.V_MIN;
import static dev.bitspike.internal.verify.circuit.Wire.V_SUM;

import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.circuit.Circuit;
import dev.bitspike.internal.verify.circuit.Domain;
import dev.bitspike.internal.verify.circuit.Transaction;
import dev.bitspike.internal.verify.circuit.Wire;
import java.util.List;
import java.util.function.Predicate;

/** Mistakes in the clamps and the threshold. */
record ComparisonMutants(Domain domain, FaultList catalogue) {
    void addAll() {
        clamps();
        threshold();
    }

    private void clamps() {
        int bits = domain.circuit().portWidth(V);
        boolean signed = domain.arithmetic().signed();
        for (Wire limit : List.of(V_MIN, V_MAX)) {
            boolean acts = domain.canClamp(limit);
            int side = limit == V_MIN ? -1 : 1;
            String name = limit.key();
            catalogue.add("clamps", name + " is ignored", acts, CLAMPED, w -> limited(w, limit, false));
            catalogue.add(
                    "clamps",
                    name + " acts one count late",
                    acts,
                    CLAMPED,
                    w -> limited(w, limit, side * (w.get(V_FIT) - w.get(limit)) > 1));
            catalogue.add(
                    "clamps",
                    name + " is compared with the wrong signedness",
                    true,
                    CLAMPED,
                    w -> limited(
                            w,
                            limit,
                            side * (Bits.wrap(w.get(V_FIT), bits, !signed) - Bits.wrap(w.get(limit), bits, !signed))
                                    > 0));
            catalogue.add(
                    "clamps",
                    name + " is compared by a difference that overflows",
                    true,
                    CLAMPED,
                    w -> limited(w, limit, side * Bits.signExtend(w.get(V_FIT) - w.get(limit), bits) > 0));
            catalogue.add(
                    "clamps",
                    "a " + name + " of 0 means none",
                    domain.range(limit).contains(0) && (limit == V_MIN ? domain.min(V_FIT) < 0 : domain.max(V_FIT) > 0),
                    CLAMPED,
                    w -> w.is(limit) ? w.get(CLAMPED) : limited(w, limit, false));
            for (int bit = 0; bit < bits - 1 && domain.matters(limit); bit++) {
                long mask = ~(1L << bit);
                catalogue.add(
                        "comparators",
                        "the comparison with " + name + " skips bit " + bit,
                        true,
                        CLAMPED,
                        w -> limited(w, limit, side * ((w.get(V_FIT) & mask) - (w.get(limit) & mask)) > 0));
            }
        }
        boolean clamps = domain.canClamp(V_MIN) || domain.canClamp(V_MAX);
        Range rails = domain.circuit().fitter(V_SUM).rails();
        boolean wraps = domain.circuit().fitter(V_SUM).wraps();
        catalogue.add(
                "clamps",
                "the clamp comes before the fit",
                wraps ? domain.canOverflow(V_SUM) : domain.min(V_MAX) < rails.min(),
                CLAMPED,
                w -> domain.circuit().fitter(V_SUM).fit(Circuit.clamp(w, w.get(V_SUM))));
        catalogue.add(
                "clamps",
                "the clamp takes the place of the fit",
                wraps ? domain.canOverflow(V_SUM) : Math.max(domain.min(V_MIN), domain.min(V_SUM)) < rails.min(),
                CLAMPED,
                w -> Circuit.clamp(w, w.get(V_SUM)));
        catalogue.add(
                "clamps",
                "the clamp is skipped after an overflow",
                clamps && domain.canOverflow(V_SUM),
                CLAMPED,
                w -> w.get(w.differ(V_SUM, V_FIT) ? V_FIT : CLAMPED));
        catalogue.add(
                "clamps",
                "the clamp also acts before the drive is added",
                domain.canPassLimits(V_KEPT),
                V_KEPT,
                w -> Circuit.clamp(w, w.get(V_KEPT)));
        catalogue.add(
                "clamps",
                "v_min is the negative of v_max",
                domain.varies(V_MIN) || domain.varies(V_MAX) || domain.min(V_MIN) != -domain.max(V_MAX),
                V_MIN,
                w -> -w.get(V_MAX));
    }

    /** The clamped voltage, if one limit acts when told to and the other as it should. */
    private static long limited(Transaction w, Wire limit, boolean acts) {
        if (acts) {
            return w.get(limit);
        }
        return limit == V_MIN ? Math.min(w.get(V_FIT), w.get(V_MAX)) : Math.max(w.get(V_FIT), w.get(V_MIN));
    }

    private void threshold() {
        Circuit circuit = domain.circuit();
        int bits = circuit.portWidth(V);
        int shift = domain.arithmetic().shift();
        boolean negative = domain.min(CLAMPED) < 0;
        boolean fires = domain.canFire();
        boolean strict = !circuit.crosses(0, 0);
        compare(
                strict ? "a tie fires" : "a tie does not fire",
                domain.max(CLAMPED) >= domain.min(THRESHOLD),
                w -> w.is(EXCESS) ? w.is(CROSSES) : strict);
        compare(
                "the threshold is compared unsigned",
                negative,
                w -> circuit.crosses(Bits.low(w.get(CLAMPED), bits), w.get(THRESHOLD)));
        compare(
                "the threshold meets the voltage's magnitude",
                negative,
                w -> circuit.crosses(Math.abs(w.get(CLAMPED)), w.get(THRESHOLD)));
        compare(
                "the threshold is compared by a difference that overflows",
                true,
                w -> circuit.crosses(Bits.signExtend(w.get(EXCESS), bits), 0));
        compare(
                "the voltage is shifted down to meet the mantissa",
                shift > 0 && strict && fires,
                w -> circuit.crosses(w.get(CLAMPED) >> shift, w.get(VTH_MANT)));
        compare("the threshold meets the old v", true, w -> circuit.crosses(w.get(V), w.get(THRESHOLD)));
        compare(
                "the threshold meets the voltage before its fit",
                domain.canClamp(V_MIN)
                        || domain.canClamp(V_MAX)
                        || (domain.canOverflow(V_SUM)
                                && (circuit.fitter(V_SUM).wraps()
                                        || !circuit.crosses(domain.max(V_FIT), domain.max(THRESHOLD))
                                        || circuit.crosses(domain.min(V_FIT), 0))),
                w -> circuit.crosses(w.get(V_SUM), w.get(THRESHOLD)));
        compare(
                "the threshold meets the voltage before v_min",
                domain.canClamp(V_MIN) && circuit.crosses(domain.max(V_MIN), domain.min(THRESHOLD)),
                w -> circuit.crosses(limited(w, V_MIN, false), w.get(THRESHOLD)));
        compare(
                "the threshold meets the voltage before v_max",
                domain.canClamp(V_MAX) && !circuit.crosses(domain.min(V_MAX), domain.max(THRESHOLD)),
                w -> circuit.crosses(limited(w, V_MAX, false), w.get(THRESHOLD)));
        compare(
                "only a crossing from below fires",
                fires,
                w -> w.is(CROSSES) && !circuit.crosses(w.get(V), w.get(THRESHOLD)));
        compare(
                "a threshold of 0 never fires",
                fires && domain.min(THRESHOLD) == 0,
                w -> w.is(CROSSES) && w.is(THRESHOLD));
        compare(
                "the greatest threshold never fires",
                circuit.crosses(domain.max(CLAMPED), domain.max(THRESHOLD)),
                w -> w.is(CROSSES) && w.get(THRESHOLD) < domain.max(THRESHOLD));
        compare("an overflow of v fires", domain.canOverflow(V_SUM), w -> w.is(CROSSES) || w.differ(V_SUM, V_FIT));
        compare(
                "a neuron fires only with input",
                fires && domain.range(ACC).contains(0),
                w -> w.is(CROSSES) && w.is(ACC));
        for (int bit = 0; bit < bits - 1 && fires; bit++) {
            long mask = ~(1L << bit);
            catalogue.add(
                    "comparators",
                    "the comparison with the threshold skips bit " + bit,
                    strict || bit >= shift,
                    CROSSES,
                    w -> Bits.flag(circuit.crosses(w.get(CLAMPED) & mask, w.get(THRESHOLD) & mask)));
        }
        catalogue.add(
                "threshold",
                "the threshold is not shifted",
                shift > 0 && !domain.isZero(THRESHOLD),
                THRESHOLD,
                w -> w.get(VTH_MANT));
        catalogue.add(
                "threshold",
                "the threshold is shifted one place too far",
                !domain.isZero(THRESHOLD),
                THRESHOLD,
                w -> 2 * w.get(THRESHOLD));
        catalogue.add(
                "threshold",
                "the threshold is shifted within the mantissa's bits",
                domain.max(THRESHOLD) >> domain.arithmetic().vthBits() > 0,
                THRESHOLD,
                w -> Bits.low(w.get(THRESHOLD), domain.arithmetic().vthBits()));
    }

    private void compare(String name, boolean canDiffer, Predicate<Transaction> crosses) {
        catalogue.add("threshold", name, canDiffer, CROSSES, w -> Bits.flag(crosses.test(w)));
    }
}
