package dev.bitspike.internal.engine.simd;

import static jdk.incubator.vector.VectorOperators.GT;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The vector form of the float step, with the same operations in the same order. {@link Specializer} loads a copy for each form. */
final class FloatLoop implements FloatLanes.FloatStep {
    private static final FloatLanes.FloatForm FORM =
            Specializer.shape(MethodHandles.lookup(), FloatLanes.FloatForm.class);
    private static final VectorSpecies<Double> DOUBLES =
            VectorSpecies.of(double.class, VectorShape.forBitSize(FORM.bits()));
    /** A vector that is loaded, stored or carried round the loop is cast to this, since the compiler would otherwise guess its class from profiles that all kernels share. */
    private static final Class<? extends DoubleVector> EXACT =
            DOUBLES.vectorType().asSubclass(DoubleVector.class);

    private static final int LANES = DOUBLES.length();
    private static final int LANE_BITS = Integer.numberOfTrailingZeros(LANES);
    private static final boolean OLD_CURRENT = FORM.oldCurrent();
    private static final boolean GENERAL = FORM.general();
    private static final boolean REFRACTORY = FORM.refractory();
    private static final boolean VARIED = FORM.varied();
    private static final double[] BIT = new double[Integer.SIZE];

    static {
        for (int bit = 0; bit < BIT.length; bit++) {
            BIT[bit] = (double) (1L << bit);
        }
    }

    @Override
    public void run(FloatLanes p, FloatLanes.FloatColumn sums, int from, int to) {
        for (int group = from; group < to; group += Integer.SIZE * LANES) {
            runGroup(p, sums, group, Math.min(to, group + Integer.SIZE * LANES));
        }
    }

    private static void runGroup(FloatLanes p, FloatLanes.FloatColumn sums, int from, int to) {
        double[] us = p.buffers.u();
        double[] vs = p.buffers.v();
        double[] refs = p.buffers.ref();
        DoubleVector sharedKeepU = EXACT.cast(DoubleVector.fromArray(DOUBLES, p.keepU.values(), 0));
        DoubleVector sharedInputGain = EXACT.cast(DoubleVector.fromArray(DOUBLES, p.inputGain.values(), 0));
        DoubleVector sharedGain = EXACT.cast(DoubleVector.fromArray(DOUBLES, p.gain.values(), 0));
        DoubleVector sharedKeepV = EXACT.cast(DoubleVector.fromArray(DOUBLES, p.keepV.values(), 0));
        DoubleVector sharedQuiet = EXACT.cast(DoubleVector.fromArray(DOUBLES, p.belowThreshold.values(), 0));
        DoubleVector sharedVReset = EXACT.cast(DoubleVector.fromArray(DOUBLES, p.vReset.values(), 0));

        DoubleVector zero = DoubleVector.zero(DOUBLES);
        DoubleVector fired = zero;
        for (int i = from; i < to; i += LANES) {
            DoubleVector keepU = VARIED
                    ? EXACT.cast(DoubleVector.fromArray(DOUBLES, p.keepU.values(), i & p.keepU.mask()))
                    : sharedKeepU;
            DoubleVector inputGain = VARIED
                    ? EXACT.cast(DoubleVector.fromArray(DOUBLES, p.inputGain.values(), i & p.inputGain.mask()))
                    : sharedInputGain;
            DoubleVector gain = VARIED
                    ? EXACT.cast(DoubleVector.fromArray(DOUBLES, p.gain.values(), i & p.gain.mask()))
                    : sharedGain;
            DoubleVector keepV = VARIED
                    ? EXACT.cast(DoubleVector.fromArray(DOUBLES, p.keepV.values(), i & p.keepV.mask()))
                    : sharedKeepV;
            DoubleVector quiet = VARIED
                    ? EXACT.cast(
                            DoubleVector.fromArray(DOUBLES, p.belowThreshold.values(), i & p.belowThreshold.mask()))
                    : sharedQuiet;
            DoubleVector vReset = VARIED
                    ? EXACT.cast(DoubleVector.fromArray(DOUBLES, p.vReset.values(), i & p.vReset.mask()))
                    : sharedVReset;

            DoubleVector u = EXACT.cast(DoubleVector.fromArray(DOUBLES, us, i));
            DoubleVector v = EXACT.cast(DoubleVector.fromArray(DOUBLES, vs, i));
            DoubleVector nextU = keepU.mul(u)
                    .add(inputGain.mul(EXACT.cast(DoubleVector.fromArray(DOUBLES, sums.values(), i & sums.mask()))));
            DoubleVector drive = gain.mul(OLD_CURRENT ? u : nextU)
                    .add(EXACT.cast(DoubleVector.fromArray(DOUBLES, p.bias.values(), i & p.bias.mask())));
            DoubleVector x = keepV.mul(v);
            DoubleVector afterSpike = vReset;
            DoubleVector whileHeld = afterSpike;
            if (GENERAL) {
                DoubleVector leak = EXACT.cast(DoubleVector.fromArray(DOUBLES, p.leak.values(), i & p.leak.mask()));
                x = x.sub(x.min(leak).max(zero.sub(leak))).add(drive);
                x = x.max(EXACT.cast(DoubleVector.fromArray(DOUBLES, p.min.values(), i & p.min.mask())))
                        .min(EXACT.cast(DoubleVector.fromArray(DOUBLES, p.max.values(), i & p.max.mask())));
                VectorMask<Double> carried = EXACT.cast(
                                DoubleVector.fromArray(DOUBLES, p.carried.values(), i & p.carried.mask()))
                        .compare(GT, zero);
                whileHeld = whileHeld.blend(v, carried);
                afterSpike = afterSpike.blend(
                        x.sub(EXACT.cast(
                                DoubleVector.fromArray(DOUBLES, p.subtracted.values(), i & p.subtracted.mask()))),
                        carried);
            } else {
                x = x.add(drive);
            }
            VectorMask<Double> spike;
            if (REFRACTORY) {
                DoubleVector ref = EXACT.cast(DoubleVector.fromArray(DOUBLES, refs, i));
                VectorMask<Double> held = ref.compare(GT, zero);
                spike = x.blend(quiet, held).compare(GT, quiet);
                x = x.blend(whileHeld, held);
                EXACT.cast(zero.blend(ref.sub(1), held)
                                .blend(
                                        EXACT.cast(DoubleVector.fromArray(DOUBLES, p.held.values(), i & p.held.mask())),
                                        spike))
                        .intoArray(refs, i);
            } else {
                spike = x.compare(GT, quiet);
            }
            EXACT.cast(nextU).intoArray(us, i);
            EXACT.cast(x.blend(afterSpike, spike)).intoArray(vs, i);
            fired = EXACT.cast(fired)
                    .add(zero.blend(
                            DoubleVector.broadcast(DOUBLES, BIT[(i >>> LANE_BITS) & (Integer.SIZE - 1)]), spike));
        }
        EXACT.cast(fired).intoArray(p.fired, from / Integer.SIZE);
    }
}
