package dev.bitspike.internal.model.neuron;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Word;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.rule.Latency;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.rule.RuleLine;
import dev.bitspike.internal.rule.RuleTypes;
import dev.bitspike.internal.rule.StepParser;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.support.Threefry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes the step of docs/arithmetic.md as a rule for any settings, and with it the step of docs/extension.md. */
public final class LoihiRule {
    /** The indices of the states, which the float step has too. The channels follow from {@link #CHANNELS} on. */
    public static final int U = 0;

    public static final int V = 1;
    public static final int REF = 2;
    public static final int CHANNELS = 3;

    /** The register {@code reset} has this name in the rule, because a trace has a column {@code reset} of its own. */
    public static final String RESET_MODE = "reset_mode";

    public static final String DRAW = "draw";

    private static final String WORD = RuleTypes.text(Extension.WORD);

    private final Arithmetic arithmetic;
    private final int channels;
    private final StringBuilder text = new StringBuilder();
    private final List<Port> ports = new ArrayList<>();
    private final String head;

    private LoihiRule(Arithmetic arithmetic, int channels) {
        this.arithmetic = arithmetic;
        this.channels = channels;
        if (channels > 0 && !arithmetic.signed()) {
            throw new BadInput("the extension needs signed state. Set arithmetic.signed to true.");
        }
        declarations();
        head = text + "step: |\n";
        text.setLength(0);
        step();
    }

    /** With no channels, the plain neuron; otherwise the extension. */
    public static Netlist of(Arithmetic arithmetic, int channels) {
        LoihiRule rule = new LoihiRule(arithmetic, channels);
        String name = channels == 0 ? "rule:loihi" : "rule:extension";
        long firstLine = rule.head.lines().count() + 1;
        StepParser.Locator locator = new StepParser.Locator() {
            @Override
            public String line(int line) {
                return name + ":" + (firstLine + line);
            }

            @Override
            public String column(int line, int column) {
                return line(line) + ":" + (column + 1);
            }
        };
        List<RuleLine> lines = new StepParser(rule.ports, Set.of(), rule.text.toString()).parse(name, locator);
        return new Netlist(new Rule(name, rule.description(), rule.ports, Map.of(), lines, Latency.NONE));
    }

    /** The rule that these registers follow. An extension with no channel gets one that does nothing. */
    public static Netlist of(RegisterBank bank, Arithmetic arithmetic) {
        return of(
                arithmetic,
                bank.extension().isEmpty()
                        ? 0
                        : Math.max(1, bank.extension().channels().size()));
    }

    public static String text(Arithmetic arithmetic, int channels) {
        LoihiRule rule = new LoihiRule(arithmetic, channels);
        return rule.head + rule.text;
    }

    /** As what the core counts a fit's overflow. Those of the exponential are part of its computation, and do not count. */
    static Optional<Fit> countedAs(Netlist netlist, Term fit) {
        return switch (netlist.rule().lines().get(fit.line()).name()) {
            case "power", "fraction" -> Optional.empty();
            case "u'" -> Optional.of(Fit.U);
            case "drive" -> Optional.of(Fit.DRIVE);
            case "v_fit" -> Optional.of(Fit.V);
            default -> Optional.of(Fit.EXTENSION);
        };
    }

    /** A population's registers by their names in the rule. Those of a channel that it lacks are left out, and are 0. */
    static Map<String, IntParameter> registers(RegisterBank bank, Arithmetic arithmetic) {
        Map<String, IntParameter> byName = new HashMap<>();
        for (Register register : Register.values()) {
            byName.put(name(register), bank.get(register, arithmetic));
        }
        Extension extension = bank.extension();
        if (!extension.isEmpty()) {
            byName.putAll(Map.of(
                    "exp_v", extension.expV(), "exp_slope", extension.expSlope(), "noise_gain", extension.noiseGain()));
        }
        for (int k = 0; k < extension.channels().size(); k++) {
            Extension.Channel channel = extension.channels().get(k);
            String prefix = "c" + k + "_";
            Map.of(
                            "kind",
                            IntParameter.of(channel.kind().ordinal()),
                            "decay",
                            channel.decay(),
                            "jump",
                            channel.jump(),
                            "e_rev",
                            channel.eRev(),
                            "coupling",
                            channel.coupling(),
                            "fraction_bits",
                            channel.fractionBits(),
                            "input_shift",
                            channel.inputShift())
                    .forEach((part, values) -> byName.put(prefix + part, values));
        }
        return byName;
    }

