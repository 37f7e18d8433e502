package dev.bitspike.internal.rule;

import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.support.Range;
import java.util.List;

/** The operations of a rule, with their exact meaning and their meaning in float. Each has up to three operands. */
public enum Op {
    /** An input, a register or a state before the step. */
    PORT("", 0),
    CONSTANT("", 0),
    /** A line that only names another value. */
    COPY("", 1),
    NEGATE("-", 1),
    NOT("not", 1),
    ABS("abs", 1),
    ADD("+", 2),
    SUBTRACT("-", 2),
    MULTIPLY("*", 2),
    SHIFT_LEFT("<<", 2),
    SHIFT_RIGHT(">>", 2),
    EQUAL("==", 2),
    NOT_EQUAL("!=", 2),
    LESS("<", 2),
    LESS_OR_EQUAL("<=", 2),
    GREATER(">", 2),
    GREATER_OR_EQUAL(">=", 2),
    AND("and", 2),
    OR("or", 2),
    MIN("min", 2),
    MAX("max", 2),
    SELECT("?", 3),
    /** The second and third operands are the ends of the type, and so are those of {@link #SAT}. */
    WRAP("wrap", 3),
    SAT("sat", 3),
    /** The roundings are in the order of {@link Rounding}. */
    ROUND_TOWARD_ZERO("round", 2),
    ROUND_FLOOR("round", 2),
    ROUND_CEIL("round", 2),
    ROUND_AWAY_FROM_ZERO("round", 2),
    ROUND_NEAREST("round", 2);

    public static final List<Op> COMPARISONS =
            List.of(EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL);

    private final String symbol;
    private final int arity;

    Op(String symbol, int arity) {
        this.symbol = symbol;
        this.arity = arity;
    }

    public static Op round(Rounding rounding) {
        return valueOf("ROUND_" + rounding.name());
    }

    public String symbol() {
        return symbol;
    }

    public int arity() {
        return arity;
    }

    public boolean isComparison() {
        return compareTo(EQUAL) >= 0 && compareTo(GREATER_OR_EQUAL) <= 0;
    }

    /** Whether the result is a truth value. */
    public boolean isLogical() {
        return isComparison() || this == NOT || this == AND || this == OR;
    }

    public boolean isFit() {
        return this == WRAP || this == SAT;
    }

    public boolean isRound() {
        return compareTo(ROUND_TOWARD_ZERO) >= 0;
    }

    /** Whether it divides by a power of two. */
    public boolean dropsBits() {
        return isRound() || this == SHIFT_RIGHT;
    }

    /** For an operation that {@link #dropsBits}. */
    public Rounding rounding() {
        return this == SHIFT_RIGHT ? Rounding.FLOOR : Rounding.valueOf(name().substring("ROUND_".length()));
    }

    /** The differences {@code a - b} for which an ordering or an equality holds; for {@code !=}, those for which it does not. */
    public Range gaps() {
        return switch (this) {
            case LESS -> Range.NEGATIVE;
            case LESS_OR_EQUAL -> new Range(Long.MIN_VALUE, 0);
            case GREATER -> Range.POSITIVE;
            case GREATER_OR_EQUAL -> new Range(0, Long.MAX_VALUE);
            case EQUAL, NOT_EQUAL -> Range.of(0);
            default -> throw new IllegalStateException(this + " is no comparison");
        };
    }

    /** The comparison that holds where this one does not. */
    public Op opposite() {
        return switch (this) {
            case EQUAL -> NOT_EQUAL;
            case NOT_EQUAL -> EQUAL;
            case LESS -> GREATER_OR_EQUAL;
            case LESS_OR_EQUAL -> GREATER;
            case GREATER -> LESS_OR_EQUAL;
            case GREATER_OR_EQUAL -> LESS;
            default -> throw new IllegalStateException(this + " is no comparison");
        };
    }

    /**
     * The exact result. Range analysis shows that it fits a long wherever it is used. Any operands give some result, because a branch that is not taken is computed too.
     */
    public long apply(long a, long b, long c) {
        return switch (this) {
            case PORT, CONSTANT, COPY -> a;
            case NEGATE -> -a;
            case NOT -> a == 0 ? 1 : 0;
            case ABS -> Math.abs(a);
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case SHIFT_LEFT -> a << amount(b);
            case SHIFT_RIGHT, ROUND_FLOOR -> a >> amount(b);
            case EQUAL -> a == b ? 1 : 0;
            case NOT_EQUAL -> a != b ? 1 : 0;
            case LESS -> a < b ? 1 : 0;
            case LESS_OR_EQUAL -> a <= b ? 1 : 0;
            case GREATER -> a > b ? 1 : 0;
            case GREATER_OR_EQUAL -> a >= b ? 1 : 0;
            case AND -> a != 0 && b != 0 ? 1 : 0;
            case OR -> a != 0 || b != 0 ? 1 : 0;
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case SELECT -> a != 0 ? b : c;
            case WRAP -> a >= b && a <= c ? a : wrap(a, b, c);
            case SAT -> Math.max(b, Math.min(a, c));
            case ROUND_TOWARD_ZERO -> divide(a, b, a < 0);
            case ROUND_CEIL -> divide(a, b, true);
            case ROUND_AWAY_FROM_ZERO -> divide(a, b, a > 0);
            case ROUND_NEAREST -> (a >> amount(b)) + (b > 0 ? (a >> amount(b - 1)) & 1 : 0);
        };
    }

