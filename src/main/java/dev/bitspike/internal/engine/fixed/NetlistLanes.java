package dev.bitspike.internal.engine.fixed;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.lanes.ExactLanes;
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

/** The states of any netlist in longs, with the loop that is generated from it. */
final class NetlistLanes implements CoreLanes {
    private static final int[] NONE = {};

    private final long[][] states;
    private final double[] draws;
    private final VectorStep vectors;
    private ExactLanes.@Nullable ExactProgram program;
    private int[] copy = NONE;

    /** Whether a forced spike has changed a state that the generated loop treats as a constant. The loop is then not used. */
    private boolean leftVectors;

    /** The sums of a port at which anything can arrive must be doubles. {@code sent} takes the spikes' values, unless it is empty. */
    NetlistLanes(
            IntegerNeurons neurons, int size, Kernel kernel, Accumulators[] sums, double[] sumBounds, long[] sent) {
        states = new long[neurons.states().size()][SpikeMask.padded(size)];
        draws = new double[neurons.isNoisy() ? SpikeMask.padded(size) : 0];
        vectors = new VectorStep(kernel, size, () -> {
            try {
                neurons.netlist();
            } catch (BadInput tooWide) {
                throw new LaneBuilder.NoVectorForm("its terms could pass 64 bits");
            }
            program = new ExactLanes(
                            neurons,
                            size,
                            new ExactLanes.LaneArrays(
                                    Arrays.stream(sums).map(Accumulators::reals).toList(),
                                    sumBounds,
                                    draws,
                                    states,
                                    sent))
                    .program();
            return program.lanes();
        });
    }

    @Override
    public long get(int index, int neuron) {
        return states[index][neuron];
    }

    @Override
    public void set(int index, int neuron, long value) {
        states[index][neuron] = value;
    }

    @Override
    public void fill(int index, long value) {
        Arrays.fill(states[index], value);
    }

    @Override
    public int[] ints(int index) {
        long[] values = states[index];
        copy = copy.length == 0 ? new int[values.length] : copy;
        Arrays.setAll(copy, neuron -> (int) values[neuron]);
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

    /** Returns the neurons in which a value is outside its port's type, for the scalar step to take again. */
    @Override
    public int[] update(StepClock clock, int from, int to, boolean arrived, OverflowCounts overflows) {
        List<Fit> counted = requireNonNull(program).counted();
        vectors.draw(clock.noise(), clock.step(), from, to, draws);
        vectors.update(from, to);
        int[] left = program.checksTypes() && vectors.mask(1 + counted.size()).count(from, to) > 0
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
        return new LockStep().with(states);
    }

    /** A forced spike may move a state that the netlist alone never does. */
    @Override
    public void forced(int[] neurons) {
        requireNonNull(program)
                .frozen()
                .forEach((index, value) ->
                        leftVectors |= Arrays.stream(neurons).anyMatch(neuron -> states[index][neuron] != value));
    }
}
