package dev.bitspike.internal.explore;

import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.io.rulefile.RuleWriter;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.rule.RuleLine;
import dev.bitspike.internal.rule.RuleTypes;
import dev.bitspike.internal.rule.WorkedStep;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The page of a rule, with a knob for each input, register and constant. */
final class RulePage implements ExplorePage {
    /** The page opens on the least input of those tried that gives so many spikes. */
    private static final int ENOUGH_SPIKES = 8;

    /** A slider spans so many times its starting value. */
    private static final int REACH = 4;

    /** {@code role} is "input", "register" or "constant". */
    private record RuleKnob(String name, String role, Range type, long start) {
        String key() {
            return "knob-" + name;
        }

        long read(Map<String, String> query) {
            long value =
                    FieldError.guard(key(), () -> RuleTypes.integer(query.getOrDefault(key(), Long.toString(start))));
            if (!type.contains(value)) {
                throw new FieldError(key(), "Use a whole number in " + type + ".");
            }
            return value;
        }

        void describe(Json json) {
            long reach = REACH * Math.max(REACH, Math.min(Math.abs(start), Integer.MAX_VALUE));
            json.put("key", key())
                    .put("label", name)
                    .put("role", role)
                    .put("value", Long.toString(start))
                    .put("step", 1)
                    .put(
                            "unit",
                            type.equals(Range.ofBits(type.bits(), type.isSigned())) && !type.equals(Range.ALL)
                                    ? RuleTypes.text(type)
                                    : "")
                    .put("min", type.clamp(role.equals("constant") && start >= 0 ? 0 : -reach))
                    .put("max", type.clamp(reach));
        }
    }

    private final Netlist netlist;

    /** The knobs of the ports come first, by slot, and then those of the constants. */
    private final List<RuleKnob> knobs = new ArrayList<>();

    /** A register starts at its first neuron's value in {@code given}, at its default, or else a little way into its type. */
    RulePage(Netlist netlist, Map<String, IntParameter> given) {
        this.netlist = netlist;
        List<Port> ports = netlist.rule()
                .ports()
                .subList(0, netlist.ports() - netlist.states().size());
        long[] starts = ports.stream()
                .mapToLong(port -> given.containsKey(port.name())
                        ? given.get(port.name()).get(0)
                        : port.type()
                                .clamp(port.initial()
                                        .orElse(
                                                port.role() == Port.Role.INPUT
                                                        ? Bits.flag(port.type().equals(Range.FLAG))
                                                        : Math.max(
                                                                1, port.type().max() / 16))))
                .toArray();
        if (!netlist.rule().ports(Port.Role.INPUT).isEmpty()) {
            starts[0] = firingInput(starts.clone());
        }
        ports.forEach(port ->
                knobs.add(new RuleKnob(port.name(), Names.key(port.role()), port.type(), starts[knobs.size()])));
        netlist.rule()
                .constants()
                .forEach((name, value) -> knobs.add(new RuleKnob(name, "constant", Range.ALL, value)));
    }

    private long firingInput(long[] values) {
        Range type = netlist.port(0).type();
        return IntStream.range(0, Math.min(type.bits(), Long.SIZE - 1))
                .mapToLong(bits -> type.clamp(1L << bits))
                .filter(input -> {
                    values[0] = input;
                    return RuleRun.of(netlist, values, RuleRun.InputPattern.CONSTANT)
                                    .spikes()
                            >= ENOUGH_SPIKES;
                })
                .findFirst()
                .orElse(type.clamp(1));
    }

    @Override
    public String html() {
        return "rule.html";
    }

    @Override
    public List<String> scripts() {
        return List.of("rule.js");
    }

    @Override
    public Optional<Reply> answer(String path, Map<String, String> query) {
        return Optional.ofNullable(
                switch (path) {
                    case "/controls" ->
                        Reply.json(
                                200,
                                Json.compact(json -> json.put(
                                                "name",
                                                Names.printable(netlist.rule().name()))
                                        .objects("knobs", knobs, (out, knob) -> knob.describe(out))
                                        .strings("drive", Names.keys(RuleRun.InputPattern.class))
                                        .strings("shown", lines())));
                    case "/trace" -> Reply.json(200, trace(run(query), query.getOrDefault("shown", lines().get(0))));
                    case "/step" -> Reply.json(200, step(run(query), query));
                    case "/rule.yaml" -> Reply.yaml(RuleWriter.text(rule(query)));
                    default -> null;
                });
    }

    /** Any line can be plotted. The voltage comes first, or else the first state. */
    private List<String> lines() {
        return Stream.of(
                        Stream.of("v" + Rule.PRIME).filter(netlist::has),
                        netlist.states().stream().map(state -> state.name() + Rule.PRIME),
                        netlist.rule().lines().stream().map(RuleLine::name))
                .flatMap(part -> part)
                .distinct()
                .toList();
    }

    /** The rule, with the knobs' values as its constants and as its registers' defaults. */
    private Rule rule(Map<String, String> query) {
        List<Port> ports = new ArrayList<>(netlist.rule().ports());
        Rule rule = netlist.rule();
        for (int k = 0; k < knobs.size(); k++) {
            RuleKnob knob = knobs.get(k);
            if (knob.role().equals("constant")) {
                rule = rule.withConstant(knob.name(), knob.read(query));
            } else if (ports.get(k).role() == Port.Role.REGISTER) {
                ports.set(k, new Port(knob.name(), Port.Role.REGISTER, knob.type(), OptionalLong.of(knob.read(query))));
            }
        }
        return rule.withPorts(ports);
    }

    private RuleRun run(Map<String, String> query) {
        return RuleRun.of(
                new Netlist(rule(query)),
                knobs.stream()
                        .limit(netlist.ports() - netlist.states().size())
                        .mapToLong(knob -> knob.read(query))
                        .toArray(),
                FieldError.guard(
                        "drive",
                        () -> Names.parse(
                                RuleRun.InputPattern.class, "pattern", query.getOrDefault("drive", "constant"))));
    }

    private String trace(RuleRun run, String line) {
        if (!lines().contains(line)) {
            throw new FieldError("shown", "The rule has no such line.");
        }
        int spike = run.netlist().spike().slot();
        double[] fixed = run.fixed(run.netlist().slot(line));
        double[] real = run.real(run.netlist().slot(line));
        double[] errors = IntStream.range(0, fixed.length)
                .mapToDouble(step -> fixed[step] - real[step])
                .toArray();
        return Json.compact(json -> json.object(
                        "fixed", out -> out.numbers("values", fixed).numbers("spikes", fired(run.fixed(spike))))
                .object("float", out -> out.numbers("values", real).numbers("spikes", fired(run.real(spike))))
                .numbers("error", errors)
                .put(
                        "rms",
                        Math.sqrt(Arrays.stream(errors)
                                .map(error -> error * error)
                                .average()
                                .orElseThrow()))
                .put("overflows", run.overflows())
                .put("stopped", run.stopped())
                .put("text", RuleWriter.text(run.netlist().rule())));
    }

    private static double[] fired(double[] spikes) {
        return IntStream.range(0, spikes.length)
                .filter(step -> spikes[step] != 0)
                .asDoubleStream()
                .toArray();
    }

    private static String step(RuleRun run, Map<String, String> query) {
        int step = ExplorePage.step(query, run.fixed().size());
        return Json.compact(json -> json.put("step", step)
                .strings("lines", WorkedStep.lines(run.netlist(), run.fixed().get(step))));
    }
}
