package dev.bitspike.internal.compare;

import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How two runs are compared.
 *
 * @param lockStep whether the reference's spikes drive both engines
 * @param window the most steps between two spikes that count as one
 * @param tau the time constant of the van Rossum distance, in steps
 * @param populations those that are reported and gated; empty for all
 * @param labels the right decision for each sample; empty for none
 */
public record CompareOptions(
        boolean lockStep, int window, double tau, List<String> populations, List<Integer> labels, Effort effort) {
    public static final CompareOptions DEFAULT = new CompareOptions(false, 2, 10, List.of(), List.of(), Effort.AUTO);

    /** How much of the run the explanation covers. */
    public enum Effort {
        NONE,
        AUTO,
        ALL
    }

    public CompareOptions {
        populations = List.copyOf(populations);
        labels = List.copyOf(labels);
        if (window < 0 || !(tau > 0) || Double.isInfinite(tau)) {
            throw new BadInput("the window is " + window + " and tau is " + Decimals.show(tau)
                    + " steps. Use a window of 0 or more and a positive tau.");
        }
    }

    /** {@link #DEFAULT}, but physical neurons get at least a window of 1 ms and a tau of 10 ms, however short their step. */
    public static CompareOptions defaults(Network network) {
        double dt = network.hasPhysicalNeurons() ? network.settings().dt().orElse(1) : 1;
        return new CompareOptions(
                false,
                (int) Math.max(DEFAULT.window, Math.min(Limits.STEPS, Math.rint(1e-3 / dt))),
                Math.max(DEFAULT.tau, Math.rint(1e-2 / dt)),
                List.of(),
                List.of(),
                Effort.AUTO);
    }

    public CompareOptions inLockStep(boolean other) {
        return new CompareOptions(other, window, tau, populations, labels, effort);
    }

    /** The indices of the reported populations, in the model's order. */
    public int[] reported(Network network) {
        return populations.isEmpty()
                ? IntStream.range(0, network.populations().size()).toArray()
                : populations.stream()
                        .mapToInt(network::populationIndex)
                        .distinct()
                        .sorted()
                        .toArray();
    }
}
