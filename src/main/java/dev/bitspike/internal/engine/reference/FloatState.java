package dev.bitspike.internal.engine.reference;

import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.ForcedSpikes;
import dev.bitspike.internal.engine.NeuronState;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.shared.LockStep;
import dev.bitspike.internal.engine.shared.StepClock;
import dev.bitspike.internal.engine.shared.VectorStep;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.Neurons;
import dev.bitspike.internal.support.Threefry;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A population on the float engine. */
public final class FloatState implements NeuronState {
    private final Population population;
    private final long seed;
    private final Accumulators[] sums;
    private final FloatArrays arrays;
    private final FloatStep scalar;
    private final VectorStep vectors;
    private @Nullable LockStep lockStep;
    private Threefry noise = new Threefry(0, 0);
    private int sample;

    /** The population must be lowered. {@code connected} tells the ports at which anything can arrive. */
    public FloatState(Population population, long seed, Kernel asked, IntPredicate connected) {
        this.population = population;
        this.seed = seed;
        int size = population.size();
        Neurons neurons = population.neurons();
        sums = new Accumulators[1 + neurons.channelNames().size()];
        Arrays.setAll(sums, port -> Accumulators.ofReals(size));
        double[][] states = new double[neurons.stateNames().size()][SpikeMask.padded(size)];
        boolean noisy = neurons instanceof Dynamics own && !own.extras().noise().isAll(0);
        arrays = new FloatArrays(
                states,
                Arrays.stream(sums).map(Accumulators::reals).toList(),
                new double[neurons.sendsValues() ? SpikeMask.padded(size) : 0],
                new double[noisy && asked.isVector() ? SpikeMask.padded(size) : 0]);
        scalar = neurons instanceof Dynamics own
                ? new DynamicsStep(own, size, arrays)
                : new RuleStep(population.integer(), size, arrays);
        vectors = new VectorStep(asked, size, () -> scalar.program(connected));
    }

    @Override
    public void clear() {
        scalar.clear();
    }

    @Override
    public void beginSample(int index) {
        sample = index;
        noise = Threefry.of(seed, "noise", population.name(), index);
    }

    @Override
    public void update(int step, int from, int to, boolean arrived) {
        if (vectors.exists()) {
            vectors.draw(noise, step, from, to, arrays.draws());
            vectors.update(from, to);
        } else {
            scalar.update(new StepClock(sample, step, noise), to - from, k -> from + k, spikes(), null);
        }
    }

    @Override
    public void follow(int step, ForcedSpikes fired) {
        StepClock clock = new StepClock(sample, step, noise);
        int size = population.size();
        if (vectors.exists()) {
            lockStep = lockStep != null ? lockStep : new LockStep().with(arrays.states());
            int[] forced = lockStep.putBackForced(() -> update(step, 0, size, true), spikes(), fired.fired(), size);
            scalar.update(clock, forced.length, k -> forced[k], spikes(), fired);
        } else {
            scalar.update(clock, size, IntUnaryOperator.identity(), spikes(), fired);
        }
    }

    /** A state of every neuron, for bulk reading; empty if it is always 0. */
    public double[] values(int index) {
        return arrays.states()[index];
    }

    @Override
    public double state(int index, int neuron) {
        return values(index).length == 0 ? 0 : values(index)[neuron];
    }

    @Override
    public Accumulators sums(int port) {
        return sums[port];
    }

    @Override
    public SpikeMask spikes() {
        return vectors.spikes();
    }

    @Override
    public boolean sendsValues() {
        return arrays.sent().length > 0;
    }

    @Override
    public double spike(int neuron) {
        return !spikes().get(neuron) ? 0 : sendsValues() ? arrays.sent()[neuron] : 1;
    }

    @Override
    public String whyScalar() {
        return vectors.whyScalar();
    }
}
