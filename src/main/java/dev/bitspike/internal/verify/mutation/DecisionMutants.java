package dev.bitspike.internal.verify.mutation;

import dev.bitspike.internal.rule.Expr;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.coverage.Constraint;
import dev.bitspike.internal.verify.coverage.TermLabels;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;

/** Mistakes in comparisons, clamps, logic and choices. */
record DecisionMutants(FaultList list, Term term) {

    private Expr a() {
        return term.operandExpr(0);
    }

    private Expr b() {
        return term.operandExpr(1);
    }

    void comparison() {
        Range gap = list.ranges.gap(term);
        for (Op other : Op.COMPARISONS) {
            long[] differing = LongStream.of(0, 1, -1)
                    .map(gap::clamp)
                    .filter(x -> other.apply(x, 0, 0) != term.op().apply(x, 0, 0))
                    .toArray();
            if (other != term.op() && other != term.op().opposite()) {
                list.add(
                        MutantFamily.COMPARISONS,
                        term,
                        "compares with " + other.symbol(),
                        differing.length > 0,
                        a().then(other, b()),
                        Constraint.gap(term.a(), term.b(), Range.of(differing.length > 0 ? differing[0] : 0)));
            }
        }
        comparator(term.op(), decision -> decision);
    }

    void clamp() {
        boolean least = term.op() == Op.MIN;
        Range gap = list.ranges.gap(term);
        Range secondWins = least ? Range.POSITIVE : Range.NEGATIVE;
        Range firstWins = least ? Range.NEGATIVE : Range.POSITIVE;
        list.add(
                MutantFamily.OPERATORS,
                term,
                "ignores its second operand",
                gap.overlaps(secondWins),
                a(),
                Constraint.gap(term.a(), term.b(), secondWins));
        list.add(
                MutantFamily.OPERATORS,
                term,
                "ignores its first operand",
                gap.overlaps(firstWins),
                b(),
                Constraint.gap(term.a(), term.b(), firstWins));
        list.add(
                MutantFamily.OPERATORS,
                term,
                "takes the " + (least ? "greater" : "less"),
                !gap.equals(Range.of(0)),
                a().then(least ? Op.MAX : Op.MIN, b()));
        int late = least ? 1 : -1;
        list.add(
                MutantFamily.COMPARISONS,
                term,
                "acts one count late",
                gap.contains(late) && Math.min(list.ranges.zeroBits(term.a()), list.ranges.zeroBits(term.b())) == 0,
                a().then(least ? Op.GREATER : Op.LESS, b().plus(late)).select(b(), a()),
                Constraint.gap(term.a(), term.b(), Range.of(late)));
        comparator(least ? Op.GREATER : Op.LESS, decision -> decision.select(b(), a()));
        Term inner = list.netlist.term(term.a());
        if (inner.op() == (least ? Op.MAX : Op.MIN)
                && !list.ranges.operand(term, 1).isSingle()) {
            parallelComparator(inner, least);
        }
    }

    /** Adds faults of a clamp's second comparator. A design with two limits usually compares the unclamped value with both at once. */
    private void parallelComparator(Term inner, boolean least) {
        Range both = list.ranges.operand(inner, 0).hull(list.ranges.operand(term, 1));
        for (int bit = 0; bit < Math.min(both.bits(), Long.SIZE - 2) - 1; bit++) {
            list.add(
                    MutantFamily.COMPARATORS,
                    term,
                    "does not compare bit " + bit + " of the unclamped value",
                    true,
                    withoutBit(inner.operandExpr(0), bit)
                            .then(least ? Op.GREATER : Op.LESS, withoutBit(b(), bit))
                            .select(b(), a()),
                    Constraint.gap(inner.a(), term.b(), least ? new Range(1, 1L << bit) : new Range(-(1L << bit), -1)));
        }
    }

    private static Expr withoutBit(Expr value, int bit) {
        return value.then(Op.SUBTRACT, WireMutants.bit(value, bit).then(Op.SHIFT_LEFT, bit));
    }

    /** {@code use} makes the term's replacement from a faulty decision. */
    private void comparator(Op op, UnaryOperator<Expr> use) {
        Range first = list.ranges.operand(term, 0);
        Range second = list.ranges.operand(term, 1);
        Range both = first.hull(second);
        int bits = both.bits();
        if (bits >= Long.SIZE - 1 || bits < 2 || list.ranges.of(term.slot()).isSingle()) {
            return;
        }
        if (!op.gaps().isSingle()) {
            Range misread = Range.ofBits(bits, !both.isSigned());
            if (!misread.contains(first) || !misread.contains(second)) {
                list.add(
                        MutantFamily.COMPARISONS,
                        term,
                        "compares as " + (both.isSigned() ? "unsigned" : "signed"),
                        true,
                        use.apply(a().fit(Op.WRAP, misread)
                                .then(
                                        op,
                                        second.isSingle() && misread.contains(second)
                                                ? b()
                                                : b().fit(Op.WRAP, misread))));
            }
            Range word = Range.ofBits(bits, true);
            list.add(
                    MutantFamily.COMPARISONS,
                    term,
                    "compares by a difference that overflows",
                    !word.contains(list.ranges.gap(term)),
                    use.apply(a().then(Op.SUBTRACT, b()).fit(Op.WRAP, word).then(op, 0)),
                    new Constraint.Interval(term.a(), term.b(), word, false));
            if (term.op().isComparison() && first.isSigned() && !second.isSigned()) {
                list.add(
                        MutantFamily.COMPARISONS,
                        term,
                        "compares the magnitude",
                        op.apply(first.min(), second.min(), 0) != op.apply(-first.min(), second.min(), 0),
                        Expr.of(Op.ABS, a()).then(op, b()));
            }
        }
        for (int bit = 0; bit < bits - (both.isSigned() ? 1 : 0); bit++) {
            skippedBit(op, use, bit);
        }
    }

