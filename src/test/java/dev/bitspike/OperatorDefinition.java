package dev.bitspike;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;

import dev.bitspike.internal.rule.Op;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.function.BiPredicate;
import java.util.function.BinaryOperator;

/** An operator's rule text, and its meaning in unbounded integers. It shares no code with the product's evaluators. */
public record OperatorDefinition(String form, Meaning meaning) {
    /** An operator ignores the operands that it does not have. */
    public interface Meaning {
        BigInteger of(BigInteger a, BigInteger b, BigInteger c);
    }

    /** The switch has no default, so that a new operator does not compile until it is defined here. */
    public static OperatorDefinition of(Op op) {
        return switch (op) {
            case PORT, CONSTANT, COPY -> new OperatorDefinition("%s", (a, b, c) -> a);
            case NEGATE -> new OperatorDefinition("(- %s)", (a, b, c) -> a.negate());
            case NOT -> truth("(not %s)", (a, b) -> a.signum() == 0);
            case ABS -> new OperatorDefinition("abs(%s)", (a, b, c) -> a.abs());
            case ADD -> binary("(%s + %s)", BigInteger::add);
            case SUBTRACT -> binary("(%s - %s)", BigInteger::subtract);
            case MULTIPLY -> binary("(%s * %s)", BigInteger::multiply);
            case SHIFT_LEFT -> binary("(%s << %s)", (a, n) -> a.shiftLeft(n.intValueExact()));
            case SHIFT_RIGHT -> binary("(%s >> %s)", (a, n) -> a.shiftRight(n.intValueExact()));
            case EQUAL -> truth("(%s == %s)", (a, b) -> a.compareTo(b) == 0);
            case NOT_EQUAL -> truth("(%s != %s)", (a, b) -> a.compareTo(b) != 0);
            case LESS -> truth("(%s < %s)", (a, b) -> a.compareTo(b) < 0);
            case LESS_OR_EQUAL -> truth("(%s <= %s)", (a, b) -> a.compareTo(b) <= 0);
            case GREATER -> truth("(%s > %s)", (a, b) -> a.compareTo(b) > 0);
            case GREATER_OR_EQUAL -> truth("(%s >= %s)", (a, b) -> a.compareTo(b) >= 0);
            case AND -> truth("(%s and %s)", (a, b) -> a.signum() != 0 && b.signum() != 0);
            case OR -> truth("(%s or %s)", (a, b) -> a.signum() != 0 || b.signum() != 0);
            case MIN -> binary("min(%s, %s)", BigInteger::min);
            case MAX -> binary("max(%s, %s)", BigInteger::max);
            case SELECT -> new OperatorDefinition("(%s ? %s : %s)", (a, b, c) -> a.signum() != 0 ? b : c);
            case WRAP ->
                new OperatorDefinition(
                        "wrap(%s, %s..%s)",
                        (a, low, high) ->
                                a.subtract(low).mod(high.subtract(low).add(ONE)).add(low));
            case SAT ->
                new OperatorDefinition(
                        "sat(%s, %s..%s)", (a, low, high) -> a.max(low).min(high));
            case ROUND_TOWARD_ZERO -> rounding("toward_zero", RoundingMode.DOWN, RoundingMode.DOWN);
            case ROUND_FLOOR -> rounding("floor", RoundingMode.FLOOR, RoundingMode.FLOOR);
            case ROUND_CEIL -> rounding("ceil", RoundingMode.CEILING, RoundingMode.CEILING);
            case ROUND_AWAY_FROM_ZERO -> rounding("away_from_zero", RoundingMode.UP, RoundingMode.UP);
            case ROUND_NEAREST -> rounding("nearest", RoundingMode.HALF_DOWN, RoundingMode.HALF_UP);
        };
    }

    public String text(Object... operands) {
        return form.formatted(operands);
    }

    public BigInteger exact(long a, long b, long c) {
        return meaning.of(BigInteger.valueOf(a), BigInteger.valueOf(b), BigInteger.valueOf(c));
    }

    /** The value over 2^places, with nothing lost: that is the value times 5^places, over 10^places. */
    public static BigDecimal quotient(BigInteger value, int places) {
        return new BigDecimal(value.multiply(BigInteger.valueOf(5).pow(places)), places);
    }

    private static OperatorDefinition binary(String form, BinaryOperator<BigInteger> meaning) {
        return new OperatorDefinition(form, (a, b, c) -> meaning.apply(a, b));
    }

    private static OperatorDefinition truth(String form, BiPredicate<BigInteger, BigInteger> holds) {
        return binary(form, (a, b) -> holds.test(a, b) ? ONE : ZERO);
    }

    private static OperatorDefinition rounding(String mode, RoundingMode belowZero, RoundingMode otherwise) {
        return binary(
                "round(%s, %s, " + mode + ")",
                (a, n) -> quotient(a, n.intValueExact())
                        .setScale(0, a.signum() < 0 ? belowZero : otherwise)
                        .toBigIntegerExact());
    }
}
