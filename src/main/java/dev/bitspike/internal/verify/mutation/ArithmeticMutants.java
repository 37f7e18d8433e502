package dev.bitspike.internal.verify.mutation;

import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.rule.Expr;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.RuleTypes;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.coverage.Constraint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;

/** Mistakes in sums, products, shifts, roundings and fits. */
record ArithmeticMutants(FaultList list, Term term) {
    private static final int SPLIT_EVERY = 4;

    /** The mutants of a rounding. */
    void dropBits() {
        roundings();
        roundedProduct();
    }

    private Expr a() {
        return term.operandExpr(0);
    }

    private Expr b() {
        return term.operandExpr(1);
    }

    private Range range(int operand) {
        return list.ranges.operand(term, operand);
    }

    private boolean isZero(int operand) {
        return range(operand).equals(Range.of(0));
    }

    void sum() {
        boolean adds = term.op() == Op.ADD;
        list.add(
                MutantFamily.OPERATORS,
                term,
                adds ? "subtracts" : "adds",
                !isZero(1),
                a().then(adds ? Op.SUBTRACT : Op.ADD, b()));
        list.add(MutantFamily.OPERATORS, term, "lacks its second term", !isZero(1), a());
        list.add(
                MutantFamily.OPERATORS, term, "lacks its first term", !isZero(0), adds ? b() : Expr.of(Op.NEGATE, b()));
        int zeros = adds
                ? Math.max(list.ranges.zeroBits(term.a()), list.ranges.zeroBits(term.b()))
                : list.ranges.zeroBits(term.b());
        for (int bit = 1; bit < Math.min(list.ranges.of(term.slot()).bits(), Long.SIZE - 1); bit++) {
            Range word = Range.ofBits(bit, false);
            Range low = adds
                    ? lowBits(0, word).plus(lowBits(1, word))
                    : lowBits(0, word).minus(lowBits(1, word));
            Expr high = a().then(Op.SHIFT_RIGHT, bit).then(term.op(), b().then(Op.SHIFT_RIGHT, bit));
            list.add(
                    MutantFamily.CARRIES,
                    term,
                    "loses its " + (adds ? "carry into" : "borrow from") + " bit " + bit,
                    bit > zeros && !word.contains(low) && list.usesBitsFrom(term, bit),
                    high.then(Op.SHIFT_LEFT, bit).then(Op.ADD, term.expr().fit(Op.WRAP, word)));
        }
    }

    /** The values of an operand's low bits. */
    private Range lowBits(int operand, Range word) {
        Range range = range(operand);
        return (range.min() & ~word.max()) == (range.max() & ~word.max())
                ? new Range(range.min() & word.max(), range.max() & word.max())
                : word;
    }

    /** Each row of a shift-and-add multiplier is left out in turn. */
    void product() {
        int narrow = range(0).bits() < range(1).bits() ? 0 : 1;
        Expr wide = term.operandExpr(1 - narrow);
        for (int bit = 0; bit < range(narrow).bits() && !range(1 - narrow).isSingle() && bit < Long.SIZE - 1; bit++) {
            list.add(
                    MutantFamily.MULTIPLIER,
                    term,
                    "lacks the partial product of bit " + bit,
                    list.domain.bitCanBe(term.operand(narrow), range(narrow), bit, 1)
                            && list.usesBitsFrom(term, bit + list.ranges.zeroBits(term.operand(1 - narrow))),
                    term.expr()
                            .then(
                                    Op.SUBTRACT,
                                    WireMutants.bit(term.operandExpr(narrow), bit)
                                            .then(Op.MULTIPLY, wide)
                                            .then(Op.SHIFT_LEFT, bit)),
                    new Constraint.BitLevel(term.operand(narrow), bit, 1));
        }
    }

    void sign() {
        boolean negates = term.op() == Op.NEGATE ? !isZero(0) : range(0).isSigned();
        list.add(MutantFamily.OPERATORS, term, "keeps the sign", negates, a());
        Expr inverted = Expr.of(Op.NEGATE, a()).plus(-1);
        list.add(
                MutantFamily.OPERATORS,
                term,
                "inverts the bits in place of negating",
                negates,
                term.op() == Op.NEGATE ? inverted : a().then(Op.LESS, 0).select(inverted, a()));
    }

    void shiftLeft() {
        boolean shifts = !isZero(0) && !isZero(1);
        list.add(MutantFamily.OPERATORS, term, "does not shift", shifts, a());
        list.add(MutantFamily.OPERATORS, term, "shifts right", shifts, a().then(Op.SHIFT_RIGHT, b()));
        if (range(0).bits() < Long.SIZE) {
            Range word = Range.ofBits(range(0).bits(), range(0).isSigned());
            list.add(
                    MutantFamily.WIDTHS,
                    term,
                    "shifts within the bits of its operand",
                    !word.contains(list.ranges.of(term.slot())) && list.usesBitsFrom(term, range(0).bits()),
                    term.expr().fit(Op.WRAP, word));
        }
    }

