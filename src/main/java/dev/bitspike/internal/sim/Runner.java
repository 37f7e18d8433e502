package dev.bitspike.internal.sim;

import dev.bitspike.internal.support.Parallel;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** Takes a run from its first step to its last. */
public final class Runner {
    private Runner() {}

    /** Every sample in turn, seen by every observer. It stops early only when there are observers and all are done. */
    public static Totals run(Run run, Engine engine, List<? extends Observer> observers) {
        try (Simulation simulation = new Simulation(run, engine)) {
            for (int sample = 0; sample < run.samples() && !allDone(observers); sample++) {
                runSample(simulation, sample, observers);
            }
            return simulation.takeTotals();
        }
    }

    /**
     * The first {@code samples}, side by side on the run's threads. Each sample has an observer of its own, and {@code finished} gets them back in order on the calling thread.
     */
    public static <O extends Observer> Totals runSamples(
            Run run, Engine engine, int samples, IntFunction<O> observerFor, Consumer<O> finished) {
        record SampleRun<O>(O observer, Totals totals) {}
        int threads = Math.min(run.execution().threads(), samples);
        Run each = threads > 1 ? run.with(run.execution().onOneThread()) : run;
        Deque<Simulation> idle = new ConcurrentLinkedDeque<>();
        List<Totals> total = new ArrayList<>();
        try {
            Parallel.inOrder(
                    samples,
                    threads,
                    run.samplesAtOnce(samples),
                    sample -> {
                        Simulation reused = idle.poll();
                        Simulation simulation = reused != null ? reused : new Simulation(each, engine);
                        try {
                            O observer = observerFor.apply(sample);
                            runSample(simulation, sample, List.of(observer));
                            return new SampleRun<>(observer, simulation.takeTotals());
                        } finally {
                            idle.add(simulation);
                        }
                    },
                    outcome -> {
                        finished.accept(outcome.observer());
                        total.add(
                                total.isEmpty()
                                        ? outcome.totals()
                                        : total.remove(0).plus(outcome.totals()));
                    });
        } finally {
            idle.forEach(Simulation::close);
        }
        return total.get(0);
    }

    public static void runSample(Simulation simulation, int sample, List<? extends Observer> observers) {
        Observer[] each = observers.toArray(Observer[]::new);
        simulation.beginSample(sample);
        for (Observer observer : each) {
            observer.beginSample(simulation);
        }
        for (int step = 0; step < simulation.run().steps() && !allDone(observers); step++) {
            simulation.advance();
            for (Observer observer : each) {
                observer.step(simulation);
            }
        }
        for (Observer observer : each) {
            observer.endSample(simulation);
        }
    }

    private static boolean allDone(List<? extends Observer> observers) {
        for (int i = 0; i < observers.size(); i++) {
            if (!observers.get(i).isDone()) {
                return false;
            }
        }
        return !observers.isEmpty();
    }
}
