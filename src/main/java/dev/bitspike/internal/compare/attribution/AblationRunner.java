package dev.bitspike.internal.compare.attribution;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.compare.RunPrefix;
import dev.bitspike.internal.engine.NeuronState;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.model.neuron.Neurons;
import dev.bitspike.internal.model.neuron.Scale;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs variants of one network in lock-step with the first, and measures the gap between each variant and the next. */
final class AblationRunner {
    /** One variant of the network. {@code scales} map its voltages to those of the first variant, and it takes {@code parts} steps for each step of that one. */
    record Variant(Run run, Engine engine, List<Scale> scales, int parts) {
        static Variant inReferenceUnits(Run run, int parts) {
            return new Variant(
                    run,
                    Engine.FLOAT,
                    Collections.nCopies(run.network().populations().size(), Scale.COUNTS),
                    parts);
        }

        static Variant integer(Quantized model) {
            return new Variant(model.integer(), Engine.FIXED, model.toReference(), 1);
        }
    }

    /** {@code whole} is the gap between the first variant and the last. */
    record Gaps(List<Gap> between, Gap whole) {
        static Gaps ofChain(List<Gap> gaps) {
            return new Gaps(gaps.subList(0, Math.max(1, gaps.size() - 1)), gaps.get(gaps.size() - 1));
        }
    }

    /** The indices of two variants. */
    record VariantPair(int first, int second) {}

    /** Among the columns, the value of the spike. */
    private static final int SPIKE = -1;

    private final int[] populations;
    /** By reported population: the states in which its error is measured. */
    private final int[][] columns;

    /** By reported population and column: what counts as an error of 1, in the leader's units. */
    private final RealParameter[][] spans;

    private final RunPrefix coverage;

    /** The spans depend on the reference alone, so that errors under different arithmetics can be compared. */
    AblationRunner(Run reference, CompareOptions options, RunPrefix coverage) {
        this.coverage = coverage;
        populations = options.reported(reference.network());
        List<Population> lowered = reference.lowered().network().populations();
        columns = Arrays.stream(populations)
                .mapToObj(p -> columns(lowered.get(p).neurons()))
                .toArray(int[][]::new);
        List<RealParameter> toThreshold = Arrays.stream(populations)
                .mapToObj(p -> lowered.get(p).neurons() instanceof Dynamics own
                        ? own.firing()
                                .threshold()
                                .zip(own.firing().vReset(), (threshold, reset) -> Math.abs(threshold - reset))
                        : RealParameter.ZERO)
                .toList();
        // A rule, and a neuron with no way to a threshold, are measured against the largest value in their population.
        double[][] reached = toThreshold.stream().allMatch(span -> isSpan(span.min()) && isSpan(span.max()))
                ? zeros()
                : largestValues(reference);
        spans = IntStream.range(0, populations.length)
                .mapToObj(k -> Arrays.stream(reached[k])
                        .mapToObj(largest ->
                                toThreshold.get(k).map(span -> isSpan(span) ? span : isSpan(largest) ? largest : 1))
                        .toArray(RealParameter[]::new))
                .toArray(RealParameter[][]::new);
    }

    /** Nothing says which of a rule's states meets a threshold, so all count that can move its spike, and so does a spike that none stands for. */
    private static int[] columns(Neurons lowered) {
        if (!(lowered instanceof IntegerNeurons rule)) {
            return new int[] {lowered.shownAs("v")};
        }
        int[] states = rule.canFire()
                ? rule.netlist().statesBehindSpike().stream().toArray()
                : IntStream.range(0, rule.states().size()).toArray();
        return IntStream.concat(
                        IntStream.of(SPIKE).filter(spike -> rule.sendsValues() || states.length == 0),
                        Arrays.stream(states))
                .toArray();
    }

    private static double value(NeuronState state, int column, int neuron) {
        return column == SPIKE ? state.spike(neuron) : state.state(column, neuron);
    }

    private double[][] zeros() {
        return Arrays.stream(columns).map(own -> new double[own.length]).toArray(double[][]::new);
    }

    private static boolean isSpan(double span) {
        return span > 0 && Double.isFinite(span);
    }