    private void roundings() {
        for (Rounding mode : Rounding.values()) {
            Op other = mode == Rounding.FLOOR ? Op.SHIFT_RIGHT : Op.round(mode);
            if (mode != term.op().rounding()) {
                rounding("rounds " + Names.key(mode), (x, n) -> x.then(other, n));
            }
        }
        BinaryOperator<Expr> halvesDown =
                (x, n) -> Expr.of(Op.NEGATE, Expr.of(Op.NEGATE, x).then(Op.ROUND_NEAREST, n));
        rounding("rounds halves down", halvesDown);
        rounding(
                "rounds halves away from zero",
                (x, n) -> x.then(Op.LESS, 0).select(halvesDown.apply(x, n), x.then(Op.ROUND_NEAREST, n)));
        rounding(
                "rounds halves toward zero",
                (x, n) -> x.then(Op.LESS, 0).select(x.then(Op.ROUND_NEAREST, n), halvesDown.apply(x, n)));
        rounding(
                "rounds halves to even",
                (x, n) -> x.then(Op.SHIFT_RIGHT, n)
                        .fit(Op.WRAP, Range.FLAG)
                        .select(x.then(Op.ROUND_NEAREST, n), halvesDown.apply(x, n)));
        rounding(
                "rounds by adding the sign bit",
                (x, n) -> x.then(Op.SHIFT_RIGHT, n).then(Op.ADD, x.then(Op.LESS, 0)));
        rounding(
                "inverts a negative value in place of negating it",
                (x, n) -> x.then(Op.LESS, 0)
                        .select(
                                Expr.of(
                                        Op.NEGATE,
                                        Expr.of(Op.NEGATE, x).plus(-1).then(Op.SHIFT_RIGHT, n)),
                                x.then(term.op(), n)));
        Range result = list.ranges.of(term.slot());
        list.add(
                MutantFamily.ROUNDING,
                term,
                "flushes one count to 0",
                result.contains(1) || result.contains(-1),
                Expr.of(Op.ABS, term.expr()).then(Op.EQUAL, 1).select(Expr.of(0), term.expr()),
                Constraint.is(term.slot(), 1));
        boolean roundsUp = differs((x, n) -> x.then(Op.SHIFT_RIGHT, n));
        for (int bit = 1; roundsUp && bit < result.bits() - 1; bit++) {
            boolean upward = term.op() != Op.ROUND_TOWARD_ZERO;
            long landing = upward && result.contains(1L << bit) ? 1L << bit : -(1L << bit);
            list.add(
                    MutantFamily.CARRIES,
                    term,
                    "loses the carry of its rounding into bit " + bit,
                    list.usesBitsFrom(term, bit),
                    a().then(Op.SHIFT_RIGHT, b())
                            .then(Op.SHIFT_RIGHT, bit)
                            .then(Op.SHIFT_LEFT, bit)
                            .then(Op.ADD, term.expr().fit(Op.WRAP, Range.ofBits(bit, false))),
                    Constraint.is(term.slot(), landing));
        }
    }

    private void rounding(String what, BinaryOperator<Expr> other) {
        list.add(MutantFamily.ROUNDING, term, what, differs(other), other.apply(a(), b()));
    }

