package dev.bitspike.internal.engine.reference;

import dev.bitspike.internal.engine.ForcedSpikes;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.lanes.LaneProgram;
import dev.bitspike.internal.engine.shared.StepClock;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** One kind of neuron on the float engine. The scalar form defines the step, and the program gives the same bits. */
sealed interface FloatStep permits DynamicsStep, RuleStep {
    /** Gives every neuron its starting state. */
    void clear();

    /** Steps {@code count} neurons and sets their {@code spikes}. With {@code fired}, those spikes reset them in place of their own. */
    void update(StepClock clock, int count, IntUnaryOperator neurons, SpikeMask spikes, @Nullable ForcedSpikes fired);

    /** {@code connected} tells the ports at which anything can arrive. */
    LaneProgram program(IntPredicate connected);
}
