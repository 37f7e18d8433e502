package dev.bitspike.internal.rtlcore;

import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.evidence.Evidence;
import dev.bitspike.internal.evidence.EvidenceBuilder;
import dev.bitspike.internal.evidence.VerdictText;
import dev.bitspike.internal.hdl.BenchChecksum;
import dev.bitspike.internal.hdl.BitField;
import dev.bitspike.internal.hdl.HdlParameters;
import dev.bitspike.internal.hdl.Manifest;
import dev.bitspike.internal.hdl.Memory;
import dev.bitspike.internal.hdl.MemoryImage;
import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Names;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The files that one model gives the core and its testbench, with the testbench's rows written as the run goes. */
final class BenchFiles implements Observer {
    private static final int COUNT_BITS = 32;

    private final CoreLayout layout;
    private final Network network;
    private final Folder folder;
    private final Map<String, BenchChecksum> checksums;
    private final HexRows stimulus;
    private final HexRows expected;
    private final HexRows predictions;
    private final RowCosts.Sum[] arrived;
    private long spikes;
    private boolean active;
    private CoreCycles model;
    private long cycles;

    /** A file of hex rows in which each field starts on a digit. */
    private static final class HexRows {
        final String name;
        final List<BitField> fields;
        final int[] widths;
        final ByteWriter out;
        int column;
        long count;

        HexRows(String name, OutputStream stream, List<BitField> fields) {
            this.name = name;
            this.fields = fields;
            widths = fields.stream().mapToInt(BitField::bits).toArray();
            out = new ByteWriter(stream);
        }

        /** The next field; the last one ends the row. */
        HexRows add(long value) {
            out.hex(value, widths[column++]);
            if (column == widths.length) {
                out.character('\n');
                column = 0;
                count++;
            }
            return this;
        }
    }

    BenchFiles(CoreLayout layout, Folder folder) {
        this.layout = layout;
        this.folder = folder;
        network = layout.run().network();
        HdlParameters hdl = layout.hdl();
        checksums = CoreImages.write(layout, folder);
        BenchChecksum beats = new BenchChecksum(folder.open("stimulus.mem"));
        checksums.put("stimulus", beats);
        stimulus = new HexRows(
                "stimulus",
                beats,
                List.of(
                        new BitField("end", 1),
                        new BitField("index", layout.indexBits()),
                        new BitField("value", layout.valueBits())));
        expected = new HexRows(
                "expected",
                folder.open("expected.mem"),
                List.of(
                        new BitField(
                                "population",
                                Memory.addressBits(network.populations().size())),
                        new BitField("neuron", layout.indexBits()),
                        new BitField("u", hdl.uWidth()),
                        new BitField("v", hdl.vWidth()),
                        new BitField("ref", hdl.refWidth()),
                        new BitField("spike", 1)));
        predictions = new HexRows(
                "steps",
                folder.open("steps.mem"),
                Stream.concat(Names.keys(Phase.class).stream(), Stream.of("queue_depth"))
                        .map(name -> new BitField(name, COUNT_BITS))
                        .toList());
        arrived = layout.routes().stream().map(route -> new RowCosts.Sum()).toArray(RowCosts.Sum[]::new);
        model = new CoreCycles(layout);
    }

    @Override
    public void step(Simulation simulation) {
        for (Instruction instruction : layout.program()) {
            if (instruction instanceof Instruction.Load load) {
                beats(simulation.inputEvents(load.source()));
            } else if (instruction instanceof Instruction.UpdateNeurons update) {
                updates(update.population(), simulation.integerState(update.population()));
            }
        }
        Traffic traffic = Traffic.of(simulation);
        layout.routes().forEach(route -> route.rows().sum(traffic.arrivals(route), arrived[route.index()]));
        model = simulation.step() == 0 ? new CoreCycles(layout) : model;
        model.step(traffic, arrived);
        for (int phase = 0; phase < Phase.ALL.size(); phase++) {
            predictions.add(model.cycles(phase));
            cycles += model.cycles(phase);
        }
        predictions.add(model.queued());
    }

    private void beats(Events events) {
        for (int event = 0; event < events.count(); event++) {
            stimulus.add(0).add(events.index(event)).add((long) events.value(event));
        }
        stimulus.add(1).add(0).add(0);
    }

