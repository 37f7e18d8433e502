package dev.bitspike.internal.rule;

import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What the conditions around a term imply. In {@code x >= t ? x - t : x}, the difference is not negative. */
final class BranchFacts {
    /** Conditions are followed through so many operators and names. */
    private static final int DEPTH = 6;

    private static final int NOTHING = -1;

    /** {@code left - right} lies in the range. Both are value numbers, and {@code right} may be {@link #NOTHING}. */
    private record Fact(int left, int right, Range range) {}

    private record Computation(Op op, long a, int b, int c) {}

    private final Netlist netlist;
    private final Range[] ranges;

    /** Terms that always have the same value have the same number. */
    private final int[] numbers;

    private final Map<Term.Guard, List<Fact>> byGuard = new ConcurrentHashMap<>();

    /** {@code ranges} is filled in as the analysis goes, always before a term's condition is asked for. */
    BranchFacts(Netlist netlist, Range[] ranges) {
        this.netlist = netlist;
        this.ranges = ranges;
        numbers = new int[netlist.size()];
        Map<Computation, Integer> seen = new HashMap<>();
        for (Term term : netlist.terms()) {
            numbers[term.slot()] = switch (term.op()) {
                case PORT -> term.slot();
                case COPY -> numbers[term.a()];
                case CONSTANT ->
                    seen.computeIfAbsent(
                            new Computation(term.op(), netlist.constant(term.slot()), 0, 0), key -> term.slot());
                default ->
                    seen.computeIfAbsent(
                            new Computation(term.op(), numbers[term.a()], numbers[term.b()], numbers[term.c()]),
                            key -> term.slot());
            };
        }
    }

    boolean areEqual(int one, int other) {
        return numbers[one] == numbers[other];
    }

    boolean canTake(Term.@Nullable Guard guard) {
        return facts(guard).stream().noneMatch(fact -> fact.range().isEmpty());
    }

    Range range(int slot, Term.@Nullable Guard guard) {
        Range narrowed = ranges[slot].intersect(known(slot, guard));
        return narrowed.isEmpty() ? ranges[slot] : narrowed;
    }

    Range known(int slot, Term.@Nullable Guard guard) {
        return lookUp(facts(guard), numbers[slot], NOTHING);
    }

    Range gap(int left, int right, Term.@Nullable Guard guard) {
        return areEqual(left, right) ? Range.of(0) : lookUp(facts(guard), numbers[left], numbers[right]);
    }

    private static Range lookUp(List<Fact> facts, int left, int right) {
        Range range = Range.ALL;
        for (Fact fact : facts) {
            range = fact.left() == left && fact.right() == right ? range.intersect(fact.range()) : range;
        }
        return range;
    }

    private List<Fact> facts(Term.@Nullable Guard guard) {
        if (guard == null) {
            return List.of();
        }
        List<Fact> facts = byGuard.get(guard);
        if (facts == null) {
            facts = new ArrayList<>(facts(guard.outer()));
            // The second pass can use what the first learned of one operand to decide the other.
for (int pass = 0; pass < 2; pass++) { assume(netlist.term(guard.condition()), guard.truth(), facts, DEPTH); }
            byGuard.put(guard, facts);
        }
        return facts;
    }

    private void assume(Term term, boolean truth, List<Fact> facts, int depth) {
        narrow(term.slot(), truth ? without(current(term.slot(), facts), 0) : Range.of(0), facts);
        Op op = term.op();
        if (op.isComparison()) {
            compare(term, truth ? op : op.opposite(), facts);
        } else if (depth > 0 && (op == Op.COPY || op == Op.NOT || op == (truth ? Op.AND : Op.OR))) {
            for (int k = 0; k < op.arity(); k++) {
                assume(netlist.term(term.operand(k)), truth != (op == Op.NOT), facts, depth - 1); } } else if (depth > 0 && (op == Op.AND || op == Op.OR)) {
 for (int k = 0; k < op.arity(); k++) {
  if (isKnown(netlist.term(term.operand(1 - k)), !truth, facts)) { assume(netlist.term(term.operand(k)), truth, facts, depth - 1); }
 }
} }

private boolean isKnown(Term term, boolean truth, List<Fact> facts) {
 if (term.op() == Op.NOT) { return isKnown(netlist.term(term.a()), !truth, facts); }
 Range value = current(term.slot(), facts);
 if (term.op().isComparison()) { value = value.intersect(Intervals.compare(term.op(), current(term.a(), facts).minus(current(term.b(), facts)))); }
 return truth ? !value.contains(0) : value.equals(Range.of(0));
}

    private void compare(Term term, Op holding, List<Fact> facts) {
        Range a = current(term.a(), facts);
        Range b = current(term.b(), facts);
        if (holding == Op.NOT_EQUAL) {
            narrow(term.a(), b.isSingle() ? without(a, b.min()) : a, facts);
            narrow(term.b(), a.isSingle() ? without(b, a.min()) : b, facts);
            return;
        }
        Op mirrored = switch (holding) {
            case LESS -> Op.GREATER;
            case LESS_OR_EQUAL -> Op.GREATER_OR_EQUAL;
            case GREATER -> Op.LESS;
            case GREATER_OR_EQUAL -> Op.LESS_OR_EQUAL;
            default -> holding;
        };
        narrow(term.a(), beside(b, holding.gaps()), facts);
        narrow(term.b(), beside(a, mirrored.gaps()), facts);
        facts.add(new Fact(numbers[term.a()], numbers[term.b()], holding.gaps()));
        facts.add(new Fact(numbers[term.b()], numbers[term.a()], mirrored.gaps()));
    }

    /** The values that lie one of the gaps from some value of the range. A gap that reaches an end of a long has no end. */
    private static Range beside(Range range, Range gaps) {
        Range sum = range.plus(gaps);
        return new Range(
                gaps.min() == Long.MIN_VALUE ? Long.MIN_VALUE : sum.min(),
                gaps.max() == Long.MAX_VALUE ? Long.MAX_VALUE : sum.max());
    }

    private Range current(int slot, List<Fact> facts) {
        return ranges[slot].intersect(lookUp(facts, numbers[slot], NOTHING));
    }

    private void narrow(int slot, Range range, List<Fact> facts) {
        facts.add(new Fact(numbers[slot], NOTHING, current(slot, facts).intersect(range)));
    }

    /** A range can lose only an end. */
    private static Range without(Range range, long value) {
        if (range.equals(Range.of(value))) {
            return new Range(1, 0);
        }
        return new Range(
                range.min() == value ? value + 1 : range.min(), range.max() == value ? value - 1 : range.max());
    }
}
