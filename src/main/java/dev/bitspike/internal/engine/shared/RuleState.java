package dev.bitspike.internal.engine.shared;

import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.NeuronState;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.RuleNeurons;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Names;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** What both engines share for a population that follows a rule: its layout, its sums and its spikes. */
public abstract class RuleState implements NeuronState {
    protected final Netlist netlist;
    protected final Port[] inputs;
    protected final IntParameter[] registers;

    /** The states. */
    protected final Netlist.Output[] outputs;

    protected final int spike;
    protected final List<Term> afterSpike;
    protected int sample;

    private final Population population;
    private final Accumulators[] sums;

    /** The length of an array of the spikes' values, which is empty unless a spike can carry another value than 1. */
    protected final int sentLength;

    private @Nullable LockStep lockStep;

    /** Whether a forced spike took a state where the vector step was shown never to see it. */
    private boolean leftVectors;

    protected final int u;
    protected final int v;
    private final int ref;

    protected RuleState(Population population, RuleNeurons neurons, Accumulators[] sums) {
        this.population = population;
        this.sums = sums;
        netlist = neurons.netlist();
        inputs = netlist.rule().ports(Port.Role.INPUT).toArray(Port[]::new);
        registers = netlist.rule().ports(Port.Role.REGISTER).stream()
                .map(port -> neurons.registers().get(port.name()))
                .toArray(IntParameter[]::new);
        outputs = netlist.states().toArray(Netlist.Output[]::new);
        spike = netlist.spike().slot();
        afterSpike = netlist.dependents(spike);

        sentLength = netlist.term(spike).op().isLogical() ? 0 : SpikeMask.padded(population.size());
        u = neurons.shownAs("u");
        v = neurons.shownAs("v");
        ref = neurons.shownAs("ref");
    }

    /**
     * Steps {@code count} neurons one by one. With {@code fired}, the lines after {@code spike} take those spikes in place of the neurons' own.
     *
     * @param again whether the step's overflows have been counted already
     */
    protected abstract void updateScalar(
            int step, int count, IntUnaryOperator neurons, @Nullable SpikeMask fired, boolean again);

    /** Steps a range on vectors, and returns the neurons that it left for the scalar path. */
    protected abstract int[] updateVectors(int step, int from, int to);

    protected abstract boolean vectorsCover(int neuron);

    protected abstract LockStep newLockStep();

    /** Only where {@link #sentLength} is not 0. */
    protected abstract double sent(int neuron);

    protected abstract VectorStep vectors();

    protected abstract double state(int index, int neuron);

    protected final String where(int step, int neuron) {
        return "step " + step + (sample > 0 ? " of sample " + sample : "") + ", neuron " + neuron + " of "
                + Names.printable(population.name());
    }

    @Override
    public final void beginSample(int index) {
        sample = index;
    }

    @Override
    public final void update(int step, int from, int to, boolean arrived) {
        updateRange(step, from, to, null);
    }

    private void updateRange(int step, int from, int to, @Nullable SpikeMask fired) {
        if (leftVectors || !vectors().exists()) {
            updateScalar(step, to - from, k -> from + k, fired, false);
            return;
        }
        int[] left = updateVectors(step, from, to);
        if (left.length > 0) {
            updateScalar(step, left.length, k -> left[k], fired, false);
        }
    }

    @Override
    public final void follow(int step, SpikeMask fired) {
        if (leftVectors || !vectors().exists()) {
            updateRange(step, 0, population.size(), fired);
            return;
        }
        lockStep = lockStep != null ? lockStep : newLockStep();
        int[] forced = lockStep.putBackForced(
                () -> updateRange(step, 0, population.size(), fired), spikes(), fired, population.size());
        updateScalar(step, forced.length, k -> forced[k], fired, true);
        leftVectors = !Arrays.stream(forced).allMatch(this::vectorsCover);
    }

    @Override
    public final Accumulators sums(int port) {
        return sums[port];
    }

    @Override
    public final SpikeMask spikes() {
        return vectors().spikes();
    }

    @Override
    public final String whyScalar() {
        return vectors().whyScalar();
    }

    @Override
    public final double spike(int neuron) {
        return !spikes().get(neuron) ? 0 : sentLength > 0 ? sent(neuron) : 1;
    }

    @Override
    public final void listSpikes(int from, int to, Events into) {
        if (sentLength == 0) {
            spikes().list(from, to, into);
            return;
        }
        for (int i : spikes().neurons(from, to)) {
            into.add(i, sent(i));
        }
    }

    @Override
    public final double u(int neuron) {
        return u < 0 ? 0 : state(u, neuron);
    }

    @Override
    public final double v(int neuron) {
        return v < 0 ? 0 : state(v, neuron);
    }

    @Override
    public final int ref(int neuron) {
        return ref < 0 ? 0 : (int) state(ref, neuron);
    }

    @Override
    public final double channel(int channel, int neuron) {
        throw new IllegalStateException("a rule has no channels");
    }

    protected final List<double[]> realSums() {
        return Arrays.stream(sums).map(Accumulators::reals).toList();
    }
}