    private void updates(int population, IntegerState state) {
        for (int neuron = 0, size = layout.size(population); neuron < size; neuron++) {

            spikes += Bits.flag(state.spikes().get(neuron));
            active |= state.variable(0, neuron) != 0 || state.variable(1, neuron) != 0;
            expected.add(population)
                    .add(neuron)
                    .add(state.variable(0, neuron))
                    .add(state.variable(1, neuron))
                    .add(state.variable(2, neuron))
                    .add(state.spikes().get(neuron) ? 1 : 0);
        }
    }

    long rows() {
        return stimulus.count + expected.count;
    }

    long steps() {
        return predictions.count;
    }

    long cycles() {
        return cycles;
    }

    void finish() {
        List.of(stimulus, expected, predictions).forEach(rows -> rows.out.close());
        StringBuilder parameters =
                new StringBuilder("// The core's parameters for this model; bitspike_core.v describes them.\n");
        layout.parameters().forEach((name, value) -> parameters.append(integer(name, value)));
        folder.write("core_parameters.vh", parameters.toString());
        folder.write("core_bench.vh", benchParameters());
        VerdictText.writeForBench(folder, evidence());
        Manifest.write(folder, this::manifest);
    }

    private Evidence evidence() {
        long samples = steps() / Math.max(1, layout.run().steps());
        EvidenceBuilder evidence = Evidence.of(
                samples * layout.run().steps() == steps()
                        ? new Evidence.Span(samples, layout.run().steps(), false)
                        : Evidence.Span.ofSteps(steps()));

        Stream.of("u", "v", "ref", "spike")
                .forEach(signal -> evidence.compared(signal, expected.count, active || spikes > 0));
        network.populations().forEach(population -> evidence.population(population.name()));
        if (network.populations().stream().anyMatch(population -> population.canFire())) {
            evidence.firing("the model", spikes, expected.count);
        }
        return evidence.view(Evidence.SourceView.SIMULATION).build();
    }

    private String benchParameters() {
        StringBuilder text =
                new StringBuilder("// What the testbench must find in its files.\n" + integer("STEPS", steps())
                        + integer("SAMPLE_STEPS", layout.run().steps()) + integer("NEURONS", network.neurons())
                        + integer(
                                "LOADS",
                                layout.program().stream()
                                        .filter(Instruction.Load.class::isInstance)
                                        .count()) + sized("BEATS", Long.SIZE, stimulus.count));
        for (String file : List.of("program", "rows", "synapses", "registers", "stimulus")) {
            BenchChecksum checksum = checksums.getOrDefault(file, new BenchChecksum(OutputStream.nullOutputStream()));
            String name = file.toUpperCase(Locale.ROOT);
            text.append(sized(name + "_BYTES", Long.SIZE, checksum.length()))
                    .append(sized(name + "_CHECKSUM", Integer.SIZE, checksum.sum()));
        }
        return text.toString();
    }

    private static String integer(String name, long value) {
        return "localparam integer " + name + " = " + value + ";\n";
    }

    private static String sized(String name, int bits, long value) {
        return "localparam [" + (bits - 1) + ":0] " + name + " = " + bits + "'d" + value + ";\n";
    }

    private void manifest(Json json) {
        json.put("model", network.name())
                .put("seed", network.settings().seed())
                .put("steps", steps())
                .put("steps_per_sample", layout.run().steps())
                .put("cycles", cycles)
                .put("arithmetic", network.arithmetic())
                .object(
                        "parameters",
                        out -> layout.parameters().forEach((name, value) -> out.put(name, value.longValue())))
                .strings(
                        "inputs",
                        IntStream.range(0, layout.inputs())
                                .filter(layout::isQueued)
                                .mapToObj(input -> network.inputs().get(input).name())
                                .toList())
                .strings(
                        "populations",
                        network.populations().stream().map(Population::name).toList());
        json.named(
                "images",
                layout.images(),
                MemoryImage::name,
                (out, image) -> fields(
                        out.put("words", image.words())
                                .put("width", image.memory().width())
                                .put("lanes", image.lanes()),
                        image.fields(),
                        BitField::bits));
        json.named(
                "bench",
                List.of(stimulus, expected, predictions),
                rows -> rows.name,
                (out, rows) -> fields(out.put("rows", rows.count), rows.fields, BitField::paddedBits));
    }

    private static void fields(Json json, List<BitField> fields, ToIntFunction<BitField> room) {
        json.objects(
                "fields",
                IntStream.range(0, fields.size())
                        .filter(i -> fields.get(i).bits() > 0)
                        .boxed()
                        .toList(),
                (out, i) -> out.put("name", fields.get(i).name())
                        .put("lsb", fields.stream().skip(i + 1L).mapToInt(room).sum())
                        .put("bits", fields.get(i).bits()));
    }
}
