package dev.bitspike.internal.sim;

import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.stimulus.Events;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Rates, mean voltages and the intervals between spikes, for each neuron. Intervals never span two samples, and lie between steps with a spike. */
public final class SpikeStatistics implements Observer {
    /** Intervals of 1 to this many steps have a bin each; beyond, each doubling has this many. */
    private static final int BINS_PER_OCTAVE = 64;

    /** So many intervals lasted from {@code from} to {@code to} steps, both included. */
    public record Bin(long from, long to, long count) {}

    /**
     * One neuron's figures.
     *
     * @param rate spikes a step
     * @param meanV in the engine's own unit
     * @param meanInterval in steps; NaN with no interval
     * @param cv the intervals' deviation over their mean; NaN with fewer than two
     */
    public record NeuronStatistics(
            long spikes, double rate, double meanV, OptionalInt firstSpike, double meanInterval, double cv) {}

    private final List<IntervalTally> tallies;
    private long steps;

    public SpikeStatistics(Network network) {
        tallies = network.populations().stream()
                .map(population -> new IntervalTally(population.size()))
                .toList();
    }

    @Override
    public void beginSample(Simulation simulation) {
        tallies.forEach(tally -> Arrays.fill(tally.last, -1));
    }

    @Override
    public void step(Simulation simulation) {
        steps++;
        for (int p = 0; p < tallies.size(); p++) {
            tallies.get(p).add(simulation, p);
        }
    }

    public NeuronStatistics neuron(int population, int i) {
        IntervalTally tally = tallies.get(population);
        double count = (double) tally.intervals[i];
        return new NeuronStatistics(
                tally.spikes[i],
                (double) tally.spikes[i] / (double) steps,
                tally.vSum[i] / (double) steps,
                tally.spikes[i] == 0 ? OptionalInt.empty() : OptionalInt.of(tally.first[i]),
                count > 0 ? tally.mean[i] : Double.NaN,
                count > 1 ? Math.sqrt(tally.squares[i] / count) / tally.mean[i] : Double.NaN);
    }

    /** The population's intervals, without the empty bins. */
    public List<Bin> histogram(int population) {
        long[] counts = tallies.get(population).histogram;
        return IntStream.range(0, counts.length)
                .filter(bin -> counts[bin] > 0)
                .mapToObj(bin -> new Bin(start(bin), start(bin + 1) - 1, counts[bin]))
                .toList();
    }

    private static int bin(int interval) {
        int octave =
                Math.max(0, Integer.numberOfLeadingZeros(BINS_PER_OCTAVE) - Integer.numberOfLeadingZeros(interval));
        return octave * BINS_PER_OCTAVE + (interval >> octave);
    }

    private static long start(int bin) {
        int octave = Math.max(0, bin / BINS_PER_OCTAVE - 1);
        return (long) (bin - octave * BINS_PER_OCTAVE) << octave;
    }

    private static final class IntervalTally {
        final long[] histogram = new long[bin(Integer.MAX_VALUE) + 1];
        final long[] spikes;
        final long[] intervals;
        final int[] first;
        final int[] last;
        final double[] vSum;
        final double[] mean;
        final double[] squares;

        IntervalTally(int size) {
            spikes = new long[size];
            intervals = new long[size];
            first = new int[size];
            last = new int[size];
            vSum = new double[size];
            mean = new double[size];
            squares = new double[size];
        }

        void add(Simulation simulation, int population) {
            int step = simulation.step();
            Events fired = simulation.spikes(population);
            for (int i = 0; i < vSum.length; i++) {
                vSum[i] += simulation.voltage(population, i);
            }
            for (int event = 0; event < fired.count(); event++) {
                int i = fired.index(event);
                if (spikes[i] == 0) {
                    first[i] = step;
                }
                spikes[i] += simulation.timesFired(population, event);
                if (last[i] >= 0) {
                    // Welford's update, so that equal intervals give a deviation of exactly 0.
                    int interval = step - last[i];
                    double away = interval - mean[i];
                    mean[i] += away / (double) ++intervals[i];
                    squares[i] += away * (interval - mean[i]);
                    histogram[bin(interval)]++;
                }
                last[i] = step;
            }
        }
    }
}
