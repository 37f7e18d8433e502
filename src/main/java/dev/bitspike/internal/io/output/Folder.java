package dev.bitspike.internal.io.output;

import java.io.OutputStream;

/** Somewhere to write named files: a folder on disk, or an archive in memory. Names use {@code /} and never come from a user's text. */
public interface Folder {
    /** The caller closes the stream. Several may be open at once. */
    OutputStream open(String name);

    default void write(String name, String text) {
        try (ByteWriter out = new ByteWriter(open(name))) {
            out.text(text);
        }
    }

    /** Writes a file that users are meant to edit, unless they have. */
    default void offer(String name, String text) {
        write(name, text);
    }

    default Folder sub(String folder) {
        Folder parent = this;
        return new Folder() {
            @Override
            public OutputStream open(String name) {
                return parent.open(folder + "/" + name);
            }

            @Override
            public void offer(String name, String text) {
                parent.offer(folder + "/" + name, text);
            }
        };
    }
}
