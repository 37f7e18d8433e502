package dev.bitspike.internal.engine.lanes;

import dev.bitspike.internal.engine.lanes.LaneBuilder.Lane;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Term;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** A rule's float model as a program, with the operations of {@link Op#real} in the same order. */
public final class RealLanes extends RuleLanes<DoubleBuilder> {
    private final List<double[]> sums;
    private final double[][] states;

    private RealLanes(
            Netlist netlist,
            int size,
            Function<String, IntParameter> registers,
            List<double[]> sums,
            double[][] states) {
        super(netlist, new DoubleBuilder(size), registers);
        this.sums = sums;
        this.states = states;
    }

    /** {@code sent} takes each spike's value, unless it is empty. */
    public static LaneProgram of(
            Netlist netlist,
            int size,
            Function<String, IntParameter> registers,
            List<double[]> sums,
            double[][] states,
            double[] sent) {
        RealLanes form = new RealLanes(netlist, size, registers, sums, states);
        for (int k = 0; k < states.length; k++) {
            form.lanes.store(states[k], form.value(netlist.states().get(k).slot()));
        }
        if (sent.length > 0) {
            form.lanes.store(sent, form.value(netlist.spike().slot()));
        }
        return form.lanes.build(form.spikeBits());
    }

    @Override
    protected Lane settled(int slot) {
        return lanes.parameter(settings(slot));
    }

    private RealParameter settings(int slot) {
        List<Term> cone = cone(slot);
        double[] values = Arrays.stream(netlist.start()).asDoubleStream().toArray();
        return RealParameter.of(distinctNeurons(cone), neuron -> {
            for (Term term : cone) {
                IntParameter register = registers.get(term.slot());
                values[term.slot()] = register != null
                        ? (double) register.get(neuron)
                        : term.isOperation()
                                ? term.op().real(values[term.a()], values[term.b()], values[term.c()])
                                : values[term.slot()];
            }
            return values[slot];
        });
    }

    @Override
    protected Lane port(int slot) {
        return lanes.load(slot < sums.size() ? sums.get(slot) : states[slot - sums.size() - registers.size()]);
    }

    @Override
    protected Lane negate(Lane value) {
        return lanes.of(LaneOp.NEG, value);
    }

    @Override
    protected Lane magnitude(Lane value) {
        return lanes.of(LaneOp.ABS, value);
    }

    @Override
    protected Lane extreme(Term term) {
        return term.op() == Op.MIN
                ? lanes.min(value(term.a()), value(term.b()))
                : lanes.max(value(term.a()), value(term.b()));
    }

    @Override
    protected Lane fit(Term term) {
        return value(term.a());
    }

    @Override
    protected Lane shiftLeft(Term term) {
        return scaled(term, false);
    }

    @Override
    protected Lane rounded(Term term) {
        return scaled(term, true);
    }

    private Lane scaled(Term term, boolean down) {
        return lanes.multiply(
                value(term.a()),
                isSettled(term.b())
                        ? lanes.parameter(settings(term.b()).map(amount -> Op.powerOfTwo(down ? -amount : amount)))
                        : lanes.of(LaneOp.POWER_OF_TWO, down ? negate(value(term.b())) : value(term.b())));
    }
}
