package dev.bitspike.internal.io.modelfile;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.io.array.ArrayReader;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.io.text.Yaml;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.Quantization;
import dev.bitspike.internal.model.network.Settings;
import dev.bitspike.internal.model.synapse.WeightFormat;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** The keys of a model that stand beside its populations. */
public final class SettingsReader {
    /** The version of the model format that this release writes, and the newest that it reads. */
    public static final int FORMAT = 1;

    public static final List<String> KEYS =
            List.of("format", "description", "arithmetic", "dt", "steps", "seed", "method", "quantize", "output");

    private SettingsReader() {}

    public static Settings read(Node root) {
        root.requireFormat(FORMAT);
        Settings defaults = Settings.DEFAULT;
        return new Settings(
                root.find("arithmetic").map(SettingsReader::arithmetic).orElse(defaults.arithmetic()),
                root.has("dt") ? OptionalDouble.of(positive(root.get("dt"), Dimension.TIME)) : OptionalDouble.empty(),
                root.has("steps") ? OptionalInt.of(root.get("steps").integer(1, Limits.STEPS)) : OptionalInt.empty(),
                root.has("seed") ? root.get("seed").integer(new Range(0, (1L << 53) - 1)) : defaults.seed(),
                root.has("method") ? root.get("method").choice(Settings.Method.class) : defaults.method(),
                root.find("quantize").map(SettingsReader::quantization).orElse(defaults.quantization()),
                root.find("output").map(Node::text),
                defaults.provenance());
    }

    static double positive(Node node, Dimension dimension) {
        double value = node.quantity(dimension);
        return node.located(() -> ArrayReader.positive(value));
    }

    /** A named arithmetic, or a file that holds one's settings or a model with them; then the overrides of {@code arithmetic.*}. */
    public static Arithmetic arithmetic(String nameOrFile, List<Assignment> overrides) {
        Node.Place option = new Node.Place("--arithmetic", 0, "");
        boolean named = Arithmetic.NAMES.contains(nameOrFile)
                || (nameOrFile.matches("\\w*") && !Files.exists(Path.of(nameOrFile)));
        Node given = named ? new Node.Scalar(option, nameOrFile) : Yaml.read(Path.of(nameOrFile));
        Node root = new Node.Mapping(
                option,
                Map.of(
                        "arithmetic",
                        given instanceof Node.Mapping && given.has("arithmetic") ? given.get("arithmetic") : given));
        for (Assignment override : overrides) {
            root = override.applyTo(root);
        }
        root.allow("arithmetic");
        return arithmetic(root.get("arithmetic"));
    }

    private static Arithmetic arithmetic(Node node) {
        if (node instanceof Node.Scalar name) {
            return node.located(() -> Arithmetic.named(name.value()));
        }
        node.allow(Stream.concat(Stream.of("base"), Names.keys(Setting.class).stream())
                .toList());
        Arithmetic arithmetic =
                node.find("base").map(SettingsReader::arithmetic).orElse(Arithmetic.LOIHI);
        for (Setting setting : Setting.values()) {
            if (node.has(setting.key())) {
                Arithmetic before = arithmetic;
                String value = node.get(setting.key()).text();
                arithmetic = node.get(setting.key()).located(() -> before.with(setting, value));
            }
        }
        return arithmetic;
    }

    private static Quantization quantization(Node node) {
        node.allow("weight_bits", "scale", "groups", "headroom");
        Quantization defaults = Quantization.DEFAULT;
        double headroom = node.find("headroom").map(Node::number).orElse(defaults.headroom());
        if (headroom < Quantization.LEAST_HEADROOM || headroom > Quantization.MOST_HEADROOM) {
            throw node.get("headroom")
                    .error(Decimals.show(headroom) + " is out of range. Use "
                            + Decimals.show(Quantization.LEAST_HEADROOM) + " ... "
                            + Decimals.show(Quantization.MOST_HEADROOM) + ".");
        }
        return new Quantization(
                node.has("weight_bits")
                        ? (int) node.get("weight_bits").integer(WeightFormat.BITS)
                        : defaults.weightBits(),
                node.has("scale") ? node.get("scale").choice(Quantization.Sharing.class) : defaults.scale(),
                node.has("groups") ? (int) node.get("groups").integer(Quantization.GROUPS) : defaults.groups(),
                headroom);
    }

    /** Refuses an {@code output} that is none of the populations. */
    public static void requireOutput(Node root, List<Population> populations) {
        List<String> names = populations.stream().map(Population::name).toList();
        root.find("output").filter(output -> !names.contains(output.text())).ifPresent(output -> {
            throw Names.unknown("population", output.text(), names)
                    .at(output.place().toString());
        });
    }
}
