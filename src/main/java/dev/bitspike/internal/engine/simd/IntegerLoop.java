package dev.bitspike.internal.engine.simd;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.NE;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector form of the scalar datapath. {@link Specializer} loads a copy for each {@link IntegerLanes.Form}.
 *
 * <p>The step is one long method on purpose: a helper that returns a vector and misses inlining boxes it, at 20 times the cost.
 *
 * <p>A product too wide for a lane is split: {@code (s * k + n) >> b == (s >> b) * k + (((s & (2^b - 1)) * k + n) >> b)}. A decay of more than 16 bits does this twice, first with the factor's low bits.
 */
final class IntegerLoop implements IntegerLanes.IntegerStep {
    private static final IntegerLanes.IntegerForm FORM =
            Specializer.shape(MethodHandles.lookup(), IntegerLanes.IntegerForm.class);
    private static final VectorSpecies<Integer> INTS = VectorSpecies.of(int.class, VectorShape.forBitSize(FORM.bits()));
    /** A vector that is stored, or carried round the loop, is cast to this, since the compiler would otherwise guess its class from profiles that all kernels share. */
    private static final Class<? extends IntVector> EXACT = INTS.vectorType().asSubclass(IntVector.class);

    private static final int LANES = INTS.length();

    // The first compiler folds a static field but not a record's, and would compile every branch.
    private static final int PROVEN = FORM.proven();
    private static final int WRAPS = FORM.wraps();
    private static final boolean FITS = FORM.fits();
    private static final boolean NUDGES_POSITIVE = FORM.nudgesPositive();
    private static final boolean WIDE = FORM.wide();
    private static final boolean LONG_DECAY = FORM.longDecay();
    private static final boolean LINEAR = FORM.linear();
    private static final boolean OLD_CURRENT = FORM.oldCurrent();
    private static final boolean VARIED = FORM.varied();
    private static final boolean REFRACTORY = FORM.refractory();
    private static final boolean GENERAL = FORM.general();

