package dev.bitspike.internal.engine.lanes;

import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.engine.lanes.LaneBuilder.Lane;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Range;

/** The integer step in lanes of longs, which hold any rule. They are the quicker form with AVX-512. */
public final class ExactLongLanes extends ExactLanes<LongBuilder> {
    private final long[][] columns;

    /** {@code columns} are the states, and then the spikes' values if they have any. */
    public ExactLongLanes(IntegerNeurons neurons, int size, LaneInputs arriving, long[][] columns) {
        super(neurons, new LongBuilder(size), arriving);
        this.columns = columns;
    }

    @Override
    Lane load(int column) {
        return lanes.load(columns[column]);
    }

    @Override
    void store(int column, Lane value) {
        lanes.store(columns[column], value);
    }

    @Override
    Lane input(double[] sums, int shift) {
        return lanes.shift(LaneOp.LSHL, lanes.loadWhole(sums), shift);
    }

    @Override
    Lane parameter(long[] values) {
        return lanes.parameter(values);
    }

    @Override
    Lane fitted(Lane value, Range reach, Range rails, boolean wraps) {
        return wraps ? lanes.wrap(value, reach, rails) : lanes.clamp(value, reach, rails);
    }

    @Override
    Lane changed(Lane before, Lane after) {
        return lanes.xor(before, after);
    }

    @Override
    Lane either(Lane a, Lane b) {
        return lanes.or(a, b);
    }

    @Override
    Lane ifSet(Lane value, Lane then, Lane otherwise) {
        return lanes.choose(lanes.isSet(value), then, otherwise);
    }

    @Override
    Lane least(Lane a, Lane b, boolean isLeast) {
        return lanes.of(isLeast ? LaneOp.MIN : LaneOp.MAX, a, b);
    }

    @Override
    protected Lane compare(Term term, Lane then, Lane otherwise) {
        Op op = term.op();
        if (op.gaps().isSingle()
                || ranges.operand(term, 0).hull(ranges.operand(term, 1)).size() > 0x1p62) {
            return super.compare(term, then, otherwise);
        }
        Lane a = value(term.a());
        Lane b = value(term.b());
        Lane less =
                lanes.sign(op == Op.LESS || op == Op.GREATER_OR_EQUAL ? lanes.subtract(a, b) : lanes.subtract(b, a));
        return op == Op.LESS || op == Op.GREATER
                ? lanes.choose(less, then, otherwise)
                : lanes.choose(less, otherwise, then);
    }

    @Override
    protected Lane magnitude(Lane value) {
        return lanes.of(LaneOp.MAX, value, negate(value));
    }

    @Override
    protected Lane shiftLeft(Term term) {
        return lanes.shift(LaneOp.LSHL, value(term.a()), amount(term, Long.SIZE - 1));
    }

    private Lane amount(Term shift, int most) {
        return lanes.clamp(value(shift.b()), ranges.operand(shift, 1), new Range(Long.MIN_VALUE, most));
    }

    /** Each rounding adds something below one unit of its result, and then floors. */
    @Override
    protected Lane rounded(Term term) {
        Lane value = value(term.a());
        Range range = ranges.operand(term, 0);
        Rounding way = term.op().rounding();
        // Without AVX-512, an arithmetic shift of longs takes four instructions.
        LaneOp right = range.isSigned() ? LaneOp.ASHR : LaneOp.LSHR;
        if (way == Rounding.FLOOR || (way == Rounding.TOWARD_ZERO && !range.isSigned())) {
            return lanes.shift(right, value, amount(term, Long.SIZE - 1));
        }
        // Any longer shift gives what this one does.
        int most = (int) Math.min(ranges.operand(term, 1).max(), range.bits() + 1L);
        if (most >= Long.SIZE - 1 || range.max() > Long.MAX_VALUE - (1L << most)) {
            throw new LaneBuilder.NoVectorForm("it rounds a term of over 60 bits");
        }
        Lane amount = amount(term, most);
        Lane unit = lanes.shift(LaneOp.LSHL, one, amount);
        Lane almostUnit = lanes.subtract(unit, one);
        Lane sign = range.isSigned() ? lanes.sign(value) : zero;
        Lane nudge = switch (way) {
            case NEAREST -> lanes.shift(LaneOp.LSHR, unit, 1);
            case TOWARD_ZERO -> lanes.and(sign, almostUnit);
            case AWAY_FROM_ZERO -> lanes.xor(lanes.and(sign, almostUnit), almostUnit);
            case CEIL -> almostUnit;
            case FLOOR -> zero;
        };
        return lanes.shift(right, lanes.add(value, nudge), amount);
    }
}
