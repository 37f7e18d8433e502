package dev.bitspike.internal.search;

import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.compare.Comparer;
import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.PassCriteria;
import dev.bitspike.internal.compare.attribution.Explanation;
import dev.bitspike.internal.compare.metrics.Errors;
import dev.bitspike.internal.compare.metrics.SpikeMatch;
import dev.bitspike.internal.compare.metrics.Theory;
import dev.bitspike.internal.cost.Profile;
import dev.bitspike.internal.cost.Profiler;
import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.evidence.Verdict;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.neuron.PhysicalNeuron;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Parallel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Every combination of some models and some axes' values, compared and priced. */
public record Sweep(List<String> models, List<SweepAxis> axes, PassCriteria gates, List<GridPoint> rows) {
    /** Makes a point's runs. It is called on any thread, and throws {@link BadInput} for values that do not fit. */
    public interface Maker {
        PointSetup make(int model, List<Assignment> values);
    }

    /** {@code quantizer} is called with the run as the sweep executes it. */
    public record PointSetup(Run run, Function<Run, Quantized> quantizer, CompareOptions options, Target target) {}

    /** {@code choice} holds an index for each axis. With no result, {@code refusal} says why. */
    public record GridPoint(int model, List<Integer> choice, Optional<PointResult> result, String refusal) {}

    public record PointResult(Score score, List<PopulationScore> groups, Cost cost, List<String> warnings) {}

    /** A population; {@code vError} is in the reference's units, and {@code firing} is present for physical neurons. */
    public record PopulationScore(
            String name, SpikeMatch spikes, Errors vError, String vUnit, Optional<FiringMeans> firing) {}

    /** Means over a population's neurons, in hertz and volts. */
    public record FiringMeans(Levels rate, Levels meanV) {}

    public record Levels(double fixed, double reference, double theory) {}

    /** For one step; NaN where the target gives no figure. */
    public record Cost(
            String target,
            boolean exact,
            boolean fits,
            double meanCycles,
            double worstCycles,
            double meanSeconds,
            double meanJoules,
            double memoryBits) {}

    /** The last axis changes fastest. Each axis's values are first read once, so that a slip stops the sweep before it has cost anything. */
    public static Sweep run(
            List<String> models,
            List<SweepAxis> axes,
            PassCriteria gates,
            Maker maker,
            int threads,
            DoubleConsumer progress) {
        List<GridPoint> rows = new ArrayList<>();
        Sweep sweep = new Sweep(models, axes, gates, Collections.unmodifiableList(rows));
        int count = Limits.require(
                "points",
                axes.stream().mapToDouble(axis -> axis.values().size()).reduce(models.size(), (a, b) -> a * b),
                Limits.SWEEP_POINTS);
        List<GridPoint> lone = IntStream.range(0, count)
                .mapToObj(sweep::point)
                .filter(row -> row.choice().stream().filter(index -> index > 0).count() <= 1)
                .toList();
        Parallel.inOrder(
                lone.size(), threads, i -> maker.make(lone.get(i).model(), sweep.values(lone.get(i))), setup -> {});
        Parallel.inOrder(
                count,
                threads,
                index -> sweep.attempt(sweep.point(index), maker, Math.max(1, threads / count)),
                row -> {
                    rows.add(row);
                    progress.accept((double) rows.size() / count);
                });
        if (rows.stream().allMatch(row -> row.result().isEmpty())) {
            throw new BadInput(rows.get(0).refusal());
        }
        return sweep;
    }

    private GridPoint point(int index) {
        Integer[] choice = new Integer[axes.size()];
        int rest = index;
        for (int axis = axes.size() - 1; axis >= 0; axis--) {
            choice[axis] = rest % axes.get(axis).values().size();
            rest /= axes.get(axis).values().size();
        }
        return new GridPoint(rest, List.of(choice), Optional.empty(), "");
    }

    public List<Assignment> values(GridPoint row) {
        return IntStream.range(0, axes.size())
                .mapToObj(axis -> new Assignment(
                        axes.get(axis).path(),
                        axes.get(axis).values().get(row.choice().get(axis))))
                .toList();
    }

    /** Without gates, a refused point fails nothing. */
    public Verdict.Status status(GridPoint row) {
        return row.result()
                .map(result -> result.score().judgement().status())
                .orElse(gates.isEmpty() ? Verdict.Status.NOT_JUDGED : Verdict.Status.FAIL);
    }

