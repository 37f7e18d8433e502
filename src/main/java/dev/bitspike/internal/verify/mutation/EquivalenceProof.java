package dev.bitspike.internal.verify.mutation;

import dev.bitspike.internal.rule.Intervals;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.coverage.Constraint;
import dev.bitspike.internal.verify.coverage.CoverBin;
import dev.bitspike.internal.verify.coverage.Observability;
import dev.bitspike.internal.verify.coverage.WorkBudget;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Proves that a mutant changes no output, or that a bin cannot show. It takes one term near the site as a free variable, and halves its range until, in each part, interval arithmetic shows the claim. A failed proof says nothing.
 */
public final class EquivalenceProof {
    /** The most parts that one variable is split into. */
    private static final int PARTS = 260;

    private static final int MOST_VARIABLES = 5;
    private static final int MOST_COUNTERS = 2;
    /** Evaluating a term on intervals costs as much as evaluating this many on numbers. */
    private static final int TERM_COST = 8;

    /** A value in the range that equals the unknown called {@code symbol} plus an offset. */
    private record Symbolic(Range range, int symbol, long offset) {
        boolean isSameAs(Symbolic other) {
            return range.isSingle() ? range.equals(other.range) : symbol == other.symbol && offset == other.offset;
        }

        /** Whether the two are sure to agree in the low {@code bits}, which are all that a port shows. */
        boolean looksLike(Symbolic other, int bits) {
            return (range.isSingle() && other.range.isSingle())
                    ? Bits.low(range.min() ^ other.range.min(), bits) == 0
                    : symbol == other.symbol && Bits.low(offset ^ other.offset, bits) == 0;
        }

        Symbolic moved(long by, Range to) {
            return new Symbolic(to, symbol, offset + by);
        }
    }

    private final Observability observability;
    private final Netlist netlist;
    private final WorkBudget budget;

    /** A mutant may take a branch that the rule does not, so these do not assume that a term's branch is taken. */
    private final Symbolic[] anywhere;

    private int symbols;
    private int parts;

    /** Once the budget is spent, every proof fails. */
    public EquivalenceProof(Observability observability, WorkBudget budget) {
        this.budget = budget;
        this.observability = observability;
        netlist = observability.domain().netlist();
        anywhere = new Symbolic[netlist.size()];
        for (Term term : netlist.terms()) {
            anywhere[term.slot()] = term.isOperation()
                    ? narrowed(term, apply(term, anywhere))
                    : unknown(observability.domain().range(term.slot()));
        }
    }

    private Symbolic unknown(Range range) {
        return new Symbolic(range, symbols++, 0);
    }

    private Symbolic narrowed(Term term, Symbolic value) {
        return term.guard() == null
                ? value.moved(0, value.range().intersect(observability.domain().range(term.slot())))
                : value;
    }

    public boolean isEquivalent(Mutant mutant) {
        if (!budget.allowsMore()) {
            return false;
        }
        BitSet read = new BitSet();
        mutant.formula().addSlots(read);
        read.set(mutant.site());
        List<Term> cone = netlist.dependents(mutant.site());
        return proves(read, good -> changesNothing(mutant, cone, good));
    }

    public boolean isImpossible(CoverBin bin) {
        if (!budget.allowsMore()) {
            return false;
        }
        BitSet read = new BitSet();
        bin.constraints().forEach(constraint -> read.set(constraint.term()));
        return proves(
                read,
                good -> !bin.constraints().stream().allMatch(constraint -> canHold(constraint, good))
                        || !canShow(bin.shown(), good));
    }

    /** Tries to prove the claim by splitting the range of one variable. Failing that, it does so separately for the steps in which a counter is 0 and for the others. */
    private boolean proves(BitSet read, Predicate<Symbolic[]> claim) {
        int[] variables = variables(read);
        Predicate<Symbolic[]> byOneVariable = given -> Arrays.stream(variables).anyMatch(variable -> {
            parts = 0;
            return holdsThroughout(given, variable, given[variable].range(), netlist.dependents(variable), claim);
        });
        return byOneVariable.test(anywhere)
                || IntStream.range(0, netlist.ports())
                        .filter(port -> anywhere[port].range().min() == 0
                                && anywhere[port].range().max() > 0
                                && netlist.port(port).role() == Port.Role.STATE)
                        .limit(MOST_COUNTERS)
                        .anyMatch(port -> Stream.of(
                                        Range.of(0),
                                        new Range(1, anywhere[port].range().max()))
                                .allMatch(part -> within(anywhere, port, part, netlist.dependents(port))
                                        .map(byOneVariable::test)
                                        .orElse(true)));
    }

    /** The terms to try as the variable: those that the claim reads, then their operands. In each group the earlier come first, since the later are computed from them. */
    private int[] variables(BitSet read) {
        IntStream operands = read.stream()
                .mapToObj(netlist::term)
                .flatMapToInt(term -> IntStream.range(0, term.op().arity()).map(term::operand));
        return IntStream.concat(read.stream(), operands)
                .distinct()
                .filter(slot -> !anywhere[slot].range().isSingle())
                .limit(MOST_VARIABLES)
                .toArray();
    }

    /** The values of the steps in which a variable lies in a part of its range; empty if there is no such step. */
    private Optional<Symbolic[]> within(Symbolic[] given, int variable, Range part, List<Term> dependents) {
        budget.spend(given.length + (long) TERM_COST * dependents.size());
        Symbolic[] values = given.clone();
        values[variable] = given[variable].moved(0, part);
        for (Term term : dependents) {
            values[term.slot()] = narrowed(term, apply(term, values));
            if (values[term.slot()].range().isEmpty()) {
                return Optional.empty();
            }
        }
        return Optional.of(values);
    }

