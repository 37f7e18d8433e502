package dev.bitspike.internal.verify.trace;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.RuleTypes;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.check.DeviceTable;
import dev.bitspike.internal.verify.check.Mismatch;
import dev.bitspike.internal.verify.design.DesignPort;
import dev.bitspike.internal.verify.design.PortChoices;
import dev.bitspike.internal.verify.design.PortSlice;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A trace from a waveform. A step is a rising edge of the clock: its inputs are read just before it, and its outputs just before the clock falls. */
public final class VcdTrace implements TraceSource {
    private record Level(PortSlice signal, long active) {}

    private final Path path;
    private final Netlist netlist;
    private final List<VcdReader.VcdSignal> signals;
    private final PortSlice clock;
    private final Optional<Level> reset;
    private final Optional<Level> valid;
    private final List<PortSlice> ports = new ArrayList<>();
    private final Map<Netlist.Output, PortSlice> outputs = new TreeMap<>(Comparator.comparingInt(Netlist.Output::slot));

    /** With {@code valid}, as {@code SIGNAL=LEVEL}, only the edges at which that holds are steps. */
    public VcdTrace(Path path, Netlist netlist, PortChoices choices, String valid) {
        this.path = path;
        this.netlist = netlist;
        try (VcdReader reader = new VcdReader(path)) {
            signals = reader.signals();
        }
        int outermost = signals.stream().mapToInt(VcdTrace::depth).min().orElse(0);
        List<String> plainNames = signals.stream()
                .filter(signal -> signal.left() == signal.right())
                .filter(signal -> depth(signal) == outermost)
                .map(signal -> signal.path().replaceFirst(".*\\.", ""))
                .toList();
        clock = slice(
                "--clock",
                choices.clockAmong(plainNames)
                        .orElseThrow(() ->
                                new BadInput(path + ": no signal looks like a clock. Name it with --clock SIGNAL.")));
        reset = choices.resetAmong(plainNames).map(given -> level("--reset-port", given));
        this.valid = Optional.of(valid)
                .filter(text -> !text.isEmpty())
                .map(text -> level("--valid", PortChoices.level("--valid", text)));
        List<Port> driven = netlist.rule()
                .ports()
                .subList(0, netlist.ports() - netlist.states().size());
        Map<String, String> given = choices.byName(Stream.concat(
                        driven.stream().map(Port::name),
                        netlist.outputs().stream().map(Netlist.Output::name))
                .toList());
        for (Port port : driven) {
            ports.add(signalOf(port.name(), "_i", port.type(), given)
                    .orElseThrow(() -> new BadInput(path + ": no signal gives the rule's " + port.name()
                            + ". Name one with --port " + port.name() + "=SIGNAL.")));
        }
        netlist.outputs()
                .forEach(output -> signalOf(output.name(), "_o", output.type(), given)
                        .ifPresent(signal -> outputs.put(output, signal)));
        if (outputs.isEmpty()) {
            throw new BadInput(
                    path
                            + ": there is nothing to check, since no signal gives a state or the spike. Name one, as with --port spike=SIGNAL.");
        }
    }

    public static boolean isVcd(Path file) {
        return file.toString().matches("(?is).*\\.vcd(\\.gz)?");
    }

    private static int depth(VcdReader.VcdSignal signal) {
        return signal.path().split("\\.", -1).length;
    }

    private Level level(String option, Assignment given) {
        return new Level(slice(option, given.path()), Long.parseLong(given.value()));
    }

    private Optional<PortSlice> signalOf(String name, String suffix, Range type, Map<String, String> given) {
        Optional<PortSlice> found = Optional.ofNullable(given.get(name))
                .or(() -> Stream.of(name, name + suffix)
                        .filter(candidate -> !matches(candidate).isEmpty())
                        .findFirst())
                .map(text -> slice("--port " + name, text));
        found.ifPresent(signal -> signal.requireRoomFor(name, type));
        return found;
    }

    /** The signals whose path is or ends in the name; of those, the outermost. */
    private List<VcdReader.VcdSignal> matches(String name) {
        List<VcdReader.VcdSignal> all = signals.stream()
                .filter(signal ->
                        ("." + signal.path()).toLowerCase(Locale.ROOT).endsWith("." + name.toLowerCase(Locale.ROOT)))
                .toList();
        return all.stream()
                .filter(signal -> depth(signal)
                        == all.stream().mapToInt(VcdTrace::depth).min().orElse(0))
                .toList();
    }

    private PortSlice slice(String option, String text) {
        try {
            return PortSlice.parse(text, name -> {
                List<VcdReader.VcdSignal> found = matches(name);
                if (found.isEmpty()) {
                    throw Names.unknown(
                            "signal",
                            name,
                            signals.stream()
                                    .map(signal -> name.contains(".")
                                            ? signal.path()
                                            : signal.path().replaceFirst(".*\\.", ""))
                                    .distinct()
                                    .toList());
                }
                if (found.stream().map(VcdReader.VcdSignal::code).distinct().count() > 1) {
                    throw new BadInput(Names.quote(name) + " could be "
                            + Names.quote(found.get(0).path()) + " or "
                            + Names.quote(found.get(1).path()) + ". Give more of its path.");
                }
                return DesignPort.ofVerilog(
                        found.get(0).path(),
                        "input",
                        found.get(0).left(),
                        found.get(0).right(),
                        false);
            });
        } catch (BadInput refused) {
            throw refused.at(path + ": " + option);
        }
    }