    static List<NeuronInput> inputs(RegisterBank bank, Arithmetic arithmetic) {
        List<NeuronInput> inputs = new ArrayList<>();
        for (int port = 0; port <= bank.extension().channels().size(); port++) {
            inputs.add(new NeuronInput.WeightSum(
                    port == 0 ? "acc" : "c" + (port - 1) + "_input",
                    port,
                    arithmetic.shift(),
                    Optional.of(new NeuronInput.SumFit(arithmetic.accWord(), port == 0 ? Fit.ACC : Fit.EXTENSION))));
        }
        if (!bank.extension().isEmpty()) {
            inputs.add(new NeuronInput.NoiseDraw(DRAW, bank.extension().noiseGain()));
        }
        return List.copyOf(inputs);
    }

    static List<IntegerNeurons.StateVariable> states(RegisterBank bank, Arithmetic arithmetic) {
        List<Extension.Channel> channels = bank.extension().channels();
        return Stream.concat(
                        Stream.of(
                                new IntegerNeurons.StateVariable(
                                        "u", "u", arithmetic.uWord().values(), IntParameter.ZERO),
                                new IntegerNeurons.StateVariable(
                                        "v", "v", arithmetic.vWord().values(), bank.vInit()),
                                new IntegerNeurons.StateVariable(
                                        "ref",
                                        "refractory",
                                        Range.ofBits(arithmetic.refractoryBits(), false),
                                        IntParameter.ZERO)),
                        IntStream.range(0, channels.size())
                                .mapToObj(k -> new IntegerNeurons.StateVariable(
                                        "c" + k + "_state",
                                        "c" + k + "_" + channels.get(k).name(),
                                        Extension.WORD,
                                        IntParameter.ZERO)))
                .toList();
    }

    static List<String> stateNames(int channels) {
        return Stream.concat(
                        Stream.of("u", "v", "ref"), IntStream.range(0, channels).mapToObj(k -> "c" + k + "_state"))
                .toList();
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

    private String description() {
        return (channels == 0
                        ? "The Loihi-style neuron"
                        : "The extension with " + Decimals.counted(channels, "channel"))
                + ", in the arithmetic " + arithmetic.describe() + ".";
    }

    private void declarations() {
        Range acc = accumulator(arithmetic);
        OptionalLong none = OptionalLong.empty();
        text.append("format: " + Rule.FORMAT + "\ndescription: '" + description() + "'\ninputs:\n");
        declare(
                new Port("acc", Port.Role.INPUT, acc, none),
                "the sum of the arriving weights, after its shift and its fit");
        if (channels > 0) {
            declare(
                    new Port(DRAW, Port.Role.INPUT, new Range(-Threefry.NOISE_MEAN, Threefry.NOISE_MEAN), none),
                    "the noise generator's draw");
        }
        for (int k = 0; k < channels; k++) {
            declare(new Port("c" + k + "_input", Port.Role.INPUT, acc, none), "");
        }
        text.append("registers:\n");
        for (Register register : Register.values()) {
            declare(
                    new Port(
                            name(register),
                            Port.Role.REGISTER,
                            register.range(arithmetic),
                            register.defaultValue(arithmetic)),
                    register == Register.RESET ? "0 value, 1 subtract, 2 none" : "");
        }
        if (channels > 0) {
            register("exp_v", Extension.WORD, "");
            register("exp_slope", Extension.GAIN, "");
            register("noise_gain", Extension.GAIN, "");
        }
        for (int k = 0; k < channels; k++) {
            String channel = "c" + k + "_";
            register(channel + "kind", new Range(0, 3), "0 current, 1 conductance, 2 threshold, 3 jump");
            register(channel + "decay", Extension.DECAY, "");
            Stream.of("jump", "e_rev", "coupling").forEach(part -> register(channel + part, Extension.WORD, ""));
            register(channel + "fraction_bits", Extension.FRACTION_BITS, "");
            register(channel + "input_shift", Extension.INPUT_SHIFT, "");
        }
        text.append("state:\n");
        state("u", arithmetic.uWord().values());
        state("v", arithmetic.vWord().values());
        state("ref", Range.ofBits(arithmetic.refractoryBits(), false));
        for (int k = 0; k < channels; k++) {
            state("c" + k + "_state", Extension.WORD);
        }
    }

    private void register(String name, Range type, String comment) {
        declare(new Port(name, Port.Role.REGISTER, type, OptionalLong.of(0)), comment);
    }

    private void state(String name, Range type) {
        declare(new Port(name, Port.Role.STATE, type, OptionalLong.empty()), "");
    }

    private void declare(Port port, String comment) {
        ports.add(port);
        lines(port.name() + ": " + RuleTypes.text(port.type())
                + (port.initial().isPresent() ? " = " + port.start() : "")
                + (comment.isEmpty() ? "" : "  # " + comment));
    }

    private void step() {
        boolean extended = channels > 0;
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
