package dev.bitspike.internal.engine.reference;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.ForcedSpikes;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.shared.LockStep;
import dev.bitspike.internal.engine.shared.VectorStep;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.engine.simd.VectorKernels;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.ChannelKind;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.support.Threefry;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A population on the float engine. The scalar form here defines the step, and the vector kernel gives the same bits. */
public final class FloatState implements ReferenceState {
    private final Population population;
    private final Dynamics dynamics;
    private final long seed;
    private final double[] u;
    private final double[] v;
    /** Whole numbers, held as doubles so that they share the state's lanes. */
    private final double[] ref;

    private final double[][] channels;
    private final Accumulators[] sums;
    private final SpikeMask spikes;
    private final VectorKernels.@Nullable FloatKernel lanes;
    private final VectorStep extended;
    private final double[] draws;

    private @Nullable LockStep lockStep;
    private Threefry noise = new Threefry(0, 0);

    /** {@code connected} tells the ports at which anything can arrive. */
    public FloatState(Population population, long seed, Kernel kernel, IntPredicate connected) {
        this.population = population;
        this.seed = seed;
        int size = population.size();
        dynamics = population.dynamics();
        u = new double[SpikeMask.padded(size)];
        v = new double[u.length];
        ref = new double[dynamics.firing().refractoryDelay().isAll(1) ? 0 : u.length];
        channels = new double[dynamics.extras().channels().size()][u.length];
        sums = new Accumulators[1 + channels.length];
        Arrays.setAll(sums, port -> Accumulators.ofReals(size));
        boolean vector = kernel.isVector() && dynamics.extras().isEmpty();
        draws = new double[(kernel.isVector() && !dynamics.extras().noise().isAll(0)) ? u.length : 0];
        ExtendedStep.FloatArrays arrays = new ExtendedStep.FloatArrays(
                u,
                v,
                ref,
                channels,
                Arrays.stream(sums).map(Accumulators::reals).toList(),
                draws);
        extended = new VectorStep(
                vector ? Kernel.scalar("") : kernel,
                size,
                () -> new ExtendedStep(dynamics, size, arrays).build(connected));

        spikes = vector ? new SpikeMask(size, kernel.bits() / Double.SIZE) : extended.spikes();
        lanes = vector
                ? VectorKernels.ofWidth(kernel.bits())
                        .floatUpdate(
                                dynamics,
                                size,
                                new VectorKernels.FloatBuffers(u, v, ref, sums[0].reals(), spikes.words()))
                : null;
    }

    @Override
    public String whyScalar() {
        return extended.whyScalar();
    }

    @Override
    public void clear() {
        Arrays.fill(u, 0);
        Arrays.fill(ref, 0);
        for (double[] channel : channels) {
            Arrays.fill(channel, 0);
        }
        for (int i = 0; i < population.size(); i++) {
            v[i] = dynamics.membrane().initial().get(i);
        }
    }

    @Override
    public void beginSample(int sample) {
        noise = Threefry.of(seed, "noise", population.name(), sample);
    }

    @Override
    public void update(int step, int from, int to, boolean arrived) {
        if (lanes != null) {
            lanes.update(from, to, arrived);
            spikes.clearPadding(to);
            return;
        }
        if (extended.exists()) {
            extended.draw(noise, step, from, to, draws);
            extended.update(from, to);
            return;
        }
        for (int i = from; i < to; i++) {
            updateOne(step, i, null);
        }
    }

    @Override
    public void follow(int step, ForcedSpikes fired) {
        if (lanes == null && !extended.exists()) {
            for (int i = 0; i < population.size(); i++) {
                updateOne(step, i, fired);
            }
            return;
        }
        lockStep = lockStep != null ? lockStep : new LockStep().with(u, v, ref).with(channels);
        for (int i : lockStep.putBackForced(
                () -> update(step, 0, population.size(), true), spikes, fired.fired(), population.size())) {
            updateOne(step, i, fired);
        }
    }

