package dev.bitspike.internal.io.rulefile;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Word;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.RuleTypes;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes the step of docs/arithmetic.md as a rule for any settings, and with it the step of docs/extension.md. */
public final class LoihiRule {
    /** The register {@code reset} has this name in the rule, because a trace has a column {@code reset} of its own. */
    public static final String RESET_MODE = "reset_mode";

    private static final String WORD = RuleTypes.text(Extension.WORD);

    private final Arithmetic arithmetic;
    private final int channels;
    private final StringBuilder text = new StringBuilder();

    private LoihiRule(Arithmetic arithmetic, int channels) {
        this.arithmetic = arithmetic;
        this.channels = channels;
    }

    /** With no channels, the plain neuron; otherwise the extension. */
    public static Netlist of(Arithmetic arithmetic, int channels) {
        return RuleReader.parse(channels == 0 ? "rule:loihi" : "rule:extension", text(arithmetic, channels));
    }

    static String text(Arithmetic arithmetic, int channels) {
        if (channels > 0 && !arithmetic.signed()) {
            throw new BadInput("the extension needs signed state. Set arithmetic.signed to true.");
        }
        LoihiRule rule = new LoihiRule(arithmetic, channels);
        rule.declarations();
        rule.step();
        return rule.text.toString();
    }

    public static String name(Register register) {
        return register == Register.RESET ? RESET_MODE : register.key();
    }

    /** The accumulator after its fit. One with no fit has no range of its own, and gets all that a run can sum. */
    public static Range accumulator(Arithmetic arithmetic) {
        return arithmetic.accOverflow() == Overflow.NONE
                ? new Range(-(1L << 62), 1L << 62)
                : arithmetic.accWord().rails();
    }

    private void declarations() {
        String acc = RuleTypes.text(accumulator(arithmetic));
        text.append("format: " + RuleReader.FORMAT + "\ndescription: '"
                + (channels == 0
                        ? "The Loihi-style neuron"
                        : "The extension with " + Decimals.counted(channels, "channel"))
                + ", in the arithmetic " + arithmetic.describe() + ".'\ninputs:\n");
        lines("acc: " + acc + "  # the sum of the arriving weights, after its shift and its fit");
        if (channels > 0) {
            lines("draw: -1020..1020  # the noise generator's draw");
        }
        eachChannel("cK_input: " + acc);
        text.append("registers:\n");
        for (Register register : Register.values()) {
            OptionalLong standard = register.defaultValue(arithmetic);
            lines(name(register) + ": " + RuleTypes.text(register.range(arithmetic))
                    + (standard.isPresent() ? " = " + standard.getAsLong() : "")
                    + (register == Register.RESET ? "  # 0 value, 1 subtract, 2 none" : ""));
        }
        if (channels > 0) {
            lines(
                    "exp_v: " + WORD + " = 0",
                    "exp_slope: " + RuleTypes.text(Extension.GAIN) + " = 0",
                    "noise_gain: " + RuleTypes.text(Extension.GAIN) + " = 0");
        }
        eachChannel(
                "cK_kind: 0..3 = 0  # 0 current, 1 conductance, 2 threshold, 3 jump",
                "cK_decay: " + RuleTypes.text(Extension.DECAY) + " = 0",
                "cK_jump: " + WORD + " = 0",
                "cK_e_rev: " + WORD + " = 0",
                "cK_coupling: " + WORD + " = 0",
                "cK_fraction_bits: " + RuleTypes.text(Extension.FRACTION_BITS) + " = 0",
                "cK_input_shift: " + RuleTypes.text(Extension.INPUT_SHIFT) + " = 0");
        text.append("state:\n");
        lines(
                "u: " + RuleTypes.text(arithmetic.uWord().values()),
                "v: " + RuleTypes.text(arithmetic.vWord().values()),
                "ref: u" + arithmetic.refractoryBits());
        eachChannel("cK_state: " + WORD);
    }

