package dev.bitspike.internal.verify.coverage;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.RangeAnalysis;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.coverage.ScoreGroups.BinGroup;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;

/** The boundaries of each operation of a rule, as far as range analysis allows them. */
public final class CoverPlan {
    private final Observability observability;
    private final Domain domain;
    private final RangeAnalysis ranges;
    private final TermLabels labels;
    private final List<CoverBin> bins = new ArrayList<>();

    private CoverPlan(Observability observability) {
        this.observability = observability;
        domain = observability.domain();
        ranges = domain.ranges();
        labels = new TermLabels(domain.netlist());
    }

    public static List<CoverBin> of(Observability observability) {
        CoverPlan plan = new CoverPlan(observability);
        for (Term term : plan.domain.netlist().terms()) {
            if (!plan.ranges.of(term.slot()).isSingle()
                    && !observability.shown(term.slot()).isEmpty()) {
                plan.add(term);
            }
        }
        return List.copyOf(plan.bins);
    }

    private void add(Term term) {
        Op op = term.op();
        if (op.isLogical()) {
            branches(term);
        } else if (op != Op.COPY) {
            bits(term);
        }
        if (op == Op.PORT) {
            values(term);
        } else if (op.isFit()) {
            rails(term);
        } else if (op.isComparison() || op == Op.MIN || op == Op.MAX) {
            ties(term);
        } else if (op.dropsBits() || op == Op.SHIFT_LEFT) {
            amounts(term);
        }
        if (op.dropsBits()) {
            fractions(term, Range.POSITIVE, "positive");
            fractions(term, Range.NEGATIVE, "negative");
        }
    }

    private void add(BinGroup group, String name, int shown, Constraint... constraints) {
        Netlist netlist = domain.netlist();
        bins.add(new CoverBin(ScoreGroups.of(netlist, netlist.term(shown), group), name, shown, List.of(constraints)));
    }

    private void branches(Term term) {
        for (boolean truth : new boolean[] {false, true}) {
            if (observability.shown(term.slot()).contains(Bits.flag(truth))) {
                add(
                        BinGroup.BEHAVIOURS,
                        labels.of(term.slot()) + " is " + truth,
                        term.slot(),
                        Constraint.truth(term.slot(), truth));
            }
        }
    }

    private void bits(Term term) {
        int slot = term.slot();
        Range shown = observability.shown(slot);
        for (int bit = ranges.zeroBits(slot); bit < ranges.of(slot).bits(); bit++) {
            for (long level = 0; level <= 1 && (observability.usedBits(slot) >> bit & 1) == 1; level++) {
                if (domain.bitCanBe(slot, shown, bit, level)) {
                    add(
                            term.op() == Op.PORT
                                    ? BinGroup.INPUT_BITS
                                    : term.op() == Op.MULTIPLY ? BinGroup.PRODUCT_BITS : BinGroup.SUM_VALUES,
                            "bit " + bit + " of " + labels.of(slot) + " = " + level,
                            slot,
                            new Constraint.BitLevel(slot, bit, level));
                }
            }
        }
    }

    private void values(Term port) {
        Range range = ranges.of(port.slot());
        LongStream.of(range.min(), range.min() + 1, -1, 0, 1, range.max() - 1, range.max())
                .distinct()
                .filter(value -> domain.canBe(port.slot(), value)
                        && observability.shown(port.slot()).contains(value))
                .forEach(value -> add(
                        domain.netlist().port(port.slot()).role() == Port.Role.REGISTER
                                ? BinGroup.REGISTER_VALUES
                                : BinGroup.STATE_VALUES,
                        port.name() + " = " + value,
                        port.slot(),
                        Constraint.is(port.slot(), value)));
    }

    private void rails(Term fit) {
        Range rails = ranges.rails(fit);
        Range operand = ranges.operand(fit, 0);
        Range shown = observability.shown(fit.slot());
        String name = "the overflow handling of " + labels.of(fit.slot()) + " gets ";
        LongStream.of(rails.min(), rails.max())
                .flatMap(rail -> LongStream.of(rail - 1, rail, rail + 1))
                .distinct()
                .filter(value -> operand.contains(value)
                        && domain.canBe(fit.a(), value)
                        && shown.contains(fit.op().apply(value, rails.min(), rails.max())))
                .forEach(value -> add(BinGroup.RAILS, name + value, fit.slot(), Constraint.is(fit.a(), value)));
        Range above = Range.of(rails.max()).plus(new Range(2, Long.MAX_VALUE));
        Range below = Range.of(rails.min()).plus(new Range(Long.MIN_VALUE, -2));
        if (operand.max() > rails.max()
                && operand.overlaps(above)
                && (fit.op() == Op.WRAP || shown.contains(rails.max()))) {
            add(BinGroup.RAILS, name + "more than " + (rails.max() + 1), fit.slot(), Constraint.within(fit.a(), above));
        }
        if (operand.min() < rails.min()
                && operand.overlaps(below)
                && (fit.op() == Op.WRAP || shown.contains(rails.min()))) {
            add(BinGroup.RAILS, name + "less than " + (rails.min() - 1), fit.slot(), Constraint.within(fit.a(), below));
        }
    }

