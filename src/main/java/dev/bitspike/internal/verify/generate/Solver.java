package dev.bitspike.internal.verify.generate;

import static dev.bitspike.internal.verify.circuit.Wire.ACC;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS_EXP;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS_MANT;
import static dev.bitspike.internal.verify.circuit.Wire.DECAY_V;
import static dev.bitspike.internal.verify.circuit.Wire.DRIVE;
import static dev.bitspike.internal.verify.circuit.Wire.DRIVE_SUM;
import static dev.bitspike.internal.verify.circuit.Wire.REF;
import static dev.bitspike.internal.verify.circuit.Wire.REFRACTORY_DELAY;
import static dev.bitspike.internal.verify.circuit.Wire.THRESHOLD;
import static dev.bitspike.internal.verify.circuit.Wire.U;
import static dev.bitspike.internal.verify.circuit.Wire.U_KEPT;
import static dev.bitspike.internal.verify.circuit.Wire.U_SUM;
import static dev.bitspike.internal.verify.circuit.Wire.V;
import static dev.bitspike.internal.verify.circuit.Wire.VTH_MANT;
import static dev.bitspike.internal.verify.circuit.Wire.V_FIT;
import static dev.bitspike.internal.verify.circuit.Wire.V_KEPT;
import static dev.bitspike.internal.verify.circuit.Wire.V_MAX;
import static dev.bitspike.internal.verify.circuit.Wire.V_MIN;
import static dev.bitspike.internal.verify.circuit.Wire.V_RESET;
import static dev.bitspike.internal.verify.circuit.Wire.V_SUM;

import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.circuit.Circuit;
import dev.bitspike.internal.verify.circuit.Decay;
import dev.bitspike.internal.verify.circuit.Domain;
import dev.bitspike.internal.verify.circuit.Transaction;
import dev.bitspike.internal.verify.circuit.Wire;
import java.util.List;

/** Makes updates whose intermediate values lie on boundaries: it chooses where a sum or a product is to land, and solves backward for inputs that put it there. */
final class Solver {
    private final Domain domain;
    private final Circuit circuit;
    private final CornerBiasedRandom random;
    private final int vBits;
    private Transaction wires = new Transaction();

    Solver(Domain domain, long seed) {
        this.domain = domain;
        circuit = domain.circuit();
        random = new CornerBiasedRandom(seed);
        vBits = domain.arithmetic().vBits();
    }

    /** A new update with every signal filled in. */
    Transaction next() {
        wires = new Transaction();
        for (Wire input : Wire.INPUTS) {
            pick(input);
        }
        for (Decay decay : Decay.BOTH) {
            if (circuit.multiplies(decay) && random.percent(40)) {
                set(decay.register(), circuit.keep(decay, random.pick(domain.range(decay.keep()))));
            }
        }
        chooseCounter();
        chooseLimits();
        if (random.percent(35)) {
            solveVoltageFirst();
        } else {
            solveCurrentFirst();
        }
        if (random.percent(6)) {
            idle();
        }
        if (random.percent(25)) {
            moveLimitsToVoltage(circuit.evaluate(wires).get(V_FIT));
        }
        if (random.percent(15)) {
            set(V_RESET, random.near(landmark(), vBits));
        }
        return circuit.evaluate(wires);
    }

    /** Mostly free, since a hold hides the voltage's whole path; and mostly a count that the delay could have left. */
    private void chooseCounter() {
        if (random.percent(82)) {
            set(REF, 0);
        } else if (random.percent(80)) {
            set(REFRACTORY_DELAY, Math.max(wires.get(REFRACTORY_DELAY), wires.get(REF) + 1));
        }
    }

    /** Event-driven designs skip work when terms are zero. */
    private void idle() {
        for (Wire term : List.of(U, V, ACC, BIAS_MANT)) {
            if (random.percent(term == V ? 30 : 70)) {
                set(term, 0);
            }
        }
    }

    private void chooseLimits() {
        Range open = random.percent(50)
                ? circuit.fitter(V_SUM).rails()
                : domain.arithmetic().vWord().values();
        int kind = random.below(16);
        long threshold = circuit.compute(THRESHOLD, wires);
        switch (kind) {
            case 0 -> setLimits(wires.get(V_MIN), wires.get(V_MAX));
            case 1, 2 -> setLimits(wires.get(V_MIN), open.max());
            case 3, 4 -> setLimits(open.min(), wires.get(V_MAX));
            case 5 ->
                setLimits(
                        random.percent(80) ? random.near(threshold, vBits) : wires.get(V_MIN),
                        random.percent(70) ? open.max() : wires.get(V_MIN));
            case 6 -> setLimits(open.min(), random.near(threshold, vBits));
            default -> setLimits(open.min(), open.max());
        }
    }

