package dev.bitspike.internal.fixed;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.NE;
import static jdk.incubator.vector.VectorOperators.XOR;

import dev.bitspike.internal.kernel.Specializer;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector twin of {@link Datapath}; {@link Specializer} loads a copy for each {@link Lanes.Form}.
 *
 * <p>The step is one long method on purpose: a helper that returns a vector and misses inlining boxes it, at 20 times the cost.
 *
 * <p>A product too wide for a lane is split: {@code (s * k + n) >> b == (s >> b) * k + (((s & (2^b - 1)) * k + n) >> b)}. A decay of more than 16 bits does this twice, first with the factor's low bits.
 */
final class VectorLoop implements Lanes.Loop {
    private static final Lanes.Form FORM = Specializer.shape(MethodHandles.lookup(), Lanes.Form.class);
    private static final VectorSpecies<Integer> INTS = VectorSpecies.of(int.class, VectorShape.forBitSize(FORM.bits()));
    private static final int LANES = INTS.length();
    private static final boolean FITS = FORM.fits();
    private static final boolean WIDE = FORM.wide();
    private static final boolean VARIED = FORM.varied();
    private static final boolean LONG_DECAY = FORM.longDecay();

    @Override
    public int run(Lanes p, int from, int to, long[] counts) {
        int[] us = p.buffers.u();
        int[] vs = p.buffers.v();
        int[] refs = p.buffers.ref();
        int[] sums = p.buffers.sums();
        int[] spikes = p.buffers.spikes();
        int[] biases = p.bias;
        int shift = p.shift;
        int split = Math.min(p.decayBits, Lanes.SPLIT_BITS);
        int below = p.decayBits - split;
        IntVector zero = IntVector.zero(INTS);
        IntVector one = IntVector.broadcast(INTS, 1);
        IntVector top = IntVector.broadcast(INTS, Integer.MIN_VALUE);
        IntVector splitMask = IntVector.broadcast(INTS, (1 << split) - 1);
        IntVector belowMask = IntVector.broadcast(INTS, (1 << below) - 1);
        IntVector nudge = IntVector.broadcast(INTS, p.nudgePositive);
        IntVector nudgeFlip = IntVector.broadcast(INTS, p.nudgePositive ^ p.nudgeNegative);
        IntVector accMin = IntVector.broadcast(INTS, p.acc.min());
        IntVector accMax = IntVector.broadcast(INTS, p.acc.max());
        IntVector uMin = IntVector.broadcast(INTS, p.u.min());
        IntVector uMax = IntVector.broadcast(INTS, p.u.max());
        IntVector driveMin = IntVector.broadcast(INTS, p.drive.min());
        IntVector driveMax = IntVector.broadcast(INTS, p.drive.max());
        IntVector xMin = IntVector.broadcast(INTS, p.v.min());
        IntVector xMax = IntVector.broadcast(INTS, p.v.max());
        IntVector accSpan = accMax.sub(accMin);
        IntVector uSpan = uMax.sub(uMin);
        IntVector driveSpan = driveMax.sub(driveMin);
        IntVector xSpan = xMax.sub(xMin);
        IntVector keepU = IntVector.fromArray(INTS, p.keepU.values(), 0);
        IntVector keepV = IntVector.fromArray(INTS, p.keepV.values(), 0);
        IntVector quiet = IntVector.fromArray(INTS, p.quiet.values(), 0);
        IntVector vReset = IntVector.fromArray(INTS, p.vReset.values(), 0);
        IntVector fired = zero;
        IntVector accCount = zero;
        IntVector uCount = zero;
        IntVector driveCount = zero;
        IntVector xCount = zero;
        int i = from;
        for (; i < to; i += LANES) {
            IntVector u = IntVector.fromArray(INTS, us, i);
            IntVector v = IntVector.fromArray(INTS, vs, i);

            // decay(u)
            IntVector k = VARIED ? IntVector.fromArray(INTS, p.keepU.values(), i & p.keepU.mask()) : keepU;
            IntVector n = u.lanewise(ASHR, 31).and(nudgeFlip).lanewise(XOR, nudge);
            IntVector keptU;
            if (LONG_DECAY) {
                IntVector low = k.and(belowMask);
                n = u.lanewise(ASHR, below)
                        .mul(low)
                        .add(u.and(belowMask).mul(low).add(n.and(belowMask)).lanewise(ASHR, below));
                IntVector rest = u.lanewise(ASHR, 31)
                        .and(nudgeFlip)
                        .lanewise(XOR, nudge)
                        .lanewise(LSHR, below)
                        .add(n.and(splitMask));
                k = k.lanewise(LSHR, below);
                keptU = u.lanewise(ASHR, split)
                        .mul(k)
                        .add(n.lanewise(ASHR, split))
                        .add(rest.lanewise(LSHR, split))
                        .add(u.and(splitMask).mul(k).add(rest.and(splitMask)).lanewise(LSHR, split));
            } else {
                keptU = u.lanewise(ASHR, split)
                        .mul(k)
                        .add(u.and(splitMask).mul(k).add(n).lanewise(LSHR, split));
            }

            // decay(v), or its linear leak
            k = VARIED ? IntVector.fromArray(INTS, p.keepV.values(), i & p.keepV.mask()) : keepV;
            IntVector keptV;
            if (FORM.linear()) {
                keptV = v.sub(v.min(k).max(zero.sub(k)));
            } else if (LONG_DECAY) {
                IntVector low = k.and(belowMask);
                IntVector whole = v.lanewise(ASHR, 31).and(nudgeFlip).lanewise(XOR, nudge);
                n = v.lanewise(ASHR, below)
                        .mul(low)
                        .add(v.and(belowMask).mul(low).add(whole.and(belowMask)).lanewise(ASHR, below));
                IntVector rest = whole.lanewise(LSHR, below).add(n.and(splitMask));
                k = k.lanewise(LSHR, below);
                keptV = v.lanewise(ASHR, split)
                        .mul(k)
                        .add(n.lanewise(ASHR, split))
                        .add(rest.lanewise(LSHR, split))
                        .add(v.and(splitMask).mul(k).add(rest.and(splitMask)).lanewise(LSHR, split));
            } else {
                n = v.lanewise(ASHR, 31).and(nudgeFlip).lanewise(XOR, nudge);
                keptV = v.lanewise(ASHR, split)
                        .mul(k)
                        .add(v.and(splitMask).mul(k).add(n).lanewise(LSHR, split));
            }

            // Each sum gives a fit and a lane that is not 0 where it overflowed. A wide sum's carry is all ones where
            // it left the int.
            IntVector sum = IntVector.fromArray(INTS, sums, i).lanewise(LSHL, shift);
            IntVector fit = (FORM.wraps() & 1) != 0
                    ? sum.sub(accMin).and(accSpan).add(accMin)
                    : sum.max(accMin).min(accMax);
            IntVector accOver = fit.lanewise(XOR, sum);
            IntVector acc = FITS ? fit : sum;

            sum = keptU.add(acc);
            fit = (FORM.wraps() & 2) != 0
                    ? sum.sub(uMin).and(uSpan).add(uMin)
                    : sum.max(uMin).min(uMax);
            IntVector uOver = fit.lanewise(XOR, sum);
            if (WIDE) {
                IntVector carry =
                        keptU.lanewise(XOR, sum).and(acc.lanewise(XOR, sum)).lanewise(ASHR, 31);
                uOver = uOver.or(carry);
                if (FITS && (FORM.wraps() & 2) == 0) {
                    fit = fit.blend(uMax.blend(uMin, acc.compare(LT, zero)), carry.compare(NE, zero));
                }
            }
            IntVector nextU = FITS ? fit : sum;

            IntVector current = FORM.oldCurrent() ? u : nextU;
            IntVector bias = IntVector.fromArray(INTS, biases, i);
            sum = current.add(bias);
            fit = (FORM.wraps() & 4) != 0
                    ? sum.sub(driveMin).and(driveSpan).add(driveMin)
                    : sum.max(driveMin).min(driveMax);
            IntVector driveOver = fit.lanewise(XOR, sum);
            if (WIDE) {
                IntVector carry =
                        current.lanewise(XOR, sum).and(bias.lanewise(XOR, sum)).lanewise(ASHR, 31);
                driveOver = driveOver.or(carry);
                if (FITS && p.driveUnbounded && carry.compare(NE, zero).anyTrue()) {
                    break;
                }
                if (FITS && (FORM.wraps() & 4) == 0) {
                    fit = fit.blend(driveMax.blend(driveMin, bias.compare(LT, zero)), carry.compare(NE, zero));
                }
            }
            IntVector drive = FITS ? fit : sum;

            sum = keptV.add(drive);
            fit = (FORM.wraps() & 8) != 0
                    ? sum.sub(xMin).and(xSpan).add(xMin)
                    : sum.max(xMin).min(xMax);
            IntVector xOver = fit.lanewise(XOR, sum);
            if (WIDE) {
                IntVector carry =
                        keptV.lanewise(XOR, sum).and(drive.lanewise(XOR, sum)).lanewise(ASHR, 31);
                xOver = xOver.or(carry);
                if (FITS && (FORM.wraps() & 8) == 0) {
                    fit = fit.blend(xMax.blend(xMin, drive.compare(LT, zero)), carry.compare(NE, zero));
                }
            }
            IntVector x = FITS ? fit : sum;

            if (FITS) {
                accCount = accCount.add(zero.blend(one, accOver.compare(NE, zero)));
                uCount = uCount.add(zero.blend(one, uOver.compare(NE, zero)));
                driveCount = driveCount.add(zero.blend(one, driveOver.compare(NE, zero)));
                xCount = xCount.add(zero.blend(one, xOver.compare(NE, zero)));
            } else if (accOver.or(uOver)
                    .or(driveOver)
                    .or(xOver)
                    .compare(NE, zero)
                    .anyTrue()) {
                break;
            }

            // The clamp, the threshold and the reset
            IntVector afterSpike = VARIED ? IntVector.fromArray(INTS, p.vReset.values(), i & p.vReset.mask()) : vReset;
            IntVector whileHeld = afterSpike;
            if (FORM.general()) {
                x = x.max(IntVector.fromArray(INTS, p.vMin.values(), i & p.vMin.mask()))
                        .min(IntVector.fromArray(INTS, p.vMax.values(), i & p.vMax.mask()));
                IntVector carried = IntVector.fromArray(INTS, p.carried.values(), i & p.carried.mask());
                whileHeld = v.and(carried).add(afterSpike);
                afterSpike = x.and(carried)
                        .add(afterSpike)
                        .sub(IntVector.fromArray(INTS, p.subtracted.values(), i & p.subtracted.mask()));
            }
            IntVector highestQuiet = VARIED ? IntVector.fromArray(INTS, p.quiet.values(), i & p.quiet.mask()) : quiet;
            VectorMask<Integer> spike;
            if (FORM.refractory()) {
                IntVector ref = IntVector.fromArray(INTS, refs, i);
                VectorMask<Integer> held = ref.compare(GT, zero);
                spike = x.blend(top, held).compare(GT, highestQuiet);
                x = x.blend(whileHeld, held);
                ref.sub(one)
                        .max(zero)
                        .blend(IntVector.fromArray(INTS, p.held.values(), i & p.held.mask()), spike)
                        .intoArray(refs, i);
            } else {
                spike = x.compare(GT, highestQuiet);
            }
            nextU.intoArray(us, i);
            x.blend(afterSpike, spike).intoArray(vs, i);
            fired = fired.lanewise(LSHR, 1).or(zero.blend(top, spike));
            fired.intoArray(spikes, (i >>> 5) & -LANES);
        }
        if (FITS) {
            counts[0] += accCount.reduceLanes(VectorOperators.ADD);
            counts[1] += uCount.reduceLanes(VectorOperators.ADD);
            counts[2] += driveCount.reduceLanes(VectorOperators.ADD);
            counts[3] += xCount.reduceLanes(VectorOperators.ADD);
        }
        return i;
    }
}
