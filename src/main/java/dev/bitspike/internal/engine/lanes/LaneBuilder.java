package dev.bitspike.internal.engine.lanes;

import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.model.RealParameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleBinaryOperator;

/** Puts a {@link LaneProgram} together. It works out what is constant, writes each value once, and drops what nothing reads. */
public final class LaneBuilder {
    /** A sum with this is rounded to a whole number, if the other term is below 2^51. */
    public static final double ROUNDER = 0x1.8p52;

    /** A value or a mask, by its place in the code. */
    public record Lane(int place) {}

    /** Says why a step has no program. */
    public static final class NoVectorForm extends RuntimeException {
        private static final long serialVersionUID = 1;

        public NoVectorForm(String reason) {
            super(reason, null, false, false);
        }
    }

    private final int size;
    private final List<LaneProgram.LaneInstruction> code = new ArrayList<>();
    private final Map<LaneProgram.LaneInstruction, Lane> written = new HashMap<>();
    private final List<Double> constants = new ArrayList<>();
    private final List<double[]> arrays = new ArrayList<>();
    private final List<Runnable> stores = new ArrayList<>();

    public LaneBuilder(int size) {
        this.size = size;
    }

    int size() {
        return size;
    }

    /** The array must be {@linkplain SpikeMask#padded padded}. */
    public Lane load(double[] array) {
        return write(LaneOp.LOAD, indexOf(array));
    }

    /** Takes effect after every load. */
    public void store(double[] array, Lane value) {
        stores.add(() -> write(LaneOp.STORE, indexOf(array), value));
    }

    public Lane constant(double value) {
        if (!constants.contains(value)) {
            constants.add(value);
        }
        return write(LaneOp.CONSTANT, constants.indexOf(value));
    }

    public Lane parameter(RealParameter values) {
        if (values.isShared()) {
            return constant(values.get(0));
        }
        double[] column = new double[SpikeMask.padded(size)];
        Arrays.setAll(column, i -> values.get(Math.min(i, size - 1)));
        return load(column);
    }

    public Lane bit() {
        return write(LaneOp.BIT, 0);
    }

    public Lane add(Lane a, Lane b) {
        return is(b, 0) ? a : is(a, 0) ? b : fold(LaneOp.ADD, a, b, Double::sum);
    }

    public Lane subtract(Lane a, Lane b) {
        return is(b, 0) ? a : fold(LaneOp.SUBTRACT, a, b, (x, y) -> x - y);
    }

    public Lane multiply(Lane a, Lane b) {
        return is(b, 1) ? a : is(a, 1) ? b : fold(LaneOp.MULTIPLY, a, b, (x, y) -> x * y);
    }

    public Lane min(Lane a, Lane b) {
        return is(b, Double.POSITIVE_INFINITY) ? a : fold(LaneOp.MIN, a, b, Math::min);
    }

    public Lane max(Lane a, Lane b) {
        return is(b, Double.NEGATIVE_INFINITY) ? a : fold(LaneOp.MAX, a, b, Math::max);
    }

    public Lane less(Lane a, Lane b) {
        return of(LaneOp.LT, a, b);
    }

    /** {@code mask ? then : otherwise} */
    public Lane choose(Lane mask, Lane then, Lane otherwise) {
        return then.equals(otherwise) ? then : of(LaneOp.BLEND, otherwise, then, mask);
    }

    /** For a whole exponent within +-1,022. Its sum with 2^52 and the exponent's bias has the exponent's field in its low bits. */
    public Lane powerOfTwo(Lane exponent) {
        return of(LaneOp.TO_EXPONENT, add(exponent, constant(0x1p52 + Double.MAX_EXPONENT)));
    }

    public Lane of(LaneOp op, Lane... operands) {
        return write(op, 0, operands);
    }

    /** Each of the two is {@link #bit} where it holds, and 0 elsewhere. */
    public LaneProgram build(Lane spikes, Lane undone) {
        int first = code.size();
        double[] spikeWords = new double[new SpikeMask(size, 1).words().length];
        double[] undoneWords = new double[is(undone, 0) ? 0 : spikeWords.length];
        stores.forEach(Runnable::run);
        write(LaneOp.MARK, indexOf(spikeWords), spikes);
        if (undoneWords.length > 0) {
            write(LaneOp.MARK, indexOf(undoneWords), undone);
        }
        BitSet live = new BitSet();
        live.set(first, code.size());
        for (int place = code.size() - 1; place >= 0; place = live.previousSetBit(place - 1)) {
            code.get(place).operands().forEach(live::set);
        }

        List<Integer> kept = live.stream().boxed().toList();
        return new LaneProgram(
                kept.stream()
                        .map(code::get)
                        .map(each -> new LaneProgram.LaneInstruction(
                                each.op(),
                                each.operands().stream()
                                        .map(place -> Collections.binarySearch(kept, place))
                                        .toList(),
                                each.index()))
                        .toList(),
                constants.stream().mapToDouble(Double::doubleValue).toArray(),
                arrays.toArray(double[][]::new),
                spikeWords,
                undoneWords);
    }

    private int indexOf(double[] array) {
        if (!arrays.contains(array)) {
            arrays.add(array);
        }
        return arrays.indexOf(array);
    }

    private OptionalDouble known(Lane lane) {
        LaneProgram.LaneInstruction instruction = code.get(lane.place());
        return instruction.op() == LaneOp.CONSTANT
                ? OptionalDouble.of(constants.get(instruction.index()))
                : OptionalDouble.empty();
    }

    boolean is(Lane lane, double value) {
        return known(lane).orElse(Double.NaN) == value;
    }

    private Lane fold(LaneOp op, Lane a, Lane b, DoubleBinaryOperator scalar) {
        return known(a).isPresent() && known(b).isPresent()
                ? constant(scalar.applyAsDouble(known(a).getAsDouble(), known(b).getAsDouble()))
                : of(op, a, b);
    }

    private Lane write(LaneOp op, int index, Lane... operands) {
        return written.computeIfAbsent(
                new LaneProgram.LaneInstruction(
                        op, Arrays.stream(operands).map(Lane::place).toList(), index),
                instruction -> {
                    code.add(instruction);
                    return new Lane(code.size() - 1);
                });
    }
}
