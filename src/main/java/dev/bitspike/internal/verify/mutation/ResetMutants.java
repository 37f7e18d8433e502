package dev.bitspike.internal.verify.mutation;

import static dev.bitspike.internal.verify.circuit.Wire.ACC;
import static dev.bitspike.internal.verify.circuit.Wire.CLAMPED;
import static dev.bitspike.internal.verify.circuit.Wire.CROSSES;
import static dev.bitspike.internal.verify.circuit.Wire.DECAY_V;
import static dev.bitspike.internal.verify.circuit.Wire.EXCESS;
import static dev.bitspike.internal.verify.circuit.Wire.FIRES;
import static dev.bitspike.internal.verify.circuit.Wire.HELD;
import static dev.bitspike.internal.verify.circuit.Wire.REF;
import static dev.bitspike.internal.verify.circuit.Wire.REFRACTORY_DELAY;
import static dev.bitspike.internal.verify.circuit.Wire.REF_NEXT;
import static dev.bitspike.internal.verify.circuit.Wire.RESET;
import static dev.bitspike.internal.verify.circuit.Wire.SPIKE;
import static dev.bitspike.internal.verify.circuit.Wire.THRESHOLD;
import static dev.bitspike.internal.verify.circuit.Wire.U;
import static dev.bitspike.internal.verify.circuit.Wire.U_NEXT;
import static dev.bitspike.internal.verify.circuit.Wire.V;
import static dev.bitspike.internal.verify.circuit.Wire.VTH_MANT;
import static dev.bitspike.internal.verify.circuit.Wire.V_FIT;
import static dev.bitspike.internal.verify.circuit.Wire.V_KEPT;
import static dev.bitspike.internal.verify.circuit.Wire.V_MAX;
import static dev.bitspike.internal.verify.circuit.Wire.V_MIN;
import static dev.bitspike.internal.verify.circuit.Wire.V_NEXT;
import static dev.bitspike.internal.verify.circuit.Wire.V_RESET;
import static dev.bitspike.internal.verify.circuit.Wire.V_SUM;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.circuit.Circuit;
import dev.bitspike.internal.verify.circuit.Domain;
import dev.bitspike.internal.verify.circuit.Transaction;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/** Mistakes in the reset and the refractory counter. */
record ResetMutants(Domain domain, FaultList catalogue) {
    void addAll() {
        reset();
        refractory();
    }

    private void reset() {
        boolean clamps = domain.canClamp(V_MIN) || domain.canClamp(V_MAX);
        for (Reset mode : Reset.values()) {
            Predicate<Transaction> when = w -> w.is(FIRES) && w.resets(mode);
            boolean occurs = domain.canFire() && domain.canReset(mode);
            String prefix = "reset mode " + Names.key(mode) + " ";
            voltage("reset", prefix + "gives v_reset", occurs && mode != Reset.VALUE, when, w -> w.get(V_RESET));
            voltage("reset", prefix + "subtracts", occurs && mode != Reset.SUBTRACT, when, w -> w.get(EXCESS));
            voltage("reset", prefix + "keeps the voltage", occurs && mode != Reset.NONE, when, w -> w.get(CLAMPED));
            voltage("reset", prefix + "keeps the old v", occurs, when, w -> w.get(V));
            voltage(
                    "reset",
                    prefix + "gives 0",
                    occurs && (mode != Reset.VALUE || !domain.isZero(V_RESET)),
                    when,
                    w -> 0);
            voltage(
                    "reset",
                    prefix + "is clamped",
                    occurs
                            && (mode == Reset.VALUE
                                    ? domain.canPassLimits(V_RESET)
                                    : mode == Reset.SUBTRACT && domain.max(V_MIN) > 0),
                    when,
                    w -> Circuit.clamp(w, w.get(V_NEXT)));
            voltage(
                    "reset",
                    prefix + "starts from the unclamped voltage",
                    occurs && clamps && mode != Reset.VALUE,
                    when.and(w -> mode != Reset.VALUE),
                    w -> w.get(V_NEXT) + w.get(V_FIT) - w.get(CLAMPED));
            catalogue.add("reset", prefix + "clears u", occurs, U_NEXT, w -> when.test(w) ? 0 : w.get(U_NEXT));
            catalogue.add(
                    "reset",
                    prefix + "starts no hold",
                    occurs && domain.max(REFRACTORY_DELAY) > 1,
                    REF_NEXT,
                    w -> when.test(w) ? 0 : w.get(REF_NEXT));
        }
        Predicate<Transaction> subtracts = w -> Circuit.nextVoltage(w) == EXCESS;
        boolean occurs = domain.canFire() && domain.canReset(Reset.SUBTRACT);
        voltage(
                "reset",
                "the subtraction takes the mantissa",
                occurs && domain.arithmetic().shift() > 0,
                subtracts,
                w -> w.get(CLAMPED) - w.get(VTH_MANT));
        voltage("reset", "the subtraction starts from the old v", occurs, subtracts, w -> w.get(V) - w.get(THRESHOLD));
        voltage(
                "reset",
                "the subtraction adds v_reset",
                occurs && !domain.isZero(V_RESET),
                subtracts,
                w -> w.get(EXCESS) + w.get(V_RESET));
        voltage(
                "reset",
                "the subtraction repeats until the voltage is below the threshold",
                occurs,
                subtracts,
                w -> w.is(THRESHOLD) ? w.get(EXCESS) % w.get(THRESHOLD) : w.get(EXCESS));
        Range rails = domain.circuit().fitter(V_SUM).rails();
        voltage(
                "reset",
                "v_reset is saturated",
                domain.canReset(Reset.VALUE) && domain.min(V_RESET) < rails.min(),
                w -> Circuit.nextVoltage(w) == V_RESET,
                w -> rails.clamp(w.get(V_NEXT)));
    }