    private double[][] largestValues(Run reference) {
        double[][] largest = zeros();
        try (Simulation simulation =
                new Simulation(reference.with(reference.execution().onOneThread()), Engine.FLOAT)) {
            for (int sample = 0; sample < coverage.samples(); sample++) {
                simulation.beginSample(sample);
                for (int step = 0; step < coverage.steps(); step++) {
                    simulation.advance();
                    for (int k = 0; k < populations.length; k++) {

                        int size = reference
                                .network()
                                .populations()
                                .get(populations[k])
                                .size();
                        NeuronState state = simulation.state(populations[k]);
                        for (int at = 0; at < size * columns[k].length; at++) {
                            largest[k][at / size] = Math.max(
                                    largest[k][at / size], Math.abs(value(state, columns[k][at / size], at % size)));
                        }
                    }
                }
            }
        }
        return largest;
    }

    Gaps measure(List<Variant> variants) {
        return Gaps.ofChain(measure(variants, chain(variants.size())));
    }

    /** Each variant against the next, and then the first against the last if there are more than two. */
    private static List<VariantPair> chain(int variants) {
        return Stream.concat(
                        IntStream.range(1, variants).mapToObj(k -> new VariantPair(k - 1, k)),
                        Stream.of(new VariantPair(0, variants - 1)).filter(ends -> variants > 2))
                .toList();
    }

    /** The gap of each pair. */
    List<Gap> measure(List<Variant> variants, List<VariantPair> pairs) {
        Variant first = variants.get(0);
        try (Ablation ablation = new Ablation(variants, pairs);
                Simulation leader =
                        new Simulation(first.run().with(first.run().execution().onOneThread()), first.engine())) {
            for (int sample = 0; sample < coverage.samples(); sample++) {
                leader.beginSample(sample);
                ablation.beginSample(leader);
                for (int step = 0; step < coverage.steps(); step++) {
                    leader.advance();
                    ablation.step(leader);
                }
            }
            return ablation.gaps();
        }
    }

    /** An observer for a run of the first variant, over the coverage. */
    Ablation follow(List<Variant> variants) {
        return new Ablation(variants, chain(variants.size()));
    }

    /** An integer variant that is not the last is the control run for overflow. Where it saturates it says nothing of rounding, so the variant before it stands in. */
    final class Ablation implements Observer, AutoCloseable {
        private final List<VariantRun> runs = new ArrayList<>();
        private final List<GapMeter> meters = new ArrayList<>();
        private final @Nullable Saturations saturations;

        private Ablation(List<Variant> variants, List<VariantPair> pairs) {
            for (Variant variant : variants) {
                runs.add(new VariantRun(variant, runs.isEmpty() ? null : runs.get(0)));
            }
            pairs.forEach(pair -> meters.add(new GapMeter(runs.get(pair.first()), runs.get(pair.second()))));
            int control = runs.size() - 2;
            saturations = variants.get(control).engine() == Engine.FIXED
                    ? new Saturations(requireNonNull(runs.get(control).own), populations)
                    : null;
        }

        @Override
        public void beginSample(Simulation leader) {
            for (VariantRun run : runs) {
                if (run.own != null) {
                    if (leader.sample() == 0 && run.parts == 1) {
                        run.own.shareInputs(leader);
                    }
                    run.own.beginSample(leader.sample());
                }
            }
        }

        @Override
        public void step(Simulation leader) {
            for (VariantRun run : runs) {
                run.advance(leader);
            }
            if (saturations != null) {
                runs.get(runs.size() - 2).copy(runs.get(runs.size() - 3), saturations.afterStep());
            }
            meters.forEach(GapMeter::add);
        }

        List<Gap> gaps() {
            return meters.stream().map(meter -> meter.gap(coverage)).toList();
        }

        @Override
        public void close() {
            runs.forEach(VariantRun::close);
        }
    }

    private final class VariantRun {
        /** The first variant has none, and reads the simulation that leads. */
        final @Nullable Simulation own;

        /** By reported population: each neuron's distance to its threshold in spans, for one column after another. */
        final double[][] margins = new double[populations.length][];

        final boolean[][] fired = new boolean[populations.length][];
        private final RealParameter[][] slopes = new RealParameter[populations.length][];
        private final RealParameter[][] offsets = new RealParameter[populations.length][];
        private final RealParameter[] thresholds = new RealParameter[populations.length];
        private final int parts;

        /** A simulation that never fires. The variant follows it in those short steps in which no spike is forced. */
        private final @Nullable Simulation silent;

