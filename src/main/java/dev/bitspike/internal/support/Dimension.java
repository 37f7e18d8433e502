package dev.bitspike.internal.support;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A kind of physical quantity, with the spellings of its SI unit. Values are held in that unit. */
public enum Dimension {
    TIME("s", "20 ms"),
    VOLTAGE("V", "-70 mV"),
    CURRENT("A", "200 pA"),
    RESISTANCE("Ohm", "100 MOhm"),
    CONDUCTANCE("S", "10 nS"),
    CAPACITANCE("F", "100 pF"),
    FREQUENCY("Hz", "40 Hz"),
    ENERGY("J", "24 pJ"),
    CONCENTRATION("M", "140 mM"),
    TEMPERATURE("K", "310 K");

    private static final Pattern QUANTITY =
            Pattern.compile("([-+\\u2212]?[\\d.]++(?:[eE][-+]?\\d{1,4})?)\\s*+\\*?\\s*+(.*)");
    private static final String PREFIXES = "fpnum kMGT";
    private static final int NO_PREFIX = PREFIXES.indexOf(' ');
    private static final double ZERO_CELSIUS = 273.15;

    private final String symbol;
    private final String example;

    Dimension(String symbol, String example) {
        this.symbol = symbol;
        this.example = example;
    }

    public String symbol() {
        return symbol;
    }

    /** The value of a text such as "20 ms", in the SI unit. */
    public double parse(String text) {
        // Compatibility normalisation makes one of the two micro signs, of the two ohm signs, and of the spaces.
        Matcher parts = QUANTITY.matcher(
                Normalizer.normalize(text, Normalizer.Form.NFKC).strip());
        if (!parts.matches()
                || Double.isNaN(Decimals.parse(parts.group(1)))
                || parts.group(2).startsWith(",")) {
            throw new BadInput(Names.quote(text) + " is not a " + Names.key(this)
                    + ". Write a number with a decimal point and a unit, such as " + example + ".");
        }
        if (parts.group(2).isEmpty()) {
            throw new BadInput(Names.quote(text) + " has no unit. Write a " + Names.key(this)
                    + " with its unit, such as " + example + ".");
        }
        BigDecimal number = new BigDecimal(parts.group(1).replace('\u2212', '-'));
        if (this == TEMPERATURE && List.of("C", "\u00b0C", "degC").contains(parts.group(2))) {
            return number.doubleValue() + ZERO_CELSIUS;
        }
        // Scaling the decimal makes 0.1 ms and 100 us the same double.
        double value = number.scaleByPowerOfTen(exponent(parts.group(2))).doubleValue();
        if (!Double.isFinite(value)) {
            throw new BadInput(Names.quote(text) + " is too large. Use a value such as " + example + ".");
        }
        return value;
    }

    /** The power of ten that a unit stands for. */
    public int exponent(String unit) {
        String plain = Normalizer.normalize(unit, Normalizer.Form.NFKC)
                .replace("\u03bc", "u")
                .replace("\u03a9", "Ohm")
                .replaceFirst("[oO]hms?$", "Ohm")
                .replaceFirst("sec$", "s");
        if (plain.equals(symbol)) {
            return 0;
        }
        int prefix = plain.length() == symbol.length() + 1 && plain.endsWith(symbol)
                ? PREFIXES.indexOf(plain.charAt(0))
                : -1;
        if (prefix < 0) {
            throw new BadInput(Names.quote(unit) + " is not a unit of " + Names.key(this) + ". Use " + symbol
                    + " with an SI prefix, such as " + example + ".");
        }
        return 3 * (prefix - NO_PREFIX);
    }

    /** The value to four digits, with the prefix that suits it. */
    public String show(double value) {
        return show(value, symbol);
    }

    /** As {@link #show(double)}, for a unit by its symbol; counts and pure numbers take no prefix. */
    public static String show(double value, String symbol) {
        if (value == 0
                || !Double.isFinite(value)
                || Arrays.stream(values()).noneMatch(dimension -> dimension.symbol.equals(symbol))) {
            return (Decimals.significant(value, 4) + " " + symbol).strip();
        }
        int thousands = (int) Math.max(
                -NO_PREFIX,
                Math.min(
                        PREFIXES.length() - 1 - NO_PREFIX,
                        Math.floor(StrictMath.log10(Math.abs(value) * 1.00005) / 3)));
        return Decimals.significant(value / StrictMath.pow(1000, thousands), 4) + " "
                + PREFIXES.substring(NO_PREFIX + thousands, NO_PREFIX + thousands + 1)
                        .strip() + symbol;
    }
}
