package dev.bitspike.internal.rtlcore;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.hdl.BitField;
import dev.bitspike.internal.hdl.HdlParameters;
import dev.bitspike.internal.hdl.Memory;
import dev.bitspike.internal.hdl.MemoryImage;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Schedule;
import dev.bitspike.internal.model.network.Source;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.model.synapse.WeightFormat;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.SumBounds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A register-level model laid out in the reference core: its program, and the size of every memory. */
public final class CoreLayout {
    private final Run run;
    private final Network network;
    private final CoreDesign design;
    private final List<Route> routes;
    private final HdlParameters hdl;
    private final List<Instruction> program = new ArrayList<>();
    private final boolean[] queued;
    private final long[] firstGroup;
    private final int longestDelay;
    private long rows;
    private long synapseWords;
    private long registerWords;
    private int foldGroups;

    public CoreLayout(Run run, CoreDesign design) {
        this.run = run;
        this.design = design;
        network = run.network();
        hdl = new HdlParameters(network.arithmetic());
        routes = Route.of(network, design.lanes());
        longestDelay = routes.stream()
                .mapToInt(route -> route.delayGroup().delay())
                .max()
                .orElse(0);
        queued = new boolean[network.sources().size()];
        routes.forEach(route -> queued[route.source()] = true);
        int populations = network.populations().size();
        firstGroup = new long[populations + 1];
        for (int p = 0; p < populations; p++) {
            firstGroup[p + 1] = firstGroup[p] + groups(p);
        }
        for (int input = 0; input < inputs(); input++) {
            if (queued[input]) {
                program.add(new Instruction.Load(input));
            }
        }
        List<List<Route>> into = Route.grouped(routes, populations, Route::target);
        for (int p : Schedule.updateOrder(network.populations(), network.connections())) {
            into.get(p).forEach(this::deliver);
            IntegerNeurons neurons = network.populations().get(p).integer();
            boolean shared = Stream.concat(
                            neurons.states().stream().map(IntegerNeurons.StateVariable::start),
                            Stream.of(Register.values())
                                    .map(register -> neurons.registers()
                                            .getOrDefault(LoihiRule.name(register), IntParameter.ZERO)))
                    .allMatch(IntParameter::isShared);
            program.add(new Instruction.UpdateNeurons(p, shared, registerWords));
            registerWords += shared ? 1 : groups(p);
        }
    }

    private void deliver(Route route) {
        boolean apart = network.arithmetic().weightShift() == Arithmetic.WeightShift.AFTER_SUM
                && format(route.connection()).exponent() < 0;
        int sources = route.delayGroup().wiring().sources();
        program.add(new Instruction.Deliver(route, apart, design.isDense() ? synapseWords : rows));
        rows += sources;
        synapseWords += design.isDense()
                ? (long) sources * groups(route.target())
                : route.rows().words();
        boolean last = route.index() + 1 == routes.size()
                || routes.get(route.index() + 1).connection() != route.connection();
        if (apart && last) {
            program.add(new Instruction.Fold(route.connection(), route.target()));
            foldGroups = Math.max(foldGroups, groups(route.target()));
        }
    }

    public List<Route> routes() {
        return routes;
    }

    public CoreDesign design() {
        return design;
    }

    Run run() {
        return run;
    }

    HdlParameters hdl() {
        return hdl;
    }

    List<Instruction> program() {
        return program;
    }

    int inputs() {
        return network.inputs().size();
    }

    /** Whether a connection leaves the source, so that its events are kept. */
    boolean isQueued(int source) {
        return queued[source];
    }

    int size(int population) {
        return network.populations().get(population).size();
    }

    int groups(int population) {
        return design.groups(size(population));
    }

    long firstGroup(int population) {
        return firstGroup[population];
    }

    int longestDelay() {
        return longestDelay;
    }

    WeightFormat format(int connection) {
        return network.connections().get(connection).weightFormat();
    }

    /** What the queue holds if everything fires at every step. It keeps every event for the longest delay. */
    public long fullestQueue() {
        List<Source> sources = network.sources();
        return IntStream.range(0, queued.length)
                        .mapToLong(s -> queued[s] ? sources.get(s).size() : 0)
                        .sum()
                * (longestDelay + 1);
    }

    public long queueDepth() {
        return 1L << queueBits();
    }

    int queueBits() {
        return Memory.addressBits(
                design.queueDepth().isPresent() ? design.queueDepth().getAsInt() : fullestQueue());
    }

    int indexBits() {
        return Memory.addressBits(
                network.sources().stream().mapToInt(Source::size).max().orElse(1));
    }

    /** A signed word for any input value. */
    int valueBits() {
        return signedBits(IntStream.range(0, inputs())
                .filter(this::isQueued)
                .mapToDouble(input ->
                        run.stimulus(network.inputs().get(input)).extent().magnitude())
                .max()
                .orElse(1));
    }

    /** A weight is stored signed, as its mantissa over the step of its grid. */
    int weightBits() {
        return network.connections().stream()
                .map(Connection::weightFormat)
                .mapToInt(format -> format.bits() + (format.sign() == WeightFormat.Sign.MIXED ? 0 : 1))
                .reduce(2, Math::max);
    }

