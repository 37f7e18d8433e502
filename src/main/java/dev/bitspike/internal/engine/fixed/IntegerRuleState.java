package dev.bitspike.internal.engine.fixed;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.FixedState;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.lanes.ExactLanes;
import dev.bitspike.internal.engine.shared.LockStep;
import dev.bitspike.internal.engine.shared.RuleState;
import dev.bitspike.internal.engine.shared.VectorStep;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.RuleNeurons;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.RuleTypes;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Range;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A population that follows a rule, in exact integers. */
public final class IntegerRuleState extends RuleState implements FixedState {
    private final long[][] states;
    private final long[] sent;
    private final ExactStep exact;
    private final Term[] fits;
    private OverflowCounts overflows = new OverflowCounts();

    /** {@code sumBounds} holds, for each port, a size that its sum never passes. */
    public IntegerRuleState(Population population, RuleNeurons neurons, Kernel kernel, double[] sumBounds) {
        super(
                population,
                neurons,
                Arrays.stream(sumBounds)
                        .mapToObj(bound -> (bound < Integer.MAX_VALUE && !kernel.isVector())
                                ? Accumulators.ofInts(population.size())
                                : Accumulators.ofReals(population.size()))
                        .toArray(Accumulators[]::new));
        int size = population.size();
        states = new long[outputs.length][SpikeMask.padded(size)];
        sent = new long[sentLength];
        exact = new ExactStep(
                kernel,
                size,
                () -> new ExactLanes(
                                netlist,
                                size,
                                name -> requireNonNull(neurons.registers().get(name)),
                                IntStream.range(0, inputs.length)
                                        .mapToObj(port -> new ExactLanes.InputColumn(
                                                sums(port).reals(), 0, sumBounds[port], Optional.empty()))
                                        .toList(),
                                IntStream.range(0, outputs.length)
                                        .mapToObj(k -> new ExactLanes.StateColumn(states[k], Range.of(start(k, 0))))
                                        .toList())
                        .ofRule(sent));
        fits = netlist.operations().stream()
                .filter(term -> term.op().isFit() && netlist.ranges().canOverflow(term))
                .toArray(Term[]::new);
    }

    @Override
    public void clear() {
        for (int k = 0; k < states.length; k++) {
            Arrays.fill(states[k], start(k, 0));
        }
    }

    @Override
    protected VectorStep vectors() {
        return exact.vectors;
    }

    @Override
    protected int[] updateVectors(int step, int from, int to) {
        return exact.update(sample, step, from, to, overflows);
    }

    @Override
    protected boolean vectorsCover(int neuron) {
        return exact.covers(k -> states[k][neuron]);
    }

    @Override
    protected LockStep newLockStep() {
        return new LockStep().with(states);
    }

    @Override
    protected double sent(int neuron) {
        return (double) sent[neuron];
    }

    @Override
    protected void updateScalar(
            int step, int count, IntUnaryOperator neurons, @Nullable SpikeMask fired, boolean again) {
        long[] values = netlist.start();
        long[] counts = new long[Fit.values().length];
        OverflowCounts.First first = null;
        for (int n = 0; n < count; n++) {
            int i = neurons.applyAsInt(n);
            load(values, step, i);
            netlist.evaluate(values);
            for (Term fit : fits) {
                if (values[fit.slot()] != values[fit.a()] && fit.isTaken(values)) {
                    first = counts[Fit.RULE.ordinal()]++ == 0
                            ? new OverflowCounts.First(sample, step, i, Fit.RULE)
                            : first;
                }
            }
            spikes().set(i, values[spike] != 0);
            if (sent.length > 0) {
                sent[i] = values[spike];
            }
            if (fired != null && fired.get(i) != (values[spike] != 0)) {
                force(values, fired.get(i));
            } else if (!netlist.staysInTypes(values)) {
                throw netlist.leavesType(values, "in " + where(step, i));
            }
            for (int k = 0; k < states.length; k++) {
                states[k][i] = values[outputs[k].slot()];
            }
        }
        if (!again) {
            overflows.add(counts, first);
        }
    }

    private void load(long[] values, int step, int neuron) {
        for (int port = 0; port < inputs.length; port++) {
            values[port] = input(port, neuron);
            if (!inputs[port].type().contains(values[port])) {
                throw new BadInput(netlist.rule().name() + ": the input " + inputs[port].name() + " is " + values[port]
                        + " in " + where(step, neuron) + ", which is outside " + RuleTypes.text(inputs[port].type())
                        + ". Widen its type, and say in the step what the device does with so large a sum.");
            }
        }
        for (int k = 0; k < registers.length; k++) {
            values[inputs.length + k] = registers[k].get(neuron);
        }
        for (int k = 0; k < outputs.length; k++) {
            values[outputs[k].port()] = variable(k, neuron);
        }
    }

    /** A forced spike can take a state out of its type, which a real one cannot, so the state stops at the type's end. */
    private void force(long[] values, boolean fires) {
        values[spike] = Bits.flag(fires);
        for (Term term : afterSpike) {
            values[term.slot()] = term.op().apply(values[term.a()], values[term.b()], values[term.c()]);
        }
        for (Netlist.Output state : outputs) {
            values[state.slot()] = state.type().clamp(values[state.slot()]);
        }
    }

    @Override
    protected double state(int index, int neuron) {
        return (double) variable(index, neuron);
    }

    @Override
    public long variable(int index, int neuron) {
        return states[index][neuron];
    }

    @Override
    public long exactU(int neuron) {
        return u < 0 ? 0 : variable(u, neuron);
    }

    @Override
    public long exactV(int neuron) {
        return v < 0 ? 0 : variable(v, neuron);
    }

    @Override
    public long exactSpike(int neuron) {
        return !spikes().get(neuron) ? 0 : sentLength > 0 ? sent[neuron] : 1;
    }

    @Override
    public long start(int index, int neuron) {
        return netlist.port(outputs[index].port()).start();
    }

    @Override
    public long input(int port, int neuron) {
        return (long) sums(port).get(neuron);
    }

    @Override
    public OverflowCounts takeOverflows() {
        OverflowCounts taken = overflows;
        overflows = new OverflowCounts();
        return taken;
    }
}
