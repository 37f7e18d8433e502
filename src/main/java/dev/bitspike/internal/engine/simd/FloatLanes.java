package dev.bitspike.internal.engine.simd;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.neuron.Dynamics;
import java.util.Arrays;
import java.util.stream.Stream;

/** A float population's parameters, in the form that {@link FloatLoop} reads. */
final class FloatLanes implements VectorKernels.FloatKernel {
    private static final Specializer<FloatForm, FloatStep> LOOPS = new Specializer<>("FloatLoop", FloatStep.class);

    /**
     * What a copy of the loop is compiled for.
     *
     * @param varied whether a parameter other than the bias differs between neurons
     * @param general whether there is a clamp, a linear leak, or a reset that keeps some voltage
     */
    record FloatForm(int bits, boolean oldCurrent, boolean varied, boolean refractory, boolean general) {}

    interface FloatStep {
        /** Steps a range, and writes its spikes to {@link #fired}. */
        void run(FloatLanes lanes, FloatColumn sums, int from, int to);
    }

    /** A parameter by neuron, read at {@code index & mask}: a shared one is a single vector and its mask is 0. */
    record FloatColumn(double[] values, int mask) {}

    final VectorKernels.FloatBuffers buffers;
    /** The words of the spike mask, as whole numbers in the state's own lanes: casting a mask is slow. */
    final double[] fired;

    final FloatColumn keepU;
    final FloatColumn inputGain;
    final FloatColumn gain;
    final FloatColumn keepV;
    final FloatColumn leak;
    final FloatColumn bias;
    final FloatColumn min;
    final FloatColumn max;
    /** The highest voltage that does not fire. */
    final FloatColumn belowThreshold;
    /** 1 where a reset starts from the voltage, and 0 where it sets {@link #vReset}. */
    final FloatColumn carried;

    final FloatColumn vReset;
    final FloatColumn subtracted;
    final FloatColumn held;

    private final int size;
    private final int count;
    private final FloatColumn sums;
    private final FloatColumn noSums;
    private final FloatStep loop;

    FloatLanes(Dynamics dynamics, int size, int bits, VectorKernels.FloatBuffers buffers) {
        this.buffers = buffers;
        this.size = size;
        count = bits / Double.SIZE;
        fired = new double[buffers.spikes().length];
        Dynamics.Voltage membrane = dynamics.membrane();
        Dynamics.SpikeRule firing = dynamics.firing();
        RealParameter reset = firing.reset().toReals();
        keepU = column(dynamics.current().keep());
        inputGain = column(dynamics.current().inputGain());
        gain = column(dynamics.current().gain());
        keepV = column(membrane.keep());
        leak = column(membrane.linearLeak());
        bias = column(membrane.bias());
        min = column(membrane.min());
        max = column(membrane.max());
        belowThreshold =
                column(firing.threshold().map(threshold -> firing.inclusive() ? Math.nextDown(threshold) : threshold));
        carried = column(reset.map(mode -> mode == Reset.VALUE.ordinal() ? 0 : 1));
        vReset = column(firing.vReset());
        subtracted =
                column(reset.zip(firing.subtracted(), (mode, amount) -> mode == Reset.SUBTRACT.ordinal() ? amount : 0));
        held = column(firing.refractoryDelay().toReals().map(delay -> delay - 1));
        boolean plain = firing.reset().isAll(Reset.VALUE.ordinal())
                && membrane.linearLeak().isAll(0)
                && membrane.min().isAll(Double.NEGATIVE_INFINITY)
                && membrane.max().isAll(Double.POSITIVE_INFINITY);
        sums = new FloatColumn(buffers.sums(), -1);
        noSums = column(RealParameter.ZERO);
        boolean varied =
                Stream.of(keepU, inputGain, gain, keepV, belowThreshold, vReset).anyMatch(column -> column.mask() != 0);
        loop = LOOPS.get(new FloatForm(bits, dynamics.current().old(), varied, buffers.ref().length > 0, !plain));
    }

    @Override
    public void update(int from, int to, boolean arrived) {
        loop.run(this, arrived ? sums : noSums, from, to);
        for (int word = from / Integer.SIZE, last = ((to - 1) / Integer.SIZE) | (count - 1); word <= last; word++) {
            buffers.spikes()[word] = (int) (long) fired[word];
        }
    }

    private FloatColumn column(RealParameter reals) {
        double[] values = new double[reals.isShared() ? count : buffers.u().length];
        Arrays.setAll(values, i -> reals.get(Math.min(i, size - 1)));
        return new FloatColumn(values, reals.isShared() ? 0 : -1);
    }
}
