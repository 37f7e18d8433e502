package dev.bitspike.internal.hdl;

import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.io.output.Folder;
import java.io.OutputStream;
import java.util.Arrays;

/** Writes a memory image three ways at once: .mem for {@code $readmemh}, .coe for Vivado and .mif for Quartus. */
public final class ImageWriter implements AutoCloseable {
    private final MemoryImage image;
    private final int[] widths;
    private final int laneBits;
    private final int width;
    private final int addressBits;
    private final long[] word;
    private final ByteWriter mem;
    private final ByteWriter coe;
    private final ByteWriter mif;
    private long written;

    /** The .mem file goes to {@code plain}. */
    public ImageWriter(MemoryImage image, OutputStream plain, Folder folder) {
        this.image = image;
        widths = image.fields().stream().mapToInt(BitField::bits).toArray();
        laneBits = image.laneBits();
        width = laneBits * image.lanes();
        addressBits = Memory.addressBits(image.words());
        word = new long[width / Long.SIZE + 2];
        mem = new ByteWriter(plain);
        coe = new ByteWriter(folder.open(image.name() + ".coe"))
                .text("memory_initialization_radix=16;\nmemory_initialization_vector=\n");
        mif = new ByteWriter(folder.open(image.name() + ".mif"))
                .text("WIDTH=" + width + ";\nDEPTH=" + image.words()
                        + ";\nADDRESS_RADIX=HEX;\nDATA_RADIX=HEX;\nCONTENT BEGIN\n");
    }

    /** Fills one lane of the coming word with a value for each field. A lane that is not filled is zero. */
    public ImageWriter lane(int lane, long... values) {
        int at = (lane + 1) * laneBits;
        for (int field = 0; field < widths.length; field++) {
            at -= widths[field];
            long bits = values[field] & ((1L << widths[field]) - 1);
            int offset = at % Long.SIZE;
            word[at / Long.SIZE] |= bits << offset;
            word[at / Long.SIZE + 1] |= offset == 0 ? 0 : bits >>> (Long.SIZE - offset);
        }
        return this;
    }

    public void endWord() {
        hex(mem).character('\n');
        hex(coe).character(written + 1 == image.words() ? ';' : ',').character('\n');
        hex(mif.hex(written, addressBits).character(':').character(' '))
                .character(';')
                .character('\n');
        Arrays.fill(word, 0);
        written++;
    }

    private ByteWriter hex(ByteWriter out) {
        for (int part = (width - 1) / Long.SIZE; part >= 0; part--) {
            out.hex(word[part], Math.min(Long.SIZE, width - part * Long.SIZE));
        }
        return out;
    }

    @Override
    public void close() {
        if (written == 0) {
            // A model with nothing to store still has a memory of one word.
            endWord();
        }
        mem.close();
        coe.close();
        mif.text("END;\n").close();
        if (written != image.words()) {
            throw new IllegalStateException(image.name() + " has " + written + " words, not " + image.words());
        }
    }
}
