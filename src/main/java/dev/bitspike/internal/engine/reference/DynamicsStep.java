package dev.bitspike.internal.engine.reference;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.engine.ForcedSpikes;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.lanes.LaneProgram;
import dev.bitspike.internal.engine.shared.StepClock;
import dev.bitspike.internal.model.neuron.ChannelKind;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.support.Threefry;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The float step of {@link Dynamics}. */
final class DynamicsStep implements FloatStep {
    private final Dynamics dynamics;
    private final int size;
    private final FloatArrays arrays;
    private final double[] u;
    private final double[] v;
    /** The steps for which each neuron is still held; empty if none ever is. They are doubles so that they share the state's lanes. */
    private final double[] ref;

    private final double[][] channels;
    private final double[][] sums;

    DynamicsStep(Dynamics dynamics, int size, FloatArrays arrays) {
        this.dynamics = dynamics;
        this.size = size;
        this.arrays = arrays;
        double[][] states = arrays.states();
        if (dynamics.firing().refractoryDelay().isAll(1)) {
            states[LoihiRule.REF] = new double[0];
        }
        u = states[LoihiRule.U];
        v = states[LoihiRule.V];
        ref = states[LoihiRule.REF];
        channels = Arrays.copyOfRange(states, LoihiRule.CHANNELS, states.length);
        sums = arrays.sums().toArray(double[][]::new);
    }

    @Override
    public void clear() {
        for (double[] state : arrays.states()) {
            Arrays.fill(state, 0);
        }
        for (int i = 0; i < size; i++) {
            v[i] = dynamics.membrane().initial().get(i);
        }
    }

    @Override
    public LaneProgram program(IntPredicate connected) {
        return new DynamicsLanes(dynamics, size, arrays).build(connected);
    }

    @Override
    public void update(
            StepClock clock, int count, IntUnaryOperator neurons, SpikeMask spikes, @Nullable ForcedSpikes fired) {
        for (int n = 0; n < count; n++) {
            int i = neurons.applyAsInt(n);
            spikes.set(i, updateOne(clock, i, fired));
        }
    }

    /** Returns whether the neuron fires. */
    private boolean updateOne(StepClock clock, int i, @Nullable ForcedSpikes fired) {
        Dynamics.Current current = dynamics.current();
        Dynamics.Voltage membrane = dynamics.membrane();
        Dynamics.SpikeRule firing = dynamics.firing();
        boolean plain = dynamics.extras().isEmpty();

        double nextU = current.keep().get(i) * u[i] + current.inputGain().get(i) * sums[0][i];
        double drive = current.gain().get(i) * (current.old() ? u[i] : nextU)
                + membrane.bias().get(i);
        double moved = plain ? v[i] : receive(i);
        double kept = membrane.keep().get(i) * moved;
        double leak = membrane.linearLeak().get(i);
        double x = (kept - Math.max(Math.min(kept, leak), -leak)) + drive;
        if (!plain) {
            x += advanceExtras(clock, i, moved);
        }
        x = Math.min(Math.max(x, membrane.min().get(i)), membrane.max().get(i));
        double threshold = firing.threshold().get(i) + (plain ? 0 : raise(i));
        if (firing.overshoot().doublesThreshold() && v[i] > threshold) {
            threshold += firing.subtracted().get(i);
        }
        boolean held = ref.length > 0 && ref[i] > 0;
        boolean spike = !held && (firing.inclusive() ? x >= threshold : x > threshold);
        boolean resets = fired == null ? spike : fired.get(i);

        double times = 1;
        if (dynamics.firesSeveral()) {
            times = Math.floor(
                    Math.min(Math.max(x / threshold, 1), firing.overshoot().mostSpikes()));
            arrays.sent()[i] = times;
        }
        long mode = firing.reset().get(i);
        if (mode == Reset.VALUE.ordinal() && (held || resets)) {
            v[i] = firing.vReset().get(i);
        } else if (!held) {
            v[i] = resets && mode == Reset.SUBTRACT.ordinal()
                    ? x - times * firing.subtracted().get(i)
                    : x;
        }
        u[i] = nextU;
        if (ref.length > 0) {
            ref[i] = resets ? (double) firing.refractoryDelay().get(i) - 1 : Math.max(ref[i] - 1, 0);
        }

        for (int k = 0; resets && k < channels.length; k++) {
            Dynamics.ChannelDynamics channel = dynamics.extras().channels().get(k);
            channels[k][i] = (channel.kind() == ChannelKind.THRESHOLD ? 0 : channels[k][i])
                    + channel.jump().get(i);
        }
        return spike;
    }

    /** Adds the arriving weights to the channels, and returns the voltage after any jumps. */
    private double receive(int i) {
        double moved = v[i];
        for (int k = 0; k < channels.length; k++) {
            Dynamics.ChannelDynamics channel = dynamics.extras().channels().get(k);
            channels[k][i] += channel.inputGain().get(i) * sums[k + 1][i];
            if (channel.kind() == ChannelKind.JUMP) {
                moved += channel.gain().get(i) * channels[k][i];
            }
        }
        return moved;
    }

    /** Advances the channels, and returns what they, the exponential and the noise add to the voltage. */
    private double advanceExtras(StepClock clock, int i, double voltage) {
        Dynamics.Extras extras = dynamics.extras();
        double extra = 0;
        if (!extras.expGain().isAll(0)) {
            extra += extras.expGain().get(i)
                    * FloatExponential.of(
                            (voltage - extras.expV().get(i)) * extras.expSlope().get(i));
        }
        if (extras.noise().get(i) != 0) {
            extra += extras.noise().get(i) * clock.noise().noise(i, clock.step()) / Threefry.NOISE_DEVIATION;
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
}
