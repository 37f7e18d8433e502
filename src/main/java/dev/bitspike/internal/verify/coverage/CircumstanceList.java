package dev.bitspike.internal.verify.coverage;

import dev.bitspike.internal.rule.Expr;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.RangeAnalysis;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** Derives the {@link Circumstance}s of a rule from its terms. */
final class CircumstanceList {
    private final Domain domain;
    private final RangeAnalysis ranges;
    private final TermLabels labels;
    private final Map<String, Circumstance> byName = new LinkedHashMap<>();

    CircumstanceList(Domain domain) {
        this.domain = domain;
        ranges = domain.ranges();
        labels = new TermLabels(domain.netlist());
    }

    List<Circumstance> all() {
        Netlist netlist = domain.netlist();
        for (Term term : netlist.terms()) {
            if (!ranges.of(term.slot()).isSingle()) {
                add(term, term.slot() == netlist.spike().slot());
            }
        }
        return byName.values().stream()
                .sorted(Comparator.comparing(Circumstance::kind))
                .toList();
    }

    private void add(Term term, boolean isSpike) {
        Op op = term.op();
        if (isSpike) {
            add(Circumstance.Kind.SPIKE, "a spike", term, Constraint.truth(term.slot(), true));
            add(Circumstance.Kind.ABSENCE, "no spike", term, Constraint.truth(term.slot(), false));
        } else if (op.isComparison()
                || (ranges.of(term.slot()).equals(Range.FLAG) && !term.name().isEmpty())) {
            Expr shown = term.name().isEmpty() ? term.expr() : new Expr.Name(term.name());
            Expr negated = shown instanceof Expr.Apply apply
                    ? new Expr.Apply(op.opposite(), apply.operands())
                    : Expr.of(Op.NOT, shown);
            add(Circumstance.Kind.BRANCH, TermLabels.brief(shown), term, Constraint.truth(term.slot(), true));
            add(Circumstance.Kind.ABSENCE, TermLabels.brief(negated), term, Constraint.truth(term.slot(), false));
        }
        if (!term.name().isEmpty() && !ranges.of(term.slot()).equals(Range.FLAG)) {
            sizes(term);
        }
        if (op.isFit()) {
            overflows(term);
        } else if (op.dropsBits()) {
            roundings(term);
        } else if ((op.isComparison() && !op.gaps().isSingle()) || op == Op.MIN || op == Op.MAX) {
            ties(term);
        }
    }

    private void add(Circumstance.Kind kind, String name, Term term, Constraint... constraints) {
        byName.putIfAbsent(name, new Circumstance(kind, name, term, List.of(constraints)));
    }

    private void within(Circumstance.Kind kind, String name, Term term, int slot, Range range) {
        if (!range.isEmpty() && ranges.of(slot).overlaps(range) && !range.contains(ranges.of(slot))) {
            add(kind, name, term, Constraint.within(slot, range));
        }
    }

    private void sizes(Term term) {
        int slot = term.slot();
        String name = term.name();
        Range range = ranges.of(slot);
        boolean isData = term.op() == Op.PORT && domain.netlist().port(slot).role() != Port.Role.REGISTER;
        Circumstance.Kind sign = isData && range.isSigned() ? Circumstance.Kind.SIGN : Circumstance.Kind.SIZE;
        within(sign, "a negative " + name, term, slot, Range.NEGATIVE);
        within(sign, "a positive " + name, term, slot, Range.POSITIVE);
        within(Circumstance.Kind.ABSENCE, name + " == 0", term, slot, Range.of(0));
        if (range.isSigned() && range.max() > 0) {
            add(Circumstance.Kind.SIZE, name + " != 0", term, Constraint.truth(slot, true));
        }
        LongStream.of(range.min(), range.max(), -1, 1)
                .forEach(value -> within(Circumstance.Kind.SIZE, name + " == " + value, term, slot, Range.of(value)));
        long half = 1L << Math.max(0, range.bits() - (range.isSigned() ? 2 : 1));
        within(Circumstance.Kind.SIZE, name + " >= " + half, term, slot, new Range(half, Long.MAX_VALUE));
        within(Circumstance.Kind.SIZE, name + " < " + -half, term, slot, new Range(Long.MIN_VALUE, -half - 1));
    }

