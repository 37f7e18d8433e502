package dev.bitspike.internal.engine.lanes;

import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Builds an exact integer step on lanes of doubles. A double holds every whole number up to 2^53, and AVX2 multiplies doubles in one
 * instruction, where it takes eight for longs. The caller keeps every value within {@link #LARGEST}.
 */
final class WholeBuilder extends DoubleBuilder {
    /** It leaves room for a sum of two values, and for {@link #ROUNDER}. */
    static final long LARGEST = 1L << 50;

    /** The most bits that {@link #rounded} can drop. */
    static final int LONGEST_SHIFT = 50;

    /** A double's sign and exponent take its highest so many bits. */
    private static final int EXPONENT_END = 12;

    private final PackedColumns packing = new PackedColumns();
    private final List<double[]> columns = new ArrayList<>();

    WholeBuilder(int size) {
        super(size);
    }

    /** The doubles of small whole numbers, and of powers of two, end in many bits of 0. Only the bits before those are stored. */
    @Override
    public Lane parameter(RealParameter values) {
        if (values.isShared()) {
            return constant(values.get(0));
        }
        long[] patterns = IntStream.range(0, size)
                .mapToLong(i -> Double.doubleToRawLongBits(values.get(i)))
                .toArray();
        // Java may change the bits of a NaN when it moves one. So a field takes the whole exponent, which keeps any
        // word that begins with it finite.
        int width = Math.max(
                EXPONENT_END,
                Long.SIZE - Long.numberOfTrailingZeros(Arrays.stream(patterns).reduce(0, (a, b) -> a | b)));

        PackedColumns.PackedField field = packing.place(width, true);
        if (field.column() == columns.size()) {
            columns.add(new double[SpikeMask.padded(size)]);
        }
        double[] column = columns.get(field.column());
        Arrays.setAll(
                column,
                i -> Double.longBitsToDouble(
                        Double.doubleToRawLongBits(column[i]) | (patterns[Math.min(i, size - 1)] >>> field.above())));
        Lane raised = field.above() == 0 ? load(column) : write(LaneOp.LSHL, field.above(), load(column));
        return field.isLowest() ? raised : write(LaneOp.KEEP_HIGH, width, raised);
    }

    /** Both are exact, so a product and a sum can be one instruction. */
    @Override
    public Lane add(Lane a, Lane b) {
        if (known(a).isPresent() && known(b).isEmpty()) {
            return add(b, a);
        }
        // A rounding ends by taking a constant away, which can take another along.
        List<Lane> difference = operandsIf(LaneOp.SUB, a);
        if (known(b).isPresent()
                && !difference.isEmpty()
                && known(difference.get(1)).isPresent()) {
            return subtract(difference.get(0), subtract(difference.get(1), b));
        }
        List<Lane> first = operandsIf(LaneOp.MUL, a);
        List<Lane> factors = first.isEmpty() ? operandsIf(LaneOp.MUL, b) : first;
        return factors.isEmpty() || isZero(a) || isZero(b)
                ? super.add(a, b)
                : fused(factors.get(0), factors.get(1), first.isEmpty() ? a : b);
    }

    @Override
    public Lane subtract(Lane a, Lane b) {
        List<Lane> inner = operandsIf(LaneOp.SUB, b);
        return isZero(a) && !inner.isEmpty() ? subtract(inner.get(1), inner.get(0)) : super.subtract(a, b);
    }

    @Override
    public Lane multiply(Lane a, Lane b) {
        return isZero(a) || isZero(b) ? constant(0) : super.multiply(a, b);
    }

    /** Within a branch, a choice by the same mask is already made. */
    @Override
    public Lane choose(Lane mask, Lane then, Lane otherwise) {
        List<Lane> first = operandsIf(LaneOp.BLEND, then);
        List<Lane> second = operandsIf(LaneOp.BLEND, otherwise);
        return super.choose(
                mask,
                first.indexOf(mask) == 2 ? first.get(1) : then,
                second.indexOf(mask) == 2 ? second.get(0) : otherwise);
    }

    /** Whole numbers need no care for NaN or for the sign of 0, which makes {@link LaneOp#MIN} slow. */
    @Override
    public Lane min(Lane a, Lane b) {
        return known(a).isPresent() && known(b).isPresent() ? super.min(a, b) : choose(less(b, a), b, a);
    }

    @Override
    public Lane max(Lane a, Lane b) {
        return known(a).isPresent() && known(b).isPresent() ? super.max(a, b) : choose(less(a, b), b, a);
    }

    /** {@code a * b + c}, rounded once. */
    private Lane fused(Lane a, Lane b, Lane c) {
        return of(LaneOp.FMA, a, b, c);
    }

    /** Two to the power of a whole number of at most 1,000 in size. */
    Lane powerOfTwo(Lane exponent) {
        return of(LaneOp.TO_EXPONENT, add(exponent, constant(ROUNDER + Double.MAX_EXPONENT)));
    }

    /**
     * The product of {@code a} and {@code b} as a whole number, where {@code b} is one times 2^-k, for any k up to {@code shift}.
     *
     * <p>Adding {@link #ROUNDER} rounds to the nearest. An offset before that turns it into each other way of rounding. The offset is half of
     * 2^-shift away from 0 or from a half, so no tie is left, and the ties to even of doubles never act.
     *
     * @param result holds every result
     * @param sign has the sign of the product
     */
    Lane rounded(Lane a, Lane b, int shift, Rounding way, Range result, Lane sign) {
        double tiny = Math.scalb(0.5, -shift);
        Lane offset = switch (way) {
            case NEAREST -> constant(tiny);
            case FLOOR -> constant(tiny - 0.5);
            case CEIL -> constant(0.5 - tiny);
            case TOWARD_ZERO -> flipped(tiny - 0.5, sign);
            case AWAY_FROM_ZERO -> flipped(0.5 - tiny, sign);
        };
        Lane rounder = constant(ROUNDER);
        if (Math.scalb((double) result.magnitude() + 2, shift + 1) <= 0x1p53) {
            return subtract(of(LaneOp.ADD, fused(a, b, offset), rounder), rounder);
        }
        // The product has more bits than a double. One FMA rounds it to the nearest, and a second gives exactly what
        // that left over.
        Lane nearest = fused(a, b, rounder);
        Lane rest = fused(a, b, subtract(rounder, nearest));
        return subtract(of(LaneOp.ADD, of(LaneOp.ADD, rest, offset), nearest), rounder);
    }

    /** The value, with its sign flipped where another is negative. */
    private Lane flipped(double value, Lane sign) {
        return known(sign).isPresent()
                ? constant(known(sign).getAsLong() < 0 ? -value : value)
                : of(LaneOp.XOR, write(LaneOp.KEEP_HIGH, 1, sign), constant(value));
    }

    /** Limits a value that is known to lie in {@code reach}. */
    Lane clamp(Lane value, Range reach, Range rails) {
        Lane low = reach.max() > rails.max() ? min(value, whole(rails.max())) : value;
        return reach.min() < rails.min() ? max(low, whole(rails.min())) : low;
    }

    /** Wraps a value that is known to lie in {@code reach}: it takes away the multiple of the type's size that leaves it nearest the type's middle. */
    Lane wrap(Lane value, Range reach, Range rails) {
        if (rails.contains(reach)) {
            return value;
        }
        // A rule that takes the low bits often takes the high ones too, and then the quotient is at hand.
        int bits = Math.getExponent(rails.size());
        if (rails.min() == 0 && bits > 0 && rails.size() == Math.scalb(1.0, bits) && bits < LONGEST_SHIFT) {
            Lane high = rounded(
                    value,
                    constant(1 / rails.size()),
                    bits,
                    Rounding.FLOOR,
                    new Range(reach.min() >> bits, reach.max() >> bits),
                    value);
            return fused(high, constant(-rails.size()), value);
        }
        // The quotient is at least half of 1 / size from a tie. Its error is below that, since the value has few enough
        // bits.
        require(reach.hull(rails), 2);
        Lane turns = fused(
                subtract(value, constant((rails.min() + rails.max()) / 2.0)),
                constant(1 / rails.size()),
                constant(ROUNDER));
        return fused(subtract(turns, constant(ROUNDER)), constant(-rails.size()), value);
    }

    /**
     * A witness that a value lies well inside a signed type: it is then at least 2 and below 4. Those doubles share their sign and
     * exponent, which has a single bit. So an OR can gather many witnesses, and {@link #anyOutside} test them at once.
     */
    Lane insideWitness(Lane value, Range rails) {
        // The odd last bit keeps a witness from being exactly 0, which would set no bit.
        double slope = Double.longBitsToDouble(
                Double.doubleToRawLongBits(1.001 / (double) Math.min(-rails.min(), rails.max())) | 1);
        return fused(value, constant(slope), constant(3));
    }

    /** Not 0 where one of the gathered witnesses fails. */
    Lane anyOutside(Lane witnesses) {
        return isZero(witnesses) ? witnesses : subtract(write(LaneOp.KEEP_HIGH, EXPONENT_END, witnesses), constant(2));
    }

    /** Refuses values that, times a margin, could pass {@link #LARGEST}. */
    static void require(Range range, int margin) {
        if (!range.isEmpty() && range.magnitude() > LARGEST / margin) {
            throw new NoVectorForm("a term of it could pass 50 bits");
        }
    }
}
