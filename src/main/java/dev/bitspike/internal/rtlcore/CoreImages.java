package dev.bitspike.internal.rtlcore;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.hdl.BenchChecksum;
import dev.bitspike.internal.hdl.ImageWriter;
import dev.bitspike.internal.hdl.MemoryImage;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Schedule;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.model.synapse.WeightFormat;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Fills the core's memories with a model. */
final class CoreImages {
    private static final int LOAD = 0;
    private static final int DELIVER = 1;
    private static final int FOLD = 2;
    private static final int UPDATE = 3;

    private final CoreLayout layout;
    private final Network network;
    private final int lanes;
    private final List<Route> routes;

    private CoreImages(CoreLayout layout) {
        this.layout = layout;
        network = layout.run().network();
        lanes = layout.design().lanes();
        routes = layout.program().stream()
                .filter(Instruction.Deliver.class::isInstance)
                .map(line -> ((Instruction.Deliver) line).route())
                .toList();
    }

    /** Returns the checksum of each .mem file, by the image's name. */
    static Map<String, BenchChecksum> write(CoreLayout layout, Folder folder) {
        CoreImages images = new CoreImages(layout);
        Map<String, BenchChecksum> checksums = new LinkedHashMap<>();
        BiConsumer<MemoryImage, Consumer<ImageWriter>> write = (image, contents) -> {
            BenchChecksum plain = new BenchChecksum(folder.open(image.name() + ".mem"));
            checksums.put(image.name(), plain);
            try (ImageWriter out = new ImageWriter(image, plain, folder)) {
                contents.accept(out);
            }
        };
        write.accept(layout.programImage(), images::program);
        if (!layout.design().isDense()) {
            write.accept(layout.rowImage(), images::rows);
        }
        write.accept(layout.synapseImage(), images::synapses);
        write.accept(layout.registerImage(), images::registers);
        return checksums;
    }

    private void program(ImageWriter out) {
        long[] resetPhases = Schedule.leastDelays(network);
        List<Instruction> program = layout.program();
        for (int line = 0; line < program.size(); line++) {
            out.lane(0, encode(program.get(line), resetPhases).values(line + 1 == program.size()))
                    .endWord();
        }
    }

    /** The fields of an instruction; those that it has no use for stay zero. */
    private final class Encoding {
        final int op;
        boolean keepSpikes;
        boolean sharedRegisters;
        boolean apart;
        int left;
        int right;
        int source;
        long when;
        long base;
        int size;
        long table;

        Encoding(int op) {
            this.op = op;
        }

        Encoding on(int population) {
            base = layout.firstGroup(population);
            size = layout.size(population);
            return this;
        }

        long[] values(boolean last) {
            return new long[] {
                op,
                keepSpikes ? 1 : 0,
                sharedRegisters ? 1 : 0,
                apart ? 1 : 0,
                last ? 1 : 0,
                left,
                right,
                source,
                when,
                base,
                size,
                table
            };
        }
    }

    private Encoding encode(Instruction instruction, long[] resetPhases) {
        Encoding fields;
        if (instruction instanceof Instruction.Load load) {
            fields = new Encoding(LOAD);
            fields.source = load.source();
        } else if (instruction instanceof Instruction.Deliver deliver) {
            Route route = deliver.route();
            WeightFormat format = layout.format(route.connection());
            fields = new Encoding(DELIVER).on(route.target());
            fields.apart = deliver.apart();
            fields.left = Integer.numberOfTrailingZeros(format.step()) + Math.max(0, format.exponent());
            fields.right = deliver.apart() ? 0 : Math.max(0, -format.exponent());
            fields.source = route.source();
            fields.when = route.delayGroup().delay();
            fields.table = deliver.table();
        } else if (instruction instanceof Instruction.Fold fold) {
            fields = new Encoding(FOLD).on(fold.population());
            fields.right = -layout.format(fold.connection()).exponent();
        } else {
            Instruction.UpdateNeurons update = (Instruction.UpdateNeurons) instruction;
            int period = layout.run().resetEvery();
            fields = new Encoding(UPDATE).on(update.population());
            fields.source = layout.inputs() + update.population();
            fields.keepSpikes = layout.isQueued(fields.source);
            fields.sharedRegisters = update.shared();
            fields.when = period == 0 ? 0 : resetPhases[update.population()] % period;
            fields.table = update.table();
        }
        return fields;
    }

    private void rows(ImageWriter out) {
        long start = 0;
        for (Route route : routes) {
            for (int pre = 0; pre < route.delayGroup().wiring().sources(); pre++) {
                out.lane(0, start, route.rows().words(pre)).endWord();
                start += route.rows().words(pre);
            }
        }
    }

    private void synapses(ImageWriter out) {
        boolean dense = layout.design().isDense();
        for (Route route : routes) {
            short[] mantissas = route.mantissas();
            int step = layout.format(route.connection()).step();
            for (int pre = 0; pre < route.delayGroup().wiring().sources(); pre++) {
                int words = dense ? layout.groups(route.target()) : route.rows().words(pre);
                int[] groups = new int[words * lanes];
                int[] codes = new int[words * lanes];
                int[] filled = new int[lanes];
                route.delayGroup().wiring().forEachFrom(pre, (from, post, slot) -> {
                    if (mantissas[slot] != 0) {
                        int at = dense ? post : filled[post % lanes]++ * lanes + post % lanes;
                        groups[at] = post / lanes;
                        codes[at] = mantissas[slot] / step;
                    }
                });
                for (int word = 0; word < words; word++) {
                    for (int lane = 0; lane < lanes; lane++) {
                        out.lane(lane, groups[word * lanes + lane], codes[word * lanes + lane]);
                    }
                    out.endWord();
                }
            }
        }
    }

    private void registers(ImageWriter out) {
        for (Instruction instruction : layout.program()) {
            if (instruction instanceof Instruction.UpdateNeurons update) {
                IntegerNeurons own =
                        network.populations().get(update.population()).integer();
                List<IntParameter> columns = Stream.concat(
                                Arrays.stream(Register.values())
                                        .map(register ->
                                                requireNonNull(own.registers().get(LoihiRule.name(register)))),
                                Stream.of(own.states().get(own.shownAs("v")).start()))
                        .toList();
                int neurons = update.shared() ? lanes : layout.size(update.population());
                for (int i = 0; i < neurons; i++) {
                    int neuron = i;
                    out.lane(
                            i % lanes,
                            columns.stream()
                                    .mapToLong(codes -> codes.get(neuron))
                                    .toArray());
                    if ((i + 1) % lanes == 0 || i + 1 == neurons) {
                        out.endWord();
                    }
                }
            }
        }
    }
}
