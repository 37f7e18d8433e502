package dev.bitspike.internal.report;

import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Measures as people read them. One that has no value is a dash. */
public final class Format {
    public static final int COLUMNS = 100;

    private Format() {}

    public static String quantity(double value, String unit) {
        return Double.isNaN(value) || unit.isEmpty() || unit.equals("counts")
                ? Decimals.readable(value)
                : Dimension.show(Double.parseDouble(Decimals.significant(value, 3)), unit);
    }

    /** Three decimals, and never 1.000 for less. */
    public static String ratio(double value) {
        return Double.isNaN(value)
                ? "-"
                : String.format(Locale.ROOT, "%.3f", value < 1 ? Math.min(value, 0.999) : value);
    }

    /** A name that leaves room for its sentence. */
    public static String name(String name) {
        return clipped(Names.printable(name), 24);
    }

    static String clipped(String text, int most) {
        return text.codePointCount(0, text.length()) <= most
                ? text
                : text.substring(0, text.offsetByCodePoints(0, most - 3)) + "...";
    }

    /** An axis's unit, with the prefix that suits its largest value. */
    public record Unit(String symbol, double factor) {
        public static Unit of(String symbol, double largest) {
            if (symbol.isEmpty() || symbol.equals("counts") || !(largest > 0) || Double.isInfinite(largest)) {
                return new Unit(symbol.isEmpty() ? "model units" : symbol, 1);
            }
            double power = StrictMath.pow(1000, Math.max(-5, Math.min(4, Math.floor(StrictMath.log10(largest) / 3))));
            return new Unit(Dimension.show(power, symbol).substring("1 ".length()), 1 / power);
        }

        public String label(String quantity) {
            return quantity + " (" + symbol + ")";
        }

        public double[] of(DoubleStream values) {
            return values.map(value -> value * factor).toArray();
        }
    }

    /** Breaks a paragraph at spaces into lines of {@link #COLUMNS}, and ends it with a newline. Lines after the first begin with the indent. */
    public static String wrap(String paragraph, String indent) {
        StringBuilder text = new StringBuilder();
        int lineStart = 0;
        for (String word : paragraph.split(" ", -1)) {
            if (!text.isEmpty() && text.length() - lineStart + 1 + word.length() > COLUMNS) {
                lineStart = text.append('\n').length();
                text.append(indent);
            } else if (!text.isEmpty()) {
                text.append(' ');
            }
            text.append(word);
        }
        return text.append('\n').toString();
    }

    public static String wrap(String paragraph) {
        return wrap(paragraph, "");
    }

    /** A line for each name, with the descriptions in one column. */
    public static String list(List<String> names, UnaryOperator<String> description) {
        int width = names.stream().mapToInt(String::length).max().orElse(0) + 2;
        return names.stream()
                .map(each -> each + " ".repeat(width - each.length()) + description.apply(each) + "\n")
                .collect(Collectors.joining());
    }
}