    /** A line's own fit or rounding goes by the line's name. */
    private String subject(Term term) {
        List<Term> alike = domain.netlist().operations().stream()
                .filter(other -> other.line() == term.line()
                        && (term.op().isFit() ? other.op().isFit() : other.op().dropsBits()))
                .toList();
        return alike.size() == 1
                ? domain.netlist().rule().lines().get(term.line()).name().replace(Rule.PRIME, "")
                : labels.of(term.slot());
    }

    private void overflows(Term fit) {
        Range rails = ranges.rails(fit);
        Range operand = ranges.operand(fit, 0);
        String name = subject(fit);
        if (operand.max() > rails.max()) {
            add(
                    Circumstance.Kind.OVERFLOW,
                    name + " overflow",
                    fit,
                    Constraint.within(fit.a(), new Range(rails.max() + 1, Long.MAX_VALUE)));
            within(
                    Circumstance.Kind.MARGIN,
                    name + " one past its upper rail",
                    fit,
                    fit.a(),
                    Range.of(rails.max() + 1));
        }
        if (operand.min() < rails.min()) {
            add(
                    Circumstance.Kind.OVERFLOW,
                    name + " underflow",
                    fit,
                    Constraint.within(fit.a(), new Range(Long.MIN_VALUE, rails.min() - 1)));
            within(
                    Circumstance.Kind.MARGIN,
                    name + " one past its lower rail",
                    fit,
                    fit.a(),
                    Range.of(rails.min() - 1));
        }
        within(Circumstance.Kind.MARGIN, name + " on its upper rail", fit, fit.a(), Range.of(rails.max()));
        within(Circumstance.Kind.MARGIN, name + " on its lower rail", fit, fit.a(), Range.of(rails.min()));
    }

    private void roundings(Term term) {
        if (ranges.operand(term, 1).max() > ranges.zeroBits(term.a())) {
            String name = subject(term);
            add(
                    Circumstance.Kind.ROUNDING,
                    "rounding in " + name,
                    term,
                    new Constraint.Fraction(term.a(), term.b(), 0, 0, false));
            add(
                    Circumstance.Kind.SIZE,
                    "a half to round in " + name,
                    term,
                    new Constraint.Fraction(term.a(), term.b(), 1, 0, true));
            add(
                    Circumstance.Kind.SIZE,
                    "nothing to round in " + name,
                    term,
                    Constraint.truth(term.a(), true),
                    new Constraint.Fraction(term.a(), term.b(), 0, 0, true));
        }
    }

    private void ties(Term term) {
        String first = labels.operand(term.a());
        String second = labels.operand(term.b());
        Range gap = ranges.gap(term);
        boolean compares = term.op().isComparison();
        if (gap.contains(0) && !(gap.min() == 0 && ranges.of(term.b()).isSingle())) {
            add(
                    compares ? Circumstance.Kind.TIE : Circumstance.Kind.MARGIN,
                    "a tie of " + first + " and " + second,
                    term,
                    Constraint.gap(term.a(), term.b(), Range.of(0)));
        }
        for (int side : new int[] {-1, 1}) {
            String relation = side < 0 ? "below " : "above ";
            Range beyond = side < 0 ? Range.NEGATIVE : Range.POSITIVE;
            if (gap.contains(side)) {
                add(
                        Circumstance.Kind.MARGIN,
                        first + " one " + relation + second,
                        term,
                        Constraint.gap(term.a(), term.b(), Range.of(side)));
            }
            if (!compares && gap.overlaps(beyond)) {
                boolean clamps = (term.op() == Op.MAX) == (side < 0);
                add(
                        clamps && !ranges.of(term.b()).isSingle() ? Circumstance.Kind.BRANCH : clamps ? Circumstance.Kind.MARGIN : Circumstance.Kind.ABSENCE,
                        first + " " + relation + second,
                        term,
                        Constraint.gap(term.a(), term.b(), beyond));
            }
        }
    }
}
