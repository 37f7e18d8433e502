package dev.bitspike.internal.report;

import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** Measures as people read them. One that has no value is a dash. */
public final class Format {
    private Format() {}

    public static String number(double value) {
        return Double.isNaN(value)
                ? "-"
                : Math.abs(value) >= 1000 && Math.abs(value) < 1e15
                        ? Decimals.grouped(Math.round(value))
                        : Decimals.significant(value, 3);
    }

    public static String quantity(double value, String unit) {
        return Double.isNaN(value) || unit.isEmpty() || unit.equals("counts")
                ? number(value)
                : Dimension.show(Double.parseDouble(Decimals.significant(value, 3)), unit);
    }

    /** Three decimals, and never 1.000 for less. */
    public static String ratio(double value) {
        return Double.isNaN(value)
                ? "-"
                : String.format(Locale.ROOT, "%.3f", value < 1 ? Math.min(value, 0.999) : value);
    }

    public static String percent(double share) {
        return Double.isNaN(share)
                ? "-"
                : Double.isInfinite(share)
                        ? "infinite"
                        : number(share < 1 ? Math.min(100 * share, 99.9) : 100 * share) + "%";
    }

    public static String signedPercent(double share) {
        return (share > 0 && Double.isFinite(share) ? "+" : "") + percent(share);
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
}
