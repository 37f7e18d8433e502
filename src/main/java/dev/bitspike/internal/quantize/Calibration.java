package dev.bitspike.internal.quantize;

import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.sim.Totals;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The ranges and the activity of a float run. Its length comes from the model and the stimulus, never from {@code --steps}, so that a longer run has the same registers.
 */
public final class Calibration {
    private static final long MOST_UPDATES = 40_000_000;
    private static final int LEAST_STEPS = 100;
    private static final int DEFAULT_STEPS = 2_000;
    /** How often each line of an input with no stimulus is taken to fire. */
    static final double ASSUMED_ACTIVITY = 0.2;

    private final Run run;
    private final int samples;
    private final int span;
    private final int threads;
    private final RangeTally tally;

    /** The run must be lowered. {@code progress} hears the share done, on any thread. */
    Calibration(Run given, DoubleConsumer progress) {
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
        span = run.labels().isEmpty() ? samples : run.samples();
        threads = Math.min(samples, given.execution().threads());
        // A sum of fractions depends on its order, so those of a rule's spikes are made by one thread.
        boolean alone = threads == 1
                || network.populations().stream()
                        .anyMatch(population -> population.neurons().sendsValues());
        tally =
                replay(run, Engine.FLOAT, alone ? 1 : threads, () -> new RangeTally(run.network()), progress)
                        .observers()
                        .stream()
                        .reduce(RangeTally::absorb)
                        .orElseThrow();
        for (int input = 0; !alone && input < inputs.size(); input++) {
            sumInOrderUnlessWhole(input);
        }
    }

    /** Sums an input's values again, in the order of one thread, unless they are whole numbers that no order can round. */
    private void sumInOrderUnlessWhole(int input) {
        Stimulus stimulus = run.stimulus(run.network().inputs().get(input));
        double largest = stimulus.extent().magnitude();
        if (stimulus.extent().fraction().isEmpty() && largest * largest * steps() < 0x1p53) {
            return;
        }
        Arrays.fill(tally.sums[input], 0);
        Arrays.fill(tally.squares[input], 0);
        Events events = new Events();
        for (int k = 0; k < samples; k++) {
            Stimulus.Reader reader = stimulus.open(sample(k));
            for (int step = 0; step < run.steps(); step++) {
                events.clear();
                reader.read(step, events);
                tally.add(input, events);
            }
        }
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

    /** What each thread's observer saw, in the order of their samples, and what the whole run did. */
    record Replayed<O>(List<O> observers, Totals totals) {}

    /** Runs the same steps and samples of any form of the network. Each thread takes a stretch of the samples, with an observer of its own. */
    <O extends Observer> Replayed<O> replay(Run form, Engine engine, Supplier<O> observers, DoubleConsumer progress) {
        return replay(form, engine, threads, observers, progress);
    }

    private <O extends Observer> Replayed<O> replay(
            Run form, Engine engine, int parts, Supplier<O> observers, DoubleConsumer progress) {
        AtomicInteger done = new AtomicInteger();
        List<O> own = Stream.generate(observers).limit(parts).toList();
        return new Replayed<>(
                own,
                Parallel.map(parts, parts, part -> {
                            try (Simulation simulation = new Simulation(form, engine)) {
                                for (long k = (long) samples * part / parts;
                                        k < (long) samples * (part + 1) / parts;
                                        k++) {
                                    Runner.runSample(simulation, sample(k), List.of(own.get(part)));
                                    progress.accept((double) done.incrementAndGet() / samples);
                                }
                                return simulation.takeTotals();
                            }
                        })
                        .stream()
                        .reduce(Totals::plus)
                        .orElseThrow());
    }

    /** Labelled recordings come sorted by class, so the first few would show only one. They are taken in an even spread instead. */
    private int sample(long k) {
        return (int) (k * span / samples);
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

    RangeTally.ObservedRanges seen(int population) {
        return tally.seen.get(population);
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
        return (double) samples * run.steps();
    }

    /** The mean value that a line of a source sends in a step. */
    double mean(int source, int line) {
        return tally.sums[source][line] / steps();
    }

    double meanSquare(int source, int line) {
        return tally.squares[source][line] / steps();
    }

    String describe() {
        return (run.hasSamples() ? Decimals.counted(samples, "sample") + " of " : "")
                + Decimals.counted(run.steps(), "step");
    }
}
