package dev.bitspike.internal.formats;

import dev.bitspike.internal.model.Network;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A model as it was read, from which networks are made with any overrides. It may be shared between threads. */
public final class ModelSource {
    private static final String EXAMPLE = "example:";

    private final String name;
    private final Node root;
    private final ArrayReader arrays;
    private final boolean nir;
    private final List<String> importNotes;

    private ModelSource(String name, Node root, @Nullable Path folder, boolean nir, List<String> importNotes) {
        this.name = name;
        this.root = root;
        this.nir = nir;
        this.importNotes = importNotes;
        arrays = new ArrayReader(folder);
    }

    /** A YAML, JSON, .nir or .net file, or {@code example:NAME}. */
    public static ModelSource open(String model) {
        return model.startsWith(EXAMPLE)
                ? ofText(model, Examples.text(model.substring(EXAMPLE.length())))
                : open(Path.of(model));
    }

    public static ModelSource open(Path path) {
        String name = String.valueOf(path.getFileName());
        Path folder = path.resolveSibling("");
        if (!name.toLowerCase(Locale.ROOT).matches("(?s).*\\.(net|nir|h5|hdf5)")) {
            return new ModelSource(name, Yaml.read(path), folder, false, List.of());
        }
        Node file = Hdf5.read(path);
        if (file.has("node")) {
            return new ModelSource(name, NirReader.tree(file), folder, true, List.of());
        }
        if (!file.has("layer")) {
            throw file.error(
                    "it has neither NIR's 'node' group nor Lava-DL's 'layer' group. Write it with nir.write or export_hdf5.");
        }
        List<String> notes = new ArrayList<>();
        return new ModelSource(name, new LavaNet(notes::add).tree(file), folder, false, notes);
    }

    /** A model in YAML or JSON that names no other file. */
    public static ModelSource ofText(String name, String text) {
        return new ModelSource(name, Yaml.parse(text, name), null, false, List.of());
    }

    /** {@code notes} hears, once each, of what was read otherwise than it was written. */
    public Network network(List<Assignment> overrides, Consumer<String> notes) {
        Node tree = root;
        for (Assignment override : overrides) {
            tree = override.applyTo(tree);
        }
        Set<String> said = new LinkedHashSet<>(importNotes);
        Network network =
                nir ? NirReader.read(name, tree, said::add) : NetworkReader.read(name, tree, arrays, said::add);
        said.forEach(notes);
        return network;
    }

    public Network network() {
        return network(List.of(), note -> {});
    }
}