    /** Applies the operation to the first {@code count} elements of arrays. The commonest operations have their own loops, which the JIT can vectorize. */
    public long[] apply(long[] a, long[] b, long[] c, long[] into, int count) {
        switch (this) {
            case ADD -> {
                for (int i = 0; i < count; i++) {
                    into[i] = a[i] + b[i];
                }
            }
            case SUBTRACT -> {
                for (int i = 0; i < count; i++) {
                    into[i] = a[i] - b[i];
                }
            }
            case MULTIPLY -> {
                for (int i = 0; i < count; i++) {
                    into[i] = a[i] * b[i];
                }
            }
            case SELECT -> {
                for (int i = 0; i < count; i++) {
                    into[i] = a[i] != 0 ? b[i] : c[i];
                }
            }
            default -> {
                for (int i = 0; i < count; i++) {
                    into[i] = apply(a[i], b[i], c[i]);
                }
            }
        }
        return into;
    }

    /** The result in the float model, where nothing is rounded and nothing overflows. */
    public double real(double a, double b, double c) {
        return switch (this) {
            case PORT, CONSTANT, COPY, WRAP, SAT -> a;
            case NEGATE -> -a;
            case NOT -> a == 0 ? 1 : 0;
            case ABS -> Math.abs(a);
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case SHIFT_LEFT -> a * powerOfTwo(b);
            case SHIFT_RIGHT, ROUND_TOWARD_ZERO, ROUND_FLOOR, ROUND_CEIL, ROUND_AWAY_FROM_ZERO, ROUND_NEAREST ->
                a * powerOfTwo(-b);
            case EQUAL -> a == b ? 1 : 0;
            case NOT_EQUAL -> a != b ? 1 : 0;
            case LESS -> a < b ? 1 : 0;
            case LESS_OR_EQUAL -> a <= b ? 1 : 0;
            case GREATER -> a > b ? 1 : 0;
            case GREATER_OR_EQUAL -> a >= b ? 1 : 0;
            case AND -> a != 0 && b != 0 ? 1 : 0;
            case OR -> a != 0 || b != 0 ? 1 : 0;
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case SELECT -> a != 0 ? b : c;
        };
    }

    /** The result in float of an operation that rounds or overflows as it does in integers. Its operand may have a fraction. On integers it is exact up to 2^51. */
    public double lossy(double a, double b, double c) {
        double exact = real(a, b, c);
        if (isFit()) {
            return this == SAT ? Math.max(b, Math.min(a, c)) : a - Math.floor((a - b) / (c - b + 1)) * (c - b + 1);
        }
        return !dropsBits()
                ? exact
                : switch (rounding()) {
                    case FLOOR -> Math.floor(exact);
                    case CEIL -> Math.ceil(exact);
                    case TOWARD_ZERO -> exact < 0 ? Math.ceil(exact) : Math.floor(exact);
                    case AWAY_FROM_ZERO -> exact < 0 ? Math.floor(exact) : Math.ceil(exact);
                    case NEAREST -> Math.floor(exact + 0.5);
                };
    }

    /** An amount that is itself a shifted value has a fraction in float. */
    public static double powerOfTwo(double exponent) {
        return exponent == (int) exponent ? Math.scalb(1.0, (int) exponent) : StrictMath.pow(2, exponent);
    }

    /** Java would take the amount modulo 64. */
    private static int amount(long places) {
        return (int) Math.max(0, Math.min(places, Long.SIZE - 1));
    }

    private static long divide(long value, long places, boolean up) {
        boolean inexact = Long.numberOfTrailingZeros(value) < places && value != 0;
        return (value >> amount(places)) + (up && inexact ? 1 : 0);
    }

    private static long wrap(long value, long low, long high) {
        long size = high - low + 1;
        if ((size & (size - 1)) == 0) {
            return low + ((value - low) & (size - 1));
        }
        if (size < 0) {
            // The type holds more than half of all longs, so adding or subtracting its size once is enough.
            return value < low ? value + size : value - size;
        }
        return low + Math.floorMod(Math.floorMod(value, size) - Math.floorMod(low, size), size);
    }
}
