package dev.bitspike.internal.compare.expected;

import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * How far the float engine's output is from a framework's.
 *
 * @param spikes whether spikes were compared, and not voltages
 * @param values how many were compared
 * @param expected the sum of the sizes of the framework's values
 * @param above the sum of the amounts by which float is higher, and {@code below} by which it is lower
 * @param share for spikes, the missing or the extra ones as a share of the framework's, whichever are more, so that a late spike counts once.
 *     For voltages, the worst output's differences as a share of its own changes from one sample to the next, so that neither an offset nor a
 *     larger output can hide them
 * @param first the first value that differs clearly
 */
public record OutputGap(
        boolean spikes,
        long values,
        double expected,
        double above,
        double below,
        double share,
        Optional<OutputDifference> first) {
    /** The frameworks compute in 32-bit floats, so a voltage near its threshold can fall on the other side there. */
    public static final double ALLOWED = 0.01;

    /** {@code step} is empty where only sums were compared. */
    public record OutputDifference(int sample, OptionalInt step, int neuron, double expected, double actual) {}

    /** Compares the first {@code samples} of a run. */
    static OutputGap of(Run run, int output, ExpectedOutput expected, int samples, Observer progress) {
        DifferenceTally total = new DifferenceTally(run, output, expected, 0, progress);
        Runner.runSamples(
                run,
                Engine.FLOAT,
                samples,
                sample -> new DifferenceTally(run, output, expected, sample, progress),
                total::absorb);
        return total.result();
    }

    /** Whether there is nothing to agree on: neither side has a value other than 0. */
    public boolean isSilent() {
        return expected == 0 && above == 0 && below == 0;
    }

    public boolean matches() {
        return !isSilent() && share <= ALLOWED;
    }
}