        VariantRun(Variant variant, @Nullable VariantRun leader) {

            parts = variant.parts();
            Run run = leader == null
                    ? variant.run()
                    : AblationModels.clampedAtThreshold(variant.run(), variant.engine())
                            .with(variant.run().execution().onOneThread());
            own = leader == null ? null : new Simulation(run, variant.engine());
            silent = parts > 1 ? new Simulation(run, variant.engine()) : null;
            List<Population> lowered = run.lowered().network().populations();
            for (int k = 0; k < populations.length; k++) {
                Population population = lowered.get(populations[k]);
                Scale scale = variant.scales().get(populations[k]);
                margins[k] = new double[population.size() * columns[k].length];
                fired[k] = new boolean[population.size()];
                thresholds[k] = population.neurons() instanceof Dynamics dynamics
                        ? dynamics.firing().threshold()
                        : RealParameter.ZERO;
                RealParameter level = scale.origin()
                        .plus(thresholds[k].zip(scale.vCounts(), (threshold, counts) -> threshold / counts))
                        .zip(
                                leader == null ? thresholds[k] : leader.thresholds[k],
                                (reached, asked) -> Double.isFinite(asked) ? reached : 0);
                RealParameter offset = scale.origin().zip(level, (origin, threshold) -> origin - threshold);
                slopes[k] = Arrays.stream(spans[k])
                        .map(each -> scale.vCounts().zip(each, (counts, span) -> 1 / counts / span))
                        .toArray(RealParameter[]::new);
                offsets[k] = Arrays.stream(spans[k])
                        .map(each -> offset.zip(each, (own, span) -> own / span))
                        .toArray(RealParameter[]::new);
            }
        }

        void advance(Simulation leader) {
            Simulation simulation = own == null ? leader : own;
            for (boolean[] flags : fired) {
                Arrays.fill(flags, false);
            }
            for (int part = 1; part <= parts; part++) {
                if (own != null) {
                    own.advanceFollowing(part == parts ? leader : requireNonNull(silent));
                }
                for (int k = 0; k < populations.length; k++) {
                    Events spikes = simulation.spikes(populations[k]);
                    for (int event = 0; event < spikes.count(); event++) {
                        fired[k][spikes.index(event)] = true;
                    }
                }
            }
            for (int k = 0; k < populations.length; k++) {
                read(simulation.state(populations[k]), k);
            }
        }

        void copy(VariantRun other, BitSet[] neurons) {
            for (int k = 0; k < populations.length; k++) {
                for (int i = neurons[k].nextSetBit(0); i >= 0; i = neurons[k].nextSetBit(i + 1)) {
                    margins[k][i] = other.margins[k][i];
                    fired[k][i] = other.fired[k][i];
                }
            }
        }

        private void read(NeuronState state, int k) {
            int size = fired[k].length;
            for (int c = 0; c < columns[k].length; c++) {
                RealParameter slope = slopes[k][c];
                RealParameter offset = offsets[k][c];
                for (int i = 0; i < size; i++) {
                    margins[k][c * size + i] = value(state, columns[k][c], i) * slope.get(i) + offset.get(i);
                }
            }
        }

        void close() {
            if (own != null) {
                own.close();
            }
            if (silent != null) {
                silent.close();
            }
        }
    }

    private static final class GapMeter {
        private final VariantRun first;
        private final VariantRun second;
        private double squares;
        private long flips;

        GapMeter(VariantRun first, VariantRun second) {
            this.first = first;
            this.second = second;
        }

        void add() {
            for (int k = 0; k < first.margins.length; k++) {
                double[] one = first.margins[k];
                double[] other = second.margins[k];
                double sum = 0;
                for (int i = 0; i < one.length; i++) {
                    // Capped at a whole span, so that one runaway upswing cannot outweigh all else.
                    double square = (one[i] - other[i]) * (one[i] - other[i]);
                    sum += square < 1 ? square : 1;
                }
                for (int i = 0; i < first.fired[k].length; i++) {
                    flips += first.fired[k][i] == second.fired[k][i] ? 0 : 1;
                }
                squares += sum / first.fired[k].length;
            }
        }

        Gap gap(RunPrefix coverage) {
            double error = Math.sqrt(squares / first.margins.length / (double) coverage.totalSteps());
            // An error this small comes from the rounding of doubles, and counts as none.
            return new Gap(error < 1e-12 ? 0 : error, flips);
        }
    }
}