    @Override
    public int run(IntegerLanes p, IntegerLanes.IntColumn arrivals, int from, int to, long[] counts) {
        int[] us = p.buffers.u();
        int[] vs = p.buffers.v();
        int[] refs = p.buffers.ref();
        int[] sums = arrivals.values();
        int sumsMask = arrivals.mask();
        int[] spikes = p.buffers.spikes();
        int[] biases = p.bias;
        int shift = p.shift;
        int split = Math.min(p.decayBits, IntegerLanes.SPLIT_BITS);
        int below = p.decayBits - split;
        IntVector zero = IntVector.zero(INTS);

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
        IntVector quiet = IntVector.fromArray(INTS, p.belowThreshold.values(), 0);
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
            IntVector n = u.lanewise(ASHR, 31).and(nudgeFlip);
            n = NUDGES_POSITIVE ? n.lanewise(XOR, nudge) : n;
            IntVector keptU;
            if (LONG_DECAY) {
                IntVector low = k.and(belowMask);
                n = u.lanewise(ASHR, below)
                        .mul(low)
                        .add(u.and(belowMask).mul(low).add(n).lanewise(ASHR, below));
                k = k.lanewise(LSHR, below);
                keptU = u.lanewise(ASHR, split)
                        .mul(k)
                        .add(n.lanewise(ASHR, split))
                        .add(u.and(splitMask).mul(k).add(n.and(splitMask)).lanewise(LSHR, split));
            } else {
                keptU = u.lanewise(ASHR, split)
                        .mul(k)
                        .add(u.and(splitMask).mul(k).add(n).lanewise(LSHR, split));
            }

            // decay(v), or its linear leak
            k = VARIED ? IntVector.fromArray(INTS, p.keepV.values(), i & p.keepV.mask()) : keepV;
            n = v.lanewise(ASHR, 31).and(nudgeFlip);
            n = NUDGES_POSITIVE ? n.lanewise(XOR, nudge) : n;
            IntVector keptV;
            if (LINEAR) {
                keptV = v.sub(v.min(k).max(zero.sub(k)));
            } else if (LONG_DECAY) {
                IntVector low = k.and(belowMask);
                n = v.lanewise(ASHR, below)
                        .mul(low)
                        .add(v.and(belowMask).mul(low).add(n).lanewise(ASHR, below));
                k = k.lanewise(LSHR, below);
                keptV = v.lanewise(ASHR, split)
                        .mul(k)
                        .add(n.lanewise(ASHR, split))
                        .add(v.and(splitMask).mul(k).add(n.and(splitMask)).lanewise(LSHR, split));
            } else {
                keptV = v.lanewise(ASHR, split)
                        .mul(k)
                        .add(v.and(splitMask).mul(k).add(n).lanewise(LSHR, split));
            }

            // A lane of ...Over is not 0 where its sum overflowed. A wide sum's carry is all ones where it left the
            // int.
            IntVector accOver = zero;
            IntVector uOver = zero;
            IntVector driveOver = zero;
            IntVector xOver = zero;
            IntVector acc = IntVector.fromArray(INTS, sums, i & sumsMask).lanewise(LSHL, shift);
            if (PROVEN <= 0) {
                IntVector fit = (WRAPS & 1) != 0
                        ? acc.sub(accMin).and(accSpan).add(accMin)
                        : acc.max(accMin).min(accMax);
                accOver = fit.lanewise(XOR, acc);
                acc = FITS ? fit : acc;
            }

            IntVector nextU = keptU.add(acc);
            if (PROVEN <= 1) {
                IntVector fit = (WRAPS & 2) != 0
                        ? nextU.sub(uMin).and(uSpan).add(uMin)
                        : nextU.max(uMin).min(uMax);
                uOver = fit.lanewise(XOR, nextU);
                if (WIDE) {
                    IntVector carry = keptU.lanewise(XOR, nextU)
                            .and(acc.lanewise(XOR, nextU))
                            .lanewise(ASHR, 31);
                    uOver = uOver.or(carry);
                    if (FITS && (WRAPS & 2) == 0) {
                        fit = fit.blend(uMax.blend(uMin, acc.compare(LT, zero)), carry.compare(NE, zero));
                    }
                }
                nextU = FITS ? fit : nextU;
            }

            IntVector current = OLD_CURRENT ? u : nextU;
            IntVector bias = IntVector.fromArray(INTS, biases, i);
            IntVector drive = current.add(bias);
            if (PROVEN <= 2) {
                IntVector fit = (WRAPS & 4) != 0
                        ? drive.sub(driveMin).and(driveSpan).add(driveMin)
                        : drive.max(driveMin).min(driveMax);
                driveOver = fit.lanewise(XOR, drive);
                if (WIDE) {
                    IntVector carry = current.lanewise(XOR, drive)
                            .and(bias.lanewise(XOR, drive))
                            .lanewise(ASHR, 31);
                    driveOver = driveOver.or(carry);
                    if (FITS && p.driveUnbounded && carry.compare(NE, zero).anyTrue()) {
                        break;
                    }
                    if (FITS && (WRAPS & 4) == 0) {
                        fit = fit.blend(driveMax.blend(driveMin, bias.compare(LT, zero)), carry.compare(NE, zero));
                    }
                }
                drive = FITS ? fit : drive;
            }

            IntVector x = keptV.add(drive);
            if (PROVEN <= 3) {
                IntVector fit = (WRAPS & 8) != 0
                        ? x.sub(xMin).and(xSpan).add(xMin)
                        : x.max(xMin).min(xMax);
                xOver = fit.lanewise(XOR, x);
                if (WIDE) {
                    IntVector carry =
                            keptV.lanewise(XOR, x).and(drive.lanewise(XOR, x)).lanewise(ASHR, 31);
                    xOver = xOver.or(carry);
                    if (FITS && (WRAPS & 8) == 0) {
                        fit = fit.blend(xMax.blend(xMin, drive.compare(LT, zero)), carry.compare(NE, zero));
                    }
                }
                x = FITS ? fit : x;
            }

            if (FITS) {
                accCount = PROVEN > 0
                        ? accCount
                        : EXACT.cast(accCount).add(accOver.or(zero.sub(accOver)).lanewise(LSHR, 31));
                uCount = PROVEN > 1
                        ? uCount
                        : EXACT.cast(uCount).add(uOver.or(zero.sub(uOver)).lanewise(LSHR, 31));
                driveCount = PROVEN > 2
                        ? driveCount
                        : EXACT.cast(driveCount)
                                .add(driveOver.or(zero.sub(driveOver)).lanewise(LSHR, 31));
                xCount = PROVEN > 3
                        ? xCount
                        : EXACT.cast(xCount).add(xOver.or(zero.sub(xOver)).lanewise(LSHR, 31));
            } else if (PROVEN <= 3
                    && accOver.or(uOver)
                            .or(driveOver)
                            .or(xOver)
                            .compare(NE, zero)
                            .anyTrue()) {
                break;
            }

            // The clamp, the threshold and the reset
            IntVector afterSpike = VARIED ? IntVector.fromArray(INTS, p.vReset.values(), i & p.vReset.mask()) : vReset;
            IntVector whileHeld = afterSpike;
            if (GENERAL) {
                x = x.max(IntVector.fromArray(INTS, p.vMin.values(), i & p.vMin.mask()))
                        .min(IntVector.fromArray(INTS, p.vMax.values(), i & p.vMax.mask()));
                IntVector carried = IntVector.fromArray(INTS, p.carried.values(), i & p.carried.mask());
                whileHeld = v.and(carried).add(afterSpike);
                afterSpike = x.and(carried)
                        .add(afterSpike)
                        .sub(IntVector.fromArray(INTS, p.subtracted.values(), i & p.subtracted.mask()));
            }
            IntVector highestQuiet =
                    VARIED ? IntVector.fromArray(INTS, p.belowThreshold.values(), i & p.belowThreshold.mask()) : quiet;
            // Conditions are lanes of all ones, since each use of a mask costs JDK 17 two more instructions.
            IntVector spike = WIDE
                    ? zero.blend(zero.not(), x.compare(GT, highestQuiet))
                    : highestQuiet.sub(x).lanewise(ASHR, 31);
            if (REFRACTORY) {
                IntVector ref = IntVector.fromArray(INTS, refs, i);
                IntVector held = zero.sub(ref).lanewise(ASHR, 31);
                spike = spike.lanewise(XOR, spike.and(held));
                x = x.lanewise(XOR, x.lanewise(XOR, whileHeld).and(held));
                EXACT.cast(ref.add(held)
                                .or(IntVector.fromArray(INTS, p.held.values(), i & p.held.mask())
                                        .and(spike)))
                        .intoArray(refs, i);
            }
            EXACT.cast(nextU).intoArray(us, i);
            EXACT.cast(x.lanewise(XOR, x.lanewise(XOR, afterSpike).and(spike))).intoArray(vs, i);
            fired = EXACT.cast(fired).lanewise(LSHR, 1).or(spike.and(top));
            EXACT.cast(fired).intoArray(spikes, (i >>> 5) & -LANES);
        }
        if (FITS) {
            counts[0] += EXACT.cast(accCount).reduceLanes(VectorOperators.ADD);
            counts[1] += EXACT.cast(uCount).reduceLanes(VectorOperators.ADD);
            counts[2] += EXACT.cast(driveCount).reduceLanes(VectorOperators.ADD);
            counts[3] += EXACT.cast(xCount).reduceLanes(VectorOperators.ADD);
        }
        return i;
    }
}
