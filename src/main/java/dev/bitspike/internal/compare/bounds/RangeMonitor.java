package dev.bitspike.internal.compare.bounds;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.arithmetic.Word;
import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.engine.fixed.Update;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.sim.UpdateRecorder;
import dev.bitspike.internal.support.Range;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;

/** What each sum of the integer core reached before it was fitted to its word. It replays each update on the scalar datapath, so it is slow. */
public final class RangeMonitor implements Observer {
    /**
     * One signal of one population.
     *
     * @param worstLow the least value with every input firing against it in every step; NaN where unknown
     */
    public record SumRange(
            int population, Fit fit, Word word, Range observed, long overflows, double worstLow, double worstHigh) {
        /** Negative when the word is too narrow. */
        public int spareBits() {
            return word.bits() - bitsFor((double) observed.min(), (double) observed.max());
        }

        public OptionalInt worstBits() {
            return Double.isFinite(worstLow) && Double.isFinite(worstHigh)
                    ? OptionalInt.of(bitsFor(worstLow, worstHigh))
                    : OptionalInt.empty();
        }

        /** The width of the narrowest word of this kind that leaves the values alone. An unsigned word needs a sign bit more for negative values. */
        int bitsFor(double low, double high) {
            boolean signed = word.signed() || low < 0;
            double top = word.signed() && word.overflow() == Overflow.WRAP_UPPER ? high - 1 : high;
            boolean lacksLeast =
                    word.overflow() == Overflow.WRAP_UPPER || word.overflow() == Overflow.SATURATE_SYMMETRIC;
            double size = Math.max(top, lacksLeast ? -low : -low - 1);
            int bits = Math.max(1, (size < 1 ? 0 : Math.getExponent(size) + 1) + (signed ? 1 : 0));
            return signed == word.signed() ? bits : Math.max(bits, word.bits() + 1);
        }
    }

    private static final List<Fit> FITS = List.of(Fit.ACC, Fit.U, Fit.DRIVE, Fit.V);

    private final Map<Integer, PopulationRanges> byPopulation = new TreeMap<>();

    public RangeMonitor(Network network, int[] populations) {

        Arrays.stream(populations)
                .filter(p -> !network.populations().get(p).integer().takesPlainSums())
                .forEach(p -> byPopulation.put(p, new PopulationRanges(network, p)));
    }

    @Override
    public void beginSample(Simulation simulation) {
        byPopulation.values().forEach(each -> each.monitor.remember(simulation));
    }

    @Override
    public void step(Simulation simulation) {
        byPopulation.values().forEach(each -> each.step(simulation));
    }

    /** The stored states and the overflows come from the group, which may have seen more of the run. A rule has none of these sums. */
    public List<SumRange> signals(Run run, Comparison.PopulationResult group) {
        PopulationRanges seen = byPopulation.get(group.index());
        if (seen == null) {
            return List.of();
        }
        Arithmetic arithmetic = run.network().arithmetic();
        WorstCase worst = WorstCase.of(run, group.index());
        List<Word> words = arithmetic.words();
        return FITS.stream()
                .map(fit -> {
                    int at = fit.ordinal();
                    Range stored = fit == Fit.U ? group.uRange() : fit == Fit.V ? group.vRange() : new Range(0, 0);
                    return new SumRange(
                            group.index(),
                            fit,
                            words.get(at),
                            new Range(Math.min(seen.low[at], stored.min()), Math.max(seen.high[at], stored.max())),
                            group.overflows().count(fit),
                            worst.low()[at],
                            worst.high()[at]);
                })
                .toList();
    }

    private static final class PopulationRanges {
        final long[] low = new long[FITS.size()];
        final long[] high = new long[FITS.size()];
        private final UpdateRecorder monitor;
        private final int size;

        PopulationRanges(Network network, int population) {
            monitor = new UpdateRecorder(network, population);
            size = network.populations().get(population).size();
        }

        void step(Simulation simulation) {
            for (int i = 0; i < size; i++) {
                Update update = monitor.trace(simulation, i).orElseThrow().update();
                widen(0, update.accSum());
                widen(1, update.uSum());
                widen(2, update.driveSum());
                widen(3, update.vSum());
            }
            monitor.remember(simulation);
        }

        private void widen(int fit, long sum) {
            low[fit] = Math.min(low[fit], sum);
            high[fit] = Math.max(high[fit], sum);
        }
    }
}