    private void ties(Term term) {
        boolean finelySpaced = Math.min(ranges.zeroBits(term.a()), ranges.zeroBits(term.b())) == 0;
        Range other = ranges.operand(term, 1);
        for (long gap = -1; gap <= 1; gap++) {
            if (ranges.gap(term).contains(gap)
                    && (gap == 0 || finelySpaced)
                    && (!other.isSingle() || domain.canBe(term.a(), other.min() + gap))) {
                String side = gap == 0 ? "a tie" : gap < 0 ? "one below a tie" : "one above a tie";
                String where = term.name().isEmpty()
                        ? labels.of(term.slot())
                        : term.name() + " = " + TermLabels.brief(term.expr());
                add(
                        term.op().isComparison() ? BinGroup.THRESHOLD_TIES : BinGroup.CLAMPS,
                        side + " in " + where,
                        term.slot(),
                        Constraint.gap(term.a(), term.b(), Range.of(gap)));
            }
        }
    }

    private void amounts(Term shift) {
        Range amounts = ranges.operand(shift, 1);
        for (long amount = amounts.min();
                !amounts.isSingle() && amount <= Math.min(amounts.max(), Long.SIZE);
                amount++) {
            if (domain.canBe(shift.b(), amount)
                    && (shift.op() != Op.SHIFT_LEFT
                            || Long.SIZE
                                            - Long.numberOfLeadingZeros(observability
                                                    .shown(shift.slot())
                                                    .magnitude())
                                    > amount)) {
                add(
                        BinGroup.SHIFTS,
                        labels.of(shift.slot()) + " shifts by " + amount,
                        shift.slot(),
                        Constraint.is(shift.b(), amount),
                        Constraint.truth(shift.a(), true));
            }
        }
    }

    /** The fractions that tell the roundings apart, and under a fixed amount each single bit, which a sticky bit must see. */
    private void fractions(Term term, Range sign, String signName) {
        Range amounts = ranges.operand(term, 1);
        Range operand = ranges.operand(term, 0).intersect(sign);
        if (operand.isEmpty()
                || amounts.max() == 0
                || !observability.shown(term.slot()).overlaps(sign.hull(Range.of(0)))) {
            return;
        }
        int bits = (int) Math.min(amounts.max(), Math.min(operand.bits(), Long.SIZE - 2));
        Map<String, Constraint.Fraction> parts = new LinkedHashMap<>();
        BiConsumer<String, long[]> part = (name, size) ->
                parts.put(name, new Constraint.Fraction(term.a(), term.b(), (int) size[0], size[1], true));
        part.accept("nothing", new long[] {0, 0});
        part.accept("a half", new long[] {1, 0});
        part.accept("one count", new long[] {0, 1});
        part.accept("just under a half", new long[] {1, -1});
        part.accept("just over a half", new long[] {1, 1});
        part.accept("all but one count", new long[] {0, -1});
        for (int bit = 1; amounts.isSingle() && bit < bits - 1; bit++) {
            part.accept("only bit " + bit, new long[] {0, 1L << bit});
        }
        Set<Long> seen = new HashSet<>();
        int width = (int) Math.min(amounts.isSingle() ? amounts.max() : bits, Long.SIZE - 2);
        parts.forEach((name, fraction) -> {
            long residue = fraction.residue(width);
            long nearestZero = sign.isSigned() ? residue - (1L << width) : residue == 0 ? 1L << width : residue;
            boolean fits = !amounts.isSingle()
                    || (sign.isSigned() ? nearestZero >= operand.min() : nearestZero <= operand.max());
            if (seen.add(residue)
                    && fits
                    && Long.numberOfTrailingZeros(residue) >= Math.min(width, ranges.zeroBits(term.a()))) {
                add(
                        BinGroup.ROUNDING,
                        labels.of(term.slot()) + " drops " + name + " of a " + signName + " value",
                        term.slot(),
                        Constraint.within(term.a(), sign),
                        fraction);
            }
        });
    }
}