    private void moveLimitsToVoltage(long voltage) {
        long near = random.near(voltage, vBits);
        switch (random.below(4)) {
            case 0 -> setLimits(near, Math.max(near, wires.get(V_MAX)));
            case 1 -> setLimits(Math.min(near, wires.get(V_MIN)), near);
            default -> set(VTH_MANT, near >> domain.arithmetic().shift());
        }
    }

    private void setLimits(long one, long other) {
        set(V_MIN, Math.min(one, other));
        set(V_MAX, Math.max(one, other));
    }

    /** Leaves v and its decay nearly free, and makes the drive supply the rest. */
    private void solveVoltageFirst() {
        long sum = voltageTarget();
        long kept = solveDecay(Decay.VOLTAGE, less(sum, domain.range(DRIVE)));
        solveDrive(beforeWrap(DRIVE_SUM, sum - kept));
    }

    private void solveCurrentFirst() {
        switch (random.below(5)) {
            case 0 -> solveDrive(target(DRIVE_SUM));
            case 1, 2 -> solveCurrent(target(U_SUM));
            default -> solveDecay(Decay.CURRENT, domain.range(U_KEPT));
        }
        if (random.percent(60)) {
            solveDecay(Decay.VOLTAGE, domain.range(V_KEPT));
        } else {
            long kept = voltageTarget() - circuit.evaluate(wires).get(DRIVE);
            solveDecay(Decay.VOLTAGE, new Range(kept, kept));
        }
    }

    private void solveDrive(long sum) {
        Range bias = less(sum, domain.range(circuit.current()));
        if (!bias.contains(circuit.compute(BIAS, wires))) {
            long wanted = random.pick(overlap(bias, domain.range(BIAS)));
            while (!domain.range(BIAS_MANT).contains(wanted >> wires.get(BIAS_EXP))
                    && wires.get(BIAS_EXP) < domain.max(BIAS_EXP)) {
                set(BIAS_EXP, wires.get(BIAS_EXP) + 1);
            }
            set(BIAS_MANT, wanted >> wires.get(BIAS_EXP));
        }
        long current = sum - circuit.compute(BIAS, wires);
        if (circuit.current() == U) {
            set(U, current);
        } else {
            solveCurrent(beforeWrap(U_SUM, current));
        }
    }

    private void solveCurrent(long sum) {
        set(ACC, sum - solveDecay(Decay.CURRENT, less(sum, domain.range(ACC))));
        // An accumulator that lacks low bits leaves a rest, which the state must make up.
        if (domain.zeroBits(ACC) > 0) {
            solveDecay(Decay.CURRENT, new Range(sum - wires.get(ACC), sum - wires.get(ACC)));
        }
    }

    /** Sets a state and its decay so that what is kept lies in the range, or as near as it can. Returns what is kept. */
    private long solveDecay(Decay decay, Range allowed) {
        Range wanted = overlap(allowed, domain.range(decay.kept()));
        if (random.percent(15)) {
            long exact = random.pick(wanted);
            wanted = new Range(exact, exact);
        }
        boolean aimsFraction = circuit.multiplies(decay) && random.percent(40);
        if (aimsFraction && random.percent(60)) {
            set(decay.register(), circuit.keep(decay, circuit.keep(decay, wires.get(decay.register())) | 1));
        }
        for (int attempt = 0; attempt < 4 && !reaches(decay, wanted); attempt++) {
            set(decay.register(), attempt < 3 ? random.pick(domain.range(decay.register())) : 0);
        }
        long least = firstKeeping(decay, wanted.min());
        Range states = overlap(
                new Range(least, Math.max(least, firstKeeping(decay, wanted.max() + 1) - 1)),
                domain.range(decay.state()));
        set(decay.state(), random.pick(states));
        if (aimsFraction) {
            aimFraction(decay, states, wanted.equals(domain.range(decay.kept())));
        } else if (!circuit.multiplies(decay) && random.percent(30)) {
            set(V, states.clamp(random.near(wires.get(DECAY_V), vBits) * (random.percent(50) ? 1 : -1)));
        }
        return circuit.kept(decay, wires.get(decay.state()), wires.get(decay.register()));
    }

