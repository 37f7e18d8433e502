package dev.bitspike.internal.compare.expected;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.engine.NeuronState;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sums the differences between float's output and the framework's over one sample, or over several once it has absorbed them. */
final class DifferenceTally implements Observer {
    /** Voltages that differ by less than this share of their size differ only in the framework's rounding. */
    private static final double ROUNDING = 2e-5;

    private final int output;
    private final ExpectedOutput file;
    private final int sample;
    private final Observer progress;

    /** How far a voltage lies from the one that it is measured against: that of the sample before, or with one sample, of the step before. */
    private final long stride;

    /** By output: float's sum over the steps, the differences beyond rounding, and the framework's own changes. */
    private final double[] sums;

    private final double[] errors;
    private final double[] changes;
    private long next;
    private long values;
    private double expected;
    private double above;
    private double below;
    private OutputGap.@Nullable OutputDifference first;

    DifferenceTally(Run run, int output, ExpectedOutput file, int sample, Observer progress) {
        this.output = output;
        this.file = file;
        this.sample = sample;
        this.progress = progress;
        sums = new double[run.network().populations().get(output).size()];
        errors = new double[sums.length];
        changes = new double[sums.length];
        long length = file.file().size() / run.samples();
        next = sample * length;
        stride = run.samples() > 1 ? length : sums.length;
    }

    @Override
    public void step(Simulation simulation) {
        NeuronState state = simulation.state(output);
        for (int i = 0; i < sums.length; i++) {
            double actual = file.spikes() ? state.spike(i) : simulation.voltage(output, i);
            if (file.everyStep()) {
                add(
                        OptionalInt.of(simulation.step()),
                        i,
                        file.spikes() || !state.spikes().get(i) ? actual : aroundReset(simulation, i));
            } else {
                sums[i] += actual;
            }
        }
        progress.step(simulation);
    }

    @Override
    public void endSample(Simulation simulation) {
        for (int i = 0; !file.everyStep() && i < sums.length; i++) {
            add(OptionalInt.empty(), i, sums[i]);
        }
    }

    /** In the step of a spike, some frameworks show the voltage before the reset and others after it, so the nearer one counts. */
    private double aroundReset(Simulation simulation, int i) {
        double wanted = file.file().get(next);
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

    private void add(OptionalInt step, int neuron, double actual) {
        double wanted = file.file().get(next);
        double error = Math.abs(actual - wanted);
        if (!file.spikes()) {
            error = Math.max(0, error - ROUNDING * Math.abs(wanted));
            errors[neuron] += error;
            changes[neuron] += Math.abs(wanted
                    - (next >= stride
                            ? file.file().get(next - stride)
                            : file.file().size() > stride ? file.file().get(next + stride) : 0));
        }
        next++;
        values++;
        expected += Math.abs(wanted);
        above += Math.max(0, actual - wanted);
        below += Math.max(0, wanted - actual);
        if (first == null && !(error <= ROUNDING)) {
            first = new OutputGap.OutputDifference(sample, step, neuron, wanted, actual);
        }
    }

    void absorb(DifferenceTally later) {
        Arrays.setAll(errors, i -> errors[i] + later.errors[i]);
        Arrays.setAll(changes, i -> changes[i] + later.changes[i]);
        values += later.values;
        expected += later.expected;
        above += later.above;
        below += later.below;
        first = first != null ? first : later.first;
    }

    OutputGap result() {
        double share = file.spikes()
                ? ratio(Math.max(above, below), expected)
                : IntStream.range(0, errors.length)
                        .mapToDouble(i -> ratio(errors[i], changes[i]))
                        .max()
                        .orElseThrow();
        return new OutputGap(file.spikes(), values, expected, above, below, share, Optional.ofNullable(first));
    }

    private static double ratio(double error, double scale) {
        return error == 0 ? 0 : error / scale;
    }
}
