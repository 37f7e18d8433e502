package dev.bitspike.internal.engine.lanes;

import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.function.LongBinaryOperator;

/** Builds a program on lanes of longs. Its arrays must be {@linkplain SpikeMask#padded padded}. */
final class LongBuilder extends LaneBuilder {
    private final PackedColumns packing = new PackedColumns();
    private final List<long[]> columns = new ArrayList<>();

    LongBuilder(int size) {
        super(size);
    }

    Lane load(long[] array) {
        return write(LaneOp.LOAD, indexIn(integers, array));
    }

    Lane loadWhole(double[] array) {
        return write(LaneOp.LOAD_WHOLE, indexIn(reals, array));
    }

    /** Takes effect after every load. */
    void store(long[] array, Lane value) {
        stores.add(() -> write(LaneOp.STORE, indexIn(integers, array), value));
    }

    @Override
    public Lane whole(long value) {
        return constantBits(value);
    }

    /** A setting with one value, or with one for each neuron. */
    Lane parameter(long[] values) {
        LongSummaryStatistics all = Arrays.stream(values).summaryStatistics();
        Range range = new Range(all.getMin(), all.getMax());
        if (range.isSingle()) {
            return whole(range.min());
        }
        int bits = range.bits();
        PackedColumns.PackedField field = packing.place(bits, !range.isSigned());
        if (field.column() == columns.size()) {
            columns.add(new long[SpikeMask.padded(size)]);
        }
        long[] column = columns.get(field.column());
        for (int i = 0; i < column.length; i++) {
            column[i] |= values[Math.min(i, size - 1)] << (Long.SIZE - bits) >>> field.above();
        }
        Lane words = load(column);
        return field.isLowest()
                ? and(words, whole(~(-1L << bits)))
                : shift(
                        range.isSigned() ? LaneOp.ASHR : LaneOp.LSHR,
                        shift(LaneOp.LSHL, words, field.above()),
                        Long.SIZE - bits);
    }

    @Override
    public Lane add(Lane a, Lane b) {
        return isZero(b) ? a : isZero(a) ? b : fold(LaneOp.ADD, a, b, Long::sum);
    }

    @Override
    public Lane subtract(Lane a, Lane b) {
        List<Lane> inner = operandsIf(LaneOp.SUB, b);
        return isZero(b) ? a : inner.indexOf(a) == 0 ? inner.get(1) : fold(LaneOp.SUB, a, b, (x, y) -> x - y);
    }

    @Override
    public Lane multiply(Lane a, Lane b) {
        if (known(a).isPresent() && known(b).isEmpty()) {
            return multiply(b, a);
        }
        return Long.bitCount(known(b).orElse(0)) == 1
                ? shift(LaneOp.LSHL, a, Long.numberOfTrailingZeros(known(b).orElseThrow()))
                : fold(LaneOp.MUL, a, b, (x, y) -> x * y);
    }

    Lane and(Lane a, Lane b) {
        return isZero(a) || isZero(b) ? whole(0) : fold(LaneOp.AND, a, b, (x, y) -> x & y);
    }

    Lane or(Lane a, Lane b) {
        return isZero(b) ? a : isZero(a) ? b : fold(LaneOp.OR, a, b, (x, y) -> x | y);
    }

    Lane xor(Lane a, Lane b) {
        if (isZero(a) || isZero(b)) {
            return isZero(a) ? b : a;
        }
        return a.equals(b)
                ? whole(0)
                : undone(a, b).or(() -> undone(b, a)).orElseGet(() -> fold(LaneOp.XOR, a, b, (x, y) -> x ^ y));
    }

    /** Nested choices lead to {@code (x ^ y) ^ x}, which is {@code y}. */
    private Optional<Lane> undone(Lane pair, Lane x) {
        List<Lane> operands = operandsIf(LaneOp.XOR, pair);
        return operands.contains(x) ? Optional.of(operands.get(1 - operands.indexOf(x))) : Optional.empty();
    }

    /** A mask that is a value, with all bits set where another is negative. Each use of a true mask costs JDK 17 two more instructions. */
    Lane sign(Lane value) {
        return shift(LaneOp.ASHR, value, Long.SIZE - 1);
    }

    @Override
    public Lane choose(Lane mask, Lane then, Lane otherwise) {
        return isComparison(mask)
                ? super.choose(mask, then, otherwise)
                : xor(otherwise, and(mask, xor(then, otherwise)));
    }

    /** A mask like {@link #sign}, where a value is not 0. */
    Lane isSet(Lane value) {
        return sign(or(value, subtract(whole(0), value)));
    }

    /** The amount is taken modulo 64, as in Java. */
    Lane shift(LaneOp way, Lane value, Lane amount) {
        return known(amount).isPresent()
                ? shift(way, value, (int) known(amount).orElseThrow() & (Long.SIZE - 1))
                : of(way, value, amount);
    }

    Lane shift(LaneOp way, Lane value, int amount) {
        if (known(value).isEmpty()) {
            return amount == 0 ? value : write(way, amount, value);
        }
        long known = known(value).orElseThrow();
        return whole(way == LaneOp.LSHL ? known << amount : way == LaneOp.ASHR ? known >> amount : known >>> amount);
    }

    /** Limits a value that is known to lie in {@code reach}. */
    Lane clamp(Lane value, Range reach, Range rails) {
        Lane low = reach.max() > rails.max() ? fold(LaneOp.MIN, value, whole(rails.max()), Math::min) : value;
        return reach.min() < rails.min() ? fold(LaneOp.MAX, low, whole(rails.min()), Math::max) : low;
    }

    /** Wraps a value that is known to lie in {@code reach}. */
    Lane wrap(Lane value, Range reach, Range rails) {
        long span = rails.max() - rails.min() + 1;
        if (rails.contains(reach)) {
            return value;
        }
        if (Long.bitCount(span) == 1) {
            int spare = Long.numberOfLeadingZeros(span - 1);
            return rails.min() == -(span >>> 1) && span != 1
                    ? shift(LaneOp.ASHR, shift(LaneOp.LSHL, value, spare), spare)
                    : add(and(subtract(value, whole(rails.min())), whole(span - 1)), whole(rails.min()));
        }
        if (reach.hull(rails).size() > 0x1p61) {
            throw new NoVectorForm("it wraps a term of over 61 bits at an odd place");
        }
        // Vectors have no remainder, so it is found by long division: take away 8, 4, 2 and 1 times the type's size,
        // where each fits.
        // Counting from base keeps the value positive. It lies a multiple of that size below the lower rail.
        long base = Math.min(reach.min(), rails.min())
                - Math.floorMod(Math.min(reach.min(), rails.min()) - rails.min(), span);
        Lane rest = subtract(value, whole(base));
        for (long turns = Long.highestOneBit(Math.max(0, reach.max() - base) / span); turns > 0; turns /= 2) {
            rest = choose(less(rest, whole(turns * span)), rest, subtract(rest, whole(turns * span)));
        }
        return add(rest, whole(rails.min()));
    }

    @Override
    boolean isZero(Lane lane) {
        return known(lane).orElse(1) == 0;
    }

    private Lane fold(LaneOp op, Lane a, Lane b, LongBinaryOperator scalar) {
        return known(a).isPresent() && known(b).isPresent()
                ? whole(scalar.applyAsLong(known(a).orElseThrow(), known(b).orElseThrow()))
                : of(op, a, b);
    }
}
