package dev.bitspike.internal.quantize;

import dev.bitspike.internal.engine.reference.FloatState;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.sim.Totals;
import dev.bitspike.internal.support.Decimals;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * The ranges and the activity of a float run. Its length comes from the model and the stimulus, never from {@code --steps}, so that a longer run has the same registers.
 */
public final class Calibration implements Observer {
    private static final long MOST_UPDATES = 40_000_000;
    private static final int LEAST_STEPS = 100;
    private static final int DEFAULT_STEPS = 2_000;
    /** How often each line of an input with no stimulus is taken to fire. */
    static final double ASSUMED_ACTIVITY = 0.2;

    /** What one population's neurons did. The ends start from each neuron's initial state. */
    record ObservedRanges(
            double[] vLow,
            double[] vHigh,
            double[] u,
            double[][] sums,
            double[][] channels,
            double[] uSign,
            double[] vSign) {}

    private final Run run;
    private final int samples;
    private final List<ObservedRanges> seen = new ArrayList<>();
    /** By source and line: the sums of the values, and of their squares. */
    private final double[][] sums;

    private final double[][] squares;
    private double steps;

    /** The run must be lowered. */
    Calibration(Run given) {
        Network network = given.network();
        int length = (int) Math.min(length(given), Math.max(LEAST_STEPS, MOST_UPDATES / network.neurons()));
        List<Input> inputs = network.inputs().stream()
                .map(input -> isUnfed(given, input)
                        ? new Input(
                                input.name(), input.shape(), new Generator.Poisson(RealParameter.of(ASSUMED_ACTIVITY)))
                        : input)
                .toList();
        samples = (int) Math.max(1, Math.min(given.samples(), MOST_UPDATES / network.neurons() / length));
        run = new Run(
                new Network(network.name(), network.settings(), inputs, network.populations(), network.connections()),
                given.stimuli(),
                length,
                given.resetEvery(),
                new Execution(given.execution().kernel().forRun((double) network.neurons() * length * samples), 1));
        for (Population population : network.populations()) {
            int size = population.size();
            // A rule is not quantized, so only what it sends is needed.
            int channels = population.neurons() instanceof Dynamics
                    ? population.neurons().channelNames().size()
                    : 0;
            double[] initial = IntStream.range(0, size)
                    .mapToDouble(i -> population.neurons() instanceof Dynamics dynamics
                            ? dynamics.membrane().initial().get(i)
                            : 0)
                    .toArray();
            seen.add(new ObservedRanges(
                    initial,
                    initial.clone(),
                    new double[size],
                    new double[1 + channels][size],
                    new double[channels][size],
                    new double[size],
                    new double[size]));
        }
        sums = network.sources().stream()
                .map(source -> new double[source.size()])
                .toArray(double[][]::new);
        squares = network.sources().stream()
                .map(source -> new double[source.size()])
                .toArray(double[][]::new);
        replay(run, Engine.FLOAT, this);
    }

    static boolean isUnfed(Run run, Input input) {
        return input.generator() == null && !run.stimuli().containsKey(input.name());
    }

    private static long length(Run run) {
        OptionalInt stated = Run.defaultSteps(run.network(), run.stimuli());
        double length = stated.orElse(DEFAULT_STEPS);
        for (Input input : run.network().inputs()) {
            if (input.generator() instanceof Generator.Wave wave
                    && wave.waveform().start() + wave.waveform().span() > 0) {
                length = Math.max(
                        length,
                        wave.waveform().start()
                                + Math.max(wave.waveform().span(), stated.isPresent() ? 0 : DEFAULT_STEPS));
            } else if (input.generator() instanceof Generator.Recorded recorded) {
                length = Math.max(length, recorded.rows().size());
            }
        }
        return (long) length;
    }

    /** Runs the same steps and samples of any form of the network. */
    Totals replay(Run form, Engine engine, Observer observer) {
        // Labelled recordings come sorted by class, so the first few would show only one.
        int span = run.labels().isEmpty() ? samples : run.samples();
        try (Simulation simulation = new Simulation(form, engine)) {
            for (int sample = 0; sample < samples; sample++) {
                Runner.runSample(simulation, (int) ((long) sample * span / samples), List.of(observer));
            }
            return simulation.takeTotals();
        }
    }

    /** The calibrating run of a quantized network. */
    Run runOf(Network integer) {
        List<Input> inputs = IntStream.range(0, integer.inputs().size())
                .mapToObj(i -> integer.inputs().get(i).generator() == null
                                && isUnfed(run, integer.inputs().get(i))
                        ? run.network().inputs().get(i)
                        : integer.inputs().get(i))
                .toList();
        return run.with(
                new Network(integer.name(), integer.settings(), inputs, integer.populations(), integer.connections()));
    }

    @Override
    public void step(Simulation simulation) {
        steps++;
        int inputs = run.network().inputs().size();
        for (int source = 0; source < sums.length; source++) {
            Events events = source < inputs ? simulation.inputEvents(source) : simulation.spikes(source - inputs);
            for (int event = 0; event < events.count(); event++) {
                sums[source][events.index(event)] += events.value(event);
                squares[source][events.index(event)] += events.value(event) * events.value(event);
            }
        }
        for (int p = 0; p < seen.size(); p++) {
            if (run.network().populations().get(p).neurons() instanceof Dynamics) {
                watch(seen.get(p), simulation.floatState(p));
            }
        }
    }

    /** Each array has a loop of its own, which the compiler puts on vectors. */
    private static void watch(ObservedRanges seen, FloatState state) {
        widen(seen.vLow(), seen.vHigh(), state.values(LoihiRule.V));
        addSigns(seen.vSign(), state.values(LoihiRule.V));
        raise(seen.u(), state.values(LoihiRule.U));
        addSigns(seen.uSign(), state.values(LoihiRule.U));
        for (int port = 0; port < seen.sums().length; port++) {
            raise(seen.sums()[port], state.sums(port).reals());
        }
        for (int k = 0; k < seen.channels().length; k++) {
            raise(seen.channels()[k], state.values(LoihiRule.CHANNELS + k));
        }
    }

    private static void widen(double[] low, double[] high, double[] values) {
        for (int i = 0; i < low.length; i++) {
            low[i] = Math.min(low[i], values[i]);
            high[i] = Math.max(high[i], values[i]);
        }
    }

    private static void raise(double[] largest, double[] values) {
        for (int i = 0; i < largest.length; i++) {
            largest[i] = Math.max(largest[i], Math.abs(values[i]));
        }
    }

    private static void addSigns(double[] sums, double[] values) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] += Math.signum(values[i]);
        }
    }

    ObservedRanges seen(int population) {
        return seen.get(population);
    }

    /** The steps for which a trained network keeps its state, which is the length of a sample; infinite for any other model. */
    double horizon() {
        OptionalInt length = Run.defaultSteps(run.network(), run.stimuli());
        return run.network().settings().provenance().exported() && length.isPresent()
                ? length.getAsInt()
                : Double.POSITIVE_INFINITY;
    }

    /** The number of steps watched, over all samples. */
    double steps() {
        return steps;
    }

    /** The mean value that a line of a source sends in a step. */
    double mean(int source, int line) {
        return sums[source][line] / steps;
    }

    double meanSquare(int source, int line) {
        return squares[source][line] / steps;
    }

    String describe() {
        return (run.hasSamples() ? Decimals.counted(samples, "sample") + " of " : "")
                + Decimals.counted(run.steps(), "step");
    }
}
