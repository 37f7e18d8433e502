package dev.bitspike.internal.verify.generate;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.RangeAnalysis;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.coverage.Constraint;
import dev.bitspike.internal.verify.coverage.Observability;
import dev.bitspike.internal.verify.coverage.WorkBudget;
import dev.bitspike.internal.verify.unit.CornerBiasedRandom;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds port values for which constraints hold, by local search. It takes a constraint that fails, carries the wanted range backward through one operand of each operation until it comes to a port, changes that port, and works the step out again.
 */
public final class Solver {
    private static final int MOVES = 16;
    private static final int APPROACHES = 4;
    /** Solving a term backward costs as much as evaluating so many. */
    private static final int BACKWARD_COST = 12;

    private final Observability observability;
    private final Domain domain;
    private final Netlist netlist;
    private final RangeAnalysis ranges;
    private final CornerBiasedRandom random;
    private final WorkBudget budget;
    private final int[] free;

    /** For each term, a bit for each free port that it depends on. Past 64 ports they share bits, which only blunts a preference. */
    private final long[] support;

    private final boolean[] visible;
    private long[] values;

    /** The ports on which the constraints that hold already depend. */
    private long settled;

    private long evaluations;

    /** Only the ports that {@code isFree} accepts are changed. It charges its work to the budget, and leaves it to the caller to stop. */
    public Solver(Observability observability, Predicate<Port> isFree, CornerBiasedRandom random, WorkBudget budget) {
        this.budget = budget;
        this.observability = observability;
        this.random = random;
        domain = observability.domain();
        netlist = domain.netlist();
        ranges = domain.ranges();
        free = IntStream.range(0, netlist.ports())
                .filter(slot -> isFree.test(netlist.port(slot)))
                .toArray();
        support = new long[netlist.size()];
        Arrays.stream(free).filter(slot -> !ranges.of(slot).isSingle()).forEach(slot -> support[slot] = 1L << slot);
        for (Term term : netlist.operations()) {
            for (int k = 0; k < term.op().arity() && !ranges.of(term.slot()).isSingle(); k++) {
                support[term.slot()] |= support[term.operand(k)];
            }
        }
        visible = new boolean[netlist.size()];
        values = netlist.start();
    }

    /** How many steps it has worked out, as a measure of effort that does not depend on the machine. */
    public long evaluations() {
        return evaluations;
    }

    /** Gives the free ports random values, with a bias to corners, and works the step out. */
    public long[] shuffle(long[] step) {
        values = step;
        // Event-driven designs skip work when several terms are 0 at once, and large rules saturate unless most are.
        int idle =
                random.percent(12) ? 65 : free.length > 2 * MOVES && random.percent(80) ? 100 - 800 / free.length : 0;
        boolean plain = random.percent(15);
        for (int port : free) {
            Range range = ranges.of(port);
            set(port, random.percent(idle) ? range.clamp(0) : plain ? random.uniform(range) : random.pick(range));
        }
        return evaluate();
    }

    private long[] evaluate() {
        evaluations++;
        budget.spend(netlist.size());
        return netlist.evaluate(values);
    }

    /** Changes a worked-out step in place, and returns whether it now meets every aim and is one that the domain allows. */
    public boolean solve(long[] step, List<Aim> aims) {
        values = step;
        for (int move = 0; move < MOVES + 4 * aims.size(); move++) {
            Constraint failing = firstFailing(aims);
            if (failing == null) {
                return domain.allows(values);
            }
            if (!repair(failing)) {
                return false;
            }
            evaluate();
        }
        return false;
    }

    /** Changes a worked-out step in place, so that a term comes as near to a range as a few moves can bring it. */
    public void approach(long[] step, int slot, Range goal) {
        values = step;
        long[] best = Arrays.copyOf(step, netlist.ports());
        double least = distance(slot, goal);
        for (int move = 0; move < APPROACHES && least > 0 && justify(slot, goal); move++) {
            evaluate();
            // A move that leaves the distance as it is still counts: a higher v brings a spike nearer, though the spike
            // is still 0.
            if (distance(slot, goal) <= least) {
                least = distance(slot, goal);
                System.arraycopy(values, 0, best, 0, best.length);
            }
        }
        System.arraycopy(best, 0, values, 0, best.length);
        evaluate();
    }

    private double distance(int slot, Range goal) {
        return Math.abs((double) ranges.of(slot).clamp(goal.clamp(values[slot])) - (double) values[slot]);
    }

    private @Nullable Constraint firstFailing(List<Aim> aims) {
        settled = 0;
        for (Aim aim : aims) {
            for (Constraint constraint : aim.constraints()) {
                if (!constraint.holds(values)) {
                    return constraint;
                }
                settled |= support[constraint.term()];
            }
        }
        boolean known = false;
        for (Aim aim : aims) {
            if (aim.shown() != Constraint.NO_TERM && !ranges.of(aim.shown()).isSingle()) {
                if (!known) {
                    budget.spend(netlist.size());
                    observability.visible(values, visible);
                    known = true;
                }
                if (!visible[aim.shown()]) {
                    return obstacle(aim.shown());
                }
            }
        }
        return null;
    }

