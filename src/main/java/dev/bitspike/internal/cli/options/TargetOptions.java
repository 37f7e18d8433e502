package dev.bitspike.internal.cli.options;

import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.cost.target.Targets;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.io.text.Assignment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The {@code --target} option. */
public final class TargetOptions {
    @Option(
            names = "--target",
            paramLabel = "NAME|FILE",
            description =
                    "The hardware to price: reference (the default), catalyst-n1, tinyodin, loihi-davies2018, loihi-sanafe, or a YAML table. Override it as in --set target.lanes=4.")
    public String name = Targets.DEFAULT;

    private final List<Assignment> overrides = new ArrayList<>();

    /** The target under its {@code --set} overrides, which this takes out of the options: call it before the model is loaded. */
    public Target take(RunOptions options, Outputs outputs) {
        options.sets.stream().map(Assignment::parse).filter(Targets::owns).forEach(overrides::add);
        options.sets.removeIf(set -> Targets.owns(Assignment.parse(set)));
        if (!Targets.NAMES.contains(name)) {
            outputs.protect(Path.of(name));
        }
        return with(List.of());
    }

    /** After {@link #take}: the target with further overrides, of which those of the model are passed over. */
    public Target with(List<Assignment> more) {
        return Targets.load(
                name, Stream.concat(overrides.stream(), more.stream()).toList());
    }
}
