package dev.bitspike.internal.engine.fixed;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.lanes.ExactDoubleLanes;
import dev.bitspike.internal.engine.lanes.ExactLanes;
import dev.bitspike.internal.engine.lanes.ExactLongLanes;
import dev.bitspike.internal.engine.lanes.LaneBuilder;
import dev.bitspike.internal.engine.shared.LockStep;
import dev.bitspike.internal.engine.shared.StepClock;
import dev.bitspike.internal.engine.shared.VectorStep;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.support.BadInput;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The states of any netlist, with the loop that is generated from it. */
final class NetlistLanes implements CoreLanes {
    private static final int[] NONE = {};

    /** Only a processor with vectors of this many bits multiplies, shifts and limits longs in one instruction each. */
    private static final int QUICK_LONGS = 512;

    /** The states and the spikes' values, in doubles if the loop works on those, and otherwise in longs. The other array is empty. */
    private double[][] reals = {};

    private long[][] longs = {};
    private final double[] draws;
    private final VectorStep vectors;
    private ExactLanes.@Nullable ExactProgram program;
    private int[] copy = NONE;

    /** Whether a forced spike has changed a state that the generated loop treats as a constant. The loop is then not used. */
    private boolean leftVectors;

    /** The sums of a port at which anything can arrive must be doubles.  */
    NetlistLanes(IntegerNeurons neurons, int size, Kernel kernel, Accumulators[] sums, double[] sumBounds) {
        int columns = neurons.states().size() + (neurons.sendsValues() ? 1 : 0);
        draws = new double[neurons.isNoisy() ? SpikeMask.padded(size) : 0];
        vectors = new VectorStep(kernel, size, () -> {
            try {
                neurons.netlist();
            } catch (BadInput tooWide) {
                throw new LaneBuilder.NoVectorForm("its terms could pass 64 bits");
            }
            program = program(
                    neurons,
                    size,
                    columns,
                    kernel.bits(),
                    new ExactLanes.LaneInputs(
                            Arrays.stream(sums).map(Accumulators::reals).toList(), sumBounds, draws));
            return program.lanes();
        });
        if (!vectors.exists()) {
            reals = new double[0][];
            longs = new long[columns][SpikeMask.padded(size)];
        }
    }

    /** Sets up the arrays of the form that it chooses. */
    private ExactLanes.ExactProgram program(
            IntegerNeurons neurons, int size, int columns, int bits, ExactLanes.LaneInputs arriving) {
        try {
            if (bits < QUICK_LONGS) {
                reals = new double[columns][SpikeMask.padded(size)];
                return new ExactDoubleLanes(neurons, size, arriving, reals).program();
            }
        } catch (LaneBuilder.NoVectorForm tooWideForDoubles) {
            reals = new double[0][];
        }
        longs = new long[columns][SpikeMask.padded(size)];
        return new ExactLongLanes(neurons, size, arriving, longs).program();
    }

    @Override
    public long get(int index, int neuron) {
        return longs.length == 0 ? (long) reals[index][neuron] : longs[index][neuron];
    }

    @Override
    public void set(int index, int neuron, long value) {
        if (longs.length == 0) {
            reals[index][neuron] = (double) value;
        } else {
            longs[index][neuron] = value;
        }
    }

    @Override
    public void fill(int index, long value) {
        if (longs.length == 0) {
            Arrays.fill(reals[index], (double) value);
        } else {
            Arrays.fill(longs[index], value);
        }
    }

    @Override
    public int[] ints(int index) {
        copy = copy.length == 0 ? new int[longs.length == 0 ? reals[index].length : longs[index].length] : copy;
        for (int neuron = 0; neuron < copy.length; neuron++) {
            copy[neuron] = (int) get(index, neuron);
        }
        return copy;
    }

    @Override
    public SpikeMask spikes() {
        return vectors.spikes();
    }

    @Override
    public String whyScalar() {
        return vectors.whyScalar();
    }

    @Override
    public boolean isOnVectors() {
        return vectors.exists() && !leftVectors;
    }

    /** Returns the neurons in which a value is outside its port's type, or a wide word may overflow, for the scalar step to take again. */
    @Override
    public int[] update(StepClock clock, int from, int to, boolean arrived, OverflowCounts overflows) {
        List<Fit> counted = requireNonNull(program).counted();
        vectors.draw(clock.noise(), clock.step(), from, to, draws);
        vectors.update(from, to);
        int[] left = program.leavesSome() && vectors.mask(1 + counted.size()).count(from, to) > 0
                ? vectors.mask(1 + counted.size()).neurons(from, to)
                : NONE;
        for (int k = 0; k < counted.size(); k++) {
            SpikeMask mask = vectors.mask(1 + k);
            for (int neuron : left) {
                mask.set(neuron, false);
            }
            int count = mask.count(from, to);
            if (count > 0) {
                long[] counts = new long[Fit.values().length];
                counts[counted.get(k).ordinal()] = count;
                overflows.add(
                        counts,
                        overflows.beganBefore(clock.sample(), clock.step())
                                ? null
                                : new OverflowCounts.First(
                                        clock.sample(), clock.step(), mask.neurons(from, to)[0], counted.get(k)));
            }
        }
        return left;
    }

    @Override
    public LockStep beginLockStep() {
        return new LockStep().with(reals).with(longs);
    }

    /** A forced spike may move a state that the netlist alone never does. */
    @Override
    public void forced(int[] neurons) {
        requireNonNull(program)
                .frozen()
                .forEach((index, value) ->
                        leftVectors |= Arrays.stream(neurons).anyMatch(neuron -> get(index, neuron) != value));
    }
}
