package dev.bitspike.internal.quantize;

import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Quantization;
import dev.bitspike.internal.quantize.weights.Projection;
import dev.bitspike.internal.quantize.weights.WeightCoder;
import dev.bitspike.internal.quantize.weights.WeightFormatSet;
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
            ToDoubleFunction<Projection> inputGain) {
        return new ScaleSearch(plan, options, calibration, inputGain).search();
    }

    private RealParameter search() {
        weighted.forEach(this::limitByWeights);
        List<WeightFormatSet> palettes = weighted.stream()
                .map(each -> WeightCoder.palette(
                        each, i -> factor(each, i) * limit[i / sharing], options.weightBits(), each.groups(options)))
                .toList();
        long work = plan.population.size()
                + weighted.stream()
                        .mapToLong(each -> each.connection().storedWeights() * each.groups(options))
                        .sum();
        int candidates = (int) Math.max(2, Math.min(MOST_CANDIDATES, MOST_ROUNDINGS / work));
        double[] best = new double[limit.length];
        double[] leastCost = new double[limit.length];
        for (int k = 0; k < candidates; k++) {
            double[] scales = new double[limit.length];
            int candidate = k;
            Arrays.setAll(scales, group -> candidate(group, candidate, candidates));
            double[] costs = costs(scales, palettes);
            for (int group = 0; group < limit.length; group++) {
                if (k == 0 || costs[group] < leastCost[group]) {
                    leastCost[group] = costs[group];
                    best[group] = scales[group];
                }
            }
        }
        return RealParameter.of(plan.population.size(), i -> best[i / sharing]);
    }

    /** From a weight to units of 2^shift, at a scale of 1. */
    private double factor(Projection projection, int i) {
        return plan.weightGain(projection, i) / unit / inputGain.applyAsDouble(projection);
    }

    private void limitByWeights(Projection projection) {
        double[] largest = new double[limit.length];
        projection.forEachWeight((pre, post, value) -> largest[post / sharing] =
                Math.max(largest[post / sharing], Math.abs(value * factor(projection, post))));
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
            double[] factors = IntStream.range(0, plan.population.size())
                    .mapToDouble(i -> factor(projection, i))
                    .toArray();
            projection.forEachWeight((pre, post, value) -> {
                double weight = value * factors[post] * scales[post / sharing];
                double error = (palette.round(weight) - weight) * gain / scales[post / sharing];
                costs[post / sharing] +=
                        error * error * (calibration.meanSquare(projection.source(), pre) + LEAST_ACTIVITY);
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
