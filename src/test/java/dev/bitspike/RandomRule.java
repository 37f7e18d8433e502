package dev.bitspike;

import dev.bitspike.internal.support.Range;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;

/** A seeded random rule as text, with a meaning of its own in unbounded integers that shares nothing with the product's evaluator. */
public final class RandomRule {
    /** {@code bits} bounds the size of the value. */
    private record Piece(String text, int bits, Function<Map<String, BigInteger>, BigInteger> value) {}

    private static final List<String> MODES = List.of("toward_zero", "floor", "ceil", "away_from_zero", "nearest");

    /** Keywords of the languages that rules are written out in, and names that those languages would confuse. */
    private static final List<String> NAMES =
            List.of("input", "wait", "valid", "signal", "_x", "a__b", "in", "int", "lambda", "W", "sat", "end_", "Y");

    private final SeededRandom random;
    private final List<Piece> known = new ArrayList<>();
    private final Map<String, Piece> lines = new LinkedHashMap<>();
    private final StringBuilder text = new StringBuilder("format: 1\n");
    private final int widest;
    private final long constant;
    private int names;

    /** No port is wider than {@code widest} bits. */
    public RandomRule(long seed, int states, int widest) {
        random = new SeededRandom(seed);
        this.widest = widest;
        declare("inputs", 1 + random.below(2));
        declare("registers", random.below(3));
        constant = random.in(Range.ofBits(widest, true));
        text.append("constants: {limit: " + constant + "}\n");
        known.add(new Piece("limit", widest, values -> BigInteger.valueOf(constant)));
        Map<String, Range> types = declare("state", states);
        text.append("step: |\n");
        int spikeAt = random.below(states);
        for (Map.Entry<String, Range> state : types.entrySet()) {
            assign(name(), piece(3));
            if (spikeAt-- == 0) {
                assign("spike", random.oneIn(3) ? fit(piece(2), type()) : comparison(2));
            }
            assign(
                    state.getKey() + "'",
                    random.oneIn(2)
                            ? fit(piece(2), state.getValue())
                            : select(comparison(1), fit(piece(2), state.getValue()), fit(piece(1), state.getValue())));
        }
    }

    public String text() {
        return text.toString();
    }

    /** Every line's value, from those of the ports. */
    public Map<String, BigInteger> evaluate(Map<String, BigInteger> ports) {
        Map<String, BigInteger> values = new HashMap<>(ports);
        lines.forEach((name, piece) -> values.put(name, piece.value().apply(values)));
        return values;
    }

    private String name() {
        return names < NAMES.size() ? NAMES.get(names++) : "y" + names++;
    }

    private Map<String, Range> declare(String section, int count) {
        Map<String, Range> types = new LinkedHashMap<>();
        text.append(section + ":\n");
        for (int i = 0; i < count; i++) {
            String name = name();
            Range type = type();
            types.put(name, type);
            text.append("  " + name + ": " + type.min() + ".." + type.max()
                    + (section.equals("state") ? " = " + random.in(type) : "") + "\n");
            known.add(new Piece(name, type.bits(), values -> values.get(name)));
        }
        return types;
    }

    private Range type() {
        Range word = Range.ofBits(1 + random.below(widest), !random.oneIn(3));
        return random.oneIn(3)
                ? Range.of(random.in(word)).hull(Range.of(random.in(word))).hull(Range.FLAG)
                : word;
    }

    private void assign(String name, Piece piece) {
        text.append("  " + name + " = " + piece.text() + (random.oneIn(4) ? "  # synopsys translate_off */ \\" : "")
                + "\n");
        lines.put(name, piece);
        known.add(new Piece(name, piece.bits(), values -> values.get(name)));
    }

    private Piece piece(int depth) {
        if (depth == 0 || random.oneIn(8)) {
            long number = random.in(Range.ofBits(1 + random.below(widest), true));
            return random.oneIn(5)
                    ? new Piece(Long.toString(number), Range.of(number).bits(), values -> BigInteger.valueOf(number))
                    : random.among(known);
        }
        Piece a = piece(depth - 1);
        Piece b = piece(depth - 1);
        int wider = Math.max(a.bits(), b.bits());
        Piece made = switch (random.below(14)) {
            case 0, 1 -> binary("(%s + %s)", a, b, wider + 1, BigInteger::add);
            case 2 -> binary("(%s - %s)", a, b, wider + 1, BigInteger::subtract);
            case 3 -> binary("(%s * %s)", a, b, a.bits() + b.bits(), BigInteger::multiply);
            case 4 ->
                random.oneIn(2)
                        ? binary("min(%s, %s)", a, b, wider, BigInteger::min)
                        : binary("max(%s, %s)", a, b, wider, BigInteger::max);
            case 5 ->
                random.oneIn(2)
                        ? binary("abs(%s)", a, a, a.bits(), (x, y) -> x.abs())
                        : binary("(- %s)", a, a, a.bits(), (x, y) -> x.negate());
            case 6 -> binary("(%s << %s)", a, amount(b, 7), a.bits() + 7, (x, n) -> x.shiftLeft(n.intValue()));
            case 7 ->
                binary(
                        "(%s >> %s)",
                        a, amount(b, random.oneIn(4) ? 70 : 7), a.bits(), (x, n) -> x.shiftRight(n.intValue()));
            case 8 -> round(a, amount(b, random.oneIn(4) ? 70 : 7), random.among(MODES));
            case 9 ->
                binary(
                        "(%1$s - (%1$s >> %2$s))",
                        a, amount(b, 7), a.bits() + 1, (x, n) -> x.subtract(x.shiftRight(n.intValue())));
            case 10 -> fit(a, type());
            case 11 -> select(comparison(depth), a, b);
            case 12 ->
                select(
                        compare(a, b),
                        binary("(%s - %s)", a, b, wider + 1, BigInteger::subtract),
                        random.oneIn(2) ? a : b);
            default -> comparison(depth);
        };
        return made.bits() < Long.SIZE - 1 && made.text().length() < 400 ? made : random.among(known);
    }

