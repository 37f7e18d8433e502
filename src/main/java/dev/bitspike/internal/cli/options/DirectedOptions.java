package dev.bitspike.internal.cli.options;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.verify.export.UnitRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The options that shape the directed vectors of one neuron update. */
public final class DirectedOptions {
    @Option(
            names = "--fix",
            paramLabel = "REGISTER=VALUES",
            description =
                    "In the directed vectors, keep a register to a value, a range such as 0:127, or a list; with no value, to its default.")
    List<String> fixed = new ArrayList<>();

    @Option(
            names = "--aligned-acc",
            description =
                    "In the directed vectors, keep acc a multiple of 2^shift, for a design that stores no lower bits.")
    boolean alignedAcc;

    @Option(
            names = "--no-directed",
            description = "Write only the vectors of the model's run, which are a far weaker test.")
    boolean none;

    /** The directed set that goes beside a run's vectors. */
    public Optional<UnitRequest> beside() {
        if (none && (alignedAcc || !fixed.isEmpty())) {
            throw new BadInput(
                    "--fix and --aligned-acc shape the vectors that --no-directed leaves out. Remove one or the other.");
        }
        return none ? Optional.empty() : Optional.of(request(0, 0));
    }

    public UnitRequest request(int count, long seed) {
        return new UnitRequest(fixed, alignedAcc, count, seed);
    }
}
