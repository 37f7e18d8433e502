package dev.bitspike.internal.verify.coverage;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.RangeAnalysis;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a term's value reaches an output, in a given step or in any step. Such a term is said to show. A branch
 * that is not taken, a clamp, a saturation or a factor of 0 hides it.
 */
public final class Observability {
    /** One use of a term as an operand. Its value passes to the result while {@code condition} holds. */
    public record Use(
            int term, Term user, int index, @Nullable Constraint condition) {
        public boolean passes(long[] values) {
            return condition == null || condition.holds(values);
        }
    }

    private static final Range NOWHERE = new Range(1, 0);
    private static final Range BESIDE = new Range(-1, 1);

    private final Domain domain;
    private final RangeAnalysis ranges;

    /** From the outputs backward. */
    private final Use[] backward;

    private final List<List<Use>> uses = new ArrayList<>();
    private final long[] usedBits;
    private final Range[] shown;
    private final int[] outputs;

    public Observability(Domain domain) {
        this(domain, domain.netlist().outputs());
    }

    /** For a step of which only some outputs count. */
    public Observability(Domain domain, List<Netlist.Output> observed) {
        this.domain = domain;
        ranges = domain.ranges();
        Netlist netlist = domain.netlist();
        netlist.terms().forEach(term -> uses.add(new ArrayList<>()));
        usedBits = new long[netlist.size()];
        shown = new Range[netlist.size()];
        Arrays.fill(shown, NOWHERE);
        outputs = observed.stream().mapToInt(Netlist.Output::slot).toArray();
        for (Netlist.Output output : observed) {
            usedBits[output.slot()] = Bits.low(-1, output.type().bits());
            shown[output.slot()] = ranges.of(output.slot());
        }
        List<Use> all = new ArrayList<>();
        for (int slot = netlist.size() - 1; slot >= 0; slot--) {
            Term user = netlist.term(slot);
            for (int k = 0; k < user.op().arity() && usedBits[slot] != 0 && !ranges.isDead(slot); k++) {
                if (canMatter(user, k)) {
                    all.add(addUse(user, k));
                }
            }
        }
        backward = all.stream().filter(use -> !ranges.of(use.term()).isSingle()).toArray(Use[]::new);
    }

    private boolean canMatter(Term user, int index) {
        if (user.op() == Op.SELECT) {
            return index == 0 || ranges.canTake(user, index);
        }
        Range other = ranges.operand(user, index == 0 ? 1 : 0);
        return switch (user.op()) {
            case MULTIPLY, AND -> !other.equals(Range.of(0));
            case OR -> other.contains(0);
            case SHIFT_LEFT,
                    SHIFT_RIGHT,
                    ROUND_TOWARD_ZERO,
                    ROUND_FLOOR,
                    ROUND_CEIL,
                    ROUND_AWAY_FROM_ZERO,
                    ROUND_NEAREST -> index == 0 || !other.equals(Range.of(0));
            case PORT, CONSTANT, COPY, NEGATE, NOT, ABS, ADD, SUBTRACT, MIN, MAX, SELECT, WRAP, SAT -> true;
            case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> true;
        };
    }

    private Use addUse(Term user, int index) {
        int term = user.operand(index);
        Use use = new Use(term, user, index, condition(user, index));
        uses.get(term).add(use);
        usedBits[term] |= demandedBits(user, index);
        Range passing = shown[user.slot()].isEmpty()
                ? NOWHERE
                : passingValues(user, index).intersect(ranges.operand(user, index));
        shown[term] = passing.isEmpty() ? shown[term] : shown[term].isEmpty() ? passing : shown[term].hull(passing);
        return use;
    }

    private @Nullable Constraint condition(Term user, int index) {
        int own = user.operand(index);
        int other = user.operand(index == 0 ? 1 : 0);
        return switch (user.op()) {
            case SELECT ->
                index == 0
                        ? new Constraint.Interval(user.b(), user.c(), Range.of(0), false)
                        : Constraint.truth(user.a(), index == 1);
            case MIN -> Constraint.gap(own, other, Op.LESS_OR_EQUAL.gaps());
            case MAX -> Constraint.gap(own, other, Op.GREATER_OR_EQUAL.gaps());
            case SAT -> Constraint.within(user.a(), ranges.rails(user));
            case MULTIPLY, AND -> Constraint.truth(other, true);
            case OR -> Constraint.truth(other, false);
            case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL ->
                Constraint.gap(user.a(), user.b(), BESIDE);
            case SHIFT_LEFT,
                    SHIFT_RIGHT,
                    ROUND_TOWARD_ZERO,
                    ROUND_FLOOR,
                    ROUND_CEIL,
                    ROUND_AWAY_FROM_ZERO,
                    ROUND_NEAREST -> index == 1 ? Constraint.truth(other, true) : null;
            case PORT, CONSTANT, COPY, NEGATE, NOT, ABS, ADD, SUBTRACT, WRAP -> null;
        };
    }

