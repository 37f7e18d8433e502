package dev.bitspike.internal.compare.bounds;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.arithmetic.Word;
import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.engine.fixed.Datapath;
import dev.bitspike.internal.engine.fixed.ExtensionPath;
import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.engine.fixed.State;
import dev.bitspike.internal.engine.fixed.Update;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.support.Range;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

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

    private final Datapath datapath;
    private final Map<Integer, PopulationRanges> watches = new TreeMap<>();

    public RangeMonitor(Network network, int[] populations) {
        datapath = new Datapath(network.arithmetic());
        for (int p : populations) {
            watches.put(p, new PopulationRanges(network.populations().get(p)));
        }
    }

    @Override
    public void step(Simulation simulation) {
        watches.forEach((p, watch) -> watch.step(
                simulation.integerState(p), simulation.step(), simulation.step() == 0 || simulation.wasCleared(p)));
    }

    /** The stored states and the overflows come from the group, which may have seen more of the run. */
    public List<SumRange> signals(Run run, Comparison.PopulationResult group) {
        PopulationRanges watch = requireNonNull(watches.get(group.index()));
        Arithmetic arithmetic = datapath.arithmetic();
        WorstCase worst = WorstCase.of(run, group.index());
        List<Word> words =
                List.of(arithmetic.accWord(), arithmetic.uWord(), arithmetic.driveWord(), arithmetic.vWord());
        return FITS.stream()
                .map(fit -> {
                    int at = fit.ordinal();
                    Range stored = fit == Fit.U ? group.uRange() : fit == Fit.V ? group.vRange() : new Range(0, 0);
                    return new SumRange(
                            group.index(),
                            fit,
                            words.get(at),
                            new Range(Math.min(watch.low[at], stored.min()), Math.max(watch.high[at], stored.max())),
                            group.overflows().count(fit),
                            worst.low()[at],
                            worst.high()[at]);
                })
                .toList();
    }

    private final class PopulationRanges {
        final long[] low = new long[FITS.size()];
        final long[] high = new long[FITS.size()];
        private final RegisterBank bank;
        private final Registers[] registers;
        private final @Nullable ExtensionPath extension;
        private final long[] u;
        private final long[] v;
        private final long[][] channels;
        private final long[] arriving;

        PopulationRanges(Population population) {
            bank = population.registers();
            registers = new Registers[population.size()];
            Arrays.setAll(registers, bank.byNeuron(datapath.arithmetic()));
            extension = bank.extension().isEmpty() ? null : new ExtensionPath(datapath, bank.extension());
            u = new long[registers.length];
            v = new long[registers.length];
            arriving = new long[bank.extension().channels().size()];
            channels = new long[extension == null ? 0 : registers.length][arriving.length];
        }

        void step(IntegerState cells, int step, boolean cleared) {
            if (cleared) {
                Arrays.fill(u, 0);
                Arrays.setAll(v, bank.vInit()::get);
                Arrays.stream(channels).forEach(states -> Arrays.fill(states, 0));
            }
            for (int i = 0; i < registers.length; i++) {
                long extra = extension == null ? 0 : extra(extension, cells, step, i);
                Update update = datapath.update(registers[i], new State(u[i], v[i], 0), cells.accSum(0, i), extra, 0);
                widen(0, update.accSum());
                widen(1, update.uSum());
                widen(2, update.driveSum());
                widen(3, update.vSum());
                u[i] = (long) cells.u(i);
                v[i] = (long) cells.v(i);
            }
        }

        private long extra(ExtensionPath path, IntegerState cells, int step, int i) {
            Arrays.setAll(arriving, k -> cells.accSum(k + 1, i));
            long extra = path.advance(i, registers[i].decayV(), v[i], channels[i], arriving, cells.draw(step, i))
                    .extra();
            Arrays.setAll(channels[i], k -> (long) cells.channel(k, i));
            return extra;
        }

        private void widen(int fit, long sum) {
            if (sum < low[fit]) {
                low[fit] = sum;
            }
            if (sum > high[fit]) {
                high[fit] = sum;
            }
        }
    }
}
