package dev.bitspike.internal.verify.export;

import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.verify.circuit.Transaction;
import dev.bitspike.internal.verify.generate.Scorer;
import dev.bitspike.internal.verify.generate.UnitUnderTest;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Streams rows into vectors.csv and vectors.hex. */
final class SetWriter {
    /** The benches count rows in 32-bit integers. */
    static final long MOST_ROWS = Integer.MAX_VALUE;

    private final UnitUnderTest subject;
    private final Folder folder;
    private final String place;
    private final VectorColumn[] fields;
    private final ByteWriter csv;
    private final ByteWriter hex;
    private final Scorer scorer;
    private long rows;
    private long checksum;

    /** {@code labels} is the header of the CSV's columns before the fields, each with its comma. */
    SetWriter(UnitUnderTest subject, Folder root, String subfolder, String labels) {
        this.subject = subject;
        folder = subfolder.isEmpty() ? root : root.sub(subfolder);
        place = subfolder.isEmpty() ? "" : subfolder + "/";
        fields = subject.fields().toArray(VectorColumn[]::new);
        csv = new ByteWriter(folder.open("vectors.csv"))
                .text(labels)
                .text(Arrays.stream(fields).map(VectorColumn::name).collect(Collectors.joining(",", "", "\n")));
        hex = new ByteWriter(folder.open("vectors.hex"));
        scorer = subject.scorer();
    }

    long rows() {
        return rows;
    }

    /** For the labels of the next row. */
    ByteWriter csv() {
        return csv;
    }

    void add(Transaction row, boolean scored) {
        for (int i = 0; i < fields.length; i++) {
            long value = row.values()[fields[i].slot()];
            boolean last = i == fields.length - 1;
            csv.integer(value).character(last ? '\n' : ',');
            hex.hex(value, fields[i].bits()).character(last ? '\n' : ' ');
            // Rotating and adding are both invertible, so a change to any one word changes the checksum.
            checksum = Long.rotateLeft(checksum, 5) + Bits.low(value, fields[i].bits());
        }
        rows++;
        if (scored) {
            scorer.add(row);
        }
    }

    /** Ends the files, and writes the parameters that describe them to a bench. */
    VectorSet finish(List<String> unexercised) {
        csv.close();
        hex.close();
        new Bench(subject, rows, checksum).writeParameters(folder);
        return new VectorSet(subject.name(), place, rows, scorer.strength(), unexercised, Optional.empty());
    }
}
