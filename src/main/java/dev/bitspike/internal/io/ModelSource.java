package dev.bitspike.internal.io;

import dev.bitspike.internal.io.array.ArrayReader;
import dev.bitspike.internal.io.array.Hdf5;
import dev.bitspike.internal.io.lava.LavaNet;
import dev.bitspike.internal.io.modelfile.Examples;
import dev.bitspike.internal.io.modelfile.NetworkReader;
import dev.bitspike.internal.io.nir.NirOverrides;
import dev.bitspike.internal.io.nir.NirReader;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.io.text.Yaml;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Provenance;
import dev.bitspike.internal.support.BadInput;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;

/** A model as it was read, from which networks are made with any overrides. It may be shared between threads. */
public final class ModelSource {
    private enum FileKind {
        MODEL,
        NIR,
        LAVA
    }

    private static final String EXAMPLE = "example:";

    private final String name;
    private final Node root;
    private final ArrayReader arrays;
    private final FileKind format;
    private final List<String> importNotes;

    private ModelSource(String name, Node root, ArrayReader arrays, FileKind format, List<String> importNotes) {
        this.name = name;
        this.root = root;
        this.format = format;
        this.importNotes = importNotes;
        this.arrays = arrays;
    }

    /** A YAML, JSON, .nir or .net file, or {@code example:NAME}. */
    public static ModelSource open(String model) {
        return open(model, file -> {});
    }

    /** {@code onRead} hears, on any thread, of the model's file and of each file that a network made from it names. */
    public static ModelSource open(String model, Consumer<Path> onRead) {
        return model.startsWith(EXAMPLE)
                ? ofText(model, Examples.text(model.substring(EXAMPLE.length())))
                : open(Path.of(model), onRead);
    }

    public static ModelSource open(Path path) {
        return open(path, file -> {});
    }

    private static ModelSource open(Path path, Consumer<Path> onRead) {
        onRead.accept(path);
        String name = String.valueOf(path.getFileName());
        ArrayReader arrays = new ArrayReader(path.resolveSibling(""), onRead);
        if (!name.toLowerCase(Locale.ROOT).matches("(?s).*\\.(net|nir|h5|hdf5)")) {
            return new ModelSource(name, Yaml.read(path), arrays, FileKind.MODEL, List.of());
        }
        Node file = Hdf5.read(path);
        if (file.has("node")) {
            return new ModelSource(name, NirReader.tree(file), arrays, FileKind.NIR, List.of());
        }
        if (!file.has("layer")) {
            throw file.error(
                    "it has neither NIR's 'node' group nor Lava-DL's 'layer' group. Write it with nir.write or export_hdf5.");
        }
        List<String> notes = new ArrayList<>();
        return new ModelSource(name, new LavaNet(notes::add).tree(file), arrays, FileKind.LAVA, notes);
    }

    /** A model in YAML or JSON that names no other file. */
    public static ModelSource ofText(String name, String text) {
        return new ModelSource(name, Yaml.parse(text, name), ArrayReader.IN_PLACE, FileKind.MODEL, List.of());
    }

    /** {@code notes} hears, once each, of what was read otherwise than it was written. */
    public Network network(List<Assignment> overrides, Consumer<String> notes) {
        Node tree = root;
        for (Assignment override : overrides) {
            if (format != FileKind.NIR && override.path().equals("reset")) {
                throw new BadInput(
                        name
                                + ": --reset-mode is for NIR graphs, which cannot state their reset. Here, set the reset of a population, as in --set populations.NAME.registers.reset=subtract.");
            }
            if (format != FileKind.NIR && override.path().equals("from")) {
                throw new BadInput(name + ": --from is for NIR graphs, and this model states its own step. Remove it.");
            }
            tree = format == FileKind.NIR ? NirOverrides.apply(override, tree) : override.applyTo(tree);
        }
        Set<String> said = new LinkedHashSet<>(importNotes);
        Network network = format == FileKind.NIR
                ? NirReader.read(name, tree, said::add)
                : NetworkReader.read(name, tree, arrays, said::add);
        said.forEach(notes);
        return format == FileKind.LAVA
                ? network.with(network.settings().with(new Provenance(List.of(), true, false)))
                : network;
    }

    /** The overrides under which the frameworks would step a NIR graph, where the user gave this {@code dt}; none for another model. */
    public List<List<Assignment>> readings(double dt) {
        return format == FileKind.NIR ? NirOverrides.readings(root, dt) : List.of();
    }

    public Network network() {
        return network(List.of(), note -> {});
    }
}
