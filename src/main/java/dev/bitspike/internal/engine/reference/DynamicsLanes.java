package dev.bitspike.internal.engine.reference;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.engine.lanes.DoubleBuilder;
import dev.bitspike.internal.engine.lanes.LaneBuilder.Lane;
import dev.bitspike.internal.engine.lanes.LaneOp;
import dev.bitspike.internal.engine.lanes.LaneProgram;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.neuron.ChannelKind;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.support.Threefry;
import java.util.function.IntPredicate;

/** The step of {@link Dynamics} as a program for vectors: the operations of {@link DynamicsStep} in the same order. */
final class DynamicsLanes {

    private final Dynamics dynamics;
    private final FloatArrays arrays;
    private final DoubleBuilder lanes;
    private final Lane zero;
    private final Lane[] channels;

    DynamicsLanes(Dynamics dynamics, int size, FloatArrays arrays) {
        this.dynamics = dynamics;
        this.arrays = arrays;
        lanes = new DoubleBuilder(size);
        zero = lanes.constant(0);
        channels = new Lane[dynamics.extras().channels().size()];
    }

    /** {@code connected} tells the ports at which anything can arrive. */
    LaneProgram build(IntPredicate connected) {
        Dynamics.Current current = dynamics.current();
        Dynamics.Voltage membrane = dynamics.membrane();
        Lane drive = lanes.parameter(membrane.bias());
        if (connected.test(0)) {
            Lane u = lanes.load(state(LoihiRule.U));
            Lane nextU = lanes.add(
                    times(current.keep(), u),
                    times(current.inputGain(), lanes.load(arrays.sums().get(0))));
            drive = lanes.add(times(current.gain(), current.old() ? u : nextU), drive);
            lanes.store(state(LoihiRule.U), nextU);
        }
        Lane moved = receive(connected);
        Lane kept = times(membrane.keep(), moved);
        if (!membrane.linearLeak().isAll(0)) {
            kept = lanes.subtract(
                    kept,
                    lanes.max(
                            lanes.min(kept, lanes.parameter(membrane.linearLeak())),
                            lanes.parameter(membrane.linearLeak().map(leak -> -leak))));
        }
        Lane x = lanes.add(lanes.add(kept, drive), advanceExtras(moved));
        return fire(lanes.min(lanes.max(x, lanes.parameter(membrane.min())), lanes.parameter(membrane.max())));
    }

    private double[] state(int index) {
        return arrays.states()[index];
    }

    private Lane times(RealParameter factor, Lane value) {
        return lanes.multiply(lanes.parameter(factor), value);
    }

    private Dynamics.ChannelDynamics channel(int k) {
        return dynamics.extras().channels().get(k);
    }

    private Lane receive(IntPredicate connected) {
        Lane moved = lanes.load(state(LoihiRule.V));
        for (int k = 0; k < channels.length; k++) {
            channels[k] = lanes.add(
                    lanes.load(state(LoihiRule.CHANNELS + k)),
                    connected.test(k + 1)
                            ? times(
                                    channel(k).inputGain(),
                                    lanes.load(arrays.sums().get(k + 1)))
                            : zero);
            moved = channel(k).kind() == ChannelKind.JUMP
                    ? lanes.add(moved, times(channel(k).gain(), channels[k]))
                    : moved;
        }
        return moved;
    }

    private Lane advanceExtras(Lane voltage) {
        Dynamics.Extras extras = dynamics.extras();
        Lane extra = extras.expGain().isAll(0)
                ? zero
                : times(
                        extras.expGain(),
                        FloatExponential.of(
                                lanes,
                                times(extras.expSlope(), lanes.subtract(voltage, lanes.parameter(extras.expV())))));
        if (!extras.noise().isAll(0)) {
            extra = lanes.add(
                    extra,
                    lanes.of(
                            LaneOp.DIV,
                            times(extras.noise(), lanes.load(arrays.draws())),
                            lanes.constant(Threefry.NOISE_DEVIATION)));
        }
        for (int k = 0; k < channels.length; k++) {
            Dynamics.ChannelDynamics channel = channel(k);
            Lane pull = lanes.subtract(lanes.parameter(channel.reversal()), voltage);
            extra = lanes.add(
                    extra,
                    switch (channel.kind()) {
                        case CURRENT -> times(channel.gain(), channels[k]);
                        case CONDUCTANCE -> lanes.multiply(times(channel.gain(), channels[k]), pull);
                        case THRESHOLD, JUMP -> zero;
                    });
            channels[k] = channel.kind() == ChannelKind.JUMP
                    ? zero
                    : lanes.subtract(
                            times(channel.keep(), channels[k]),
                            channel.coupling().isAll(0) ? zero : times(channel.coupling(), pull));
        }
        return extra;
    }

