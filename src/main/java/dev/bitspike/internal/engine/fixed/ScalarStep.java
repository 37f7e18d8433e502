package dev.bitspike.internal.engine.fixed;

import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.engine.ForcedSpikes;
import dev.bitspike.internal.engine.shared.StepClock;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Steps the neurons of an {@link IntegerState} one by one. Different threads may step different neurons. */
sealed interface ScalarStep permits DatapathStep, NetlistStep {
    /** Hears of each overflow, in the order of the neurons. */
    interface OverflowSink {
        void add(Fit fit, int neuron);
    }

    /** Steps {@code count} neurons. If {@code fired} is given, the reset and all else that depends on a spike follow it, and not the neurons' own spikes. */
    void update(
            StepClock clock, int count, IntUnaryOperator neurons, @Nullable ForcedSpikes fired, OverflowSink overflows);

    /** A neuron's last update on the {@link Datapath}, given its states before it; empty if it has another datapath. */
    default Optional<UpdateTrace> replay(StepClock clock, int neuron, IntToLongFunction before) {
        return Optional.empty();
    }
}
