package dev.bitspike;

import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.support.Range;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A seeded random rule as text, with a meaning of its own in unbounded integers that shares nothing with the product's evaluator. */
public final class RandomRule {
    /** {@code bits} bounds the size of the value. */
    private record Piece(String text, int bits, Function<Map<String, BigInteger>, BigInteger> value) {}

    private static final List<Op> ROUNDINGS =
            List.of(Op.ROUND_TOWARD_ZERO, Op.ROUND_FLOOR, Op.ROUND_CEIL, Op.ROUND_AWAY_FROM_ZERO, Op.ROUND_NEAREST);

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
            return random.oneIn(5) ? literal(number, Range.of(number).bits()) : random.among(known);
        }
        Piece a = piece(depth - 1);
        Piece b = piece(depth - 1);
        int wider = Math.max(a.bits(), b.bits());
        Piece made = switch (random.below(14)) {
            case 0, 1 -> apply(Op.ADD, wider + 1, a, b);
            case 2 -> apply(Op.SUBTRACT, wider + 1, a, b);
            case 3 -> apply(Op.MULTIPLY, a.bits() + b.bits(), a, b);
            case 4 -> apply(random.oneIn(2) ? Op.MIN : Op.MAX, wider, a, b);
            case 5 -> apply(random.oneIn(2) ? Op.ABS : Op.NEGATE, a.bits(), a);
            case 6 -> apply(Op.SHIFT_LEFT, a.bits() + 7, a, amount(b, 7));
            case 7 -> apply(Op.SHIFT_RIGHT, a.bits(), a, amount(b, random.oneIn(4) ? 70 : 7));
            case 8 -> round(a, amount(b, random.oneIn(4) ? 70 : 7));
            case 9 -> apply(Op.SUBTRACT, a.bits() + 1, a, apply(Op.SHIFT_RIGHT, a.bits(), a, amount(b, 7)));
            case 10 -> fit(a, type());
            case 11 -> select(comparison(depth), a, b);
            case 12 -> select(compare(a, b), apply(Op.SUBTRACT, wider + 1, a, b), random.oneIn(2) ? a : b);
            default -> comparison(depth);
        };
        return made.bits() < Long.SIZE - 1 && made.text().length() < 400 ? made : random.among(known);
    }

    private Piece amount(Piece piece, int most) {
        long fixed = random.below(most + 1);
        return random.oneIn(2) ? literal(fixed, 7) : fit(piece, new Range(0, most));
    }

    private Piece comparison(int depth) {
        Piece first = compare(piece(depth - 1), piece(depth - 1));
        Piece second = random.oneIn(2) ? piece(depth - 1) : compare(piece(0), piece(0));
        return switch (random.below(6)) {
            case 0 -> apply(Op.AND, 1, first, second);
            case 1 -> apply(Op.OR, 1, first, second);
            case 2 -> apply(Op.NOT, 1, second);
            default -> first;
        };
    }

    private Piece round(Piece value, Piece places) {
        return apply(random.among(ROUNDINGS), value.bits(), value, places);
    }

    private Piece fit(Piece piece, Range type) {
        int bits = type.bits();
        return apply(
                random.oneIn(2) ? Op.SAT : Op.WRAP, bits, piece, literal(type.min(), bits), literal(type.max(), bits));
    }

    private Piece compare(Piece a, Piece b) {
        return apply(random.among(Op.COMPARISONS), 1, a, b);
    }

    private static Piece select(Piece condition, Piece ifTrue, Piece ifFalse) {
        return apply(Op.SELECT, Math.max(ifTrue.bits(), ifFalse.bits()), condition, ifTrue, ifFalse);
    }

    private static Piece literal(long number, int bits) {
        return new Piece(Long.toString(number), bits, values -> BigInteger.valueOf(number));
    }

    private static Piece apply(Op op, int bits, Piece... operands) {
        OperatorDefinition definition = OperatorDefinition.of(op);
        return new Piece(
                definition.text(Arrays.stream(operands).map(Piece::text).toArray()), bits, values -> {
                    BigInteger[] given = new BigInteger[3];
                    Arrays.setAll(
                            given,
                            k -> k < operands.length ? operands[k].value().apply(values) : BigInteger.ZERO);
                    return definition.meaning().of(given[0], given[1], given[2]);
                });
    }
}
