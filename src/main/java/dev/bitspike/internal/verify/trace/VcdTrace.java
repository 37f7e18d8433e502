package dev.bitspike.internal.verify.trace;

import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.RuleTypes;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.check.Readings;
import dev.bitspike.internal.verify.design.PortChoices;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A trace from a waveform. A step is a rising edge of the clock. Its inputs are read just before that edge, and its outputs
 * just before the next, as a flip-flop would take them.
 */
public final class VcdTrace implements TraceSource {
    /** A reset of up to so many edges is no sign of a wrong level, however short the dump. */
    private static final int USUAL_RESET = 32;

    private record Level(VcdSignal signal, long active) {
        String text() {
            return signal.text() + "=" + active;
        }
    }

    private record ShownSignal(Netlist.Output output, VcdSignal signal, boolean beforeEdge) {}

    private final Path path;
    private final Netlist netlist;
    private final VcdIndex index;
    private final VcdSignal clock;
    private final Optional<Level> reset;
    private final Optional<Level> valid;
    /** Empty for a register that takes its default. */
    private final List<Optional<VcdSignal>> ports = new ArrayList<>();

    private final List<ShownSignal> outputs = new ArrayList<>();

    /** With {@code valid}, as {@code SIGNAL=LEVEL}, only the edges at which that holds are steps. {@code scope} is the device's, or empty. */
    public VcdTrace(Path path, Netlist netlist, PortChoices choices, String valid, String scope) {
        this.path = path;
        this.netlist = netlist;
        List<Port> driven = netlist.rule()
                .ports()
                .subList(0, netlist.ports() - netlist.states().size());
        List<String> names = Stream.concat(
                        driven.stream().map(Port::name),
                        netlist.outputs().stream().map(Netlist.Output::name))
                .toList();
        Map<String, String> given = choices.byName(names);
        index = new VcdIndex(
                path,
                scope,
                Stream.of(
                                names.stream()
                                        .flatMap(name -> Stream.of("", "_i", "_in", "_o", "_out")
                                                .map(suffix -> name + suffix)),
                                given.values().stream(),
                                Stream.of(choices.clock(), choices.reset(), valid)
                                        .map(text -> text.replaceFirst("=.*", "")))
                        .flatMap(part -> part));
        clock = bit(
                "--clock",
                choices.clockAmong(index.controls())
                        .orElseThrow(() ->
                                new BadInput(path + ": no signal looks like a clock. Name it with --clock SIGNAL.")));
        reset = choices.resetAmong(index.controls()).map(level -> level("--reset-port", level));
        this.valid = Optional.of(valid)
                .filter(text -> !text.isEmpty())
                .map(text -> level("--valid", PortChoices.level("--valid", text)));
        for (Port port : driven) {
            Optional<VcdSignal> signal = signalOf(port.name(), List.of("", "_i", "_in"), port.type(), given);
            if (signal.isEmpty() && !CsvTrace.hasDefault(port)) {
                throw new BadInput(path + ": no signal gives the rule's " + port.name() + ". Name one with --port "
                        + port.name() + "=SIGNAL.");
            }
            ports.add(signal);
        }
        netlist.outputs().stream()
                .sorted(Comparator.comparingInt(Netlist.Output::slot))
                .forEach(output -> signalOf(output.name(), List.of("", "_o", "_out"), output.type(), given)
                        .ifPresent(signal -> outputs.add(new ShownSignal(
                                output, signal, choices.beforeEdge().contains(output.name())))));
        if (outputs.isEmpty()) {
            throw new BadInput(
                    path
                            + ": there is nothing to check, since no signal gives a state or the spike. Name one, as with --port spike=SIGNAL.");
        }
        choices.requireBeforeEdgeAmong(
                shown().stream().map(Netlist.Output::name).toList());
    }

    public static boolean isVcd(Path file) {
        return file.toString().matches("(?is).*\\.vcd(\\.gz)?");
    }

    private VcdSignal bit(String option, String text) {
        VcdSignal signal = index.named(option, text);
        signal.copies().stream()
                .map(VcdSignal.Copy::slice)
                .filter(slice -> slice.bits() > 1)
                .findFirst()
                .ifPresent(slice -> {
                    throw new BadInput(path + ": " + option + ": " + slice.text() + " has " + slice.bits()
                            + " bits. Name one of them.");
                });
        return signal;
    }

    private Level level(String option, Assignment given) {
        return new Level(bit(option, given.path()), Long.parseLong(given.value()));
    }

    private Optional<VcdSignal> signalOf(String name, List<String> suffixes, Range type, Map<String, String> given) {
        Optional<VcdSignal> found = Optional.ofNullable(given.get(name))
                .map(text -> index.named("--port " + name, text))
                .or(() -> index.any(suffixes.stream()
                        .map(suffix -> name + suffix)
                        .filter(each -> each.equals(name) || !netlist.has(each))
                        .toList()));
        found.ifPresent(signal -> signal.copies().forEach(copy -> copy.slice().requireRoomFor(name, type)));
        return found;
    }

