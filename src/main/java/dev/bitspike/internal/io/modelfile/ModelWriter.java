package dev.bitspike.internal.io.modelfile;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.io.array.NpyWriter;
import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.io.rulefile.RuleWriter;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.Settings;
import dev.bitspike.internal.model.network.Source;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.model.neuron.Scale;
import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.model.stimulus.Waveform;
import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.WeightFormat;
import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.support.Names;
import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes a register-level network as model.yaml, with its larger arrays beside it, so that it reads back to the same bits. */
public final class ModelWriter {
    public static final String FILE = "model.yaml";

    private static final int MOST_INLINE = 16;

    private final Folder folder;
    private final Network network;
    private final StringBuilder text = new StringBuilder();

    private ModelWriter(Folder folder, Network network) {
        this.folder = folder;
        this.network = network;
    }

    public static void write(Network network, Folder folder) {
        ModelWriter writer = new ModelWriter(folder, network);
        writer.settings(network.settings());
        writer.text.append(network.inputs().isEmpty() ? "" : "inputs:\n");
        IntStream.range(0, network.inputs().size())
                .forEach(i -> writer.input(network.inputs().get(i), "input" + i));
        writer.line(0, "populations:");
        IntStream.range(0, network.populations().size())
                .forEach(p -> writer.population(network.populations().get(p), "population" + p));
        writer.text.append(network.connections().isEmpty() ? "" : "connections:\n");
        IntStream.range(0, network.connections().size())
                .forEach(c -> writer.connection(network.connections().get(c), "connection" + c + ".npy"));
        folder.write(FILE, writer.text.toString());
    }

    /** The value of a model's {@code arithmetic} key. */
    public static String yaml(Arithmetic arithmetic) {
        return arithmetic.differencesFrom(Arithmetic.LOIHI).stream()
                .map(setting -> ", " + setting.key() + ": " + arithmetic.get(setting))
                .collect(Collectors.joining("", "{base: loihi", "}"));
    }

    private void settings(Settings settings) {
        line(0, "format: " + SettingsReader.FORMAT);
        line(0, "arithmetic: " + yaml(settings.arithmetic()));
        settings.dt()
                .ifPresent(dt -> line(
                        0,
                        "dt: "
                                + new BigDecimal(ByteWriter.shortest(dt))
                                        .movePointRight(3)
                                        .stripTrailingZeros()
                                        .toPlainString()
                                + " ms"));
        settings.steps().ifPresent(steps -> line(0, "steps: " + steps));
        line(0, "seed: " + settings.seed());
        settings.output()
                .filter(name -> network.populations().stream()
                        .anyMatch(population -> population.name().equals(name)))
                .ifPresent(name -> line(0, "output: " + quoted(name)));
    }

    private void input(Input input, String file) {
        begin(input);
        input.gain().ifPresent(gain -> line(2, "gain: " + ByteWriter.shortest(gain)));
        if (input.generator() instanceof Generator.Poisson poisson) {
            line(2, "poisson: {probability: " + array(poisson.probability(), input, file) + "}");
        } else if (input.generator() instanceof Generator.Wave wave) {
            line(
                    2,
                    "wave: {" + waveform(wave.waveform()) + ", amplitude: " + array(wave.amplitude(), input, file)
                            + "}}");
        } else if (input.generator() instanceof Generator.Recorded recorded) {
            int width = recorded.rows().stream().allMatch(RealParameter::isShared) ? 1 : input.size();
            try (NpyWriter out = new NpyWriter(
                    folder.open(file + ".npy"), false, recorded.rows().size(), width)) {
                recorded.rows().forEach(row -> IntStream.range(0, width).forEach(i -> out.add(row.get(i))));
            }
            line(2, "wave: {file: " + file + ".npy}");
        }
    }

    private static String waveform(Waveform waveform) {
        if (waveform instanceof Waveform.Pulse pulse) {
            return window("pulse", pulse.start(), pulse.stop()) + ", width: " + ByteWriter.shortest(pulse.width())
                    + ", period: " + ByteWriter.shortest(pulse.period());
        }
        if (waveform instanceof Waveform.Sine sine) {
            return window("sine", sine.start(), sine.stop()) + ", period: " + ByteWriter.shortest(sine.period())
                    + ", phase: " + ByteWriter.shortest(sine.phase());
        }
        return window(waveform instanceof Waveform.Ramp ? "ramp" : "step", waveform.start(), waveform.stop());
    }

