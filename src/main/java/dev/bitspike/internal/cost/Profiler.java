package dev.bitspike.internal.cost;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.cost.mesh.Placement;
import dev.bitspike.internal.cost.target.Counts;
import dev.bitspike.internal.cost.target.Event;
import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Source;
import dev.bitspike.internal.rtlcore.Phase;
import dev.bitspike.internal.rtlcore.Traffic;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.sim.SampleObservers;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.sim.Totals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Watches a run of the fixed engine, and gives its {@link Profile}. Its memory does not grow with the steps. */
public final class Profiler implements Observer, SampleObservers {
    /** A sample that runs beside others keeps its steps until its turn, so only short ones do. */
    private static final int LONGEST_BUFFERED = 10_000;

    private final CostPlan plan;
    private final List<Consumer<StepCost>> listeners = new ArrayList<>();
    private final CostTotals totals;
    private final Histogram durations = new Histogram();
    private final Histogram energies = new Histogram();
    private final Timeline timeline;
    private @Nullable SampleMeter meter;
    private @Nullable StepCost worst;
    private long steps;
    private long peakQueue;

    /** The run must be register-level. */
    public Profiler(Run run, Target target) {
        plan = new CostPlan(run, target);
        totals = new CostTotals(plan);
        timeline = new Timeline((long) run.steps() * run.samples());
    }

    /** A run of its own, with nothing else watching. */
    public static Profile profile(Run run, Target target) {
        Profiler profiler = new Profiler(run, target);
        profiler.run(new Observer() {
            @Override
            public void step(Simulation simulation) {}
        });
        return profiler.result();
    }

    /** The listener gets every step, in order. */
    public void onStep(Consumer<StepCost> listener) {
        listeners.add(listener);
    }

    /** Takes the whole run, with samples side by side where that is possible. {@code progress} may be called on any thread. */
    public Totals run(Observer progress) {
        Run run = plan.run;
        if (!sharesSamples()) {
            return Runner.run(run, Engine.FIXED, List.of(this, progress));
        }
        return Runner.runSamples(run, Engine.FIXED, run.samples(), sample -> new Buffered(progress), Buffered::finish);
    }

    /** Whether samples can be watched side by side, through {@link #forSample}, with any gain. */
    public boolean sharesSamples() {
        return plan.run.samples() > 1
                && plan.run.execution().threads() > 1
                && plan.run.steps() <= LONGEST_BUFFERED
                && listeners.isEmpty();
    }

    @Override
    public SampleObserver forSample(int sample) {
        return new Buffered(simulation -> {});
    }

    private final class Buffered implements SampleObserver {
        private final Observer progress;
        private final List<StepCost> costs = new ArrayList<>();
        private @Nullable SampleMeter own;

        Buffered(Observer progress) {
            this.progress = progress;
        }

        @Override
        public void beginSample(Simulation simulation) {
            own = new SampleMeter(plan, simulation);
        }

        @Override
        public void step(Simulation simulation) {
            costs.add(requireNonNull(own).step().copy());
            progress.step(simulation);
        }

        @Override
        public void finish() {
            costs.forEach(Profiler.this::record);
            totals.addAll(requireNonNull(own).close());
        }
    }

    @Override
    public void beginSample(Simulation simulation) {
        meter = new SampleMeter(plan, simulation);
    }

    @Override
    public void step(Simulation simulation) {
        record(requireNonNull(meter).step());
    }

    @Override
    public void endSample(Simulation simulation) {
        totals.addAll(requireNonNull(meter).close());
    }

    private void record(StepCost cost) {
        steps++;
        durations.add(cost.duration);
        if (!Double.isNaN(cost.energy)) {
            energies.add(cost.energy);
        }
        timeline.add(cost);
        peakQueue = Math.max(peakQueue, cost.queued);
        if (worst == null || cost.duration > worst.duration) {
            worst = cost.copy();
        }
        for (int i = 0; i < listeners.size(); i++) {
            listeners.get(i).accept(cost);
        }
    }

    /** After the last sample has ended. */
    public Profile result() {
        Network network = plan.run.network();
        Counts counts = new Counts();
        counts.add(Event.STEP, steps);
        Stream.concat(Arrays.stream(totals.sources), Arrays.stream(totals.connections))
                .forEach(account -> counts.addAll(account.counts));
        StepCost allFiring = new Meter(plan, Traffic.saturated(network)).step(new int[plan.neuronRanges.size()]);
        plan.layout.ifPresent(layout -> allFiring.queued = layout.fullestQueue());
        Optional<Placement> placement = plan.placed.map(CostPlan.Placed::placement);
        return new Profile(
                network,
                plan.target,
                plan.layout.isPresent()
                        && !plan.hasExtension()
                        && !plan.hasRules()
                        && plan.target.duration().total(counts) == 0,
                plan.hasRules(),
                counts,
                durations.spread(),
                energies.spread(),
                requireNonNull(worst, "no step was taken"),
                allFiring,
                phases(counts),
                parts(network.sources().stream().map(Source::name).toList(), totals.sources),
                parts(network.connections().stream().map(Connection::label).toList(), totals.connections),
                placement,
                placement.map(this::cores).orElse(List.of()),
                plan.memories(),
                peakQueue,
                plan.layout.map(layout -> OptionalLong.of(layout.queueDepth())).orElse(OptionalLong.empty()),
                timeline);
    }

    private List<Profile.Part> phases(Counts all) {
        return Phase.ALL.stream()
                .map(phase -> {
                    Counts own = new Counts();
                    Event.ALL.stream()
                            .filter(event -> event.phase() == phase)
                            .forEach(event -> own.add(event, all.get(event)));
                    return new Profile.Part(phase.label(), own, timeline.total(phase), plan.target.joules(own));
                })
                .toList();
    }

    private List<Profile.Part> parts(List<String> names, CostTotals.Account[] accounts) {
        return IntStream.range(0, accounts.length)
                .mapToObj(i -> new Profile.Part(
                        names.get(i),
                        accounts[i].counts,
                        (double) accounts[i].coreCycles + plan.target.duration().total(accounts[i].counts),
                        plan.target.joules(accounts[i].counts)))
                .toList();
    }

    private List<Profile.CoreLoad> cores(Placement placement) {
        return IntStream.range(0, totals.cores.length)
                .mapToObj(core -> {
                    CostTotals.Account account = totals.cores[core];
                    return new Profile.CoreLoad(
                            core,
                            placement.cores().get(core),
                            account.counts,
                            account.busy,
                            account.longest,
                            plan.target.joules(account.counts),
                            account.slowest);
                })
                .toList();
    }
}
