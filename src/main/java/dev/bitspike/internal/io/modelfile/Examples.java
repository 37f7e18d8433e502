package dev.bitspike.internal.io.modelfile;

import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.io.text.Yaml;
import dev.bitspike.internal.support.Names;
import java.util.List;

/** The models that ship with Bitspike. */
public final class Examples {
    private Examples() {}

    public static List<String> names() {
        return TextFile.resource("examples/index.txt").lines().toList();
    }

    /** The model file. */
    public static String text(String name) {
        if (!names().contains(name)) {
            throw Names.unknown("example", name, names());
        }
        return TextFile.resource("examples/" + name + ".yaml");
    }

    public static String description(String name) {
        return Yaml.parse(text(name), name).get("description").text();
    }
}
