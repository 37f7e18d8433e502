package dev.bitspike.internal.verify.export;

import dev.bitspike.internal.evidence.Evidence;
import dev.bitspike.internal.evidence.EvidenceBuilder;
import dev.bitspike.internal.evidence.SignalTally;
import dev.bitspike.internal.evidence.VerdictText;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.Bits;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Streams rows into a CSV file and into vectors.hex, which a bench reads. */
final class SetWriter {
    /** The benches count rows in 32-bit integers. */
    static final long MOST_ROWS = Integer.MAX_VALUE;

    static final String VECTORS = "vectors.csv";

    private final Bench bench;
    private final Folder folder;
    private final VectorColumn[] columns;
    private final ByteWriter csv;
    private final ByteWriter hex;
    private final SignalTally tally;
    private final int firstOutput;
    private final int[] lateness;
    private long rows;
    private long comparedRows;
    private long sinceReset;
    private long checksum;

    /** {@code labels} is the header of the CSV's columns before the bench's, each with its comma. */
    SetWriter(Bench bench, Folder folder, String file, String labels) {
        this.bench = bench;
        this.folder = folder;
        columns = bench.columns().toArray(VectorColumn[]::new);
        csv = new ByteWriter(folder.open(file))
                .text(labels)
                .text(Arrays.stream(columns).map(VectorColumn::name).collect(Collectors.joining(",", "", "\n")));
        hex = new ByteWriter(folder.open("vectors.hex"));
        firstOutput = bench.inputs();
        tally = new SignalTally(
                Arrays.stream(columns).skip(firstOutput).map(VectorColumn::name).toList());
        lateness = Arrays.stream(columns)
                .skip(firstOutput)
                .mapToInt(bench::latency)
                .toArray();
    }

    long rows() {
        return rows;
    }

    /** The CSV file, to which the caller writes a row's labels before it calls {@link #add}. */
    ByteWriter csv() {
        return csv;
    }

    void add(long[] row) {
        for (int i = 0; i < columns.length; i++) {
            long value = row[columns[i].slot()];
            boolean last = i == columns.length - 1;
            csv.integer(value).character(last ? '\n' : ',');
            hex.hex(value, columns[i].bits()).character(last ? '\n' : ' ');
            // Rotating and adding are both invertible, so a change to any one word changes the checksum.
            checksum = Long.rotateLeft(checksum, 5) + Bits.low(value, columns[i].bits());
        }
        rows++;
        count(row);
    }

    /** Counts the values that the bench will compare. */
    private void count(long[] row) {
        sinceReset = bench.sequence().isPresent() && row[columns[1].slot()] != 0 ? 0 : sinceReset + 1;
        boolean compared = false;
        for (int k = 0; k < lateness.length; k++) {
            if (sinceReset > lateness[k]) {
                tally.add(k, row[columns[firstOutput + k].slot()]);
                compared = true;
            }
        }
        comparedRows += Bits.flag(compared);
    }

    /** Ends the files, and writes the parameters that describe them to the bench, and the evidence that a pass would give. */
    void finish() {
        csv.close();
        hex.close();
        bench.writeParameters(folder, rows, checksum);
        Netlist netlist = bench.domain().netlist();
        EvidenceBuilder evidence = tally.addTo(
                Evidence.of(new Evidence.Span(1, comparedRows, bench.sequence().isEmpty())), netlist.canFire());
        netlist.states().stream()
                .filter(state ->
                        Arrays.stream(columns).noneMatch(column -> column.isOutput() && column.slot() == state.slot()))
                .forEach(state -> evidence.leftOut(state.name() + ", which the device does not show"));
        bench.describe(evidence);
        VerdictText.writeForBench(
                folder, evidence.view(Evidence.SourceView.SIMULATION).build());
    }
}
