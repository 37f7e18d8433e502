package dev.bitspike.internal.engine;

import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.RuleNeurons;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Names;
import java.util.List;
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
    private final SpikeMask spikes;

    /** Empty unless a spike can carry another value than 1. */
    private final double[] sent;

    private final int u;
    private final int v;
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
        spikes = new SpikeMask(population.size(), 1);
        sent = new double[netlist.term(spike).op().isLogical() ? 0 : population.size()];
        u = neurons.shownAs("u");
        v = neurons.shownAs("v");
        ref = neurons.shownAs("ref");
    }

    /** With {@code fired}, the lines after {@code spike} take those spikes in place of the neurons' own. */
    protected abstract void update(int step, int from, int to, @Nullable SpikeMask fired);

    protected abstract double state(int index, int neuron);

    protected final void setSpike(int neuron, double value) {
        spikes.set(neuron, value != 0);
        if (sent.length > 0) {
            sent[neuron] = value;
        }
    }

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
        update(step, from, to, null);
    }

    @Override
    public final void follow(int step, SpikeMask fired) {
        update(step, 0, population.size(), fired);
    }

    @Override
    public final Accumulators sums(int port) {
        return sums[port];
    }

    @Override
    public final SpikeMask spikes() {
        return spikes;
    }

    @Override
    public final double spike(int neuron) {
        return sent.length > 0 ? sent[neuron] : Bits.flag(spikes.get(neuron));
    }

    @Override
    public final void listSpikes(int from, int to, Events into) {
        if (sent.length == 0) {
            spikes.list(from, to, into);
            return;
        }
        for (int i = from; i < to; i++) {
            into.add(i, sent[i]);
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
}
