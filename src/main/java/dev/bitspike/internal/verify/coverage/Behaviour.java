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
import static dev.bitspike.internal.verify.circuit.Wire.THRESHOLD;
import static dev.bitspike.internal.verify.circuit.Wire.V_FIT;
import static dev.bitspike.internal.verify.circuit.Wire.V_MAX;
import static dev.bitspike.internal.verify.circuit.Wire.V_MIN;
import static dev.bitspike.internal.verify.circuit.Wire.V_RESET;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.circuit.Circuit;
import dev.bitspike.internal.verify.circuit.Decay;
import dev.bitspike.internal.verify.circuit.Domain;
import dev.bitspike.internal.verify.circuit.Transaction;
import dev.bitspike.internal.verify.circuit.Wire;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Something that an update can do, in words that say what a run never exercises. */
public record Behaviour(String name, Predicate<Transaction> occurs) {
    /** Those that the domain allows, the weightiest first. */
    public static List<Behaviour> of(Domain domain) {
        Map<Behaviour, Boolean> possible = new LinkedHashMap<>();
        Offer offer = (name, can, occurs) -> possible.put(new Behaviour(name, occurs), can);
        control(domain, offer);
        limits(domain, offer);
        Decay.BOTH.forEach(decay -> decay(domain, decay, offer));
        for (Wire term : List.of(ACC, BIAS)) {
            offer.add("a positive " + term.key(), domain.max(term) > 0, w -> w.get(term) > 0);
            offer.add("a negative " + term.key(), domain.min(term) < 0, w -> w.get(term) < 0);
        }
        offer.add("a bias exponent", domain.max(BIAS_EXP) > 0 && !domain.isZero(BIAS), w -> w.differ(BIAS, BIAS_MANT));
        return possible.entrySet().stream()
                .filter(Map.Entry::getValue)
                .map(Map.Entry::getKey)
                .toList();
    }

    private interface Offer {
        void add(String name, boolean possible, Predicate<Transaction> occurs);
    }

    private static void control(Domain domain, Offer offer) {
        offer.add("a spike", domain.canFire(), w -> w.is(FIRES));
        offer.add(
                "a threshold tie",
                domain.min(REF) == 0 && domain.min(THRESHOLD) <= domain.max(CLAMPED),
                w -> !w.is(HELD) && !w.is(EXCESS));
        offer.add("a refractory hold", domain.canHold(), w -> w.is(HELD));
        offer.add(
                "a crossing while held",
                domain.canHold() && domain.max(CROSSES) == 1,
                w -> w.is(HELD) && w.is(CROSSES));
        offer.add("input while held", domain.canHold() && !domain.isZero(ACC), w -> w.is(HELD) && w.is(ACC));
        for (Reset mode : Reset.values()) {
            offer.add(
                    "reset mode " + Names.key(mode),
                    domain.canFire() && domain.canReset(mode),
                    w -> w.is(FIRES) && w.resets(mode));
        }
        offer.add(
                "a v_reset other than 0",
                domain.canFire() && domain.canReset(Reset.VALUE) && !domain.isZero(V_RESET),
                w -> Circuit.nextVoltage(w) == V_RESET && w.is(V_RESET));
    }

    private static void limits(Domain domain, Offer offer) {
        for (Wire sum : Domain.SUMS) {
            Range rails = domain.circuit().fitter(sum).rails();
            String word = sum.key().replace("_sum", "");
            offer.add(word + " overflow", domain.max(sum) > rails.max(), w -> w.get(sum) > rails.max());
            offer.add(word + " underflow", domain.min(sum) < rails.min(), w -> w.get(sum) < rails.min());
        }
        offer.add("the v_min clamp", domain.canClamp(V_MIN), w -> w.get(V_FIT) < w.get(V_MIN));
        offer.add("the v_max clamp", domain.canClamp(V_MAX), w -> w.get(V_FIT) > w.get(V_MAX));
    }

    private static void decay(Domain domain, Decay decay, Offer offer) {
        Circuit circuit = domain.circuit();
        Wire state = decay.state();
        String name = state.key();
        offer.add("a negative " + name, domain.min(state) < 0, w -> w.get(state) < 0);
        offer.add(
                "rounding of a positive " + name,
                domain.canRound(decay) && domain.max(state) > 0,
                w -> w.get(state) > 0 && circuit.fraction(w.get(decay.product())) != 0);
        offer.add(
                "rounding of a negative " + name,
                domain.canRound(decay) && domain.min(state) < 0,
                w -> w.get(state) < 0 && circuit.fraction(w.get(decay.product())) != 0);
        offer.add(
                "a rounding tie in " + name,
                domain.canRound(decay),
                w -> circuit.fraction(w.get(decay.product())) == circuit.unity() / 2);
        long half = domain.range(state).magnitude() / 2;
        offer.add("the top bit of " + name, domain.varies(state), w -> Math.abs(w.get(state)) > half);
        offer.add(
                "the least decay of " + name,
                domain.matters(decay.register()),
                w -> w.is(state) && !w.is(decay.register()));
        offer.add(
                "the greatest decay of " + name,
                domain.matters(decay.register()),
                w -> w.is(state) && !w.is(decay.keep()));
    }

    /** A bit for each of the behaviours that the update shows. */
    public static long mask(List<Behaviour> behaviours, Transaction wires) {
        long mask = 0;
        for (int i = 0; i < behaviours.size(); i++) {
            mask |= Bits.flag(behaviours.get(i).occurs().test(wires)) << i;
        }
        return mask;
    }
}
