package dev.bitspike.internal.cli;

import dev.bitspike.internal.core.CoreExport;
import dev.bitspike.internal.cost.Target;
import dev.bitspike.internal.formats.Folder;
import dev.bitspike.internal.sim.Run;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The {@code --core} option of the commands that export. {@link TargetOptions} gives the core's design. */
final class CoreOptions {
    enum Extent {
        AUTO,
        ALL,
        NONE
    }

    @Option(
            names = "--core",
            paramLabel = "WHEN",
            description =
                    "The RTL core that runs the whole model: auto (the default; up to 2^24 bits of memory and a million updates), all or none.")
    Extent extent = Extent.AUTO;

    /** An observer that writes into {@code core/} under the folder; empty with {@code --core none}. */
    Optional<CoreExport> open(Run run, Target target, Folder folder) {
        return extent == Extent.NONE
                ? Optional.empty()
                : Optional.of(new CoreExport(
                        run,
                        target.design(),
                        extent == Extent.ALL ? CoreExport.Budget.WHOLE : CoreExport.Budget.DEFAULT,
                        folder.sub("core")));
    }
}