    private static String window(String kind, double start, double stop) {
        return kind + ": {start: " + ByteWriter.shortest(start)
                + (Double.isFinite(stop) ? ", stop: " + ByteWriter.shortest(stop) : "");
    }

    private void population(Population population, String file) {
        begin(population);
        RegisterBank bank = population.origin().orElse(null);
        if (bank == null) {
            IntegerNeurons rule = population.integer();
            folder.write(file + "_rule.yaml", RuleWriter.text(rule.netlist().rule()));
            line(2, "rule: " + file + "_rule.yaml");
            line(2, "registers:");
            rule.registers()
                    .forEach((name, values) -> line(
                            3,
                            name + ": "
                                    + array(values.toReals(), population, file + "_" + name.toLowerCase(Locale.ROOT))));
            return;
        }

        line(2, "registers:");
        bank.given().forEach((register, codes) -> {
            boolean named = register == Register.RESET && (codes.isShared() || population.size() <= MOST_INLINE);
            line(
                    3,
                    register.key() + ": "
                            + (named
                                    ? inline(
                                            codes.isShared() ? 1 : population.size(),
                                            i -> Names.key(Reset.values()[(int) codes.get(i)]))
                                    : array(codes.toReals(), population, file + "_" + register.key())));
        });
        unlessZero(3, "v_init", bank.vInit(), population, file);
        Extension extension = bank.extension();
        text.append(extension.isEmpty() ? "" : "    extension:\n");
        if (!extension.expSlope().isAll(0)) {
            unlessZero(3, "exp_v", extension.expV(), population, file);
        }
        unlessZero(3, "exp_slope", extension.expSlope(), population, file);
        unlessZero(3, "noise_gain", extension.noiseGain(), population, file);
        text.append(extension.channels().isEmpty() ? "" : "      channels:\n");
        for (int k = 0; k < extension.channels().size(); k++) {
            channel(extension.channels().get(k), population, file + "_channel" + k);
        }
        Scale scale = population.scale();
        if (!scale.isCounts()) {
            line(2, "scale: # v = v_origin + counts / v_counts");
            line(3, "v_origin: " + array(scale.origin(), population, file + "_v_origin"));
            line(3, "v_counts: " + array(scale.vCounts(), population, file + "_v_counts"));
            line(3, "u_counts: " + array(scale.uCounts(), population, file + "_u_counts"));
            line(3, "v_unit: " + quoted(scale.units().v()));
            line(3, "u_unit: " + quoted(scale.units().u()));
        }
    }

    private void channel(Extension.Channel channel, Population population, String file) {
        line(4, quoted(channel.name()) + ":");
        line(5, "kind: " + Names.key(channel.kind()));
        unlessZero(5, "decay", channel.decay(), population, file);
        unlessZero(5, "jump", channel.jump(), population, file);
        unlessZero(5, "e_rev", channel.eRev(), population, file);
        unlessZero(5, "coupling", channel.coupling(), population, file);
        unlessZero(5, "fraction_bits", channel.fractionBits(), population, file);
        unlessZero(5, "input_shift", channel.inputShift(), population, file);
    }

    private void connection(Connection connection, String file) {
        WeightFormat format = connection.weightFormat();
        Population target = network.populations().get(network.populationIndex(connection.to()));
        String synapse = target.integer().takesPlainSums()
                ? ", synapse: " + target.integer().sums().get(connection.port()).name()
                : connection.port() == 0
                        ? ""
                        : ", synapse: " + quoted(target.neurons().channelNames().get(connection.port() - 1));
        line(
                1,
                "- {from: " + quoted(connection.from()) + ", to: " + quoted(connection.to()) + synapse
                        + (format.isPlain()
                                ? ""
                                : ", sign: " + Names.key(format.sign()) + ", weight_bits: " + format.bits())
                        + ", weight_exp: " + format.exponent() + ",");
        line(2, " " + synapses(connection, file) + "}");
    }

