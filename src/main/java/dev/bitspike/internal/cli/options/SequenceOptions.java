package dev.bitspike.internal.cli.options;

import dev.bitspike.internal.verify.sequence.SequenceRequest;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options that shape a sequence from reset. */
public final class SequenceOptions {
    public static final List<String> NAMES = List.of("--observe", "--rows");

    @Option(
            names = "--observe",
            split = ",",
            paramLabel = "OUTPUT",
            description = "The states and the spike that the device shows, such as spike alone.")
    public List<String> observed = new ArrayList<>();

    @Option(names = "--rows", paramLabel = "N", description = "The length of the sequence. Default: 4096.")
    int rows = SequenceRequest.DEFAULT_ROWS;

    public int rows() {
        return RunOptions.within("--rows", rows, SequenceRequest.MOST_ROWS);
    }
}