    private boolean holdsThroughout(
            Symbolic[] given, int variable, Range part, List<Term> dependents, Predicate<Symbolic[]> claim) {
        if (within(given, variable, part, dependents).map(claim::test).orElse(true)) {
            return true;
        }
        long middle = (part.min() >> 1) + (part.max() >> 1) + (part.min() & part.max() & 1);
        return !part.isSingle()
                && ++parts < PARTS
                && budget.allowsMore()
                && holdsThroughout(given, variable, new Range(part.min(), middle), dependents, claim)
                && holdsThroughout(given, variable, new Range(middle + 1, part.max()), dependents, claim);
    }

    private boolean changesNothing(Mutant mutant, List<Term> cone, Symbolic[] good) {
        budget.spend((long) TERM_COST * cone.size());
        Symbolic[] faulty = good.clone();
        Term site = netlist.term(mutant.site());
        faulty[mutant.site()] = mutant.formula()
                .fold(
                        slot -> good[slot],
                        value -> unknown(Range.of(value)),
                        (op, operands) -> op == site.op()
                                        && IntStream.range(0, op.arity())
                                                .allMatch(k -> operands.get(k).isSameAs(good[site.operand(k)]))
                                ? good[site.slot()]
                                : apply(op, operands.get(0), operands.get(1), operands.get(2)));
        for (Term term : cone) {
            // A term in a branch that is not taken may differ freely; the choice after it passes the other on.
            for (int k = 0; k < term.op().arity(); k++) {
                if (!faulty[term.operand(k)].isSameAs(good[term.operand(k)])) {
                    faulty[term.slot()] = apply(term, faulty);
                    break;
                }
            }
        }
        return netlist.outputs().stream()
                .allMatch(output -> faulty[output.slot()].looksLike(
                        good[output.slot()], output.type().bits()));
    }

    private boolean canShow(int slot, Symbolic[] values) {
        budget.spend((long) TERM_COST * (netlist.size() - slot));
        BitSet shown = new BitSet();
        netlist.outputs().forEach(output -> shown.set(output.slot()));
        for (int term = netlist.size() - 1; term >= slot; term--) {
            for (Observability.Use use : observability.uses(term)) {
                if (shown.get(use.user().slot()) && canHold(use.condition(), values)) {
                    shown.set(term);
                }
            }
        }
        return shown.get(slot);
    }

    private static boolean canHold(@Nullable Constraint constraint, Symbolic[] values) {
        if (constraint instanceof Constraint.Interval interval) {
            Range gap = values[interval.term()]
                    .range()
                    .minus(interval.other() == Constraint.NO_TERM ? Range.of(0) : values[interval.other()].range());
            return interval.inside()
                    ? interval.range().overlaps(gap)
                    : !interval.range().contains(gap);
        }
        if (constraint instanceof Constraint.BitLevel bit) {
            Range range = values[bit.term()].range();
            return range.min() >> bit.bit() != range.max() >> bit.bit()
                    || (range.min() >> bit.bit() & 1) == bit.level();
        }
        return true;
    }

    private Symbolic apply(Term term, Symbolic[] values) {
        return apply(term.op(), values[term.a()], values[term.b()], values[term.c()]);
    }

    /** Where the ranges decide that an operation only passes an operand on, or moves it, the result keeps that operand's symbol. */
    private Symbolic apply(Op op, Symbolic a, Symbolic b, Symbolic c) {
        Range range;
        try {
            range = Intervals.apply(op, a.range(), b.range(), c.range());
        } catch (ArithmeticException overflow) {
            return unknown(Range.ALL);
        }
        Range gap = a.range().minus(b.range());
        Range rails = new Range(b.range().min(), c.range().max());
        return switch (op) {
            case COPY -> a;
            case ADD ->
                b.range().isSingle()
                        ? a.moved(b.range().min(), range)
                        : a.range().isSingle() ? b.moved(a.range().min(), range) : unknown(range);
            case SUBTRACT ->
                b.range().isSingle()
                        ? a.moved(-b.range().min(), range)
                        : unknown(a.symbol() == b.symbol() ? Range.of(a.offset() - b.offset()) : range);
            case ABS -> a.range().isSigned() ? unknown(range) : a;
            case MIN -> gap.max() <= 0 ? a : gap.min() >= 0 ? b : unknown(range);
            case MAX -> gap.min() >= 0 ? a : gap.max() <= 0 ? b : unknown(range);
            case SELECT ->
                !a.range().contains(0) || b.isSameAs(c) ? b : a.range().isSingle() ? c : unknown(range);
            case SAT -> rails.contains(a.range()) ? a : unknown(range);
            case WRAP ->
                Intervals.wrapsEvenly(a.range(), rails)
                        ? a.moved(range.min() - a.range().min(), range)
                        : unknown(range);
            case PORT, CONSTANT, NEGATE, NOT, MULTIPLY, SHIFT_LEFT, AND, OR -> unknown(range);
            case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> unknown(range);
            case SHIFT_RIGHT, ROUND_TOWARD_ZERO, ROUND_FLOOR, ROUND_CEIL, ROUND_AWAY_FROM_ZERO, ROUND_NEAREST ->
                unknown(range);
        };
    }
}
