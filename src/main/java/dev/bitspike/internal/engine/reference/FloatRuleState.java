package dev.bitspike.internal.engine.reference;

import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.RuleState;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.RuleNeurons;
import dev.bitspike.internal.rule.Term;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A population that follows a rule in float: its shifts and roundings are exact, and nothing wraps or saturates. */
public final class FloatRuleState extends RuleState {
    private final double[][] states;
    private final Term[] operations;
    private final double[] initial;

    public FloatRuleState(Population population, RuleNeurons neurons) {
        super(
                population,
                neurons,
                Stream.generate(() -> Accumulators.ofReals(population.size()))
                        .limit(1L + neurons.channelNames().size())
                        .toArray(Accumulators[]::new));
        states = new double[outputs.length][population.size()];
        operations = netlist.operations().toArray(Term[]::new);
        initial = Arrays.stream(netlist.start()).asDoubleStream().toArray();
    }

    @Override
    public void clear() {
        for (int k = 0; k < states.length; k++) {
            Arrays.fill(states[k], initial[outputs[k].port()]);
        }
    }

    @Override
    protected void update(int step, int from, int to, @Nullable SpikeMask fired) {
        double[] values = initial.clone();
        for (int i = from; i < to; i++) {
            for (int port = 0; port < inputs.length; port++) {
                values[port] = sums(port).get(i);
            }
            for (int k = 0; k < registers.length; k++) {
                values[inputs.length + k] = (double) registers[k].get(i);
            }
            for (int k = 0; k < states.length; k++) {
                values[outputs[k].port()] = states[k][i];
            }
            for (Term term : operations) {
                apply(term, values);
            }
            setSpike(i, values[spike]);
            if (fired != null && fired.get(i) != (values[spike] != 0)) {
                values[spike] = fired.get(i) ? 1 : 0;
                afterSpike.forEach(term -> apply(term, values));
            }
            for (int k = 0; k < states.length; k++) {
                states[k][i] = values[outputs[k].slot()];
            }
        }
    }

    private static void apply(Term term, double[] values) {
        values[term.slot()] = term.op().real(values[term.a()], values[term.b()], values[term.c()]);
    }

    @Override
    protected double state(int index, int neuron) {
        return states[index][neuron];
    }
}
