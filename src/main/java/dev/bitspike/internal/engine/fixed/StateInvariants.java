package dev.bitspike.internal.engine.fixed;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.arithmetic.Setting;
import java.util.Arrays;
import java.util.Map;

/**
 * What the overflow proof, the worst-case ranges and the error bound assume of a step:
 *
 * <ol>
 *   <li>A decay never grows a state or changes its sign, and rounds by less than one count.
 *   <li>Where a spike resets to a value, the stored v is at most the threshold or a value that a register sets.
 * </ol>
 *
 * A setting or a value that is added to the arithmetic may break either, so it is covered only once it is listed here.
 */
public final class StateInvariants {
    private static final String ANY_NUMBER = "\\d+";
    private static final String ANY_FIT = "wrap|wrap_upper|saturate|saturate_symmetric|none";

    /** For each setting, the values for which both invariants have been shown. */
    private static final Map<String, String> REVIEWED = Map.ofEntries(
            Map.entry("acc_bits", ANY_NUMBER),
            Map.entry("u_bits", ANY_NUMBER),
            Map.entry("v_bits", ANY_NUMBER),
            Map.entry("decay_bits", ANY_NUMBER),
            Map.entry("vth_bits", ANY_NUMBER),
            Map.entry("refractory_bits", ANY_NUMBER),
            Map.entry("shift", ANY_NUMBER),
            Map.entry("signed", "true|false"),
            Map.entry("decay_u_offset", "0|1"),
            Map.entry("rounding", "toward_zero|floor|ceil|away_from_zero|nearest"),
            Map.entry("leak", "multiply|linear"),
            Map.entry("acc_overflow", ANY_FIT),
            Map.entry("u_overflow", ANY_FIT),
            Map.entry("drive_overflow", ANY_FIT),
            Map.entry("v_overflow", ANY_FIT),
            Map.entry("threshold_rule", "gt|ge"),
            Map.entry("current_timing", "new|old"),
            Map.entry("weight_shift", "per_synapse|after_sum"));

    private StateInvariants() {}

    /** Whether a proof may rely on the invariants. If not, the kernel checks every fit, and no bound is given. */
    public static boolean holdFor(Arithmetic arithmetic) {
        return Arrays.stream(Setting.values()).allMatch(setting -> isReviewed(setting.key(), arithmetic.get(setting)));
    }

    static boolean isReviewed(String setting, String value) {
        String values = REVIEWED.get(setting);
        return values != null && value.matches(values);
    }

    /** The highest v that a step leaves without a register having set it. {@code reset} is the code of a {@link Reset}. */
    public static double voltageCeiling(long reset, double threshold) {
        return reset == Reset.VALUE.ordinal() ? threshold : Double.POSITIVE_INFINITY;
    }
}
