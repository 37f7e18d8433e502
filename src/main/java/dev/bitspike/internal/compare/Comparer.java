package dev.bitspike.internal.compare;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.compare.metrics.Decisions;
import dev.bitspike.internal.compare.metrics.SpikeMatch;
import dev.bitspike.internal.compare.metrics.SpikeMatcher;
import dev.bitspike.internal.compare.metrics.SpikeTally;
import dev.bitspike.internal.engine.NeuronState;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.model.network.Schedule;
import dev.bitspike.internal.model.neuron.Scale;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.SampleObservers;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.sim.Totals;
import dev.bitspike.internal.support.Parallel;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs both engines and measures the difference as it goes. Each sample is summed apart and then added in order, so threads change nothing. */
public final class Comparer {
    /** Observers of each engine, with any of which samples run one after another; and those of the integer core that let samples run side by side. */
    public record Observers(
            List<? extends Observer> fixed, List<? extends Observer> reference, SampleObservers bySample) {
        public static final Observers NONE = new Observers(List.of(), List.of());

        public Observers(List<? extends Observer> fixed, List<? extends Observer> reference) {
            this(fixed, reference, SampleObservers.NONE);
        }
    }

    public record SpikeOutcome(SpikeMatch spikes, long overflows) {}

    private record SampleResult(
            List<PopulationTally> tallies,
            Totals fixed,
            Totals reference,
            Optional<Comparison.Divergence> divergence,
            Decisions.SampleDecision choice,
            SampleObservers.SampleObserver own) {}

    private static final int PROGRESS_STEPS = 64;

    private final Quantized model;
    private final CompareOptions options;
    private final RunPrefix coverage;
    private final Observers watchers;
    private final DoubleConsumer progress;
    private final SpikeMatcher.ExponentialKernel fading;
    private final ArgmaxReadout readout;
    private final List<Integer> order;
    private final AtomicLong stepsDone = new AtomicLong();
    private @Nullable SampleResult total;
    private boolean sumsErrors = true;

    private Comparer(
            Quantized model, CompareOptions options, RunPrefix coverage, Observers watchers, DoubleConsumer progress) {
        this.model = model;
        this.options = options;
        this.coverage = coverage;
        this.watchers = watchers;
        this.progress = progress;
        fading = new SpikeMatcher.ExponentialKernel(options.tau());
        readout = new ArgmaxReadout(model.reference(), options);
        order = Schedule.updateOrder(
                model.integer().network().populations(),
                model.integer().network().connections());
    }

    public static Comparison compare(Quantized model, CompareOptions options) {
        return compare(model, options, Observers.NONE, share -> {});
    }

    /** {@code progress} hears the share done, on any thread. */
    public static Comparison compare(
            Quantized model, CompareOptions options, Observers watchers, DoubleConsumer progress) {
        return new Comparer(model, options, RunPrefix.whole(model.integer()), watchers, progress).run();
    }

    public static Comparison compare(Quantized model, CompareOptions options, RunPrefix coverage, Observers watchers) {
        return new Comparer(model, options, coverage, watchers, share -> {}).run();
    }

    /** Only the spikes and the overflows, which spares the sums of the errors. */
    public static SpikeOutcome matchSpikes(
            Quantized model, CompareOptions options, RunPrefix coverage, Observers watchers) {
        Comparer comparer = new Comparer(model, options, coverage, watchers, share -> {});
        comparer.sumsErrors = false;
        Comparison comparison = comparer.run();
        return new SpikeOutcome(comparison.spikes(), comparison.fixed().overflows());
    }

    private Comparison run() {
        Execution given = model.integer().execution();
        int threads = watchers.fixed().isEmpty() && watchers.reference().isEmpty()
                ? Math.min(given.threads(), coverage.samples())
                : 1;
        Deque<EnginePair> idle = new ConcurrentLinkedDeque<>();
        try {
            Parallel.inOrder(
                    coverage.samples(),
                    threads,
                    model.integer().samplesAtOnce(coverage.samples()),
                    sample -> {
                        EnginePair reused = idle.poll();
                        EnginePair pair = reused != null
                                ? reused
                                : new EnginePair(model, options.lockStep(), threads > 1 ? given.onOneThread() : given);
                        try {
                            return runSample(pair, sample);
                        } finally {
                            idle.add(pair);
                        }
                    },
                    this::absorb);
        } finally {
            idle.forEach(EnginePair::close);
        }
        SampleResult all = requireNonNull(total);
        List<Comparison.PopulationResult> groups = Arrays.stream(
                        options.reported(model.integer().network()))
                .mapToObj(p -> all.tallies()
                        .get(p)
                        .result(
                                coverage.totalSteps(),
                                all.fixed().populations().get(p).overflows()))
                .toList();
        return new Comparison(
                model,
                options,
                all.fixed(),
                all.reference(),
                groups,
                all.divergence(),
                model.reference().hasSamples() || !options.labels().isEmpty()
                        ? Optional.of(readout.result())
                        : Optional.empty());
    }

