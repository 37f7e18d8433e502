package dev.bitspike.internal.search;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A path of a model or a target, and the values that a sweep gives it. */
public record SweepAxis(String path, List<String> values) {
    /** The axis of {@code --current}, which no file has a key for. */
    public static final String CURRENT = "current";

    private static final Pattern QUANTITY =
            Pattern.compile("([-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d{1,2})?)\\s*+([^\\d\\s:,]*+)");

    /** The values as numbers in one unit, which is empty for pure numbers. */
    public record NumericValues(double[] values, String unit) {}

    private record Quantity(BigDecimal number, String unit) {
        static Optional<Quantity> parse(String text) {
            Matcher parts = QUANTITY.matcher(text.strip());
            return parts.matches()
                    ? Optional.of(new Quantity(new BigDecimal(parts.group(1)), parts.group(2)))
                    : Optional.empty();
        }

        /** Zero needs no unit. */
        Optional<BigDecimal> in(String other) {
            if (unit.equals(other) || (unit.isEmpty() && number.signum() == 0)) {
                return Optional.of(number);
            }
            for (Dimension dimension : Dimension.values()) {
                try {
                    return Optional.of(number.scaleByPowerOfTen(dimension.exponent(unit) - dimension.exponent(other)));
                } catch (BadInput expected) {
                    // They are not both of this dimension.
                }
            }
            return Optional.empty();
        }
    }

    /** {@code PATH=VALUES}. */
    public static SweepAxis parse(String text) {
        int equals = text.indexOf('=');
        if (equals < 1) {
            throw new BadInput(
                    Names.quote(text)
                            + " lacks a path or values. Write PATH=A,B,C or PATH=FROM:TO:STEP, such as arithmetic.decay_bits=8:16:2.");
        }
        return of(text.substring(0, equals).strip(), text.substring(equals + 1));
    }

    /** Values and ranges {@code FROM:TO[:STEP]}, between commas. */
    public static SweepAxis of(String path, String text) {
        List<String> values = new ArrayList<>();
        for (String item : items(text)) {
            if (item.isEmpty()) {
                throw new BadInput(
                        Names.quote(path + "=" + text) + " has an empty value. Write A,B,C or FROM:TO:STEP.");
            }
            values.addAll(item.contains(":") && !item.matches("(?s)[\\[{'\"].*") ? range(item) : List.of(item));
            Limits.require("points", values.size(), Limits.SWEEP_POINTS);
        }
        return new SweepAxis(path, List.copyOf(values));
    }

    /** A comma inside brackets belongs to its value. */
    private static List<String> items(String text) {
        List<String> items = new ArrayList<>();
        int start = 0;
        int depth = 0;
        for (int at = 0; at <= text.length(); at++) {
            if (at == text.length() || (text.charAt(at) == ',' && depth == 0)) {
                items.add(text.substring(start, at).strip());
                start = at + 1;
            } else {
                depth += "[{".indexOf(text.charAt(at)) >= 0 ? 1 : "]}".indexOf(text.charAt(at)) >= 0 ? -1 : 0;
            }
        }
        return items;
    }

    /** In decimal arithmetic, so that 0.1:0.3:0.1 ends on 0.3. */
    private static List<String> range(String text) {
        Supplier<BadInput> malformed = () -> new BadInput(Names.quote(text)
                + " is not a range. Write FROM:TO:STEP in units of one kind, such as 8:16:2 or 100pA:1nA:50pA.");
        List<Quantity> parts = Arrays.stream(text.split(":", -1))
                .map(part -> Quantity.parse(part).orElseThrow(malformed))
                .toList();
        if (parts.size() > 3
                || (parts.size() == 2
                        && parts.stream().anyMatch(part -> !part.unit().isEmpty()))) {
            throw malformed.get();
        }
        Quantity step = parts.size() == 3 ? parts.get(2) : new Quantity(BigDecimal.ONE, "");
        BigDecimal from = parts.get(0).in(step.unit()).orElseThrow(malformed);
        BigDecimal length = parts.get(1).in(step.unit()).orElseThrow(malformed).subtract(from);
        if (step.number().signum() == 0 || length.signum() * step.number().signum() < 0) {
            throw new BadInput("the range " + Names.quote(text)
                    + " never reaches its end. Use a step that leads from the first value to the last.");
        }
        int count = Limits.require(
                "points", length.divideToIntegralValue(step.number()).doubleValue() + 1, Limits.SWEEP_POINTS);
        return IntStream.range(0, count)
                .mapToObj(k -> from.add(step.number().multiply(BigDecimal.valueOf(k)))
                                .stripTrailingZeros()
                                .toPlainString()
                        + step.unit())
                .toList();
    }

    /** In the unit of the last value; empty if some value is not a number of that kind. */
    public Optional<NumericValues> numbers() {
        return Quantity.parse(values.get(values.size() - 1)).flatMap(last -> {
            double[] numbers = values.stream()
                    .map(Quantity::parse)
                    .flatMap(Optional::stream)
                    .map(each -> each.in(last.unit()))
                    .flatMap(Optional::stream)
                    .mapToDouble(BigDecimal::doubleValue)
                    .toArray();
            return numbers.length == values.size()
                    ? Optional.of(new NumericValues(numbers, last.unit()))
                    : Optional.empty();
        });
    }
}