    /** The values of an operand with which the operation's result can reach an output. */
    private Range passingValues(Term user, int index) {
        Range result = shown[user.slot()];
        Range other = ranges.operand(user, index == 0 ? 1 : 0);
        return switch (user.op()) {
            case COPY, MIN, MAX, SAT -> result;
            case SELECT -> index == 0 ? Range.ALL : result;
            case WRAP -> ranges.canOverflow(user) ? Range.ALL : result;
            case ADD -> result.minus(other);
            case SUBTRACT -> index == 0 ? result.plus(other) : other.minus(result);
            case SHIFT_LEFT ->
                index == 0 && other.isSingle()
                        ? new Range(Op.ROUND_CEIL.apply(result.min(), other.min(), 0), result.max() >> other.min())
                        : Range.ALL;
            case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> other.plus(BESIDE);
            case PORT, CONSTANT, NEGATE, NOT, ABS, MULTIPLY, AND, OR -> Range.ALL;
            case SHIFT_RIGHT, ROUND_TOWARD_ZERO, ROUND_FLOOR, ROUND_CEIL, ROUND_AWAY_FROM_ZERO, ROUND_NEAREST ->
                Range.ALL;
        };
    }

    /** The bits of an operand on which the used bits of the result depend. Bit 63 stands for the sign. */
    private long demandedBits(Term user, int index) {
        long result = usedBits[user.slot()];
        long upToHighest = -1L >>> Long.numberOfLeadingZeros(result);
        Range amount = ranges.operand(user, 1);
        if (index == 0 && user.op().dropsBits() && amount.max() < Long.SIZE) {
            return demandedByRounding(user, upToHighest, amount);
        }
        return switch (user.op()) {
            case COPY -> result;
            case SELECT -> index == 0 ? -1 : result;
            case ADD, SUBTRACT, MULTIPLY, NEGATE -> upToHighest;
            case SHIFT_LEFT -> index == 0 && result > 0 ? upToHighest >>> Math.min(amount.min(), Long.SIZE - 1) : -1;
            case WRAP -> {
                long mask = ranges.rails(user).max() - ranges.rails(user).min();
                yield index == 0 && (mask & (mask + 1)) == 0 ? mask & upToHighest : -1;
            }
            case PORT, CONSTANT, NOT, ABS, AND, OR, MIN, MAX, SAT -> -1;
            case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> -1;
            case SHIFT_RIGHT, ROUND_TOWARD_ZERO, ROUND_FLOOR, ROUND_CEIL, ROUND_AWAY_FROM_ZERO, ROUND_NEAREST -> -1;
        };
    }

    private long demandedByRounding(Term user, long result, Range amount) {
        long high = Long.numberOfLeadingZeros(result) > amount.max()
                ? -1L >>> (Long.numberOfLeadingZeros(result) - amount.max())
                : -1;
        return switch (user.op().rounding()) {
            case FLOOR -> high & (-1L << amount.min());
            case NEAREST -> high & (-1L << Math.max(0, amount.min() - 1));
            case CEIL -> high;
            case TOWARD_ZERO -> ranges.operand(user, 0).isSigned() ? -1 : -1L << amount.min();
            case AWAY_FROM_ZERO -> -1;
        };
    }

    public Domain domain() {
        return domain;
    }

    /** The uses from which a path leads to an output. */
    public List<Use> uses(int slot) {
        return uses.get(slot);
    }

    /** The bits that can change an output: a wrap, a shift or a port further on drops the rest. */
    public long usedBits(int slot) {
        return ranges.isDead(slot) ? 0 : usedBits[slot];
    }

    /** The values with which the term can reach an output; empty if it never does. */
    public Range shown(int slot) {
        return ranges.isDead(slot) ? NOWHERE : shown[slot];
    }

    /** Marks the terms that reach any output in this step. */
    public boolean[] visible(long[] values, boolean[] visible) {
        Arrays.fill(visible, false);
        for (int output : outputs) {
            visible[output] = true;
        }
        return spread(values, visible);
    }

    /** Also marks the terms that reach one that is marked already. */
    public boolean[] spread(long[] values, boolean[] visible) {
        for (Use use : backward) {
            if (visible[use.user().slot()] && !visible[use.term()] && use.passes(values)) {
                visible[use.term()] = true;
            }
        }
        return visible;
    }
}