    private void refractory() {
        boolean holds = domain.canHold();
        for (Reset mode : Reset.values()) {
            Predicate<Transaction> when = w -> w.is(HELD) && w.resets(mode);
            boolean occurs = holds && domain.canReset(mode);

            String prefix = "a hold in reset mode " + Names.key(mode) + " ";
            voltage("refractory", prefix + "integrates", occurs, when, w -> w.get(CLAMPED));
            voltage(
                    "refractory",
                    prefix + "leaks",
                    occurs && (mode == Reset.VALUE || !domain.isZero(DECAY_V)),
                    when,
                    w -> w.get(V_KEPT));
            voltage(
                    "refractory",
                    prefix + "gives 0",
                    occurs && (mode != Reset.VALUE || !domain.isZero(V_RESET)),
                    when,
                    w -> 0);
            voltage(
                    "refractory",
                    prefix + (mode == Reset.VALUE ? "keeps v" : "gives v_reset"),
                    occurs,
                    when,
                    w -> w.get(mode == Reset.VALUE ? V : V_RESET));
            voltage(
                    "refractory",
                    prefix + "is clamped",
                    occurs && domain.canPassLimits(mode == Reset.VALUE ? V_RESET : V),
                    when,
                    w -> Circuit.clamp(w, w.get(V_NEXT)));
            catalogue.add(
                    "refractory",
                    prefix + "lets a spike out",
                    occurs && domain.max(CROSSES) == 1,
                    SPIKE,
                    w -> w.get(when.test(w) ? CROSSES : SPIKE));
        }
        boolean crossesHeld = holds && domain.max(CROSSES) == 1;
        catalogue.add("refractory", "the hold ends one step early", holds, HELD, w -> Bits.flag(w.get(REF) > 1));
        catalogue.add(
                "refractory",
                "a neuron fires in the last held step",
                crossesHeld,
                FIRES,
                w -> Bits.flag(w.is(CROSSES) && w.get(REF) <= 1));
        catalogue.add(
                "refractory",
                "a held v above the threshold fires",
                holds
                        && domain.circuit()
                                .crosses(
                                        Math.max(domain.max(V_RESET), domain.max(domain.max(RESET) > 0 ? V : V_RESET)),
                                        domain.min(THRESHOLD)),
                SPIKE,
                w -> Bits.flag(
                        w.is(SPIKE) || (w.is(HELD) && domain.circuit().crosses(w.get(V_NEXT), w.get(THRESHOLD)))));
        catalogue.add(
                "refractory",
                "a crossing while held restarts the counter",
                crossesHeld,
                REF_NEXT,
                w -> w.is(CROSSES) ? w.get(REFRACTORY_DELAY) - 1 : w.get(REF_NEXT));
        voltage(
                "refractory",
                "a crossing while held subtracts",
                crossesHeld && domain.canReset(Reset.SUBTRACT),
                w -> w.is(HELD) && w.is(CROSSES) && w.resets(Reset.SUBTRACT),
                w -> w.get(V) - w.get(THRESHOLD));
        catalogue.add(
                "refractory",
                "the counter loads the whole delay",
                domain.canFire(),
                REF_NEXT,
                w -> w.get(REF_NEXT) + w.get(FIRES));
        catalogue.add(
                "refractory",
                "the counter passes 0",
                domain.min(REF) == 0,
                REF_NEXT,
                w -> w.is(FIRES) ? w.get(REF_NEXT) : w.get(REF) - 1);
        catalogue.add(
                "refractory", "the counter stops at 1", holds, REF_NEXT, w -> w.get(REF) == 1 ? 1 : w.get(REF_NEXT));
        catalogue.add(
                "refractory",
                "the counter stops at its top",
                holds,
                REF_NEXT,
                w -> w.get(w.is(HELD) && w.get(REF) == domain.max(REF) ? REF : REF_NEXT));
        for (int bit = 1; bit < domain.range(REF).bits(); bit++) {
            int at = bit;
            catalogue.add(
                    "carries",
                    "the counter does not borrow from bit " + bit,
                    true,
                    REF_NEXT,
                    w -> w.get(REF_NEXT) + (w.is(HELD) && Bits.low(w.get(REF), at) == 0 ? 1L << at : 0));
        }
        catalogue.add("refractory", "u is frozen while held", holds, U_NEXT, w -> w.get(w.is(HELD) ? U : U_NEXT));
        catalogue.add("refractory", "u is cleared while held", holds, U_NEXT, w -> w.is(HELD) ? 0 : w.get(U_NEXT));
        catalogue.add(
                "refractory",
                "input is dropped while held",
                holds && !domain.isZero(ACC),
                ACC,
                w -> w.is(HELD) ? 0 : w.get(ACC));
    }

    private void voltage(
            String family,
            String name,
            boolean canDiffer,
            Predicate<Transaction> when,
            ToLongFunction<Transaction> wrong) {
        catalogue.add(family, name, canDiffer, V_NEXT, w -> when.test(w) ? wrong.applyAsLong(w) : w.get(V_NEXT));
    }
}
