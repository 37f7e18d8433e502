package dev.bitspike.internal.engine.shared;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.lanes.LaneBuilder;
import dev.bitspike.internal.engine.lanes.LaneProgram;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.engine.simd.VectorKernels;
import dev.bitspike.internal.support.Parallel;
import dev.bitspike.internal.support.Threefry;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A population's generated loop with its spike mask and its noise, or why the population has none. */
public final class VectorStep {
    private final VectorKernels.@Nullable LaneKernel loop;
    private final String reason;
    private final int bits;
    private final SpikeMask spikes;

    public VectorStep(Kernel kernel, int size, Supplier<LaneProgram> step) {
        VectorKernels.LaneKernel generated = null;
        String why = kernel.reason();
        try {
            generated = kernel.isVector()
                    ? Parallel.withDeepStack(
                            () -> VectorKernels.ofWidth(kernel.bits()).generated(step.get(), size))
                    : null;
        } catch (LaneBuilder.NoVectorForm refused) {
            why = String.valueOf(refused.getMessage());
        }
        reason = why;
        bits = kernel.bits();
        loop = generated;
        spikes = loop == null ? new SpikeMask(size, 1) : loop.mask(0);
    }

    public boolean exists() {
        return loop != null;
    }

    /** Empty if it exists. */
    public String whyScalar() {
        return reason;
    }

    public SpikeMask spikes() {
        return spikes;
    }

    public void update(int from, int to) {
        requireNonNull(loop).update(from, to);
    }

    /** The neurons that the last step marked in one of the program's masks. */
    public SpikeMask mask(int index) {
        return requireNonNull(loop).mask(index);
    }

    /** Sets the noise of a range for a step, unless {@code draws} is empty. */
    public void draw(Threefry stream, int step, int from, int to, double[] draws) {
        if (draws.length > 0) {
            VectorKernels.ofWidth(bits).noise().fill(stream, step, from, to, draws);
        }
    }
}