    /** The width of a synapse's target within its lane; dense storage needs none. */
    int targetBits() {
        return design.isDense()
                ? 0
                : Memory.addressBits(routes.stream()
                        .mapToInt(route -> groups(route.target()))
                        .max()
                        .orElse(1));
    }

    int startBits() {
        return Memory.addressBits(synapseWords + 1);
    }

    int lengthBits() {
        return Memory.addressBits(routes.stream()
                        .mapToInt(route -> route.rows().longestRow())
                        .max()
                        .orElse(0)
                + 1L);
    }

    /** Wide enough for every exact sum, unless the accumulator wraps and never sees the upper bits. */
    int sumBits() {
        Arithmetic arithmetic = network.arithmetic();
        int exact = signedBits(network.populations().stream()
                .mapToDouble(population -> SumBounds.quick(run, population, 0))
                .max()
                .orElse(0));
        return arithmetic.accOverflow().wraps() && foldGroups == 0
                ? Math.min(exact, Math.max(2, arithmetic.accBits() - arithmetic.shift()))
                : exact;
    }

    private static int signedBits(double magnitude) {
        return Math.min(Long.SIZE, Math.getExponent(Math.max(1, Math.ceil(magnitude))) + 2);
    }

    MemoryImage programImage() {
        return new MemoryImage(
                "program",
                program.size(),
                1,
                List.of(
                        new BitField("op", 4),
                        new BitField("keep_spikes", 1),
                        new BitField("shared_registers", 1),
                        new BitField("apart", 1),
                        new BitField("last", 1),
                        new BitField("left", 4),
                        new BitField("right", 4),
                        new BitField("source", 16),
                        new BitField("when", 32),
                        new BitField("base", 32),
                        new BitField("size", 32),
                        new BitField("table_start", 32)));
    }

    /** The memory of the synapse rows. It has no words if the storage is dense. */
    MemoryImage rowImage() {
        return new MemoryImage(
                "rows",
                design.isDense() ? 0 : Math.max(1, rows),
                1,
                List.of(new BitField("start", startBits()), new BitField("length", lengthBits())));
    }

    MemoryImage synapseImage() {
        return new MemoryImage(
                "synapses",
                Math.max(1, synapseWords),
                design.lanes(),
                List.of(new BitField("group", targetBits()), new BitField("weight", weightBits())));
    }

    MemoryImage registerImage() {
        return new MemoryImage(
                "registers",
                registerWords,
                design.lanes(),
                Stream.concat(
                                Arrays.stream(Register.values())
                                        .map(register -> new BitField(register.key(), hdl.width(register))),
                                Stream.of(new BitField("v_init", hdl.vWidth())))
                        .toList());
    }

    List<MemoryImage> images() {
        return Stream.of(programImage(), rowImage(), synapseImage(), registerImage())
                .filter(image -> image.words() > 0)
                .toList();
    }

    /** Every memory that the RTL instantiates, with those of all lanes side by side. */
    public List<Memory> memories() {
        long lanes = design.lanes();
        long groups = firstGroup[firstGroup.length - 1];
        long slots = 1L << Memory.addressBits(longestDelay + 1L);
        return Stream.concat(
                        images().stream().map(MemoryImage::memory),
                        Stream.of(
                                new Memory("state", groups, lanes * (hdl.uWidth() + hdl.vWidth() + hdl.refWidth())),
                                new Memory("sums", groups + foldGroups, lanes * sumBits()),
                                new Memory("queue", queueDepth(), indexBits() + valueBits()),
                                new Memory("queue_directory", slots * (2L * queued.length + 1), queueBits() + 1)))
                .toList();
    }

    /** The parameters of {@code bitspike_core}. */
    Map<String, Long> parameters() {
        Map<String, Long> values = new LinkedHashMap<>();
        values.put("LANES", (long) design.lanes());
        values.put("DENSE", design.isDense() ? 1L : 0L);
        values.put("QUEUE_BITS", (long) queueBits());
        values.put("INPUTS", (long) inputs());
        values.put("SOURCES", (long) queued.length);
        values.put("LONGEST_DELAY", (long) longestDelay);
        values.put("RESET_EVERY", (long) run.resetEvery());
        values.put("INSTRUCTIONS", programImage().words());
        values.put("ROWS", rowImage().words());
        values.put("SYNAPSE_WORDS", synapseImage().words());
        values.put("REGISTER_WORDS", registerWords);
        values.put("GROUPS", firstGroup[firstGroup.length - 1]);
        values.put("FOLD_GROUPS", (long) foldGroups);
        values.put("INDEX_BITS", (long) indexBits());
        values.put("VALUE_BITS", (long) valueBits());
        values.put("WEIGHT_BITS", (long) weightBits());
        values.put("TARGET_BITS", (long) targetBits());
        values.put("START_BITS", (long) startBits());
        values.put("LENGTH_BITS", (long) lengthBits());
        values.put("SUM_BITS", (long) sumBits());
        hdl.parameters().forEach((name, value) -> values.put(name, (long) value));
        values.put("U_WIDTH", (long) hdl.uWidth());
        values.put("V_WIDTH", (long) hdl.vWidth());
        return values;
    }
}