    @Override
    public String name() {
        return path.toString();
    }

    @Override
    public List<Netlist.Output> shown() {
        return outputs.stream().map(ShownSignal::output).toList();
    }

    @Override
    public boolean standsAlone() {
        return false;
    }

    @Override
    public Remarks read(Predicate<TraceRow> sink) {
        EdgeSampler sampler = sample(sink, reset.isEmpty());
        // No row is handed over before the first reset. If the dump turns out to have none, it is read again, with the
        // neuron starting at once.
        if (sampler.resets == 0 && reset.isPresent()) {
            sampler = sample(sink, true);
        }
        List<String> assumptions = new ArrayList<>();
        IntStream.range(0, ports.size())
                .filter(slot -> ports.get(slot).isEmpty())
                .forEach(slot -> assumptions.add(CsvTrace.takesDefault(netlist.port(slot))));
        if (sampler.resets == 0) {
            assumptions.add("the neuron starts with the dump, since "
                    + reset.map(level -> level.text() + " never holds at an edge")
                            .orElse("it has no reset"));
        }
        List<String> doubts = new ArrayList<>();
        if (sampler.resets + sampler.passedOver > Math.max(sampler.step - sampler.resets, USUAL_RESET)) {
            doubts.add("most edges are in a reset by " + reset.orElseThrow().text() + ", or before it");
        }
        if (sampler.clockLostAt > 0) {
            doubts.add(
                    clock.text() + " is X or Z after step " + (sampler.clockLostAt - 1) + ", so steps may be missing");
        }
        return new Remarks(
                List.of("Steps are the rising edges of " + clock.text()
                        + valid.map(level -> " with " + level.text()).orElse("")
                        + (sampler.resets == 0
                                ? ""
                                : ", from the first reset by "
                                        + reset.orElseThrow().text())
                        + (sampler.passedOver == 0
                                ? ""
                                : ", which leaves out " + Decimals.counted(sampler.passedOver, "edge"))
                        + ". The outputs are "
                        + outputs.stream()
                                .map(each -> each.signal.text() + (each.beforeEdge ? " before the edge" : ""))
                                .collect(Collectors.joining(", "))
                        + "."),
                assumptions,
                doubts,
                sampler.races
                        ? List.of(
                                "Inputs change at the very time of an edge, and are read as they were before it. If the bench drives them with =, the device may have taken the new values: use <=.")
                        : List.of());
    }

    private EdgeSampler sample(Predicate<TraceRow> sink, boolean started) {
        index.wires().values().forEach(wire -> {
            wire.digits = "x";
            wire.next = null;
        });
        try (VcdReader reader = new VcdReader(path, variable -> {})) {
            EdgeSampler sampler = new EdgeSampler(reader, sink, started);
            sampler.run();
            return sampler;
        }
    }

    private final class EdgeSampler {
        private final VcdReader reader;
        private final Predicate<TraceRow> sink;
        private final List<VcdSignal.Wire> written = new ArrayList<>();
        /** The step whose outputs are still to be read. */
        private @Nullable TraceRow open;
        /** Whether no moment has passed since the edge of the open step. */
        private boolean atEdge;

        private boolean started;
        private boolean wanted = true;
        /** Whether the reset that is active now has met a rising edge. */
        private boolean resetAtEdge;
        /** Whether the dump was switched off since the last reset. */
        private boolean interrupted;

        private long step;
        private long resets;
        private long passedOver;

        /** The steps so far when the clock first became unknown; 0 if it never did. */
        private long clockLostAt;

        /** Whether an input or the reset changed at the time of an edge. */
        private boolean races;

        EdgeSampler(VcdReader reader, Predicate<TraceRow> sink, boolean started) {
            this.reader = reader;
            this.sink = sink;
            this.started = started;
        }

        void run() {
            VcdReader.Boundary boundary = VcdReader.Boundary.TIME;
            while (boundary != VcdReader.Boundary.END && wanted) {
                boundary = reader.readMoment((code, digits) -> {
                    VcdSignal.Wire wire = index.wires().get(code);
                    if (wire != null) {
                        wire.next = digits;
                        written.add(wire);
                    }
                });
                atEdge = false;
                if (!written.isEmpty()) {
                    passMoment();
                }
                if (boundary != VcdReader.Boundary.TIME) {
                    // The simulation may have stopped before the outputs followed the last edge.
                    answer(true, (shown, value) -> !atEdge || shown.signal.isWritten());
                    interrupted = step > 0;
                }
                for (VcdSignal.Wire wire : written) {
                    wire.digits = wire.next == null ? wire.digits : wire.next;
                    wire.next = null;
                }
                written.clear();
                if (boundary == VcdReader.Boundary.DUMP_OFF) {
                    index.wires().values().forEach(wire -> wire.digits = "x");
                }
            }
        }

