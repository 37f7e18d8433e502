package dev.bitspike.internal.engine.reference;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.ForcedSpikes;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.lanes.RealLanes;
import dev.bitspike.internal.engine.shared.LockStep;
import dev.bitspike.internal.engine.shared.VectorStep;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Term;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A population that follows a rule in float: its shifts and roundings are exact, and nothing wraps or saturates. */
public final class FloatRuleState implements ReferenceState {
    private final Netlist netlist;
    private final int size;
    private final IntParameter[] registers;
    private final Netlist.Output[] outputs;
    private final Term[] operations;
    private final List<Term> afterSpike;
    private final boolean[] lossy;
    private final double[] initial;
    private final Accumulators[] sums;
    private final double[][] states;

    /** The spikes' values; empty unless they have any. */
    private final double[] sent;

    private final VectorStep vectors;
    private @Nullable LockStep lockStep;

    public FloatRuleState(IntegerNeurons neurons, int size, Kernel kernel) {
        this.size = size;
        netlist = neurons.netlist();
        registers = netlist.rule().ports(Port.Role.REGISTER).stream()
                .map(port -> neurons.registers().get(port.name()))
                .toArray(IntParameter[]::new);
        outputs = netlist.states().toArray(Netlist.Output[]::new);
        operations = netlist.operations().toArray(Term[]::new);
        afterSpike = netlist.dependents(netlist.decision().slot());
        initial = Arrays.stream(netlist.start()).asDoubleStream().toArray();
        sums = Stream.generate(() -> Accumulators.ofReals(size))
                .limit(1L + neurons.channelNames().size())
                .toArray(Accumulators[]::new);
        states = new double[outputs.length][SpikeMask.padded(size)];
        sent = new double[neurons.sendsValues() ? SpikeMask.padded(size) : 0];
        lossy = new boolean[netlist.size()];
        neurons.lossyInFloat().forEach(slot -> lossy[slot] = true);
        vectors = new VectorStep(
                neurons.lossyInFloat().isEmpty() ? kernel : Kernel.scalar("it rounds in float"),
                size,
                () -> RealLanes.of(
                        netlist,
                        size,
                        name -> requireNonNull(neurons.registers().get(name)),
                        Arrays.stream(sums)
                                .limit(neurons.inputs().size())
                                .map(Accumulators::reals)
                                .toList(),
                        states,
                        sent));
    }

    @Override
    public void clear() {
        for (int k = 0; k < states.length; k++) {
            Arrays.fill(states[k], initial[outputs[k].port()]);
        }
    }

    @Override
    public void beginSample(int sample) {}

    @Override
    public void update(int step, int from, int to, boolean arrived) {
        if (vectors.exists()) {
            vectors.update(from, to);
        } else {
            updateScalar(to - from, k -> from + k, null);
        }
    }

    @Override
    public void follow(int step, ForcedSpikes fired) {
        if (vectors.exists()) {
            lockStep = lockStep != null ? lockStep : new LockStep().with(states);
            int[] forced = lockStep.putBackForced(() -> vectors.update(0, size), spikes(), fired.fired(), size);
            updateScalar(forced.length, k -> forced[k], fired);
        } else {
            updateScalar(size, IntUnaryOperator.identity(), fired);
        }
    }

    private void updateScalar(int count, IntUnaryOperator neurons, @Nullable ForcedSpikes fired) {
        double[] values = initial.clone();
        int spike = netlist.spike().slot();
        int inputs = netlist.ports() - registers.length - states.length;
        for (int n = 0; n < count; n++) {
            int i = neurons.applyAsInt(n);
            for (int port = 0; port < inputs; port++) {
                values[port] = sums[port].get(i);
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
            spikes().set(i, values[spike] != 0);
            if (sendsValues()) {
                sent[i] = values[spike];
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

    @Override
    public double[] values(int index) {
        return states[index];
    }

    @Override
    public Accumulators sums(int port) {
        return sums[port];
    }

    @Override
    public SpikeMask spikes() {
        return vectors.spikes();
    }

    @Override
    public boolean sendsValues() {
        return sent.length > 0;
    }

    @Override
    public double spike(int neuron) {
        return !spikes().get(neuron) ? 0 : sendsValues() ? sent[neuron] : 1;
    }

    @Override
    public String whyScalar() {
        return vectors.whyScalar();
    }
}