    private Piece amount(Piece piece, int most) {
        long fixed = random.below(most + 1);
        return random.oneIn(2)
                ? new Piece(Long.toString(fixed), 7, values -> BigInteger.valueOf(fixed))
                : fit(piece, new Range(0, most));
    }

    private static Piece round(Piece value, Piece places, String mode) {
        return binary("round(%s, %s, " + mode + ")", value, places, value.bits(), (x, n) -> {
            BigDecimal exact = new BigDecimal(x).divide(BigDecimal.valueOf(2).pow(n.intValue()));
            return (switch (mode) {
                        case "toward_zero" -> exact.setScale(0, RoundingMode.DOWN);
                        case "floor" -> exact.setScale(0, RoundingMode.FLOOR);
                        case "ceil" -> exact.setScale(0, RoundingMode.CEILING);
                        case "away_from_zero" -> exact.setScale(0, RoundingMode.UP);
                        default -> exact.add(new BigDecimal("0.5")).setScale(0, RoundingMode.FLOOR);
                    })
                    .toBigIntegerExact();
        });
    }

    private Piece fit(Piece piece, Range type) {
        BigInteger low = BigInteger.valueOf(type.min());
        BigInteger high = BigInteger.valueOf(type.max());
        String ends = "(%s, " + type.min() + ".." + type.max() + ")";
        return random.oneIn(2)
                ? binary(
                        "sat" + ends,
                        piece,
                        piece,
                        type.bits(),
                        (x, y) -> x.max(low).min(high))
                : binary(
                        "wrap" + ends,
                        piece,
                        piece,
                        type.bits(),
                        (x, y) -> x.subtract(low)
                                .mod(high.subtract(low).add(BigInteger.ONE))
                                .add(low));
    }

    private Piece comparison(int depth) {
        Piece first = compare(piece(depth - 1), piece(depth - 1));
        Piece second = random.oneIn(2) ? piece(depth - 1) : compare(piece(0), piece(0));
        return switch (random.below(6)) {
            case 0 -> binary("(%s and %s)", first, second, 1, (x, y) -> flag(x.signum() != 0 && y.signum() != 0));
            case 1 -> binary("(%s or %s)", first, second, 1, (x, y) -> flag(x.signum() != 0 || y.signum() != 0));
            case 2 -> binary("(not %s)", second, second, 1, (x, y) -> flag(x.signum() == 0));
            default -> first;
        };
    }

    private Piece compare(Piece a, Piece b) {
        String op = random.among(List.of("==", "!=", "<", "<=", ">", ">="));
        return binary("(%s " + op + " %s)", a, b, 1, (x, y) -> {
            int order = x.compareTo(y);
            return flag(op.equals("!=") ? order != 0 : op.contains(order < 0 ? "<" : order > 0 ? ">" : "="));
        });
    }

    private static BigInteger flag(boolean truth) {
        return truth ? BigInteger.ONE : BigInteger.ZERO;
    }

    private static Piece select(Piece condition, Piece ifTrue, Piece ifFalse) {
        return new Piece(
                "(" + condition.text() + " ? " + ifTrue.text() + " : " + ifFalse.text() + ")",
                Math.max(ifTrue.bits(), ifFalse.bits()),
                values -> (condition.value().apply(values).signum() != 0 ? ifTrue : ifFalse)
                        .value()
                        .apply(values));
    }

    private static Piece binary(String form, Piece a, Piece b, int bits, BinaryOperator<BigInteger> operation) {
        return new Piece(
                form.replace("%1$s", a.text())
                        .replace("%2$s", b.text())
                        .replaceFirst("%s", a.text())
                        .replaceFirst("%s", b.text()),
                bits,
                values -> operation.apply(a.value().apply(values), b.value().apply(values)));
    }
}
