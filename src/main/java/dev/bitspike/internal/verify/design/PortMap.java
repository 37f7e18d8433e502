package dev.bitspike.internal.verify.design;

import dev.bitspike.internal.evidence.EvidenceBuilder;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.hdl.emit.HdlNames;
import dev.bitspike.internal.hdl.emit.SampledAdapter;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.rule.RuleTypes;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.sequence.SequenceRequest;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How a rule's names, the clock and the reset are wired to a design's ports. Making one checks that every input bit is driven once. */
public final class PortMap {
    /** What drives some bits of an input. */
    public sealed interface Driver {}

    public record ByColumn(VectorColumn column) implements Driver {}

    public record ByTie(long value) implements Driver {}

    public record ByClock() implements Driver {}

    public record ByReset(boolean activeHigh) implements Driver {}

    public record DrivenSlice(PortSlice slice, Driver driver) {}

    /** The column has the port's own width, so that no bit of it goes unread. */
    public record ReadSlice(PortSlice slice, Netlist.Output output, VectorColumn column) {}

    private final String top;
    private final List<DesignPort> ports;
    private final Netlist netlist;
    private final HdlNames names;
    private final Map<String, String> given;
    private final List<DrivenSlice> driven = new ArrayList<>();
    private final List<ReadSlice> read = new ArrayList<>();
    private final List<String> limits = new ArrayList<>();
    private final boolean hasStatePorts;
    private final PortChoices choices;

    public PortMap(String top, List<DesignPort> ports, Domain domain, PortChoices choices) {
        this.top = top;
        this.ports = ports;
        this.choices = choices;
        netlist = domain.netlist();
        names = new HdlNames(netlist);
        given = choices.byName(Stream.concat(names.columns().stream().map(VectorColumn::name), Stream.of(Rule.SPIKE))
                .distinct()
                .toList());
        List<Assignment> ties = choices.ties().stream()
                .map(text -> PortChoices.pair("--tie", text, "PORT=VALUE"))
                .toList();
        hasStatePorts = netlist.states().stream()
                .anyMatch(state -> given.containsKey(state.name() + "_next")
                        || slice(state.name(), DesignPort.Direction.IN, ties).isPresent());
        for (int slot = 0; slot < netlist.ports(); slot++) {
            if (hasStatePorts || netlist.port(slot).role() != Port.Role.STATE) {
                drive(slot, domain, ties);
            }
        }
        List<String> free = ports.stream()
                .filter(port -> port.direction() == DesignPort.Direction.IN
                        && port.bits() == 1
                        && driven.stream().noneMatch(each -> each.slice().port().equals(port))
                        && !isTied(port, ties))
                .map(DesignPort::name)
                .toList();
        choices.clockAmong(free).ifPresent(clock -> driveBit("--clock", clock, new ByClock()));
        choices.resetAmong(free)
                .ifPresent(reset -> driveBit(
                        "--reset-port", reset.path(), new ByReset(reset.value().equals("1"))));
        if (!hasStatePorts && !has(ByClock.class) && !netlist.states().isEmpty()) {
            throw new BadInput(Names.printable(top)
                    + " has no port that looks like a clock. Name it with --clock PORT; its ports are " + portNames()
                    + ".");
        }
        ties.stream()
                .sorted(Comparator.comparing(tie -> !tie.path().matches(".*[\\])]")))
                .forEach(this::tie);
        SequenceRequest.outputs(netlist, choices.observed())
                .forEach(output -> observe(output, !choices.observed().isEmpty()));
        ports.forEach(this::requireDriven);
        choices.requireBeforeEdgeAmong(
                read.stream().map(wire -> wire.output().name()).toList());
        if (hasStatePorts && read.stream().map(this::latency).distinct().count() > 1) {
            throw new BadInput(netlist.rule().name()
                    + ": a design with its state on ports needs one latency for all outputs. Write latency: N.");
        }
        if (choices.observed().isEmpty()) {
            netlist.states().forEach(this::lookForUnwired);
        }
    }

