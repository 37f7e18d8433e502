package dev.bitspike.internal.cli.options;

import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.rtlcore.CoreExport;
import dev.bitspike.internal.sim.Run;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The {@code --core} option of the commands that export. {@link TargetOptions} gives the core's design. */
public final class CoreOptions {
    enum CoreExtent {
        AUTO,
        ALL,
        NONE
    }

    @Option(
            names = "--core",
            paramLabel = "WHEN",
            description =
                    "The RTL core that runs the whole model: auto (the default; up to 2^24 bits of memory and a million updates), all or none.")
    CoreExtent extent = CoreExtent.AUTO;

    /** An observer that writes into {@code core/} under the folder; empty with {@code --core none}. */
    public Optional<CoreExport> open(Run run, Target target, Folder folder) {
        return extent == CoreExtent.NONE
                ? Optional.empty()
                : Optional.of(new CoreExport(
                        run,
                        target.design(),
                        extent == CoreExtent.ALL ? CoreExport.Budget.WHOLE : CoreExport.Budget.DEFAULT,
                        folder.sub("core")));
    }
}