    /** The first condition that fails on a random path from a hidden term to an output. Paths that are open so far are the likelier. */
    private @Nullable Constraint obstacle(int slot) {
        budget.spend(BACKWARD_COST);
        List<Observability.Use> uses = observability.uses(slot);
        if (uses.isEmpty()) {
            return null;
        }
        Observability.Use use = random.oneOf(uses);
        for (int again = 0;
                again < 2
                        && (use.user().op().isComparison()
                                || !(use.passes(values) || visible[use.user().slot()]));
                again++) {
            use = random.oneOf(uses);
        }
        return use.passes(values) ? obstacle(use.user().slot()) : use.condition();
    }

    /** Tries to make a constraint hold. This method and those that it calls return whether they reached a port that may be changed. */
    private boolean repair(Constraint constraint) {
        if (constraint instanceof Constraint.Interval interval) {
            return interval(interval.term(), interval.other(), interval.range(), interval.inside());
        }
        if (constraint instanceof Constraint.BitLevel bit) {
            long low = bit.level() << bit.bit();
            return justify(
                    bit.term(), withLowBits(bit.term(), bit.bit() + 1, new Range(low, low + (1L << bit.bit()) - 1)));
        }
        Constraint.Fraction fraction = (Constraint.Fraction) constraint;
        int bits = fraction.bits(values);
        if (bits == 0 || (bits >= ranges.of(fraction.term()).bits() && support[fraction.amount()] != 0)) {
            return justify(
                    fraction.amount(),
                    new Range(1, Math.max(1, ranges.of(fraction.term()).bits() - 2)));
        }
        return residue(
                fraction.term(),
                bits,
                fraction.equal() ? fraction.residue(bits) : random.uniform(Range.ofBits(bits, false)));
    }

    private boolean interval(int term, int other, Range range, boolean inside) {
        Range possible =
                other == Constraint.NO_TERM ? ranges.of(term) : ranges.of(term).minus(ranges.of(other));
        boolean above = possible.max() > range.max() && (possible.min() >= range.min() || random.percent(50));
        Range wanted = inside
                ? range
                : above ? new Range(range.max() + 1, Long.MAX_VALUE) : new Range(Long.MIN_VALUE, range.min() - 1);
        return other == Constraint.NO_TERM ? justify(term, wanted) : invert(Op.SUBTRACT, term, other, wanted);
    }

    /** The values beside the term's own whose low bits lie in a range. */
    private Range withLowBits(int slot, int bits, Range low) {
        if (bits >= Long.SIZE - 1) {
            return low.min() == 0 ? new Range(0, low.max()) : Range.NEGATIVE;
        }
        Range block = low.plus(Range.of(values[slot] >> bits << bits));
        Range range = ranges.of(slot);
        return range.overlaps(block)
                ? block
                : block.plus(Range.of(block.min() > range.max() ? -1L << bits : 1L << bits));
    }

    /** A product gets its low bits from a modular inverse, since few of the products beside it are possible. */
    private boolean residue(int slot, int bits, long residue) {
        Term term = netlist.term(slot);
        if (term.op() != Op.MULTIPLY) {
            return justify(slot, withLowBits(slot, bits, Range.of(residue)));
        }
        boolean first = support[term.b()] == 0
                || (support[term.a()] != 0
                        && random.percent(
                                ranges.of(term.a()).bits() < ranges.of(term.b()).bits() ? 20 : 80));
        int own = first ? term.a() : term.b();
        int other = first ? term.b() : term.a();
        int zeros = Long.numberOfTrailingZeros(values[other]);
        if (zeros >= bits || zeros > Long.numberOfTrailingZeros(residue)) {
            return justify(other, withLowBits(other, 1, Range.of(1)));
        }
        long odd = values[other] >> zeros;
        // Newton's step doubles the correct bits of an inverse modulo a power of two: 3, 6, 12, 24, 48, 96.
        long inverse = odd;
        for (int step = 0; step < 5; step++) {
            inverse *= 2 - odd * inverse;
        }
        return residue(own, bits - zeros, Bits.low((residue >> zeros) * inverse, bits - zeros));
    }