    /** A rounding depends only on the sign, the parity and where the fraction lies beside 0 and a half, so these values decide whether two differ. */
    private boolean differs(BinaryOperator<Expr> other) {
        int places = (int) Math.min(range(1).max(), Long.SIZE - 4);
        long unity = 1L << places;
        long grain = 1L << Math.min(list.ranges.zeroBits(term.a()), places);
        for (long whole = range(0).isSigned() ? -2 : 0; whole <= (range(0).max() > 0 ? 1 : 0); whole++) {
            for (long fraction : new long[] {0, grain % unity, unity / 2, unity - grain}) {
                long value = whole * unity + fraction;
                if (fraction % grain == 0
                        && (value <= 0 || range(0).max() > 0)
                        && Formula.of(list.netlist, other.apply(Expr.of(value), Expr.of(places)), 0)
                                        .value(new long[0])
                                != term.op().apply(value, places, 0)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Ways to save gates in a multiplier whose low bits are dropped anyway. */
    private void roundedProduct() {
        Term product = list.netlist.term(term.a());
        if (product.op() != Op.MULTIPLY
                || !range(1).isSingle()
                || range(1).min() <= list.ranges.zeroBits(product.slot())) {
            return;
        }
        int wide = list.ranges.operand(product, 0).bits()
                        < list.ranges.operand(product, 1).bits()
                ? 1
                : 0;
        Expr state = product.operandExpr(wide);
        Expr factor = product.operandExpr(1 - wide);
        list.add(
                MutantFamily.ORDER,
                term,
                "shifts before it multiplies",
                !Range.FLAG.contains(list.ranges.operand(product, 1 - wide)),
                state.then(term.op(), b()).then(Op.MULTIPLY, factor));
        for (int split = SPLIT_EVERY;
                split
                        < Math.min(
                                range(1).min() - list.ranges.zeroBits(product.operand(1 - wide)),
                                list.ranges.operand(product, wide).bits() - 1);
                split += SPLIT_EVERY) {
            Expr low = state.fit(Op.WRAP, Range.ofBits(split, false));
            list.add(
                    MutantFamily.MULTIPLIER,
                    term,
                    "splits its operand at bit " + split + " and rounds each part",
                    true,
                    state.then(Op.SUBTRACT, low)
                            .then(Op.MULTIPLY, factor)
                            .then(term.op(), b())
                            .then(Op.ADD, low.then(Op.MULTIPLY, factor).then(term.op(), b())));
        }
    }

    void fit() {
        Range rails = list.ranges.rails(term);
        boolean wraps = term.op() == Op.WRAP;
        Op other = wraps ? Op.SAT : Op.WRAP;
        String verb = wraps ? "saturates" : "wraps";
        fitted(verb, x -> x.fit(other, rails));
        fitted(
                verb + " at its upper rail only",
                x -> x.then(wraps ? Op.MIN : Op.MAX, wraps ? rails.max() : rails.min())
                        .fit(Op.WRAP, rails));
        fitted(
                verb + " at its lower rail only",
                x -> x.then(wraps ? Op.MAX : Op.MIN, wraps ? rails.min() : rails.max())
                        .fit(Op.WRAP, rails));
        fitted("is not fitted", x -> x);
        fitted(
                "is 0 above its upper rail",
                x -> x.then(Op.GREATER, rails.max()).select(Expr.of(0), x.fit(term.op(), rails)));
        fitted(
                "is 0 below its lower rail",
                x -> x.then(Op.LESS, rails.min()).select(Expr.of(0), x.fit(term.op(), rails)));
        fitted(
                "saturates at the wrong rail",
                x -> x.then(Op.GREATER, rails.max())
                        .select(
                                Expr.of(rails.min()),
                                x.then(Op.LESS, rails.min()).select(Expr.of(rails.max()), x)));
        if (rails.bits() >= Long.SIZE - 2) {
            return;
        }
        Range word = Range.ofBits(rails.bits(), rails.isSigned());
        List<Range> others = new ArrayList<>(List.of(
                word, Range.ofBits(rails.bits() + 1, rails.isSigned()), Range.ofBits(rails.bits(), !rails.isSigned())));
        for (int change : new int[] {1, -1}) {
            others.addAll(
                    wraps
                            ? List.of(rails.plus(Range.of(change)))
                            : List.of(
                                    new Range(rails.min() + change, rails.max()),
                                    new Range(rails.min(), rails.max() + change)));
        }
        others.add(Range.ofBits(Math.max(1, rails.bits() - 1), rails.isSigned()));
        others.stream()
                .filter(type -> !type.equals(rails) && !type.isEmpty())
                .forEach(type -> fitted("is fitted to " + RuleTypes.text(type), x -> x.fit(term.op(), type)));
    }

    /**
     * Adds a mutant with another fit, unless the two agree on every value. A few values decide that: a wrap or a sat is linear between
     * its corners, the corners lie at multiples of a quarter of the word, and a wrap repeats. So it is enough to try the values beside
     * those multiples, and beside the ends of the range.
     */
    private void fitted(String what, UnaryOperator<Expr> other) {
        Range rails = list.ranges.rails(term);
        Expr replacement = other.apply(a());
        Formula formula = Formula.of(list.netlist, replacement, term.slot());
        long[] values = list.netlist.start();
        long quarter = 1L << Math.max(0, Math.min(rails.bits(), Long.SIZE - 4) - 2);
        long[] differing = LongStream.concat(
                        LongStream.of(rails.min(), rails.max(), range(0).min(), range(0).max()),
                        LongStream.rangeClosed(-8, 8).map(n -> n * quarter))
                .flatMap(corner -> LongStream.rangeClosed(-2, 2).map(offset -> range(0).clamp(corner + offset)))
                .filter(value -> {
                    values[term.a()] = value;
                    return list.changesUsedBits(
                            term, term.op().apply(value, rails.min(), rails.max()), formula.value(values));
                })
                .limit(1)
                .toArray();
        list.add(
                MutantFamily.OVERFLOW,
                term,
                what,
                differing.length > 0,
                replacement,
                Arrays.stream(differing)
                        .mapToObj(value -> Constraint.is(term.a(), value))
                        .toArray(Constraint[]::new));
    }
}