        private void passMoment() {
            boolean rises = clock.copies().stream()
                    .anyMatch(
                            copy -> holds(copy.value(Range.FLAG, false), 0) && holds(copy.value(Range.FLAG, true), 1));
            if (clockLostAt == 0
                    && clock.isWritten()
                    && clock.copies().get(0).value(Range.FLAG, true).isEmpty()) {
                clockLostAt = step;
            }
            if (rises) {
                races = races
                        || (started
                                && Stream.concat(
                                                ports.stream().flatMap(Optional::stream),
                                                reset.stream().map(Level::signal))
                                        .anyMatch(VcdSignal::isWritten));
                // The values are not used: reading the clock refuses a dump in which its copies disagree.
                clock.value(Range.FLAG, false, reader);
                clock.value(Range.FLAG, true, reader);
                answer(false, (shown, value) -> true);
                edge();
            }
            if (reset.isPresent() && reset.get().signal.isWritten()) {
                VcdSignal.Copy wire = reset.get().signal.copies().get(0);
                boolean was = holds(wire.value(Range.FLAG, false), reset.get().active);
                boolean now = holds(wire.value(Range.FLAG, true), reset.get().active);
                if (now && !was) {
                    // An asynchronous reset clears the outputs at once, so they are read before it. If it comes with
                    // the edge, it may hide them.
                    answer(
                            atEdge,
                            (shown, value) -> !atEdge
                                    || !holds(
                                            value, shown.output.isState() ? netlist.constant(shown.output.port()) : 0));
                } else if (was && !now && step > 0 && !resetAtEdge) {
                    throw reader.error(
                            "a reset ends here without a rising edge of the clock, and only the design knows if it took effect. Hold it over an edge.");
                }
                resetAtEdge &= now;
            }
        }

        private static boolean holds(OptionalLong value, long level) {
            return value.isPresent() && value.getAsLong() == level;
        }

        /** An unknown level would drop a step or a reset in silence, so it is refused once the trace has begun. */
        private boolean isActive(Level level) {
            OptionalLong value = level.signal.value(Range.FLAG, false, reader);
            if (value.isEmpty() && step > 0) {
                throw reader.error(
                        "in step " + step + ", " + level.signal.text() + " is X or Z at the edge. Drive it.");
            }
            return holds(value, level.active);
        }

        private void edge() {
            if (reset.filter(this::isActive).isPresent()) {
                started = true;
                resetAtEdge = true;
                interrupted = false;
                resets++;
                wanted = wanted && sink.test(TraceRow.ofReset(step++, 0));
            } else if (interrupted) {
                throw reader.error(
                        "the dump was switched off before this edge, so steps are missing. Dump the whole run, or reset the neuron after $dumpon.");
            } else if (!started) {
                passedOver++;
            } else if (valid.map(this::isActive).orElse(true)) {
                TraceRow row = new TraceRow(
                        step,
                        0,
                        false,
                        IntStream.range(0, ports.size()).mapToLong(this::input).toArray(),
                        new Readings(outputs.size()));
                for (int k = 0; k < outputs.size(); k++) {
                    if (outputs.get(k).beforeEdge) {
                        row.readings().set(k, value(outputs.get(k), false));
                    }
                }
                open = row;
                atEdge = true;
                step++;
            }
        }

        private long input(int slot) {
            Port port = netlist.port(slot);
            VcdSignal signal = ports.get(slot).orElse(null);
            if (signal == null) {
                return port.start();
            }
            OptionalLong value = signal.value(port.type(), false, reader);
            if (value.isEmpty() || !port.type().contains(value.getAsLong())) {
                throw reader.error("in step " + step + ", " + signal.text() + " is " + VcdSignal.show(value)
                        + ", which is outside the type " + RuleTypes.text(port.type()) + " of " + port.name()
                        + ". Drive it with such a value, or say which edges are steps with --reset-port or --valid.");
            }
            return value.getAsLong();
        }

        private OptionalLong value(ShownSignal shown, boolean afterMoment) {
            return shown.signal.value(shown.output.type(), afterMoment, reader);
        }

        /** Hands over the open step, with those of its outputs that can be trusted. */
        private void answer(boolean afterMoment, BiPredicate<ShownSignal, OptionalLong> trusted) {
            TraceRow row = open;
            if (row == null) {
                return;
            }
            for (int k = 0; k < outputs.size(); k++) {
                ShownSignal shown = outputs.get(k);
                if (shown.beforeEdge) {
                    continue;
                }
                OptionalLong value = value(shown, afterMoment);
                if (trusted.test(shown, value)) {
                    row.readings().set(k, value);
                } else {
                    row.readings().skip(k);
                }
            }
            open = null;
            wanted = wanted && sink.test(row);
        }
    }
}