    private void step() {
        boolean extended = channels > 0;
        text.append("step: |\n");
        lines(
                "u_kept = " + decay("u", "decay_u", arithmetic.decayUOffset()),
                "u' = " + fit("u_kept + acc", arithmetic.uWord()),
                "bias = bias_mant << bias_exp",
                "drive = "
                        + fit(
                                (arithmetic.currentTiming() == Arithmetic.CurrentTiming.NEW ? "u'" : "u") + " + bias",
                                arithmetic.driveWord()));
        if (extended) {
            extension();
        }
        lines(
                "v_kept = " + leak(extended ? "m" + (channels - 1) : "v"),
                "v_fit = " + fit("v_kept + drive" + (extended ? " + extra" : ""), arithmetic.vWord()),
                "x = min(max(v_fit, v_min), v_max)",
                "threshold = vth_mant" + (arithmetic.shift() == 0 ? "" : " << " + arithmetic.shift()),
                "held = ref > 0",
                "spike = not held and x " + (arithmetic.thresholdRule() == Arithmetic.ThresholdRule.GT ? ">" : ">=")
                        + " threshold" + (extended ? " + raise" : ""),
                "v' = held ? (reset_mode == 0 ? v_reset : v) : not spike ? x : reset_mode == 0 ? v_reset : reset_mode == 1 ? x - threshold : x",
                "ref' = spike ? refractory_delay - 1 : max(ref - 1, 0)");
        eachChannel("cK_state' = not spike ? cK_next : cK_kind == 2 ? cK_jump : sat(cK_next + cK_jump, " + WORD + ")");
    }

    private void extension() {
        String moved = "m" + (channels - 1);
        eachChannel(
                "cK_charged = sat(cK_state + (sat(cK_input, " + WORD + ") << cK_input_shift), " + WORD + ")",
                "cK_scaled = round(cK_charged, cK_fraction_bits, nearest)");
        lines("# Each jump channel moves the voltage in turn.");
        for (int k = 0; k < channels; k++) {
            String before = k == 0 ? "v" : "m" + (k - 1);
            lines("m" + k + " = c" + k + "_kind == 3 ? sat(" + before + " + c" + k + "_scaled, " + WORD + ") : "
                    + before);
        }
        eachChannel(
                "cK_pull = sat(cK_e_rev - " + moved + ", " + WORD + ")",
                "cK_kept = round(cK_charged * (" + Extension.DECAY.max() + " - cK_decay), " + Extension.DECAY_BITS
                        + ", toward_zero)",
                "cK_next = cK_kind == 3 ? 0 : sat(cK_kept + round(cK_coupling * -cK_pull, " + Extension.COUPLING_BITS
                        + ", nearest), " + WORD + ")",
                "cK_extra = cK_kind == 0 ? cK_scaled : cK_kind == 1 ? sat(round(cK_charged * cK_pull, cK_fraction_bits, nearest), "
                        + WORD + ") : 0",
                "cK_raise = cK_kind == 2 ? max(round(cK_next, cK_fraction_bits, nearest), 0) : 0");
        lines(
                "# The exponential is a power of two: a shift for the whole part, and a cubic for the fraction.",
                "power = round(sat(" + moved + " - exp_v, " + WORD + ") * exp_slope, 16, nearest)",
                "whole = power >> 16",
                "fraction = wrap(power, u16)",
                "cubic = ((((((5128 * fraction) >> 16) + 14832) * fraction) >> 16) + 45576) * fraction",
                "exponential = exp_slope == 0 or whole < 0 ? 0 : whole > 30 ? " + Extension.WORD.max()
                        + " : ((65536 + (cubic >> 16)) << whole) >> 16",
                "noise = round(noise_gain * draw, " + Extension.NOISE_BITS + ", nearest)",
                "extra = exponential + noise + " + sum("extra"),
                "raise = " + sum("raise"));
    }

    private String sum(String part) {
        return IntStream.range(0, channels).mapToObj(k -> "c" + k + "_" + part).collect(Collectors.joining(" + "));
    }

    private String decay(String state, String register, int offset) {
        return "round(" + state + " * (" + ((1L << arithmetic.decayBits()) - offset) + " - " + register + "), "
                + arithmetic.decayBits() + ", " + Names.key(arithmetic.rounding()) + ")";
    }

    private String leak(String voltage) {
        return arithmetic.leak() == Arithmetic.Leak.MULTIPLY
                ? decay(voltage, "decay_v", 0)
                : voltage + " > 0 ? max(" + voltage + " - decay_v, 0) : min(" + voltage + " + decay_v, 0)";
    }

    private static String fit(String sum, Word word) {
        return word.overflow() == Overflow.NONE
                ? sum
                : (word.overflow().wraps() ? "wrap(" : "sat(") + sum + ", " + RuleTypes.text(word.rails()) + ")";
    }

    private void eachChannel(String... templates) {
        for (int k = 0; k < channels; k++) {
            for (String template : templates) {
                lines(template.replace("cK_", "c" + k + "_"));
            }
        }
    }

    private void lines(String... lines) {
        for (String line : lines) {
            text.append("  ").append(line).append('\n');
        }
    }
}
