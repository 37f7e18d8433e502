package dev.bitspike.internal.engine.shared;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.internal.engine.SpikeMask;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class LockStepTest {
    @Test
    void onlyTheNeuronsWhoseSpikesDifferArePutBack() {
        long[] v = new long[4];
        double[] u = {0.5, 1.5, 2.5, 3.5};
        LockStep lockStep = new LockStep().with(v).with(u, new double[0]);
        // A step must go back to the state just before it, and not to that at the start.
        Arrays.setAll(v, i -> 10L + i);
        SpikeMask own = new SpikeMask(4, 4);
        SpikeMask fired = new SpikeMask(4, 1);
        fired.set(0, true);
        fired.set(3, true);
        Runnable freeStep = () -> {
            Arrays.fill(v, -1);
            Arrays.fill(u, -1);
            own.set(0, true);
            own.set(1, true);
        };
        assertThat(lockStep.putBackForced(freeStep, own, fired, 4)).containsExactly(1, 3);
        assertThat(v).containsExactly(-1, 11, -1, 13);
        assertThat(u).containsExactly(-1, 1.5, -1, 3.5);
    }
}
