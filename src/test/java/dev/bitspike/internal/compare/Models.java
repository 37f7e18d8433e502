package dev.bitspike.internal.compare;

import dev.bitspike.internal.compare.attribution.Explanation;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import java.util.Arrays;
import java.util.Optional;

/** Runs and reports of models that a test spells out. */
public final class Models {
    private Models() {}

    public static Run run(String yaml, String... sets) {
        Network network = ModelSource.ofText("test", yaml)
                .network(Arrays.stream(sets).map(Assignment::parse).toList(), note -> {});
        return Run.of(network, network.settings().steps().orElseThrow()).with(new Execution(Kernel.scalar("test"), 1));
    }

    static Comparison compare(Run run) {
        return Comparer.compare(Quantizer.quantize(run), CompareOptions.DEFAULT);
    }

    public static Explanation explain(Run run) {
        return Explanation.of(compare(run), Optional.empty(), share -> {}).orElseThrow();
    }
}