    private String synapses(Connection connection, String file) {
        DelayGroup group =
                connection.delayGroups().size() == 1 ? connection.delayGroups().get(0) : null;
        Shape source =
                network.sources().get(network.sourceIndex(connection.from())).shape();
        Shape target =
                network.sources().get(network.sourceIndex(connection.to())).shape();
        if (group != null && group.wiring() instanceof Wiring.Dense dense) {
            return weights(
                    group,
                    "dense",
                    file,
                    index -> index % dense.sources() * dense.targets() + index / dense.sources(),
                    dense.targets(),
                    dense.sources());
        }
        if (group != null && group.wiring() instanceof Wiring.OneToOne each) {
            return weights(group, "one_to_one", file, index -> index, each.slots());
        }
        if (group != null
                && group.wiring() instanceof Convolution kernel
                && kernel.in().equals(source)
                && kernel.out().equals(target)) {
            int[] slotOf = new int[kernel.slots()];
            IntStream.range(0, slotOf.length).forEach(slot -> slotOf[kernel.fileIndex(slot)] = slot);
            Convolution.Axis rows = kernel.rows();
            Convolution.Axis columns = kernel.columns();
            return weights(
                            group,
                            "conv2d",
                            file,
                            index -> slotOf[index],
                            kernel.outChannels(),
                            kernel.inPerGroup(),
                            rows.kernel(),
                            columns.kernel())
                    + ", stride: " + List.of(rows.stride(), columns.stride()) + ", padding: "
                    + List.of(rows.padding(), columns.padding()) + ", dilation: "
                    + List.of(rows.dilation(), columns.dilation()) + ", groups: " + kernel.groups();
        }
        long[] count = {0};
        connection.delayGroups().forEach(each -> each.wiring().forEach((pre, post, slot) -> count[0]++));
        try (NpyWriter out = new NpyWriter(folder.open(file), true, count[0], 4)) {
            connection
                    .delayGroups()
                    .forEach(each -> each.wiring()
                            .forEach((pre, post, slot) -> out.add(pre)
                                    .add(post)
                                    .add(each.weights().get(slot))
                                    .add(each.delay())));
        }
        return "pattern: sparse, synapses: " + file;
    }

    private String weights(DelayGroup group, String pattern, String file, IntUnaryOperator slotOf, long... shape) {
        try (NpyWriter out = new NpyWriter(folder.open(file), true, shape)) {
            IntStream.range(0, group.wiring().slots())
                    .forEach(index -> out.add(group.weights().get(slotOf.applyAsInt(index))));
        }
        return "pattern: " + pattern + ", weights: " + file + ", delay: " + group.delay();
    }

    private void begin(Source source) {
        Shape shape = source.shape();
        line(1, quoted(source.name()) + ":");
        line(
                2,
                shape.area() == 1
                        ? "size: " + shape.size()
                        : "shape: " + List.of(shape.channels(), shape.rows(), shape.columns()));
    }

    private void unlessZero(int depth, String key, IntParameter codes, Source source, String file) {
        if (!codes.isAll(0)) {
            line(depth, key + ": " + array(codes.toReals(), source, file + "_" + key));
        }
    }

    private String array(RealParameter values, Source source, String file) {
        if (values.isShared() || source.size() <= MOST_INLINE) {
            return inline(values.isShared() ? 1 : source.size(), i -> ByteWriter.shortest(values.get(i)));
        }
        try (NpyWriter out = new NpyWriter(
                folder.open(file + ".npy"),
                values.map(value -> value - (int) value).isAll(0),
                source.size())) {
            IntStream.range(0, source.size()).forEach(i -> out.add(values.get(i)));
        }
        return file + ".npy";
    }

    private static String inline(int count, IntFunction<String> value) {
        return count == 1
                ? value.apply(0)
                : IntStream.range(0, count).mapToObj(value).toList().toString();
    }

    private static String quoted(String name) {
        return name.matches("[A-Za-z][\\w.]*")
                ? name
                : name.codePoints()
                        .mapToObj(c -> c >= ' ' && c < 127 && c != '"' && c != '\\'
                                ? Character.toString(c)
                                : "\\U" + HexFormat.of().toHexDigits(c))
                        .collect(Collectors.joining("", "\"", "\""));
    }

    private void line(int depth, String line) {
        text.append("  ".repeat(depth)).append(line).append('\n');
    }
}
