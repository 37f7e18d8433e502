package dev.bitspike.internal.engine.fixed;

import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.ForcedSpikes;
import dev.bitspike.internal.engine.shared.StepClock;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.RuleTypes;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The scalar step of a rule, on its netlist's evaluator. */
final class NetlistStep implements ScalarStep {
    private final String population;
    private final Netlist netlist;
    private final Port[] inputs;
    private final IntParameter[] registers;
    private final Netlist.Output[] states;
    private final Term[] fits;
    private final List<Term> afterSpike;
    private final int spike;
    private final int decision;
    private final Accumulators[] sums;
    private final CoreLanes lanes;
    private final boolean sendsValues;

    NetlistStep(Population population, Accumulators[] sums, CoreLanes lanes) {
        this.population = population.name();
        this.sums = sums;
        this.lanes = lanes;
        sendsValues = population.neurons().sendsValues();
        netlist = population.integer().netlist();
        inputs = netlist.rule().ports(Port.Role.INPUT).toArray(Port[]::new);
        registers = netlist.rule().ports(Port.Role.REGISTER).stream()
                .map(port -> population.integer().registers().get(port.name()))
                .toArray(IntParameter[]::new);
        states = netlist.states().toArray(Netlist.Output[]::new);
        fits = netlist.operations().stream()
                .filter(term -> term.op().isFit() && netlist.ranges().canOverflow(term))
                .toArray(Term[]::new);
        spike = netlist.spike().slot();
        decision = netlist.decision().slot();
        afterSpike = netlist.dependents(decision);
    }

    @Override
    public void update(
            StepClock clock,
            int count,
            IntUnaryOperator neurons,
            @Nullable ForcedSpikes fired,
            OverflowSink overflows) {
        long[] values = netlist.start();
        for (int n = 0; n < count; n++) {
            int i = neurons.applyAsInt(n);
            load(values, clock, i);
            netlist.evaluate(values);
            for (Term fit : fits) {
                if (values[fit.slot()] != values[fit.a()] && fit.isTaken(values)) {
                    overflows.add(Fit.RULE, i);
                }
            }
            lanes.spikes().set(i, values[spike] != 0);
            if (sendsValues) {
                lanes.set(states.length, i, values[spike]);
            }
            if (fired != null && fired.get(i) != (values[spike] != 0)) {
                force(values, (long) fired.instead(i));
            } else if (!netlist.staysInTypes(values)) {
                throw netlist.leavesType(values, "in " + where(clock, i));
            }
            for (int k = 0; k < states.length; k++) {
                lanes.set(k, i, values[states[k].slot()]);
            }
        }
    }

    private void load(long[] values, StepClock clock, int neuron) {
        for (int port = 0; port < inputs.length; port++) {
            values[port] = (long) sums[port].get(neuron);
            if (!inputs[port].type().contains(values[port])) {
                throw new BadInput(netlist.rule().name() + ": the input " + inputs[port].name() + " is " + values[port]
                        + " in " + where(clock, neuron) + ", which is outside " + RuleTypes.text(inputs[port].type())
                        + ". Widen its type, and say in the step what the device does with so large a sum.");
            }
        }
        for (int k = 0; k < registers.length; k++) {
            values[inputs.length + k] = registers[k].get(neuron);
        }
        for (int k = 0; k < states.length; k++) {
            values[states[k].port()] = lanes.get(k, neuron);
        }
    }

    /** A forced spike can take a state out of its type, which a real one cannot, so the state stops at the type's end. */
    private void force(long[] values, long forced) {
        values[decision] = forced;
        for (Term term : afterSpike) {
            values[term.slot()] = term.op().apply(values[term.a()], values[term.b()], values[term.c()]);
        }
        for (Netlist.Output state : states) {
            values[state.slot()] = state.type().clamp(values[state.slot()]);
        }
    }

    private String where(StepClock clock, int neuron) {
        return "step " + clock.step() + (clock.sample() > 0 ? " of sample " + clock.sample() : "") + ", neuron "
                + neuron + " of " + Names.printable(population);
    }
}
