package dev.bitspike.internal.hdl;

import dev.bitspike.internal.io.output.Folder;

/** Writes the files of a testbench that are the same for every model. Each comes from {@code src/main/hdl}. */
public final class BenchFolder {
    private final Folder folder;
    private final StringBuilder checksums = new StringBuilder();

    public BenchFolder(Folder folder) {
        this.folder = folder;
    }

    public void file(String name, String source) {
        folder.write(name, HdlParameters.source(source));
    }

    /** A file of the reference design. */
    public void reference(String name, String text) {
        folder.write(name, text);
        checksums.append(PosixChecksum.line(name, text));
    }

    /** A file for the user to edit. Its checksum is that of our version even when the user's stays, so that make sees the edit. */
    public void adapter(String name, String text) {
        folder.offer(name, text);
        checksums.append(PosixChecksum.line(name, text));
    }

    /** Ends the folder with the Makefile, its shared include, and the checksums by which make tells the user's design from the reference. */
    public void finish(String makefile) {
        file("Makefile", makefile);
        file("common.mk", "common.mk");
        folder.write("reference.cksum", checksums.toString());
    }
}