    /** A sweep passes only if every point does. */
    public Verdict.Status status() {
        return count(Verdict.Status.FAIL) > 0
                ? Verdict.Status.FAIL
                : count(Verdict.Status.NOT_JUDGED) > 0 ? Verdict.Status.NOT_JUDGED : Verdict.Status.PASS;
    }

    public long count(Verdict.Status status) {
        return rows.stream().filter(row -> status(row) == status).count();
    }

    private GridPoint attempt(GridPoint point, Maker maker, int threads) {
        try {
            return new GridPoint(
                    point.model(),
                    point.choice(),
                    Optional.of(measure(maker.make(point.model(), values(point)), threads)),
                    "");
        } catch (BadInput refused) {
            return new GridPoint(point.model(), point.choice(), Optional.empty(), String.valueOf(refused.getMessage()));
        }
    }

    private PointResult measure(PointSetup setup, int threads) {
        Run run = setup.run();
        Quantized model =
                setup.quantizer().apply(run.with(new Execution(run.execution().kernel(), threads)));
        Profiler profiler = new Profiler(model.integer(), setup.target());
        Optional<Explanation.FiringStatistics> firing = Explanation.FiringStatistics.ifPhysical(run.network());
        Comparison comparison = Comparer.compare(
                model,
                setup.options(),
                new Comparer.Observers(
                        Stream.<Observer>concat(
                                        Stream.of(profiler), firing.stream().map(Explanation.FiringStatistics::fixed))
                                .toList(),
                        firing.stream()
                                .map(Explanation.FiringStatistics::reference)
                                .toList()),
                share -> {});
        Profile profile = profiler.result();
        return new PointResult(
                Score.of(comparison, gates),
                comparison.groups().stream()
                        .map(group -> new PopulationScore(
                                group.name(),
                                group.spikes(),
                                group.measures().errors().v(),
                                group.measures().errors().units().v(),
                                firing.filter(both -> run.network()
                                                        .populations()
                                                        .get(group.index())
                                                        .neurons()
                                                instanceof PhysicalNeuron)
                                        .map(both -> firing(model, group, both))))
                        .toList(),
                new Cost(
                        setup.target().name(),
                        profile.exact(),
                        profile.fits(),
                        profile.cycles().mean(),
                        profile.cycles().worst(),
                        profile.time().mean(),
                        profile.energy().mean(),
                        profile.memories().isEmpty() ? Double.NaN : (double) profile.memoryBits()),
                model.warnings());
    }

    private static FiringMeans firing(
            Quantized model, Comparison.PopulationResult group, Explanation.FiringStatistics both) {
        Network network = model.reference().network();
        int p = group.index();
        double dt = network.settings().dt().orElseThrow();
        ToDoubleFunction<IntToDoubleFunction> mean =
                value -> IntStream.range(0, group.size()).mapToDouble(value).reduce(0, Double::sum) / group.size();
        IntFunction<Theory> theory =
                i -> Theory.of(network, network.populations().get(p), i);
        return new FiringMeans(
                new Levels(
                        mean.applyAsDouble(i -> both.fixed().neuron(p, i).rate() / dt),
                        mean.applyAsDouble(i -> both.reference().neuron(p, i).rate() / dt),
                        mean.applyAsDouble(i -> theory.apply(i).rate())),
                new Levels(
                        mean.applyAsDouble(i -> model.toReference()
                                .get(p)
                                .v(i, both.fixed().neuron(p, i).meanV())),
                        mean.applyAsDouble(i -> both.reference().neuron(p, i).meanV()),
                        mean.applyAsDouble(i -> theory.apply(i).meanV())));
    }

    /** The network with one constant current into every physical neuron, in place of its own. */
    public static Network withCurrent(Network network, double amperes) {
        if (!network.hasPhysicalNeurons()) {
            throw new BadInput(network.name()
                    + " has no neuron in physical units to take a current. Vary its bias with --vary instead.");
        }
        return new Network(
                network.name(),
                network.settings(),
                network.inputs(),
                network.populations().stream()
                        .map(population -> population.neurons() instanceof PhysicalNeuron neuron
                                ? population.with(neuron.driven(RealParameter.of(amperes), null, neuron.noise()))
                                : population)
                        .toList(),
                network.connections());
    }
}