    private LaneProgram fire(Lane x) {
        Dynamics.SpikeRule firing = dynamics.firing();
        Lane raise = zero;
        for (int k = 0; k < channels.length; k++) {
            raise = channel(k).kind() == ChannelKind.THRESHOLD
                    ? lanes.add(raise, lanes.max(times(channel(k).gain(), channels[k]), zero))
                    : raise;
        }
        Lane threshold = lanes.add(lanes.parameter(firing.threshold()), raise);
        Lane subtracted = lanes.parameter(firing.subtracted());
        if (firing.overshoot().doublesThreshold()) {
            threshold = lanes.choose(
                    lanes.less(threshold, lanes.load(state(LoihiRule.V))), lanes.add(threshold, subtracted), threshold);
        }
        if (dynamics.firesSeveral()) {
            Lane times = floor(lanes.min(
                    lanes.max(
                            threshold.equals(lanes.constant(1)) ? x : lanes.of(LaneOp.DIV, x, threshold),
                            lanes.constant(1)),
                    lanes.constant(firing.overshoot().mostSpikes())));
            lanes.store(arrays.sent(), times);
            subtracted = lanes.multiply(times, subtracted);
        }
        boolean holds = state(LoihiRule.REF).length > 0;
        Lane ref = holds ? lanes.load(state(LoihiRule.REF)) : zero;
        Lane held = lanes.less(zero, ref);
        // No comparison holds for NaN, which so stands for a neuron that cannot fire.
        Lane spike = lanes.of(
                firing.inclusive() ? LaneOp.LE : LaneOp.LT,
                threshold,
                holds ? lanes.choose(held, lanes.constant(Double.NaN), x) : x);
        Lane vReset = lanes.parameter(firing.vReset());
        Lane v = lanes.choose(
                spike, ifReset(Reset.VALUE, vReset, ifReset(Reset.SUBTRACT, lanes.subtract(x, subtracted), x)), x);
        lanes.store(
                state(LoihiRule.V),
                holds ? lanes.choose(held, ifReset(Reset.VALUE, vReset, lanes.load(state(LoihiRule.V))), v) : v);
        if (holds) {
            Lane waited = lanes.choose(held, lanes.subtract(ref, lanes.constant(1)), zero);
            lanes.store(
                    state(LoihiRule.REF),
                    lanes.choose(
                            spike,
                            lanes.parameter(firing.refractoryDelay().toReals().map(delay -> delay - 1)),
                            waited));
        }
        for (int k = 0; k < channels.length; k++) {
            Lane jumped = lanes.add(
                    channel(k).kind() == ChannelKind.THRESHOLD ? zero : channels[k],
                    lanes.parameter(channel(k).jump()));
            lanes.store(state(LoihiRule.CHANNELS + k), lanes.choose(spike, jumped, channels[k]));
        }
        return lanes.build(lanes.choose(spike, lanes.bit(), zero));
    }

    private Lane floor(Lane value) {
        Lane rounder = lanes.constant(DoubleBuilder.ROUNDER);
        Lane nearest = lanes.subtract(lanes.add(value, rounder), rounder);
        return lanes.choose(lanes.less(value, nearest), lanes.subtract(nearest, lanes.constant(1)), nearest);
    }

    private Lane ifReset(Reset mode, Lane then, Lane otherwise) {
        IntParameter modes = dynamics.firing().reset();
        return modes.isShared()
                ? (modes.isAll(mode.ordinal()) ? then : otherwise)
                : lanes.choose(
                        lanes.of(LaneOp.EQ, lanes.parameter(modes.toReals()), lanes.constant(mode.ordinal())),
                        then,
                        otherwise);
    }
}
