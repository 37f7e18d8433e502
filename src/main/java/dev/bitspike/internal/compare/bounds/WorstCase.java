package dev.bitspike.internal.compare.bounds;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.engine.fixed.StateInvariants;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.SumBounds;
import java.util.Arrays;

/** Bounds on a population's sums, by {@link Fit} ordinal, for any input within the stimulus's magnitude and words wide enough to hold them. */
record WorstCase(double[] low, double[] high) {
    static WorstCase of(Run given, int index) {
        Run run = given.with(EffectiveWeights.of(given.network()));
        Arithmetic arithmetic = run.network().arithmetic();
        Population population = run.network().populations().get(index);
        Dynamics equivalent = run.lowered().network().populations().get(index).dynamics();
        SumBounds.PerNeuron sums = SumBounds.of(run, population, 0);
        int floors = EffectiveWeights.flooredSums(run.network(), population.name());
        WorstCase worst = new WorstCase(new double[4], new double[4]);
        for (int i = 0; i < population.size(); i++) {
            worst.reach(1, Math.scalb(sums.positive()[i], arithmetic.shift()), equivalent, i, run);
            worst.reach(-1, Math.scalb(sums.negative()[i] + floors, arithmetic.shift()), equivalent, i, run);
        }
        if (!StateInvariants.holdFor(arithmetic)) {
            Arrays.fill(worst.low, Double.NaN);
            Arrays.fill(worst.high, Double.NaN);
        } else if (!equivalent.extras().isEmpty()) {
            worst.low[Fit.V.ordinal()] = Double.NaN;
            worst.high[Fit.V.ordinal()] = Double.NaN;
        }
        return worst;
    }

    /** Widens the bounds by what one neuron can reach in the direction of {@code sign}. Every value in here is multiplied by that sign. */
    private void reach(int sign, double acc, Dynamics equivalent, int i, Run run) {
        Rounding rounding = run.network().arithmetic().rounding();
        int steps = horizon(run);
        double keepU = equivalent.current().keep().get(i);
        double keepV = equivalent.membrane().keep().get(i);
        double u = acc == 0 ? 0 : (acc + outward(rounding, keepU)) * geometric(keepU, steps);
        double drive = Math.max(0, u + sign * equivalent.membrane().bias().get(i));
        double gained = drive + outward(rounding, keepV);
        double start = Math.max(
                0,
                Math.max(
                        sign * equivalent.membrane().initial().get(i),
                        sign * equivalent.firing().vReset().get(i)));
        start = Math.max(
                start,
                sign
                        * (sign > 0
                                        ? equivalent.membrane().min()
                                        : equivalent.membrane().max())
                                .get(i));
        double stop = sign
                * (sign > 0
                                ? equivalent.membrane().max()
                                : equivalent.membrane().min())
                        .get(i);
        if (sign > 0) {
            stop = Math.min(
                    stop,
                    StateInvariants.voltageCeiling(
                            equivalent.firing().reset().get(i),
                            equivalent.firing().threshold().get(i)));
        }
        double v = Math.min(
                start + gained * geometric(keepV, steps), (keepV == 0 ? 0 : Math.max(start, stop) * keepV) + gained);
        double[] reached = {acc, u, drive, Math.max(start, v)};
        for (int fit = 0; fit < reached.length; fit++) {
            low[fit] = Math.min(low[fit], sign * Math.ceil(reached[fit]));
            high[fit] = Math.max(high[fit], sign * Math.ceil(reached[fit]));
        }
    }

    private static double outward(Rounding rounding, double keep) {
        return rounding == Rounding.TOWARD_ZERO ? 0 : roundingError(rounding, keep);
    }

    /** The most that rounding moves a decayed state, in counts. */
    static double roundingError(Rounding rounding, double keep) {
        return keep == 0 || keep == 1 ? 0 : rounding == Rounding.NEAREST ? 0.5 : 1;
    }

    /** The most steps between two clear states. */
    static int horizon(Run run) {
        return run.resetEvery() > 0 ? Math.min(run.resetEvery(), run.steps()) : run.steps();
    }

    /** 1 + k + ... + k^(steps - 1), for the size of k. */
    static double geometric(double keep, int steps) {
        double size = Math.abs(keep);
        return size == 1 ? steps : size == 0 ? 1 : -StrictMath.expm1(steps * StrictMath.log(size)) / (1 - size);
    }
}
