package dev.bitspike.internal.rtlcore;

import dev.bitspike.internal.model.network.Network;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The clock cycles of {@code bitspike_core} in each step of one sample, from the step's events alone. docs/core.md states the same rules. */
public final class CoreCycles {
    private static final int START = 1;
    private static final int DECODE = 1;
    /** The beat that ends an input's events, or the look-up of a source's events in the queue. */
    private static final int BOOKKEEPING = 1;
    /** Reading the event, then its row. */
    private static final int PER_EVENT = 2;
    /** The first read of a sweep over neurons. */
    private static final int PRIME = 1;

    private final CoreLayout layout;
    private final Instruction[] program;
    private final int[] groups;
    private final int lanes;
    private final boolean dense;
    private final int inputs;
    private final long[] phases = new long[Phase.ALL.size()];
    private final long[] bySource;
    private final long[] byConnection;
    /** Events queued in each of the steps that the queue still holds. */
    private final long[] queuedIn;

    private int slot;
    private long queued;

    public CoreCycles(CoreLayout layout) {
        this.layout = layout;
        Network network = layout.run().network();
        program = layout.program().toArray(Instruction[]::new);
        groups = IntStream.range(0, network.populations().size())
                .map(layout::groups)
                .toArray();
        lanes = layout.design().lanes();
        dense = layout.design().isDense();
        inputs = layout.inputs();
        bySource = new long[inputs + groups.length];
        byConnection = new long[network.connections().size()];
        queuedIn = new long[layout.longestDelay() + 1];
    }

    /** Takes the next step; {@code arrived} holds its sums, by route. */
    public void step(Traffic traffic, RowCosts.Sum[] arrived) {
        Arrays.fill(phases, 0);
        spend(Phase.OVERHEAD, START);
        long pushed = 0;
        for (Instruction instruction : program) {
            if (instruction instanceof Instruction.Deliver deliver) {
                Route route = deliver.route();
                RowCosts.Sum sum = arrived[route.index()];
                byConnection[route.connection()] += spend(
                                Phase.FETCH, DECODE + BOOKKEEPING + (long) PER_EVENT * sum.events())
                        + spend(Phase.ACCUMULATE, dense ? (long) sum.events() * groups[route.target()] : sum.words());
            } else if (instruction instanceof Instruction.UpdateNeurons update) {
                int source = inputs + update.population();
                bySource[source] += spend(Phase.UPDATE, DECODE + groups[update.population()])
                        + spend(Phase.STALL, PRIME)
                        + send(traffic, update.population());
                pushed += layout.isQueued(source) ? traffic.sentCount(source) : 0;
            } else if (instruction instanceof Instruction.Load load) {
                int events = traffic.sentCount(load.source());
                bySource[load.source()] += spend(Phase.FETCH, DECODE + BOOKKEEPING + events);
                pushed += events;
            } else if (instruction instanceof Instruction.Fold fold) {
                byConnection[fold.connection()] +=
                        spend(Phase.ACCUMULATE, DECODE + groups[fold.population()]) + spend(Phase.STALL, PRIME);
            }
        }
        queued += pushed - queuedIn[slot];
        queuedIn[slot] = pushed;
        slot = slot + 1 == queuedIn.length ? 0 : slot + 1;
    }

    /** One spike leaves each cycle, beside the next group's update: only a group's further spikes, and the last group's, take cycles of their own. */
    private long send(Traffic traffic, int population) {
        int spikes = traffic.sentCount(inputs + population);
        if (lanes == 1 || spikes < 2) {
            return spend(Phase.OUTPUT, 1);
        }
        int further = spikes - traffic.firingGroups(population, lanes);
        int inLast = 0;
        for (int neuron = (groups[population] - 1) * lanes, size = layout.size(population); neuron < size; neuron++) {
            inLast += traffic.fired(population, neuron) ? 1 : 0;
        }
        int furtherInLast = Math.max(0, inLast - 1);
        return spend(Phase.STALL, further - furtherInLast) + spend(Phase.OUTPUT, 1 + furtherInLast);
    }

    private long spend(Phase phase, long cycles) {
        phases[phase.ordinal()] += cycles;
        return cycles;
    }

    /** Of the last step, by the ordinal of a phase. */
    public long cycles(int phase) {
        return phases[phase];
    }

    /** The events in the queue at the end of the last step, when it is fullest. */
    public long queued() {
        return queued;
    }

    /** Over all steps: an input's loading, or a population's update and output. */
    public long ofSource(int source) {
        return bySource[source];
    }

    public long ofConnection(int connection) {
        return byConnection[connection];
    }
}