    /** Adds a comparator that ignores one bit. It is wrong only for operands whose highest difference is that bit. */
    private void skippedBit(Op op, UnaryOperator<Expr> use, int bit) {
        Expr replacement = use.apply(withoutBit(a(), bit).then(op, withoutBit(b(), bit)));
        Formula formula = Formula.of(list.netlist, replacement, term.slot());
        long[] values = list.netlist.start();
        // With a constant operand, few values of the other can show the fault: those beside the constant with this bit
        // flipped, and the least and the greatest that share their higher bits. For x >= 200 and bit 3, x = 192 is one.
        int fixed = list.ranges.operand(term, 1).isSingle()
                ? 1
                : list.ranges.operand(term, 0).isSingle() ? 0 : -1;
        if (fixed < 0) {
            boolean hidden = list.ranges.zeroBits(term.b()) > bit
                    && (op == Op.GREATER_OR_EQUAL || op == Op.LESS)
                    && term.op().isComparison();
            long size = 1L << bit;
            list.add(
                    MutantFamily.COMPARATORS,
                    term,
                    "does not compare bit " + bit,
                    !hidden && Math.min(list.ranges.zeroBits(term.a()), list.ranges.zeroBits(term.b())) <= bit,
                    replacement,
                    Constraint.gap(
                            term.a(),
                            term.b(),
                            op == Op.GREATER || op == Op.LESS_OR_EQUAL ? new Range(1, size) : new Range(-size, -1)));
            return;
        }
        long constant = list.ranges.operand(term, fixed).min();
        long flipped = constant ^ (1L << bit);
        long low = (1L << bit) - 1;
        values[term.operand(fixed)] = constant;
        int free = term.operand(1 - fixed);
        Constraint[] hint = LongStream.of(flipped, flipped & ~low, flipped | low, flipped - 1, flipped + 1)
                .map(list.ranges.operand(term, 1 - fixed)::clamp)
                .filter(value -> {
                    values[free] = value;
                    return formula.value(values) != term.op().apply(values[term.a()], values[term.b()], 0);
                })
                .limit(1)
                .mapToObj(value -> Constraint.is(free, value))
                .toArray(Constraint[]::new);
        list.add(MutantFamily.COMPARATORS, term, "does not compare bit " + bit, hint.length > 0, replacement, hint);
    }

    void logic() {
        Op other = term.op() == Op.AND ? Op.OR : Op.AND;
        list.add(MutantFamily.OPERATORS, term, "uses " + other.symbol(), true, a().then(other, b()));
        for (int kept = 0; kept <= 1; kept++) {
            Expr operand = term.operandExpr(kept);
            list.add(
                    MutantFamily.OPERATORS,
                    term,
                    "ignores " + TermLabels.brief(term.operandExpr(1 - kept)),
                    true,
                    Range.FLAG.contains(list.ranges.operand(term, kept)) ? operand : operand.then(Op.NOT_EQUAL, 0),
                    Constraint.truth(term.operand(kept), term.op() == Op.AND),
                    Constraint.truth(term.operand(1 - kept), term.op() != Op.AND));
        }
    }

    /** A branch becomes what other neurons put there: 0, the other branch, or what lies above the threshold. */
    void select() {
        Expr.Apply select = (Expr.Apply) term.expr();
        for (int branch = 1; branch <= 2; branch++) {
            if (!list.ranges.canTake(term, branch)
                    || list.ranges.of(term.slot()).equals(Range.FLAG)) {
                continue;
            }
            String when = " when its condition is " + (branch == 1);
            Constraint taken = Constraint.truth(term.a(), branch == 1);
            list.add(
                    MutantFamily.RESET,
                    term,
                    "takes the other branch" + when,
                    true,
                    term.operandExpr(3 - branch),
                    taken);
            list.add(
                    MutantFamily.RESET,
                    term,
                    "is 0" + when,
                    !list.ranges.operand(term, branch).equals(Range.of(0)),
                    select.with(branch, Expr.of(0)),
                    taken);
            Expr written = term.operandExpr(branch);
            for (Term comparison : branch == 1 ? comparisonsBehind(list.netlist.term(term.a())) : List.<Term>of()) {
                Expr excess = comparison.operandExpr(0).then(Op.SUBTRACT, comparison.operandExpr(1));
                if (term.operandExpr(2).equals(comparison.operandExpr(0)) && !excess.equals(written)) {
                    list.add(
                            MutantFamily.RESET,
                            term,
                            "is " + TermLabels.brief(excess) + when,
                            true,
                            select.with(branch, excess),
                            taken);
                }
            }
        }
    }

    private List<Term> comparisonsBehind(Term condition) {
        if (condition.op().isComparison()) {
            return condition.op().gaps().max() > 0 && condition.guard() == null ? List.of(condition) : List.of();
        }
        BitSet behind = list.netlist.dependencies(condition.slot());
        return condition.op().isLogical()
                ? behind.stream()
                        .mapToObj(list.netlist::term)
                        .filter(each ->
                                each.line() == condition.line() || each.name().equals(Rule.SPIKE))
                        .filter(each -> each.op().isComparison())
                        .flatMap(each -> comparisonsBehind(each).stream())
                        .toList()
                : List.of();
    }
}
