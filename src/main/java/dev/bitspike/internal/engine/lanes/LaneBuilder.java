package dev.bitspike.internal.engine.lanes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** Puts a {@link LaneProgram} together. It works out what is constant, writes each value once, and drops what nothing reads. */
public abstract sealed class LaneBuilder permits DoubleBuilder, LongBuilder {
    /** A value or a mask, by its place in the code. */
    public record Lane(int place) {}

    /** Says why a step has no program. */
    public static final class NoVectorForm extends RuntimeException {
        private static final long serialVersionUID = 1;

        public NoVectorForm(String reason) {
            super(reason, null, false, false);
        }
    }

    final int size;
    final List<long[]> integers = new ArrayList<>();
    final List<double[]> reals = new ArrayList<>();
    final List<Runnable> stores = new ArrayList<>();
    private final List<LaneProgram.LaneInstruction> code = new ArrayList<>();
    private final Map<LaneProgram.LaneInstruction, Lane> written = new HashMap<>();
    private final List<Long> constants = new ArrayList<>();
    private int marks = 1;

    LaneBuilder(int size) {
        this.size = size;
    }

    public abstract Lane whole(long value);

    public abstract Lane add(Lane a, Lane b);

    public abstract Lane subtract(Lane a, Lane b);

    public abstract Lane multiply(Lane a, Lane b);

    public Lane bit() {
        return write(LaneOp.BIT, 0);
    }

    public Lane less(Lane a, Lane b) {
        return of(LaneOp.LT, a, b);
    }

    /** {@code mask ? then : otherwise} */
    public Lane choose(Lane mask, Lane then, Lane otherwise) {
        // A record's own equality takes milliseconds to link, and a float program needs it nowhere else.
        return then.place() == otherwise.place() ? then : of(LaneOp.BLEND, otherwise, then, mask);
    }

    public Lane of(LaneOp op, Lane... operands) {
        return write(op, 0, operands);
    }

    /** Adds a mask, in which {@code bits} is {@link #bit} or 0 for each neuron. */
    void mark(Lane bits) {
        write(LaneOp.MARK, marks++, bits);
    }

    /** Empty unless that operation gives the lane. */
    List<Lane> operandsIf(LaneOp op, Lane lane) {
        LaneProgram.LaneInstruction instruction = code.get(lane.place());
        return instruction.op() == op
                ? instruction.operands().stream().map(Lane::new).toList()
                : List.of();
    }

    boolean isComparison(Lane lane) {
        return code.get(lane.place()).op().isComparison();
    }

    /** {@code spikes} is {@link #bit} where a neuron fires, and 0 elsewhere. */
    public LaneProgram build(Lane spikes) {
        write(LaneOp.MARK, 0, spikes);
        stores.forEach(Runnable::run);
        BitSet live = new BitSet();
        for (int place = code.size() - 1; place >= 0; place--) {
            LaneProgram.LaneInstruction instruction = code.get(place);
            if (live.get(place) || instruction.op().isOutput()) {
                live.set(place);
                for (int operand : instruction.operands()) {
                    live.set(operand);
                }
            }
        }
        List<LaneProgram.LaneInstruction> kept = new ArrayList<>();
        int[] places = new int[code.size()];
        for (int place = live.nextSetBit(0); place >= 0; place = live.nextSetBit(place + 1)) {
            LaneProgram.LaneInstruction instruction = code.get(place);
            places[place] = kept.size();
            kept.add(new LaneProgram.LaneInstruction(
                    instruction.op(),
                    instruction.operands().stream()
                            .map(operand -> places[operand])
                            .toList(),
                    instruction.index()));
        }
        return new LaneProgram(
                this instanceof LongBuilder
                        ? LaneProgram.LaneValues.LONGS
                        : this instanceof WholeBuilder
                                ? LaneProgram.LaneValues.WHOLE_DOUBLES
                                : LaneProgram.LaneValues.REALS,
                kept,
                constants.stream().mapToLong(Long::longValue).toArray(),
                integers.toArray(long[][]::new),
                reals.toArray(double[][]::new),
                marks);
    }

    static <T> int indexIn(List<T> list, T item) {
        if (!list.contains(item)) {
            list.add(item);
        }
        return list.indexOf(item);
    }

    Lane constantBits(long bits) {
        return write(LaneOp.CONSTANT, indexIn(constants, bits));
    }

    /** The bits of a constant. */
    OptionalLong known(Lane lane) {
        LaneProgram.LaneInstruction instruction = code.get(lane.place());
        return instruction.op() == LaneOp.CONSTANT
                ? OptionalLong.of(constants.get(instruction.index()))
                : OptionalLong.empty();
    }

    abstract boolean isZero(Lane lane);

    Lane write(LaneOp op, int index, Lane... operands) {
        return written.computeIfAbsent(
                new LaneProgram.LaneInstruction(
                        op, Arrays.stream(operands).map(Lane::place).toList(), index),
                instruction -> {
                    code.add(instruction);
                    return new Lane(code.size() - 1);
                });
    }
}
