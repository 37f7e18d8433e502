package dev.bitspike.internal.verify.sequence;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.Names;
import java.util.List;

/**
 * What shapes a sequence.
 *
 * @param observed the outputs that the device shows
 * @param canReset false for a device with no reset, which gets only the first one
 */
public record SequenceRequest(List<Netlist.Output> observed, int rows, long seed, boolean canReset) {
    public static final int DEFAULT_ROWS = 4096;
    public static final int MOST_ROWS = 1_000_000;

    /** Reads {@code --observe}; with no names, every output. */
    public static List<Netlist.Output> outputs(Netlist netlist, List<String> names) {
        List<String> known =
                netlist.outputs().stream().map(Netlist.Output::name).toList();
        names.stream().filter(name -> !known.contains(name)).findFirst().ifPresent(name -> {
            throw Names.unknown("output", name, known).at("--observe");
        });
        return netlist.outputs().stream()
                .filter(output -> names.isEmpty() || names.contains(output.name()))
                .toList();
    }

    /** The longest latency of an observed output. */
    public int latency(Netlist netlist) {
        return observed.stream()
                .mapToInt(output -> netlist.rule().latency().of(output.name()))
                .max()
                .orElse(0);
    }
}
