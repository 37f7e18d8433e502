package dev.bitspike.internal.support;

/** A share as a percentage. */
public final class Percent {
    private Percent() {}

    /** Three digits, and never 100% for less. A share that has no value is a dash. */
    public static String of(double share) {
        return Double.isNaN(share)
                ? "-"
                : Double.isInfinite(share)
                        ? "infinite"
                        : Decimals.readable(share < 1 ? Math.min(100 * share, 99.9) : 100 * share) + "%";
    }

    /** For a difference of counts, where a few events decide any digit past the hundredths. */
    public static String signed(double share) {
        if (share != 0 && Math.abs(share) < 1e-4) {
            return "<0.01%";
        }
        return (share > 0 && Double.isFinite(share) ? "+" : "")
                + of(Math.abs(share) < 0.01 ? Math.rint(share * 1e4) / 1e4 : share);
    }

    /** The number of percent to so many digits, without the sign, for a limit or an error that needs more or fewer. */
    public static String digits(double share, int digits) {
        return Decimals.significant(100 * share, digits);
    }

    /** With one decimal, so that a column of shares lines up. */
    public static String tenths(double part, double whole) {
        long tenths = whole > 0 ? Math.round(1000 * part / whole) : 0;
        return tenths == 0 && part > 0 ? "<0.1%" : tenths / 10 + "." + tenths % 10 + "%";
    }
}