    /** Changes one port so that the term comes into the range, or nearer to it. */
    private boolean justify(int slot, Range wanted) {
        if (support[slot] == 0) {
            return false;
        }
        budget.spend(BACKWARD_COST);
        Range range = ranges.of(slot);
        Range goal = new Range(range.clamp(wanted.min()), range.clamp(Math.max(wanted.min(), wanted.max())));
        Term term = netlist.term(slot);
        Op op = term.op();
        boolean truth = goal.min() > 0;
        return switch (op) {
            case PORT -> set(slot, random.pick(goal));
            case COPY -> justify(term.a(), goal);
            case NOT -> truth(term.a(), !truth);
            case AND, OR -> logic(term, truth);
            case SELECT -> select(term, goal);
            case ABS ->
                justify(
                        term.a(),
                        ranges.of(term.a()).min() <= -goal.min() && random.percent(50)
                                ? Range.of(0).minus(goal)
                                : goal);
            case WRAP -> unwrap(term, goal);
            case NEGATE, SAT ->
                justify(term.a(), Preimage.of(op, 0, values[term.b()], values[term.c()], ranges.of(term.a()), goal));
            case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL ->
                interval(term.a(), term.b(), op.gaps(), truth != (op == Op.NOT_EQUAL));
            case ADD, SUBTRACT, MULTIPLY, SHIFT_LEFT, MIN, MAX -> invert(op, term.a(), term.b(), goal);
            case SHIFT_RIGHT, ROUND_TOWARD_ZERO, ROUND_FLOOR, ROUND_CEIL, ROUND_AWAY_FROM_ZERO, ROUND_NEAREST ->
                invert(op, term.a(), term.b(), goal);
            case CONSTANT -> false;
        };
    }

    private boolean truth(int slot, boolean truth) {
        return interval(slot, Constraint.NO_TERM, Range.of(0), !truth);
    }

    private boolean logic(Term term, boolean truth) {
        int first = (values[term.a()] != 0) == truth ? 0 : preference(term.a());
        int second = (values[term.b()] != 0) == truth ? 0 : preference(term.b());
        return first + second > 0 && truth(random.below(first + second) < first ? term.a() : term.b(), truth);
    }

    private boolean select(Term term, Range goal) {
        boolean taken = values[term.a()] != 0;
        int branch = taken ? term.b() : term.c();
        int other = taken ? term.c() : term.b();
        int stay = ranges.of(branch).overlaps(goal) ? 3 * preference(branch) : Math.min(1, preference(branch));
        int flip = goal.contains(values[other])
                ? 4 * preference(term.a())
                : ranges.of(other).overlaps(goal) ? preference(term.a()) : 0;
        return stay + flip > 0 && (random.below(stay + flip) < stay ? justify(branch, goal) : truth(term.a(), !taken));
    }

    /** Solves a wrap backward. It sometimes aims one modulus above or below the goal, so that the operand overflows into it. */
    private boolean unwrap(Term term, Range goal) {
        Range rails = ranges.rails(term);
        Range turned = goal.plus(Range.of((random.below(3) - 1) * (rails.max() - rails.min() + 1)));
        return justify(term.a(), ranges.of(term.a()).overlaps(turned) ? turned : goal);
    }

    /** For an operation that is monotonic in each operand while the other stands still. */
    private boolean invert(Op op, int a, int b, Range goal) {
        Range first = support[a] == 0 ? Range.of(0) : Preimage.of(op, 0, values[b], 0, ranges.of(a), goal);
        Range second = support[b] == 0 ? Range.of(0) : Preimage.of(op, 1, values[a], 0, ranges.of(b), goal);
        int firstWeight = preference(a) * (first.isEmpty() ? 1 : 8);
        int secondWeight = preference(b) * (second.isEmpty() ? 1 : 8);
        if (firstWeight + secondWeight == 0) {
            return false;
        }
        int index = random.below(firstWeight + secondWeight) < firstWeight ? 0 : 1;
        int own = index == 0 ? a : b;
        int other = index == 0 ? b : a;
        Range wanted = index == 0 ? first : second;
        // If this operand cannot do it alone, it takes a value from which the other can finish.
        for (int attempt = 0; attempt < 4 && wanted.isEmpty() && support[other] != 0; attempt++) {
            Range reach = ranges.of(other);
            long helper = attempt < 2 ? random.pick(reach) : attempt == 2 ? reach.min() : reach.max();
            Range possible = Preimage.of(op, index, helper, 0, ranges.of(own), goal);
            wanted = possible.isEmpty() ? wanted : possible;
        }
        return justify(own, wanted);
    }

    /** How much to favour changing a term: most if that need not undo what holds already. */
    private int preference(int slot) {
        return support[slot] == 0 ? 0 : (support[slot] & settled) == 0 ? 12 : (support[slot] & ~settled) != 0 ? 4 : 1;
    }

    private boolean set(int port, long value) {
        values[port] = domain.values(port).floor(value);
        for (Domain.OrderedPorts pair : domain.ordered()) {
            int other = port == pair.low() ? pair.high() : pair.low();
            if ((port == pair.low() || port == pair.high()) && values[pair.low()] > values[pair.high()]) {
                Range allowed = ranges.of(other)
                        .intersect(
                                other == pair.high()
                                        ? new Range(values[port], Long.MAX_VALUE)
                                        : new Range(Long.MIN_VALUE, values[port]));
                values[other] = domain.values(other).floor(random.pick(allowed));
            }
        }
        return true;
    }
}
