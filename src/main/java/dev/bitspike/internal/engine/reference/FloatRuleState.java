package dev.bitspike.internal.engine.reference;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.lanes.RealLanes;
import dev.bitspike.internal.engine.shared.LockStep;
import dev.bitspike.internal.engine.shared.RuleState;
import dev.bitspike.internal.engine.shared.VectorStep;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.RuleNeurons;
import dev.bitspike.internal.rule.Term;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A population that follows a rule in float: its shifts and roundings are exact, and nothing wraps or saturates. */
public final class FloatRuleState extends RuleState {
    private final double[][] states;
    private final double[] sent;
    private final Term[] operations;
    private final double[] initial;
    private final VectorStep vectors;

    public FloatRuleState(Population population, RuleNeurons neurons, Kernel kernel) {
        super(
                population,
                neurons,
                Stream.generate(() -> Accumulators.ofReals(population.size()))
                        .limit(1L + neurons.channelNames().size())
                        .toArray(Accumulators[]::new));
        states = new double[outputs.length][SpikeMask.padded(population.size())];
        sent = new double[sentLength];
        operations = netlist.operations().toArray(Term[]::new);
        initial = Arrays.stream(netlist.start()).asDoubleStream().toArray();
        vectors = new VectorStep(
                kernel,
                population.size(),
                () -> RealLanes.of(
                        netlist,
                        population.size(),
                        name -> requireNonNull(neurons.registers().get(name)),
                        realSums(),
                        states,
                        sent));
    }

    @Override
    protected VectorStep vectors() {
        return vectors;
    }

    @Override
    public void clear() {
        for (int k = 0; k < states.length; k++) {
            Arrays.fill(states[k], initial[outputs[k].port()]);
        }
    }

    @Override
    protected void updateScalar(
            int step, int count, IntUnaryOperator neurons, @Nullable SpikeMask fired, boolean again) {
        double[] values = initial.clone();
        for (int n = 0; n < count; n++) {
            int i = neurons.applyAsInt(n);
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
            spikes().set(i, values[spike] != 0);
            if (sent.length > 0) {
                sent[i] = values[spike];
            }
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

    @Override
    protected int[] updateVectors(int step, int from, int to) {
        vectors.update(from, to);
        return new int[0];
    }

    @Override
    protected boolean vectorsCover(int neuron) {
        return true;
    }

    @Override
    protected LockStep newLockStep() {
        return new LockStep().with(states);
    }

    @Override
    protected double sent(int neuron) {
        return sent[neuron];
    }
}
