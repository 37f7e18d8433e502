package dev.bitspike.internal.engine.lanes;

import dev.bitspike.internal.engine.lanes.LaneBuilder.Lane;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Range;
import java.util.LinkedHashSet;
import java.util.Set;

/** The integer step in lanes of doubles, for terms of up to 50 bits. It is the quicker form without AVX-512. */
public final class ExactDoubleLanes extends ExactLanes<WholeBuilder> {
    /** A signed word of Loihi's with this many bits overflows only in a faulty model. The loop then does not fit it, but leaves such a neuron to the scalar step. */
    private static final int SELDOM_OVERFLOWS = 20;

    private final double[][] columns;
    private final boolean isLoihi;

    /** The fits that are left out, each as its {@link WholeBuilder#insideWitness}. */
    private final Set<Lane> witnesses = new LinkedHashSet<>();

    /** {@code columns} are the states, and then the spikes' values if they have any. */
    public ExactDoubleLanes(IntegerNeurons neurons, int size, LaneInputs arriving, double[][] columns) {
        super(neurons, new WholeBuilder(size), arriving);
        this.columns = columns;
        isLoihi = !neurons.mayLeaveTypes();
        // The scalar step may store any value of a type.
        netlist.outputs().forEach(output -> WholeBuilder.require(output.type(), 1));
        inputReaches().forEach(reach -> WholeBuilder.require(reach, 1));
    }

    @Override
    protected void admit(int slot) {
        WholeBuilder.require(ranges.of(slot), 1);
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
        return lanes.multiply(lanes.load(sums), lanes.constant(Math.scalb(1.0, shift)));
    }

    @Override
    Lane parameter(long[] values) {
        return lanes.parameter(RealParameter.of(values.length, i -> (double) values[i]));
    }

    @Override
    Lane fitted(Lane value, Range reach, Range rails, boolean wraps) {
        return wraps ? lanes.wrap(value, reach, rails) : lanes.clamp(value, reach, rails);
    }

    @Override
    Lane counted(Lane value, Range reach, Range rails, boolean wraps) {
        if (rails.contains(reach) || !isLoihi || !rails.isSigned() || rails.bits() < SELDOM_OVERFLOWS) {
            return fitted(value, reach, rails, wraps);
        }
        witnesses.add(lanes.insideWitness(value, rails));
        return value;
    }

    @Override
    Lane unfitted() {
        return lanes.anyOutside(witnesses.stream().reduce(zero, this::either));
    }

    @Override
    Lane changed(Lane before, Lane after) {
        return before.equals(after) ? zero : lanes.of(LaneOp.SUB, before, after);
    }

    /** The result may be NaN, so it must only be compared with 0. */
    @Override
    Lane either(Lane a, Lane b) {
        return lanes.isZero(b) ? a : lanes.isZero(a) ? b : lanes.of(LaneOp.OR, a, b);
    }

    @Override
    Lane ifSet(Lane value, Lane then, Lane otherwise) {
        return lanes.choose(lanes.of(LaneOp.NE, value, zero), then, otherwise);
    }

    @Override
    Lane least(Lane a, Lane b, boolean isLeast) {
        return isLeast ? lanes.min(a, b) : lanes.max(a, b);
    }

    @Override
    protected Lane magnitude(Lane value) {
        return lanes.of(LaneOp.ABS, value);
    }

    @Override
    protected Lane shiftLeft(Term term) {
        return lanes.multiply(value(term.a()), power(term, 1, Long.SIZE));
    }

    /** Two to the power of a shift's amount, taken as at most {@code most}, times {@code sign}. */
    private Lane power(Term shift, int sign, int most) {
        if (isSettled(shift.b())) {
            return lanes.parameter(powers(shift, sign, most));
        }
        Lane amount = lanes.clamp(value(shift.b()), ranges.operand(shift, 1), new Range(Long.MIN_VALUE, most));
        return lanes.powerOfTwo(sign < 0 ? negate(amount) : amount);
    }

    /** A neuron that never takes the shift's branch may have any amount, even a negative one. */
    private RealParameter powers(Term shift, int sign, int most) {
        return reals(shift.b()).map(amount -> Math.scalb(1.0, sign * (int) Math.max(0, Math.min(amount, most))));
    }

    /** A product that is rounded at once is never worked out whole, so it may pass 50 bits. */
    @Override
    protected Lane rounded(Term term) {
        Range range = ranges.operand(term, 0);
        // Any longer shift gives what this one does.
        int most = (int) Math.min(ranges.operand(term, 1).max(), range.bits() + 1L);
        if (most <= 0) {
            return value(term.a());
        }
        if (most > WholeBuilder.LONGEST_SHIFT) {
            throw new LaneBuilder.NoVectorForm("it drops over 50 bits at once");
        }
        Term operand = netlist.term(term.a());
        while (operand.op() == Op.COPY) {
            operand = netlist.term(operand.a());
        }
        boolean isProduct = operand.op() == Op.MULTIPLY && !isSettled(operand.slot());
        int other = !isProduct ? -1 : isSettled(operand.a()) ? operand.a() : operand.b();
        int first = !isProduct ? term.a() : other == operand.a() ? operand.b() : operand.a();
        Lane a = value(first);
        Lane b = !isProduct
                ? power(term, -1, most)
                : isSettled(other) && isSettled(term.b())
                        ? lanes.parameter(reals(other).times(powers(term, -1, most)))
                        : lanes.multiply(value(other), power(term, -1, most));
        Lane sign = !range.isSigned() ? one : !isProduct || !ranges.of(other).isSigned() ? a : lanes.multiply(a, b);
        return lanes.rounded(a, b, most, term.op().rounding(), ranges.of(term.slot()), sign);
    }

    private RealParameter reals(int slot) {
        admit(slot);
        long[] values = settings(slot);
        return RealParameter.of(values.length, i -> (double) values[i]);
    }
}
