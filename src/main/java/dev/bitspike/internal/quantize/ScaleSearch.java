package dev.bitspike.internal.quantize;

import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Quantization;
import dev.bitspike.internal.quantize.weights.Projection;
import dev.bitspike.internal.quantize.weights.WeightCoder;
import dev.bitspike.internal.quantize.weights.WeightFormatSet;
import dev.bitspike.internal.support.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Chooses each neuron's counts per unit of voltage. Among the scales near the largest that fits, all of which make the threshold exact, it takes the one at which the weights that are used most, and the bias, round best.
 */
final class ScaleSearch {
    private static final int MOST_CANDIDATES = 96;
    private static final long MOST_ROUNDINGS = 30_000_000;
    /** With fewer roundings for each candidate, threads cost more than they save. */
    private static final long LEAST_SHARED = 100_000;

    /** An input that calibration never saw active still counts this much. */
    private static final double LEAST_ACTIVITY = 1e-3;
    /** The variance of one rounding of the state, in counts squared. */
    private static final double ROUNDING_NOISE = 1.0 / 12;

    private final PopulationPlan plan;
    private final Quantization options;
    private final Calibration calibration;
    private final ToDoubleFunction<Projection> inputGain;
    private final List<Projection> weighted;
    private final int sharing;
    private final double unit;
    private final double[] limit;

    private ScaleSearch(
            PopulationPlan plan,
            Quantization options,
            Calibration calibration,
            ToDoubleFunction<Projection> inputGain) {
        this.plan = plan;
        this.options = options;
        this.calibration = calibration;
        this.inputGain = inputGain;
        weighted = plan.projections.stream()
                .filter(each -> each.connection().port() == 0 && !each.ownLines())
                .toList();
        sharing = plan.sharing(options);
        unit = Math.scalb(1.0, plan.arithmetic.shift());
        limit = IntStream.range(0, plan.limit.length / sharing)
                .mapToDouble(group -> Arrays.stream(plan.limit, group * sharing, (group + 1) * sharing)
                        .min()
                        .orElseThrow())
                .toArray();
    }

    static RealParameter choose(
            PopulationPlan plan,
            Quantization options,
            Calibration calibration,
            ToDoubleFunction<Projection> inputGain,
            int threads) {
        return new ScaleSearch(plan, options, calibration, inputGain).search(threads);
    }

    /** The scale of each group of neurons, and what it costs. */
    private record ScaleTrial(double[] scales, double[] costs) {}

    private RealParameter search(int threads) {
        weighted.forEach(this::limitByWeights);
        List<WeightFormatSet> palettes = weighted.stream()
                .map(each -> WeightCoder.palette(
                        each, timesScale(factors(each), limit), options.weightBits(), each.groups(options)))
                .toList();
        long work = plan.population.size()
                + weighted.stream()
                        .mapToLong(each -> each.connection().storedWeights() * each.groups(options))
                        .sum();
        int candidates = (int) Math.max(2, Math.min(MOST_CANDIDATES, MOST_ROUNDINGS / work));
        List<ScaleTrial> best = new ArrayList<>();
        Parallel.inOrder(
                candidates,
                work < LEAST_SHARED ? 1 : threads,
                k -> {
                    double[] scales = IntStream.range(0, limit.length)
                            .mapToDouble(group -> candidate(group, k, candidates))
                            .toArray();
                    return new ScaleTrial(scales, costs(scales, palettes));
                },
                trial -> {
                    if (best.isEmpty()) {
                        best.add(trial);
                    }
                    for (int group = 0; group < limit.length; group++) {
                        if (trial.costs[group] < best.get(0).costs[group]) {
                            best.get(0).costs[group] = trial.costs[group];
                            best.get(0).scales[group] = trial.scales[group];
                        }
                    }
                });
        return RealParameter.of(plan.population.size(), i -> best.get(0).scales[i / sharing]);
    }

    private double[] timesScale(double[] factors, double[] scales) {
        return IntStream.range(0, factors.length)
                .mapToDouble(i -> factors[i] * scales[i / sharing])
                .toArray();
    }

    /** From a weight to units of 2^shift, at a scale of 1. */
    private double[] factors(Projection projection) {
        double gain = inputGain.applyAsDouble(projection);
        return IntStream.range(0, plan.population.size())
                .mapToDouble(i -> plan.weightGain(projection, i) / unit / gain)
                .toArray();
    }

    private void limitByWeights(Projection projection) {
        double[] largest = new double[limit.length];
        double[] factors = factors(projection);
        projection.forEachWeight((pre, post, value) ->
                largest[post / sharing] = Math.max(largest[post / sharing], Math.abs(value * factors[post])));
        int groups = projection.groups(options);
        double ceiling = WeightFormatSet.ceiling(options.weightBits(), groups == 1);
        double[] reached = IntStream.range(0, limit.length)
                .mapToDouble(group -> largest[group] * limit[group])
                .filter(weight -> weight > 0)
                .sorted()
                .toArray();
        // With one exponent for all, scaling most neurons down lets each one's largest weight fill the mantissa.
        while (groups <= 2
                && reached.length > 0
                && ceiling > reached[reached.length / 4]
                && ceiling >= 2 << options.weightBits()) {
            ceiling /= 2;
        }
        for (int group = 0; group < limit.length; group++) {
            limit[group] = Math.min(limit[group], ceiling / largest[group]);
        }
    }

    /** The last is a power of two, at which weights that are short binary fractions are exact. */
    private double candidate(int group, int k, int count) {
        double wanted = k == count - 1
                ? Math.scalb(1.0, Math.getExponent(limit[group] * (1 + 1e-12)))
                : limit[group] * (1 - 0.4 * k / count);
        double span = plan.span(group * sharing);
        double mantissa = Math.floor(wanted * span / unit + 1e-6);
        return Double.isFinite(span) && mantissa >= 1 ? mantissa * unit / span : wanted;
    }

    /** The expected square of the error in each step's drive, in units of v. */
    private double[] costs(double[] scales, List<WeightFormatSet> palettes) {
        double[] costs = new double[scales.length];
        for (int c = 0; c < weighted.size(); c++) {
            Projection projection = weighted.get(c);
            WeightFormatSet palette = palettes.get(c);
            double gain = inputGain.applyAsDouble(projection) * unit;
            double[] factors = factors(projection);
            double[] activity = IntStream.range(
                            0,
                            projection
                                    .connection()
                                    .delayGroups()
                                    .get(0)
                                    .wiring()
                                    .sources())
                    .mapToDouble(pre -> calibration.meanSquare(projection.source(), pre) + LEAST_ACTIVITY)
                    .toArray();
            projection.forEachWeight((pre, post, value) -> {
                int group = sharing == 1 ? post : post / sharing;
                double weight = value * factors[post] * scales[group];
                double error = (palette.round(weight) - weight) * gain / scales[group];
                costs[group] += error * error * activity[pre];
            });
        }
        for (int group = 0; group < scales.length; group++) {
            int i = group * sharing;
            double bias = plan.bias(i) * scales[group];
            double error = BiasRegisters.nearest(bias).value() - bias;
            // A constant error adds up over the membrane's memory, where rounding noise only adds in quadrature.
            costs[group] += (error * error / Math.max(plan.decays.lostV().get(i), 0.01) + ROUNDING_NOISE)
                    / (scales[group] * scales[group]);
        }
        return costs;
    }
}