    @Override
    public String name() {
        return path.toString();
    }

    @Override
    public List<Netlist.Output> shown() {
        return List.copyOf(outputs.keySet());
    }

    @Override
    public boolean standsAlone() {
        return false;
    }

    @Override
    public List<String> read(Predicate<TraceRow> sink) {
        try (VcdReader reader = new VcdReader(path)) {
            new EdgeSampler(reader, sink).run();
        }
        return List.of("Steps are the rising edges of " + clock.text()
                + valid.map(level -> " with " + level.signal().text() + "=" + level.active())
                        .orElse("")
                + reset.map(level ->
                                ", from the first reset by " + level.signal().text() + "=" + level.active())
                        .orElse("")
                + ".");
    }

    private final class EdgeSampler {
        private final VcdReader reader;
        private final Predicate<TraceRow> sink;
        private final Map<String, String> codes = new HashMap<>();

        /** The digits of each signal that is read, by its code: before this instant, and the changes in it. */
        private final Map<String, String> before = new HashMap<>();

        private final Map<String, String> changes = new HashMap<>();

        /** The inputs of the step whose outputs are still to be read. */
        private long @Nullable [] applied;

        private boolean started = reset.isEmpty();
        private boolean wanted = true;

        /** Whether the reset that is active now has met a rising edge. */
        private boolean resetAtEdge;

        private long step;

        EdgeSampler(VcdReader reader, Predicate<TraceRow> sink) {
            this.reader = reader;
            this.sink = sink;
            signals.forEach(signal -> codes.put(signal.path(), signal.code()));
            Stream.of(
                            Stream.of(clock),
                            reset.stream().map(Level::signal),
                            valid.stream().map(Level::signal),
                            ports.stream(),
                            outputs.values().stream())
                    .flatMap(part -> part)
                    .forEach(signal -> before.put(code(signal), "x"));
        }

        private String code(PortSlice signal) {
            return requireNonNull(codes.get(signal.port().name()));
        }

        void run() {
            for (boolean more = true; more && wanted; ) {
                more = reader.readInstant((code, digits) -> {
                    if (before.containsKey(code)) {
                        changes.put(code, digits);
                    }
                });
                double was = value(clock, Range.FLAG, before);
                double now = changes.containsKey(code(clock)) ? value(clock, Range.FLAG, changes) : was;
                if (was == 1 && now != 1) {
                    answer();
                }
                if (was == 0 && now == 1) {
                    edge();
                } else if (started
                        && !resetAtEdge
                        && reset.filter(level -> isActive(level)
                                        && changes.containsKey(code(level.signal()))
                                        && value(level.signal(), Range.FLAG, changes) != (double) level.active())
                                .isPresent()) {
                    throw reader.error(
                            "a reset ends here without a rising edge of the clock, and only the design knows if it took effect. Hold it over an edge.");
                }
                resetAtEdge &= reset.filter(this::isActive).isPresent();
                before.putAll(changes);
                changes.clear();
            }
            if (wanted) {
                answer();
            }
        }

        private boolean isActive(Level level) {
            return value(level.signal(), Range.FLAG, before) == (double) level.active();
        }

        private void edge() {
            if (reset.filter(this::isActive).isPresent()) {
                started = true;
                resetAtEdge = true;
                wanted = sink.test(new TraceRow(step++, 0, true, new long[0], new double[0]));
            } else if (started && valid.map(this::isActive).orElse(true)) {
                applied =
                        IntStream.range(0, ports.size()).mapToLong(this::input).toArray();
            }
        }

        private long input(int slot) {
            Port port = netlist.port(slot);
            double value = value(ports.get(slot), port.type(), before);
            if (Double.isNaN(value) || !port.type().contains((long) value)) {
                throw reader.error("in step " + step + ", " + ports.get(slot).text() + " is " + Mismatch.show(value)
                        + ", which is outside the type " + RuleTypes.text(port.type()) + " of " + port.name()
                        + ". Drive it with such a value, or say which edges are steps with --reset-port or --valid.");
            }
            return (long) value;
        }

        private void answer() {
            if (applied != null) {
                wanted = sink.test(new TraceRow(
                        step++,
                        0,
                        false,
                        applied,
                        outputs.entrySet().stream()
                                .mapToDouble(each ->
                                        value(each.getValue(), each.getKey().type(), before))
                                .toArray()));
                applied = null;
            }
        }

        /** NaN if a bit is unknown. A dump leaves out leading zeros, and repeats of a leading x or z. */
        private double value(PortSlice signal, Range type, Map<String, String> digitsByCode) {
            String digits = requireNonNull(digitsByCode.get(code(signal)));
            long bits = 0;
            for (int place = signal.low() + signal.bits() - 1; place >= signal.low(); place--) {
                char digit = place < digits.length()
                        ? digits.charAt(digits.length() - 1 - place)
                        : digits.isEmpty() || digits.charAt(0) == '1' ? '0' : digits.charAt(0);
                if ("01LHlh".indexOf(digit) < 0) {
                    return Double.NaN;
                }
                bits = bits << 1 | "01LHlh".indexOf(digit) % 2;
            }
            long value = Bits.wrap(bits, signal.bits(), type.isSigned());
            if (!DeviceTable.EXACT.contains(value)) {
                throw reader.error(signal.text() + " is " + value
                        + ", and a device's value must lie within 2^53. Check a narrower part of the run.");
            }
            return (double) value;
        }
    }
}
