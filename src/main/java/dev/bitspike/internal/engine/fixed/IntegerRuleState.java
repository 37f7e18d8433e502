package dev.bitspike.internal.engine.fixed;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.FixedState;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.lanes.ExactLanes;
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
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A population that follows a rule, in exact integers. */
public final class IntegerRuleState extends RuleState implements FixedState {
    /** Doubles hold every integer of this range. */
    private static final Range IN_DOUBLES = new Range(-(1L << 53), 1L << 53);

    /** The states are in one of these: in doubles if there may be a vector step, which works on those. */
    private final long[][] states;

    private final double[][] laneStates;
    private final VectorStep vectors;
    private final Term[] fits;
    private OverflowCounts overflows = new OverflowCounts();

    /** {@code sumBounds} holds, for each port, a size that its sum never passes. */
    public IntegerRuleState(Population population, RuleNeurons neurons, Kernel asked, double[] sumBounds) {
        super(
                population,
                neurons,
                Arrays.stream(sumBounds)
                        .mapToObj(bound -> (bound < Integer.MAX_VALUE && !asked.isVector())
                                ? Accumulators.ofInts(population.size())
                                : Accumulators.ofReals(population.size()))
                        .toArray(Accumulators[]::new));
        int size = population.size();
        Kernel kernel = (asked.isVector()
                        && !Arrays.stream(outputs).map(Netlist.Output::type).allMatch(IN_DOUBLES::contains))
                ? Kernel.scalar("a state of it passes 53 bits")
                : asked;
        states = new long[kernel.isVector() ? 0 : outputs.length][size];
        laneStates = new double[outputs.length - states.length][SpikeMask.padded(size)];
        vectors = new VectorStep(
                kernel,
                size,
                () -> new ExactLanes(
                                netlist,
                                size,
                                name -> requireNonNull(neurons.registers().get(name)),
                                IntStream.range(0, inputs.length)
                                        .mapToObj(port -> new ExactLanes.InputColumn(
                                                sums(port).reals(), 0, sumBounds[port]))
                                        .toList(),
                                IntStream.range(0, outputs.length)
                                        .mapToObj(k -> new ExactLanes.StateColumn(laneStates[k], Range.of(start(k, 0))))
                                        .toList(),
                                fit -> true)
                        .build(sent));
        fits = netlist.operations().stream()
                .filter(term -> term.op().isFit() && netlist.ranges().canOverflow(term))
                .toArray(Term[]::new);
    }

    @Override
    public void clear() {
        for (int k = 0; k < states.length; k++) {
            Arrays.fill(states[k], start(k, 0));
        }
        for (int k = 0; k < laneStates.length; k++) {
            Arrays.fill(laneStates[k], (double) start(k, 0));
        }
    }

    @Override
    protected VectorStep vectors() {
        return vectors;
    }

    @Override
    protected void updateScalar(int step, int count, IntUnaryOperator neurons, @Nullable SpikeMask fired) {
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
            setSpike(i, (double) values[spike]);
            if (fired != null && fired.get(i) != (values[spike] != 0)) {
                force(values, fired.get(i));
            } else if (!netlist.staysInTypes(values)) {
                throw netlist.leavesType(values, "in " + where(step, i));
            }
            for (int k = 0; k < states.length; k++) {
                states[k][i] = values[outputs[k].slot()];
            }
            for (int k = 0; k < laneStates.length; k++) {
                laneStates[k][i] = (double) values[outputs[k].slot()];
            }
        }
        overflows.add(counts, first);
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
        return states.length > 0 ? states[index][neuron] : (long) laneStates[index][neuron];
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
