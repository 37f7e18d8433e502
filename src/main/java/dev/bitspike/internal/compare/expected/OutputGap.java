package dev.bitspike.internal.compare.expected;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.engine.NeuronState;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.sim.Simulation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * How far the float engine's output is from a framework's.
 *
 * @param spikes whether spikes were compared, and not voltages
 * @param values how many were compared
 * @param expected the sum of the framework's values, and {@code squares} that of their squares
 * @param above the sum of the amounts by which float is higher, and {@code below} by which it is lower
 * @param first the first value that differs clearly
 */
public record OutputGap(
        boolean spikes,
        long values,
        double expected,
        double squares,
        double above,
        double below,
        Optional<OutputDifference> first) {
    /** The frameworks compute in 32-bit floats, so a voltage near its threshold can fall on the other side there. */
    public static final double ALLOWED = 0.01;

    /** {@code step} is empty where only sums were compared. */
    public record OutputDifference(int sample, OptionalInt step, int neuron, double expected, double actual) {}

    /** Compares the first {@code samples} of a run. */
    static OutputGap of(Run run, int output, ExpectedOutput expected, int samples, Observer progress) {
        List<OutputGap> total =
                new ArrayList<>(List.of(new OutputGap(expected.spikes(), 0, 0, 0, 0, 0, Optional.empty())));
        Runner.runSamples(
                run,
                Engine.FLOAT,
                samples,
                sample -> new SampleGap(run, output, expected, sample, progress),
                sample -> total.set(0, total.get(0).plus(sample.result())));
        return total.get(0);
    }

    private OutputGap plus(OutputGap next) {
        return new OutputGap(
                spikes,
                values + next.values,
                expected + next.expected,
                squares + next.squares,
                above + next.above,
                below + next.below,
                first.or(next::first));
    }

    /** Whether there is nothing to agree on: neither side has a value other than 0. */
    public boolean isSilent() {
        return squares == 0 && above == 0 && below == 0;
    }

    /**
     * For spikes, the missing or the extra ones as a share of the framework's, whichever are more, so that a late spike counts once.
     * For voltages, the mean difference as a share of the framework's standard deviation, so that an offset cannot hide it.
     */
    public double share() {
        double deviation = Math.sqrt(Math.max(0, squares / (double) values - Math.pow(expected / (double) values, 2)));
        return above + below == 0
                ? 0
                : spikes ? Math.max(above, below) / expected : (above + below) / (double) values / deviation;
    }

    public boolean matches() {
        return !isSilent() && share() <= ALLOWED;
    }

    private static final class SampleGap implements Observer {
        /** Voltages that differ by less than this share of their size differ only in the framework's rounding. */
        private static final double ROUNDING = 1e-3;

        private final int output;
        private final ExpectedOutput file;
        private final int sample;
        private final Observer progress;

        private final double[] sums;
        private long next;
        private long values;
        private double expected;
        private double squares;
        private double above;
        private double below;
        private @Nullable OutputDifference first;

        SampleGap(Run run, int output, ExpectedOutput file, int sample, Observer progress) {
            this.output = output;
            this.file = file;
            this.sample = sample;
            this.progress = progress;

            sums = new double[run.network().populations().get(output).size()];
            next = (long) sample * sums.length * (file.everyStep() ? run.steps() : 1);
        }

        @Override
        public void step(Simulation simulation) {
            NeuronState state = simulation.state(output);
            for (int i = 0; i < sums.length; i++) {
                double actual = file.spikes() ? state.spike(i) : simulation.voltage(output, i);
                if (!file.everyStep()) {
                    sums[i] += actual;
                } else {
                    double wanted = file.file().get(next++);
                    add(
                            OptionalInt.of(simulation.step()),
                            i,
                            wanted,
                            file.spikes() || !state.spikes().get(i) ? actual : aroundReset(simulation, i, wanted));
                }
            }
            progress.step(simulation);
        }

        @Override
        public void endSample(Simulation simulation) {
            for (int i = 0; !file.everyStep() && i < sums.length; i++) {
                add(OptionalInt.empty(), i, file.file().get(next++), sums[i]);
            }
        }

        /** In the step of a spike, some frameworks show the voltage before the reset and others after it, so the nearer one counts. */
        private double aroundReset(Simulation simulation, int i, double wanted) {
            double after = simulation.voltage(output, i);
            if (!(simulation.network().populations().get(output).neurons() instanceof Dynamics dynamics)) {
                return after;
            }
            // Of a voltage that was reset to a value, all that is known is that it reached the threshold.
            double before = dynamics.firing().reset().get(i) == Reset.VALUE.ordinal()
                    ? Math.max(wanted, dynamics.firing().threshold().get(i))
                    : after
                            + simulation.state(output).spike(i)
                                    * dynamics.firing().subtracted().get(i);
            return Math.abs(before - wanted) < Math.abs(after - wanted) ? before : after;
        }

        private void add(OptionalInt step, int neuron, double wanted, double actual) {
            values++;
            expected += wanted;
            squares += wanted * wanted;
            above += Math.max(0, actual - wanted);
            below += Math.max(0, wanted - actual);
            if (first == null
                    && !(Math.abs(actual - wanted) <= (file.spikes() ? 0 : ROUNDING * (Math.abs(wanted) + ROUNDING)))) {
                first = new OutputDifference(sample, step, neuron, wanted, actual);
            }
        }

        OutputGap result() {
            return new OutputGap(file.spikes(), values, expected, squares, above, below, Optional.ofNullable(first));
        }
    }
}