    /** Looks for a spare output that is wide enough for the state, since a state that seems hidden may only have a port of another name. */
    private void lookForUnwired(Netlist.Output state) {
        List<String> spare = ports.stream()
                .filter(port -> port.direction() != DesignPort.Direction.IN
                        && drivers(port).isEmpty())
                .filter(port -> port.encoding() == DesignPort.PortEncoding.UNSUPPORTED
                        || port.bits()
                                        - read.stream()
                                                .filter(wire ->
                                                        wire.slice().port().equals(port))
                                                .mapToInt(wire -> wire.slice().bits())
                                                .sum()
                                >= state.type().bits())
                .map(port -> Names.printable(port.name()))
                .toList();
        if (!spare.isEmpty() && read.stream().noneMatch(wire -> wire.output().equals(state))) {
            limits.add(state.name() + " was not compared, and the unwired output " + String.join(" or ", spare)
                    + " could be it: add --port " + state.name() + "=" + (spare.size() == 1 ? spare.get(0) : "PORT")
                    + ", or name what the design shows with --observe");
        }
    }

    private String portNames() {
        return Names.printable(ports.stream().map(DesignPort::name).collect(Collectors.joining(", ")));
    }

    private Optional<DesignPort> port(String name) {
        return ports.stream()
                .filter(port -> port.name().equals(name))
                .findFirst()
                .or(() -> ports.stream()
                        .filter(port -> port.name().equalsIgnoreCase(name))
                        .findFirst());
    }

    private PortSlice parse(String option, String text) {
        try {
            return PortSlice.parse(
                    text,
                    name -> port(name)
                            .orElseThrow(() -> Names.unknown(
                                    "port of " + Names.printable(top),
                                    name,
                                    ports.stream().map(DesignPort::name).toList())));
        } catch (BadInput refused) {
            throw refused.at(option);
        }
    }

    private boolean isTied(DesignPort port, List<Assignment> ties) {
        return ties.stream().anyMatch(tie -> parse("--tie", tie.path()).port().equals(port));
    }

    /** The port that the user gave, or else one of the same name, with or without the usual suffix. */
    private Optional<PortSlice> slice(String name, DesignPort.Direction direction, List<Assignment> ties) {
        String text = given.get(name);
        if (text != null) {
            return Optional.of(parse("--port " + name, text))
                    .filter(slice -> slice.port().direction() == direction
                            || (slice.port().direction() == DesignPort.Direction.INOUT
                                    && !netlist.has(name + Rule.PRIME)));
        }
        String stem = name.replaceFirst("_next$", "");
        return (direction == DesignPort.Direction.IN
                        ? Stream.of(name, name + "_i", name + "_in")
                        : Stream.of(name, stem + "_o", stem + "_out"))
                .flatMap(candidate -> port(candidate).stream())
                .filter(port -> port.direction() == direction
                        && !isTied(port, ties)
                        && given.values().stream()
                                .noneMatch(
                                        other -> parse("--port", other).port().equals(port)))
                .findFirst()
                .map(PortSlice::of);
    }

    private void drive(int slot, Domain domain, List<Assignment> ties) {
        Port port = netlist.port(slot);
        Optional<PortSlice> slice = slice(port.name(), DesignPort.Direction.IN, ties);
        if (slice.isEmpty()
                && (given.containsKey(port.name()) || !domain.range(slot).isSingle())) {
            throw new BadInput("the rule's " + port.name() + " has no input port in " + Names.printable(top)
                    + ". Name one with --port " + port.name() + "=PORT"
                    + (port.role() == Port.Role.REGISTER
                            ? ", or give its built-in value with --fix " + port.name() + "=VALUE"
                            : "")
                    + "; the ports are " + portNames() + ".");
        }
        slice.ifPresent(found -> {
            Range used = domain.range(slot).hull(Range.of(port.type().isSigned() ? -1 : 0));
            found.requireRoomFor(port.name(), port.type().bits() <= found.bits() ? port.type() : used);
            if (found.bits()
                    > port.type().bits()
                            + Bits.flag(
                                    found.isSigned(port.type()) && !port.type().isSigned())) {
                limits.add(
                        found.text() + " has " + found.bits() + " bits, and gets only " + RuleTypes.text(port.type()));
            }
            add(new DrivenSlice(found, new ByColumn(names.input(slot))));
        });
    }

