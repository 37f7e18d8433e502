package dev.bitspike.internal.compare.bounds;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.compare.attribution.AblationModels;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.FloatEquivalent;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.SumBounds;

/** Bounds on a population's sums, by {@link Fit} ordinal, for any input within the stimulus's magnitude and words wide enough to hold them. */
record WorstCase(double[] low, double[] high) {
    static WorstCase of(Run given, int index) {
        Run run = given.with(AblationModels.withEffectiveWeights(given.network()));
        Arithmetic arithmetic = run.network().arithmetic();
        Population population = run.network().populations().get(index);
        Dynamics twin = FloatEquivalent.of(population.registers(), arithmetic);
        SumBounds.PerNeuron sums = SumBounds.of(run, population, 0);
        int floors = AblationModels.flooredSums(run.network(), population.name());
        WorstCase worst = new WorstCase(new double[4], new double[4]);
        for (int i = 0; i < population.size(); i++) {
            worst.reach(1, Math.scalb(sums.positive()[i], arithmetic.shift()), twin, i, run);
            worst.reach(-1, Math.scalb(sums.negative()[i] + floors, arithmetic.shift()), twin, i, run);
        }
        if (!twin.extras().isEmpty()) {
            worst.low[Fit.V.ordinal()] = Double.NaN;
            worst.high[Fit.V.ordinal()] = Double.NaN;
        }
        return worst;
    }

    /** How far one neuron can go in one direction; every value here is a distance that way. */
    private void reach(int sign, double acc, Dynamics twin, int i, Run run) {
        Rounding rounding = run.network().arithmetic().rounding();
        int steps = horizon(run);
        double keepU = twin.current().keep().get(i);
        double keepV = twin.membrane().keep().get(i);
        double u = acc == 0 ? 0 : (acc + outward(rounding, keepU)) * geometric(keepU, steps);
        double drive = Math.max(0, u + sign * twin.membrane().bias().get(i));
        double gained = drive + outward(rounding, keepV);
        double start = Math.max(
                0,
                Math.max(
                        sign * twin.membrane().initial().get(i),
                        sign * twin.firing().vReset().get(i)));
        start = Math.max(
                start,
                sign * (sign > 0 ? twin.membrane().min() : twin.membrane().max()).get(i));
        double stop = sign * (sign > 0 ? twin.membrane().max() : twin.membrane().min()).get(i);
        if (sign > 0 && twin.firing().reset().get(i) == Reset.VALUE.ordinal()) {
            stop = Math.min(stop, twin.firing().threshold().get(i));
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