    private SampleResult runSample(EnginePair pair, int sample) {
        long updates = coverage.totalSteps() * pair.fixed.network().neurons();
        List<PopulationTally> tallies = IntStream.range(0, order.size())
                .mapToObj(p -> new PopulationTally(model, p, options, fading, updates))
                .toList();
        double[] fixedScores = new double[readout.size()];
        double[] referenceScores = new double[readout.size()];
        Comparison.Divergence first = null;
        SampleObservers.SampleObserver own = watchers.bySample().forSample(sample);
        pair.beginSample(sample);
        tell(pair, own, Observer::beginSample);
        for (int step = 0; step < coverage.steps(); step++) {
            pair.advance();
            for (int p : order) {
                if (sumsErrors) {
                    tallies.get(p).addErrors(pair, step == coverage.steps() - 1);
                }
                if (!tallies.get(p).addSpikes(pair) && first == null) {
                    first = divergence(pair, p);
                }
            }
            if (readout.byVoltage) {
                addVoltages(pair, fixedScores, referenceScores);
            }
            tell(pair, own, Observer::step);
            if (step % PROGRESS_STEPS == PROGRESS_STEPS - 1 || step == coverage.steps() - 1) {
                progress.accept(
                        (double) stepsDone.addAndGet(step % PROGRESS_STEPS + 1) / (double) coverage.totalSteps());
            }
        }
        tell(pair, own, Observer::endSample);
        if (!readout.byVoltage) {
            SpikeTally output = tallies.get(readout.population).spikes();
            Arrays.setAll(fixedScores, i -> (double) output.of(i).fixed());
            Arrays.setAll(referenceScores, i -> (double) output.of(i).reference());
        }
        return new SampleResult(
                tallies,
                pair.fixed.takeTotals(),
                pair.reference.takeTotals(),
                Optional.ofNullable(first),
                new Decisions.SampleDecision(
                        sample, ArgmaxReadout.winner(fixedScores), ArgmaxReadout.winner(referenceScores)),
                own);
    }

    private void tell(EnginePair pair, Observer own, BiConsumer<Observer, Simulation> event) {
        event.accept(own, pair.fixed);
        for (int i = 0; i < watchers.fixed().size(); i++) {
            event.accept(watchers.fixed().get(i), pair.fixed);
        }
        for (int i = 0; i < watchers.reference().size(); i++) {
            event.accept(watchers.reference().get(i), pair.reference);
        }
    }

    private void addVoltages(EnginePair pair, double[] fixed, double[] reference) {
        Scale scale = model.toReference().get(readout.population);
        for (int i = 0; i < fixed.length; i++) {
            fixed[i] += scale.v(i, pair.fixed.voltage(readout.population, i));
            reference[i] += pair.reference.voltage(readout.population, i);
        }
    }

    private static Comparison.Divergence divergence(EnginePair pair, int population) {
        SpikeMask fixed = pair.fixed.state(population).spikes();
        NeuronState reference = pair.reference.state(population);
        boolean firesSeveral =
                pair.reference.network().populations().get(population).neurons().firesSeveral();
        int neuron = 0;
        while (fixed.get(neuron) == reference.spikes().get(neuron) && !(firesSeveral && reference.spike(neuron) > 1)) {
            neuron++;
        }
        return new Comparison.Divergence(
                pair.fixed.sample(),
                pair.fixed.step(),
                population,
                neuron,
                !reference.spikes().get(neuron));
    }

    private void absorb(SampleResult next) {
        readout.add(next.choice());
        next.own().finish();
        SampleResult before = total;
        if (before == null) {
            total = next;
            return;
        }
        for (int p = 0; p < order.size(); p++) {
            before.tallies().get(p).absorb(next.tallies().get(p));
        }
        total = new SampleResult(
                before.tallies(),
                before.fixed().plus(next.fixed()),
                before.reference().plus(next.reference()),
                before.divergence().or(next::divergence),
                next.choice(),
                next.own());
    }
}
