package dev.bitspike.internal.hdl;

import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.io.output.Json;
import java.util.function.Consumer;

/** The file that describes an exported folder to programs. */
public final class Manifest {
    private static final int FORMAT = 1;

    private Manifest() {}

    /** The members follow the format's version. */
    public static void write(Folder folder, Consumer<Json> members) {
        folder.write("manifest.json", Json.document(json -> members.accept(json.put("format", FORMAT))));
    }
}