    private void updateOne(int step, int i, @Nullable ForcedSpikes fired) {
        Dynamics.Current current = dynamics.current();
        Dynamics.Voltage membrane = dynamics.membrane();
        Dynamics.SpikeRule firing = dynamics.firing();
        boolean plain = dynamics.extras().isEmpty();

        double nextU = current.keep().get(i) * u[i] + current.inputGain().get(i) * sums[0].get(i);
        double drive = current.gain().get(i) * (current.old() ? u[i] : nextU)
                + membrane.bias().get(i);
        double moved = plain ? v[i] : receive(i);
        double kept = membrane.keep().get(i) * moved;
        double leak = membrane.linearLeak().get(i);
        double x = (kept - Math.max(Math.min(kept, leak), -leak)) + drive;
        if (!plain) {
            x += advanceExtras(step, i, moved);
        }
        x = Math.min(Math.max(x, membrane.min().get(i)), membrane.max().get(i));
        double threshold = firing.threshold().get(i) + (plain ? 0 : raise(i));
        boolean held = ref.length > 0 && ref[i] > 0;
        boolean spike = !held && (firing.inclusive() ? x >= threshold : x > threshold);
        boolean resets = fired == null ? spike : fired.get(i);

        long mode = firing.reset().get(i);
        if (mode == Reset.VALUE.ordinal() && (held || resets)) {
            v[i] = firing.vReset().get(i);
        } else if (!held) {
            v[i] = resets && mode == Reset.SUBTRACT.ordinal()
                    ? x - firing.subtracted().get(i)
                    : x;
        }
        u[i] = nextU;
        if (ref.length > 0) {
            ref[i] = resets ? (double) firing.refractoryDelay().get(i) - 1 : Math.max(ref[i] - 1, 0);
        }
        spikes.set(i, spike);
        for (int k = 0; resets && k < channels.length; k++) {
            Dynamics.ChannelDynamics channel = dynamics.extras().channels().get(k);
            channels[k][i] = (channel.kind() == ChannelKind.THRESHOLD ? 0 : channels[k][i])
                    + channel.jump().get(i);
        }
    }

    /** Adds the arriving weights to the channels, and returns the voltage after any jumps. */
    private double receive(int i) {
        double moved = v[i];
        for (int k = 0; k < channels.length; k++) {
            Dynamics.ChannelDynamics channel = dynamics.extras().channels().get(k);
            channels[k][i] += channel.inputGain().get(i) * sums[k + 1].get(i);
            if (channel.kind() == ChannelKind.JUMP) {
                moved += channel.gain().get(i) * channels[k][i];
            }
        }
        return moved;
    }

    /** Advances the channels, and returns what they, the exponential and the noise add to the voltage. */
    private double advanceExtras(int step, int i, double voltage) {
        Dynamics.Extras extras = dynamics.extras();
        double extra = 0;
        if (!extras.expGain().isAll(0)) {
            extra += extras.expGain().get(i)
                    * FloatExponential.of(
                            (voltage - extras.expV().get(i)) * extras.expSlope().get(i));
        }
        if (extras.noise().get(i) != 0) {
            extra += extras.noise().get(i) * noise.noise(i, step) / Threefry.NOISE_DEVIATION;
        }
        for (int k = 0; k < channels.length; k++) {
            Dynamics.ChannelDynamics channel = extras.channels().get(k);
            double state = channels[k][i];
            double pull = channel.reversal().get(i) - voltage;
            extra += switch (channel.kind()) {
                case CURRENT -> channel.gain().get(i) * state;
                case CONDUCTANCE -> channel.gain().get(i) * state * pull;
                case THRESHOLD, JUMP -> 0;
            };
            channels[k][i] = channel.kind() == ChannelKind.JUMP
                    ? 0
                    : channel.keep().get(i) * state
                            - (channel.coupling().isAll(0)
                                    ? 0
                                    : channel.coupling().get(i) * pull);
        }
        return extra;
    }

    private double raise(int i) {
        double raise = 0;
        for (int k = 0; k < channels.length; k++) {
            Dynamics.ChannelDynamics channel = dynamics.extras().channels().get(k);
            if (channel.kind() == ChannelKind.THRESHOLD) {
                raise += Math.max(channel.gain().get(i) * channels[k][i], 0);
            }
        }
        return raise;
    }

    /** Each neuron's u, for bulk reading. */
    public double[] uValues() {
        return u;
    }

    /** Each neuron's v, for bulk reading. */
    public double[] vValues() {
        return v;
    }

    /** Each neuron's state of a channel, for bulk reading. */
    public double[] channelValues(int channel) {
        return channels[channel];
    }

    @Override
    public Accumulators sums(int port) {
        return sums[port];
    }

    @Override
    public SpikeMask spikes() {
        return spikes;
    }

    @Override
    public double[] values(int index) {
        return index == 0 ? u : index == 1 ? v : index == 2 ? ref : channels[index - 3];
    }
}