    private void driveBit(String option, String text, Driver driver) {
        PortSlice slice = parse(option, text);
        if (slice.bits() != 1) {
            throw new BadInput(option + ": " + slice.text() + " has " + slice.bits() + " bits. Name one of them.");
        }
        add(new DrivenSlice(slice, driver));
    }

    private void add(DrivenSlice wire) {
        PortSlice slice = wire.slice();
        if (slice.port().direction() == DesignPort.Direction.OUT) {
            throw new BadInput(slice.text() + " is an output of " + Names.printable(top)
                    + ", and cannot be driven. Name an input.");
        }
        if (drivenBits(slice.port())
                        .get(slice.low(), slice.low() + slice.bits())
                        .cardinality()
                > 0) {
            throw new BadInput(slice.text()
                    + " is driven twice. Give each bit to one of --port, --tie, --clock and --reset-port.");
        }
        driven.add(wire);
    }

    private BitSet drivenBits(DesignPort port) {
        BitSet bits = new BitSet();
        drivers(port)
                .forEach(wire -> bits.set(
                        wire.slice().low(), wire.slice().low() + wire.slice().bits()));
        return bits;
    }

    /** Applies one {@code --tie}. A tie of a whole port drives only the bits that no slice of it drives. */
    private void tie(Assignment tie) {
        PortSlice slice = parse("--tie", tie.path());
        long value;
        try {
            value = RuleTypes.integer(tie.value());
        } catch (BadInput refused) {
            throw refused.at("--tie " + slice.text());
        }
        Range fitting = slice.bits() >= Long.SIZE ? Range.ALL : Range.ofBits(slice.bits(), value < 0);
        if (!fitting.contains(value) || !slice.port().values().contains(value)) {
            throw new BadInput("--tie " + slice.text() + ": " + value + " does not fit its "
                    + Decimals.counted(slice.bits(), "bit") + " or its range. Give a value that does.");
        }
        BitSet taken = drivenBits(slice.port());
        if (!slice.isWhole() || taken.isEmpty() || taken.cardinality() == slice.bits()) {
            add(new DrivenSlice(slice, new ByTie(value)));
            return;
        }
        for (int low = taken.nextClearBit(0); low < slice.bits(); ) {
            int end = taken.nextSetBit(low) < 0 ? slice.bits() : taken.nextSetBit(low);
            add(new DrivenSlice(
                    new PortSlice(slice.port(), low, end - low, false),
                    new ByTie(value >> Math.min(low, Long.SIZE - 1))));
            low = taken.nextClearBit(end);
        }
    }

    /** A state with no port is hidden, unless it was asked for. */
    private void observe(Netlist.Output output, boolean asked) {
        String suffix = hasStatePorts && output.isState() ? "_next" : "";
        String name = output.name() + suffix;
        Optional<PortSlice> slice = slice(name, DesignPort.Direction.OUT, List.of());
        if (slice.isEmpty() && (asked || hasStatePorts || !output.isState() || given.containsKey(name))) {
            throw new BadInput("the rule's " + name + " has no output port in " + Names.printable(top)
                    + ". Name one with --port " + name
                    + "=PORT, or say what the design shows with --observe; the ports are " + portNames() + ".");
        }
        slice.ifPresent(found -> {
            found.requireRoomFor(name, output.type());
            VectorColumn own = names.output(output, suffix);
            read.add(new ReadSlice(
                    found,
                    output,
                    new VectorColumn(own.name(), own.port(), found.bits(), found.isSigned(output.type()), own.slot())));
        });
    }

