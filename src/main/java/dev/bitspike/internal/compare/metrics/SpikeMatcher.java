package dev.bitspike.internal.compare.metrics;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** One neuron's spikes on both engines, paired as they come. */
public final class SpikeMatcher {
    private static final int FIXED = 1;
    private static final int FLOAT = -1;

    private long fixed;
    private long reference;
    private long exact;
    private long paired;
    private double offsets;
    private double offsetSquares;
    private double distanceSquared;
    /** The fixed train minus the float one, each spike fading with tau, as it stood at {@link #last}. */
    private double trace;

    private int last;
    /** The engine that has unpaired spikes, or 0. At most one has any, since spikes of both would have been paired. */
    private int waiting;

    private int oldest;
    /** Those that wait behind the oldest; only a neuron that fires twice within a window needs it. */
    private @Nullable Deque<Integer> younger;

    /** A step in which the neuron fired on one engine or both. */
    void add(int step, boolean onFixed, boolean onFloat, int window, ExponentialKernel fading) {
        if (onFixed && onFloat) {
            exact++;
        } else {
            // Half the sum of s s' exp(-|t - t'| / tau) over all ordered pairs is the integral of the squared trace,
            // over tau.
            int side = onFixed ? FIXED : FLOAT;
            double faded = trace * fading.after(step - last);
            distanceSquared += side * faded + 0.5;
            trace = faded + side;
            last = step;
        }
        if (onFloat) {
            reference++;
            pair(FLOAT, step, window);
        }
        if (onFixed) {
            fixed++;
            pair(FIXED, step, window);
        }
    }

    boolean waits() {
        return waiting != 0;
    }

    /** Taking the oldest partner in reach makes as many pairs as any rule can. */
    private void pair(int side, int step, int window) {
        while (waiting != 0 && step - oldest > window) {
            dropOldest();
        }
        if (waiting == 0) {
            waiting = side;
            oldest = step;
        } else if (waiting == side) {
            if (younger == null) {
                younger = new ArrayDeque<>(2);
            }
            younger.add(step);
        } else {
            double offset = (double) side * (step - oldest);
            paired++;
            offsets += offset;
            offsetSquares += offset * offset;
            dropOldest();
        }
    }

    private void dropOldest() {
        if (younger == null || younger.isEmpty()) {
            waiting = 0;
        } else {
            oldest = younger.remove();
        }
    }

    /** Adds another sample's sums. */
    void absorb(SpikeMatcher other) {
        fixed += other.fixed;
        reference += other.reference;
        exact += other.exact;
        paired += other.paired;
        offsets += other.offsets;
        offsetSquares += other.offsetSquares;
        distanceSquared += other.distanceSquared;
    }

    SpikeMatch result() {
        return new SpikeMatch(
                fixed, reference, exact, paired, offsets, offsetSquares, distanceSquared, Math.abs(fixed - reference));
    }

    /** exp(-steps / tau), from a table where it can be. */
    public static final class ExponentialKernel {
        private static final int TABLE = 1024;
        /** After this many time constants, a spike is below a double's precision. */
        private static final int FORGOTTEN = 40;

        private final double tau;
        private final double[] table = new double[TABLE];

        public ExponentialKernel(double tau) {
            this.tau = tau;
            Arrays.setAll(table, steps -> StrictMath.exp(-steps / tau));
        }

        double after(int steps) {
            return steps < TABLE ? table[steps] : steps > FORGOTTEN * tau ? 0 : StrictMath.exp(-steps / tau);
        }
    }
}
