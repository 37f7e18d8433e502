package dev.bitspike.internal.verify.mutation;

import dev.bitspike.internal.rule.Expr;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.coverage.Constraint;
import dev.bitspike.internal.verify.coverage.Observability;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** What can go wrong with any value: a stuck bit, too few bits, the wrong extension, a count too many or too few. */
record WireMutants(FaultList list, Term term) {
    private static final int[] USUAL_WIDTHS = {8, 16, 32};

    void addAll() {
        Range range = list.ranges.of(term.slot());
        if (term.op() == Op.CONSTANT) {
            constant();
        } else if (!range.isSingle() && range.bits() == 1 && !range.isSigned()) {
            list.add(MutantFamily.BRANCHES, term, "is always 0", true, Expr.of(0), Constraint.truth(term.slot(), true));
            list.add(
                    MutantFamily.BRANCHES, term, "is always 1", true, Expr.of(1), Constraint.truth(term.slot(), false));
            list.add(MutantFamily.BRANCHES, term, "is inverted", true, Expr.of(Op.NOT, self()));
        } else if (!range.isSingle() && term.op() != Op.COPY) {
            stuckBits(range);
            widths(range);
            values(range);
        }
    }

    private Expr self() {
        return FaultList.self(term);
    }

    /** The ends of a type belong to the mutants of its fit. */
    private void constant() {
        List<Observability.Use> uses = list.observability.uses(term.slot());
        if (uses.stream().noneMatch(use -> use.user().op().isFit() && use.index() > 0)) {
            long value = list.netlist.constant(term.slot());
            boolean isAmount = uses.stream()
                    .anyMatch(use -> use.index() == 1
                            && (use.user().op().dropsBits() || use.user().op() == Op.SHIFT_LEFT));
            for (int change : new int[] {1, -1}) {
                if (!isAmount || value + change >= 0) {
                    Expr other = term.name().isEmpty() ? Expr.of(value + change) : self().plus(change);
                    list.add(
                            MutantFamily.CONSTANTS,
                            term,
                            "is " + (value + change),
                            uses.stream().anyMatch(use -> canShow(use, value, value + change)),
                            other);
                }
            }
        }
    }

    /** A limit or a threshold that the other operand never comes to can move without effect. */
    private boolean canShow(Observability.Use use, long value, long changed) {
        Op op = use.user().op();
        if (!op.isComparison() && op != Op.MIN && op != Op.MAX) {
            return true;
        }
        Range other = list.ranges.operand(use.user(), 1 - use.index());
        return LongStream.of(value, changed)
                .map(other::clamp)
                .anyMatch(x -> use.index() == 1
                        ? op.apply(x, value, 0) != op.apply(x, changed, 0)
                        : op.apply(value, x, 0) != op.apply(changed, x, 0));
    }

    private void stuckBits(Range range) {
        int width = range.bits();
        for (int bit = 0; bit < width && bit < Long.SIZE - 1; bit++) {
            boolean isSign = range.isSigned() && bit == width - 1;
            boolean used =
                    isSign ? list.usesBitsFrom(term, bit) : (list.observability.usedBits(term.slot()) >> bit & 1) == 1;
            Expr level = bit(self(), bit);
            for (int stuck = 0; stuck <= 1; stuck++) {
                Expr change = (stuck == 0 ? level : Expr.of(Op.NOT, level)).then(Op.MULTIPLY, 1L << bit);
                list.add(
                        MutantFamily.STUCK_BITS,
                        term,
                        "has bit " + bit + " stuck at " + stuck,
                        used && list.domain.bitCanBe(term.slot(), range, bit, 1 - stuck),
                        self().then((stuck == 1) == isSign ? Op.SUBTRACT : Op.ADD, change),
                        new Constraint.BitLevel(term.slot(), bit, 1 - stuck));
            }
        }
    }

    static Expr bit(Expr value, int bit) {
        return (bit == 0 ? value : value.then(Op.SHIFT_RIGHT, bit)).fit(Op.WRAP, Range.FLAG);
    }

    private void widths(Range range) {
        int width = range.bits();
        boolean signed = range.isSigned();
        IntStream.concat(IntStream.of(width - 1, width - 2, width - 3), Arrays.stream(USUAL_WIDTHS))
                .filter(bits -> bits > 1 && bits < width)
                .forEach(bits -> {
                    Range word = Range.ofBits(bits, signed);
                    Constraint outside = new Constraint.Interval(term.slot(), Constraint.NO_TERM, word, false);
                    list.add(
                            MutantFamily.WIDTHS,
                            term,
                            "has only " + bits + " bits",
                            list.usesBitsFrom(term, bits),
                            self().fit(Op.WRAP, word),
                            outside);
                    if (bits == width - 1 && term.isOperation()) {
                        list.add(
                                MutantFamily.WIDTHS,
                                term,
                                "saturates at " + bits + " bits",
                                true,
                                self().fit(Op.SAT, word),
                                outside);
                    }
                });
        if (width < Long.SIZE) {
            list.add(
                    MutantFamily.WIDTHS,
                    term,
                    signed ? "is extended with zeros" : "is read as signed",
                    list.usesBitsFrom(term, width),
                    self().fit(Op.WRAP, Range.ofBits(width, !signed)),
                    new Constraint.BitLevel(term.slot(), width - 1, 1));
        }
    }

    private void values(Range range) {
        if (term.name().isEmpty()) {
            return;
        }
        list.add(MutantFamily.VALUES, term, "is one too high", true, self().plus(1));
        list.add(MutantFamily.VALUES, term, "is one too low", true, self().plus(-1));
        if (range.isSigned() && range.max() > 0) {
            list.add(
                    MutantFamily.VALUES,
                    term,
                    "stops at 0",
                    true,
                    self().then(Op.MAX, 0),
                    Constraint.within(term.slot(), Range.NEGATIVE));
        }
        if (term.op() == Op.PORT) {
            Range shown = list.observability.shown(term.slot());
            list.add(
                    MutantFamily.VALUES,
                    term,
                    "is read as one less at its greatest",
                    shown.contains(range.max()),
                    self().then(Op.MIN, range.max() - 1),
                    Constraint.is(term.slot(), range.max()));
            list.add(
                    MutantFamily.VALUES,
                    term,
                    "is read as one more at its least",
                    shown.contains(range.min()),
                    self().then(Op.MAX, range.min() + 1),
                    Constraint.is(term.slot(), range.min()));
        }
    }
}
