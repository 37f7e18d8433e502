package dev.bitspike.internal.engine.reference;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.engine.ForcedSpikes;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.lanes.LaneBuilder;
import dev.bitspike.internal.engine.lanes.LaneProgram;
import dev.bitspike.internal.engine.lanes.RealLanes;
import dev.bitspike.internal.engine.shared.StepClock;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Term;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The float step of a rule: its shifts and roundings are exact, and nothing wraps or saturates. */
final class RuleStep implements FloatStep {
    private final IntegerNeurons rule;
    private final Netlist netlist;
    private final int size;
    private final IntParameter[] registers;
    private final Netlist.Output[] outputs;
    private final Term[] operations;
    private final List<Term> afterSpike;
    private final boolean[] lossy;
    private final double[] initial;
    private final FloatArrays arrays;

    RuleStep(IntegerNeurons neurons, int size, FloatArrays arrays) {
        rule = neurons;
        this.arrays = arrays;
        this.size = size;
        netlist = neurons.netlist();
        registers = netlist.rule().ports(Port.Role.REGISTER).stream()
                .map(port -> neurons.registers().get(port.name()))
                .toArray(IntParameter[]::new);
        outputs = netlist.states().toArray(Netlist.Output[]::new);
        operations = netlist.operations().toArray(Term[]::new);
        afterSpike = netlist.dependents(netlist.decision().slot());
        initial = Arrays.stream(netlist.start()).asDoubleStream().toArray();
        lossy = new boolean[netlist.size()];
        neurons.lossyInFloat().forEach(slot -> lossy[slot] = true);
    }

    @Override
    public LaneProgram program(IntPredicate connected) {
        if (!rule.lossyInFloat().isEmpty()) {
            throw new LaneBuilder.NoVectorForm("it rounds in float");
        }
        return RealLanes.of(
                netlist,
                size,
                name -> requireNonNull(rule.registers().get(name)),
                arrays.sums().subList(0, rule.inputs().size()),
                arrays.states(),
                arrays.sent());
    }

    @Override
    public void clear() {
        double[][] states = arrays.states();
        for (int k = 0; k < states.length; k++) {
            Arrays.fill(states[k], initial[outputs[k].port()]);
        }
    }

    @Override
    public void update(
            StepClock clock, int count, IntUnaryOperator neurons, SpikeMask spikes, @Nullable ForcedSpikes fired) {
        double[][] states = arrays.states();
        double[] values = initial.clone();
        int spike = netlist.spike().slot();
        int inputs = netlist.ports() - registers.length - states.length;
        for (int n = 0; n < count; n++) {
            int i = neurons.applyAsInt(n);
            for (int port = 0; port < inputs; port++) {
                values[port] = arrays.sums().get(port)[i];
            }
            for (int k = 0; k < registers.length; k++) {
                values[inputs + k] = (double) registers[k].get(i);
            }
            for (int k = 0; k < states.length; k++) {
                values[outputs[k].port()] = states[k][i];
            }
            for (Term term : operations) {
                apply(term, values);
            }
            spikes.set(i, values[spike] != 0);
            if (arrays.sent().length > 0) {
                arrays.sent()[i] = values[spike];
            }
            if (fired != null && fired.get(i) != (values[spike] != 0)) {
                values[netlist.decision().slot()] = fired.instead(i);
                afterSpike.forEach(term -> apply(term, values));
            }
            for (int k = 0; k < states.length; k++) {
                states[k][i] = values[outputs[k].slot()];
            }
        }
    }

    private void apply(Term term, double[] values) {
        values[term.slot()] = lossy[term.slot()]
                ? term.op().lossy(values[term.a()], values[term.b()], values[term.c()])
                : term.op().real(values[term.a()], values[term.b()], values[term.c()]);
    }
}
