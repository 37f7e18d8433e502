package dev.bitspike.internal.sim;

import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Range;

/** How a run uses the machine. Neither part ever changes a result. */
public record Execution(Kernel kernel, int threads) {
    public Execution {
        new Range(1, Limits.THREADS).require(threads);
    }

    public static Execution automatic() {
        return new Execution(Kernel.choose(Kernel.Choice.AUTO), defaultThreads());
    }

    public static int defaultThreads() {
        return Math.min(Limits.THREADS, Runtime.getRuntime().availableProcessors());
    }

    public Execution onOneThread() {
        return new Execution(kernel, 1);
    }
}