    private void requireDriven(DesignPort port) {
        int open = drivenBits(port).nextClearBit(0);
        boolean used = !drivers(port).isEmpty()
                || read.stream().anyMatch(wire -> wire.slice().port().equals(port));
        if (port.encoding() == DesignPort.PortEncoding.UNSUPPORTED
                && (used || port.direction() == DesignPort.Direction.IN)) {
            throw new BadInput("the port " + Names.printable(port.name()) + " is of a type that cannot be wired: "
                    + Names.printable(port.vhdlType())
                    + ". Wrap the design in one with ports of bits, vectors or integers.");
        }
        if (open < port.bits()
                && (port.direction() == DesignPort.Direction.IN
                        || !drivers(port).isEmpty())) {
            throw new BadInput("nothing drives "
                    + (drivers(port).isEmpty()
                            ? "the input " + Names.printable(port.name())
                            : new PortSlice(port, open, 1, false).text())
                    + " of " + Names.printable(top) + ". Give it a value with --tie " + Names.printable(port.name())
                    + "=VALUE, or one of the rule's names with --port NAME=" + Names.printable(port.name()) + ".");
        }
    }

    public String top() {
        return top;
    }

    public List<DesignPort> ports() {
        return ports;
    }

    /** The most significant first. */
    public List<DrivenSlice> drivers(DesignPort port) {
        return driven.stream()
                .filter(wire -> wire.slice().port().equals(port))
                .sorted(Comparator.comparingInt(wire -> -wire.slice().low()))
                .toList();
    }

    public List<ReadSlice> read() {
        return read;
    }

    public boolean has(Class<? extends Driver> kind) {
        return driven.stream().anyMatch(wire -> kind.isInstance(wire.driver()));
    }

    /** Whether the design takes its state on ports, and so gets unit vectors. */
    public boolean hasStatePorts() {
        return hasStatePorts;
    }

    public PortChoices choices() {
        return choices;
    }

    /** A design with no reset must not be clocked before its first step. */
    public boolean waitsForFirstStep() {
        return !has(ByReset.class) && !hasStatePorts;
    }

    /** The longest latency among the compared outputs. */
    public int latency() {
        return read.stream().mapToInt(this::latency).max().orElse(0);
    }

    private int latency(ReadSlice wire) {
        return netlist.rule().latency().of(wire.output().name());
    }

    public SampledAdapter.ReadTime readTime(ReadSlice wire) {
        return !has(ByClock.class)
                        || choices.beforeEdge().contains(wire.output().name())
                ? SampledAdapter.ReadTime.BEFORE_EDGE
                : SampledAdapter.ReadTime.BEFORE_NEXT_EDGE;
    }

    /** Adds what the wiring takes for granted, and the ways in which the ports allow more than is tested. */
    public void describe(EvidenceBuilder evidence) {
        limits.forEach(evidence::doubt);
        if (has(ByReset.class) && !hasStatePorts) {
            evidence.leftOut("the outputs from a reset until they answer its first step");
        }
        if (has(ByTie.class)) {
            evidence.assumes("the tied inputs never change");
        }
        if (has(ByClock.class) && !choices.beforeEdge().isEmpty()) {
            evidence.assumes(
                    "what reads " + String.join(", ", choices.beforeEdge()) + " takes it at the step's own edge");
        }
    }

    public List<DrivenSlice> driven() {
        return driven;
    }

    /** Such as "clock clk, reset rst_n=0, input=current, ena tied to 1". */
    public String describe() {
        return Stream.concat(
                        driven.stream().map(PortMap::describe),
                        read.stream()
                                .map(wire -> wire.column().name() + "="
                                        + wire.slice().text()))
                .collect(Collectors.joining(", "));
    }

    private static String describe(DrivenSlice wire) {
        String port = wire.slice().text();
        if (wire.driver() instanceof ByColumn by) {
            return by.column().name() + "=" + port;
        }
        if (wire.driver() instanceof ByReset reset) {
            return "reset " + port + "=" + Bits.flag(reset.activeHigh());
        }
        return wire.driver() instanceof ByTie tie
                ? port + " tied to "
                        + (tie.value() < 0
                                ? tie.value()
                                : Bits.low(tie.value(), wire.slice().bits()))
                : "clock " + port;
    }
}
