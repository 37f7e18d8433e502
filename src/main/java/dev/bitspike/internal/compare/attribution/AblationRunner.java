package dev.bitspike.internal.compare.attribution;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.compare.RunPrefix;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Population;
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
    record Gaps(List<Gap> between, Gap whole) {}

    private final int[] populations;
    /** By reported population: what counts as an error of 1, in the leader's units. */
    private final List<RealParameter> spans;

    private final RunPrefix coverage;

    /** The spans depend on the reference alone, so that errors under different arithmetics can be compared. */
    AblationRunner(Run reference, CompareOptions options, RunPrefix coverage) {
        this.coverage = coverage;
        populations = options.reported(reference.network());
        List<Population> lowered = reference.lowered().network().populations();
        List<RealParameter> toThreshold = Arrays.stream(populations)
                .mapToObj(p -> lowered.get(p).dynamics().firing())
                .map(firing ->
                        firing.threshold().zip(firing.vReset(), (threshold, reset) -> Math.abs(threshold - reset)))
                .toList();
        if (toThreshold.stream().allMatch(span -> isSpan(span.min()) && isSpan(span.max()))) {
            spans = toThreshold;
        } else {
            // A neuron with no way to a threshold is measured against the largest voltage of its population.
            double[] reached = largestVoltages(reference);
            spans = IntStream.range(0, populations.length)
                    .mapToObj(k ->
                            toThreshold.get(k).map(span -> isSpan(span) ? span : isSpan(reached[k]) ? reached[k] : 1))
                    .toList();
        }
    }

    private static boolean isSpan(double span) {
        return span > 0 && Double.isFinite(span);
    }

    private double[] largestVoltages(Run reference) {
        double[] largest = new double[populations.length];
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
                        for (int i = 0; i < size; i++) {
                            largest[k] = Math.max(largest[k], Math.abs(simulation.voltage(populations[k], i)));
                        }
                    }
                }
            }
        }
        return largest;
    }

    Gaps measure(List<Variant> variants) {
        Variant first = variants.get(0);
        try (Ablation ablation = follow(variants);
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
        return new Ablation(variants);
    }

    /** An integer variant that is not the last is the control run for overflow. Where it saturates it says nothing of rounding, so the variant before it stands in. */
    final class Ablation implements Observer, AutoCloseable {
        private final List<VariantRun> runs = new ArrayList<>();
        private final List<GapMeter> meters = new ArrayList<>();
        private final @Nullable Saturations saturations;

        private Ablation(List<Variant> variants) {
            for (Variant variant : variants) {
                runs.add(new VariantRun(variant, runs.isEmpty() ? null : runs.get(0)));
            }
            for (int i = 1; i < runs.size(); i++) {
                meters.add(new GapMeter(runs.get(i - 1), runs.get(i)));
            }
            if (runs.size() > 2) {
                meters.add(new GapMeter(runs.get(0), runs.get(runs.size() - 1)));
            }
            int control = runs.size() - 2;
            saturations = variants.get(control).engine() == Engine.FIXED
                    ? new Saturations(requireNonNull(runs.get(control).own), populations)
                    : null;
        }

        @Override
        public void beginSample(Simulation leader) {
            for (VariantRun run : runs) {
                if (run.own != null) {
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

        Gaps gaps() {
            List<Gap> gaps = meters.stream().map(meter -> meter.gap(coverage)).toList();
            return new Gaps(gaps.subList(0, runs.size() - 1), gaps.get(gaps.size() - 1));
        }

        @Override
        public void close() {
            runs.forEach(VariantRun::close);
        }
    }

    private final class VariantRun {
        /** The first variant has none, and reads the simulation that leads. */
        final @Nullable Simulation own;

        /** By reported population: each neuron's distance to its threshold, in spans. */
        final double[][] margins = new double[populations.length][];

        final boolean[][] fired = new boolean[populations.length][];
        private final RealParameter[] slopes = new RealParameter[populations.length];
        private final RealParameter[] offsets = new RealParameter[populations.length];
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
                margins[k] = new double[population.size()];
                fired[k] = new boolean[population.size()];
                thresholds[k] = population.dynamics().firing().threshold();
                RealParameter level = scale.origin()
                        .plus(thresholds[k].zip(scale.vCounts(), (threshold, counts) -> threshold / counts))
                        .zip(
                                leader == null ? thresholds[k] : leader.thresholds[k],
                                (reached, asked) -> Double.isFinite(asked) ? reached : 0);
                slopes[k] = scale.vCounts().zip(spans.get(k), (counts, span) -> 1 / counts / span);
                offsets[k] = scale.origin()
                        .zip(level, (origin, threshold) -> origin - threshold)
                        .zip(spans.get(k), (offset, span) -> offset / span);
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
                read(simulation, populations[k], slopes[k], offsets[k], margins[k]);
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

        private static void read(
                Simulation simulation, int population, RealParameter slope, RealParameter offset, double[] into) {
            for (int i = 0; i < into.length; i++) {
                into[i] = simulation.voltage(population, i) * slope.get(i) + offset.get(i);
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
                    flips += first.fired[k][i] == second.fired[k][i] ? 0 : 1;
                }
                squares += sum / one.length;
            }
        }

        Gap gap(RunPrefix coverage) {
            double error = Math.sqrt(squares / first.margins.length / (double) coverage.totalSteps());
            // An error this small comes from the rounding of doubles, and counts as none.
            return new Gap(error < 1e-12 ? 0 : error, flips);
        }
    }
}