    private boolean reaches(Decay decay, Range wanted) {
        long register = wires.get(decay.register());
        return circuit.kept(decay, domain.max(decay.state()), register) >= wanted.min()
                && circuit.kept(decay, domain.min(decay.state()), register) <= wanted.max();
    }

    /** The least state that keeps at least this much; one past the greatest if none does. */
    private long firstKeeping(Decay decay, long kept) {
        long register = wires.get(decay.register());
        long low = domain.min(decay.state());
        long high = domain.max(decay.state()) + 1;
        if (circuit.kept(decay, low, register) >= kept) {
            return low;
        }
        if (circuit.kept(decay, high - 1, register) < kept) {
            return high;
        }
        while (low < high) {
            long middle = (low + high) >> 1;
            if (circuit.kept(decay, middle, register) >= kept) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** Gives the product a fraction that separates the roundings: none, one bit, all bits, or at or beside a half. */
    private void aimFraction(Decay decay, Range states, boolean anyFactor) {
        long fraction = circuit.fraction(
                switch (random.below(5)) {
                    case 0 -> random.below(3) - 1;
                    case 1 -> circuit.unity() / 2 + random.below(3) - 1;
                    case 2 -> circuit.unity() / 2;
                    default ->
                        (random.percent(75) ? 1L : -1L)
                                << random.below(domain.arithmetic().decayBits());
                });
        long state = wires.get(decay.state());
        long keep = circuit.keep(decay, wires.get(decay.register()));
        if (anyFactor && random.percent(40)) {
            set(decay.register(), circuit.keep(decay, factor(state, fraction, keep, domain.range(decay.keep()))));
        } else {
            set(decay.state(), factor(keep, fraction, state, states));
        }
    }

    /** A value beside {@code near} whose product with {@code known} has the fraction; {@code near} if the range holds none. */
    private long factor(long known, long fraction, long near, Range range) {
        int zeros = Long.numberOfTrailingZeros(known);
        if (zeros >= domain.arithmetic().decayBits()) {
            return near;
        }
        long odd = known >> zeros;
        // Newton's step doubles the correct bits of an inverse modulo a power of two: 3, 6, 12, 24.
        long inverse = odd;
        for (int step = 0; step < 3; step++) {
            inverse *= 2 - odd * inverse;
        }
        long period = circuit.unity() >> zeros;
        long below = near - ((near - (fraction >> zeros) * inverse) & (period - 1));
        return range.contains(below) ? below : range.contains(below + period) ? below + period : near;
    }

    private long voltageTarget() {
        return random.percent(45) ? beforeWrap(V_SUM, random.near(landmark(), vBits)) : target(V_SUM);
    }

    private long landmark() {
        return random.percent(65) ? circuit.compute(THRESHOLD, wires) : wires.get(random.percent(50) ? V_MIN : V_MAX);
    }

    /** Where a sum is to land: often at a rail of its word, or of the word that it would have if it were fitted. */
    private long target(Wire sum) {
        if (random.percent(65)) {
            return random.pick(domain.range(sum));
        }
        Range rails = circuit.word(sum).values();
        return domain.range(sum).clamp((random.percent(50) ? rails.min() : rails.max()) + random.below(5) - 2);
    }

    /** A sum whose fit is the value: sometimes one that has to wrap to get there. */
    private long beforeWrap(Wire sum, long value) {
        long other =
                value + ((random.percent(50) ? 1L : -1L) << circuit.word(sum).bits());
        return circuit.fitter(sum).wraps() && domain.range(sum).contains(other) && random.percent(60) ? other : value;
    }

    /** What one term of the sum must be, if the other lies in the range. */
    private static Range less(long sum, Range term) {
        return new Range(sum - term.max(), sum - term.min());
    }

    /** The part of the bounds that is wanted, or else their nearer end. */
    private static Range overlap(Range wanted, Range bounds) {
        return new Range(bounds.clamp(wanted.min()), bounds.clamp(wanted.max()));
    }

    private void pick(Wire input) {
        set(input, random.pick(domain.range(input)));
    }

    private void set(Wire input, long value) {
        wires.set(input, domain.range(input).clamp(input == ACC ? domain.alignAcc(value) : value));
    }
}
