package dev.bitspike.internal.cost;

import dev.bitspike.internal.cost.mesh.Routing;
import dev.bitspike.internal.cost.target.Counts;
import dev.bitspike.internal.cost.target.Event;
import dev.bitspike.internal.cost.target.Prices;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.rtlcore.Phase;
import dev.bitspike.internal.rtlcore.Route;
import dev.bitspike.internal.rtlcore.Traffic;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * Shares a step's events among the cores of a mesh, and times it. A core takes the longer of its neuron side (updates, firing, messages out) and its message side (messages in, synapses); the step takes the slowest core and then the barrier.
 */
final class MeshMeter {
    private static final Set<Phase> NEURON_SIDE = EnumSet.of(Phase.UPDATE, Phase.OUTPUT);
    private static final Set<Phase> MESSAGE_SIDE = EnumSet.of(Phase.FETCH, Phase.ACCUMULATE);
    private static final Set<Phase> BOTH_SIDES = EnumSet.allOf(Phase.class);
    /** What a core counts that differs from step to step. */
    private static final List<Event> VARYING = Event.ALL.stream()
            .filter(event -> event.belongsToCore()
                    && event != Event.NEURON_UPDATE
                    && event != Event.EXTENSION_NEURON
                    && event != Event.EXTENSION_CHANNEL)
            .toList();

    private final CostPlan plan;
    private final Routing routing;
    private final CostTotals costTotals;
    private final double barrier;
    private final int inputs;
    private final int cores;
    /** Of this step and of all steps, by event and then by core. They are doubles, exact to 2^53, so that pricing is a loop that the compiler vectorises. */
    private final double[][] counts;

    private final double[][] totals;
    private final double[] neuronSide;
    private final double[] messageSide;
    private final Counts slowestCounts = new Counts();
    private long steps;

    MeshMeter(CostPlan plan, CostPlan.Placed placed, CostTotals costTotals) {
        this.plan = plan;
        this.costTotals = costTotals;
        routing = placed.routing();
        inputs = plan.run.network().inputs().size();
        cores = plan.neuronRanges.size();
        barrier = placed.placement().chip().barrier(cores);
        counts = new double[Event.ALL.size()][cores];
        totals = new double[Event.ALL.size()][cores];
        neuronSide = new double[cores];
        messageSide = new double[cores];
        for (int core = 0; core < cores; core++) {
            Counts updates = new Counts();
            plan.neuronRanges.get(core).addUpdates(updates, 0);
            for (Event event : Event.ALL) {
                row(event)[core] = (double) updates.get(event);
            }
        }
    }

    private double[] row(Event event) {
        return counts[event.ordinal()];
    }

    void step(Traffic traffic, int[] idle, StepCost cost) {
        VARYING.forEach(event -> Arrays.fill(row(event), 0));
        for (int source = 0; source < costTotals.sources.length; source++) {
            if (traffic.sentCount(source) > 0) {
                send(source, traffic.sent(source), cost.counts);
            }
        }
        for (Route route : plan.routes) {
            deliver(route, traffic.arrivals(route));
        }
        for (int core = 0; core < cores; core++) {
            row(Event.IDLE_NEURON)[core] = idle[core];
            row(Event.ACTIVE_NEURON)[core] = row(Event.NEURON_UPDATE)[core] - idle[core];
            row(Event.SYNAPTIC_OP)[core] =
                    row(Event.DENSE_OP)[core] + row(Event.SPARSE_OP)[core] + row(Event.CONV_OP)[core];
        }
        for (Event event : VARYING) {
            double[] row = row(event);
            double[] total = totals[event.ordinal()];
            for (int core = 0; core < row.length; core++) {
                total[core] += row[core];
            }
        }
        steps++;
        price(cost);
    }

    private void price(StepCost cost) {
        Prices times = plan.target.duration();
        times.byCore(counts, NEURON_SIDE, neuronSide);
        times.byCore(counts, MESSAGE_SIDE, messageSide);
        plan.target.energy().byCore(counts, BOTH_SIDES, cost.coreEnergies);
        if (plan.target.energy().isEmpty()) {
            Arrays.fill(cost.coreEnergies, Double.NaN);
        }
        int slowest = 0;
        cost.queued = 0;
        for (int core = 0; core < cores; core++) {
            double time = Math.max(neuronSide[core], messageSide[core]);
            cost.coreTimes[core] = time;
            cost.queued = Math.max(cost.queued, (long) row(Event.MESSAGE_IN)[core]);
            slowest = time > cost.coreTimes[slowest] ? core : slowest;
            CostTotals.Account account = costTotals.cores[core];
            account.busy += time;
            account.longest = Math.max(account.longest, time);
        }
        costTotals.cores[slowest].slowest++;
        Set<Phase> slowerSide = neuronSide[slowest] >= messageSide[slowest] ? NEURON_SIDE : MESSAGE_SIDE;
        slowestCounts.clear();
        for (Event event : Event.ALL) {
            slowestCounts.add(event, slowerSide.contains(event.phase()) ? (long) row(event)[slowest] : 0);
        }
        times.addByPhase(slowestCounts, cost.phases);
        cost.phases[Phase.OVERHEAD.ordinal()] = barrier;
    }

    private void send(int source, Events events, Counts total) {
        int[] first = routing.messages(source).first();
        int[] targets = routing.messages(source).entries();
        double[] messagesIn = row(Event.MESSAGE_IN);
        long messages = 0;
        for (int event = 0; event < events.count(); event++) {
            int pre = events.index(event);
            for (int at = first[pre]; at < first[pre + 1]; at++) {
                messagesIn[targets[at]]++;
            }
            messages += first[pre + 1] - first[pre];
        }
        Counts own = costTotals.sources[source].counts;
        own.add(Event.MESSAGE_IN, messages);
        total.add(Event.MESSAGE_IN, messages);
        if (source < inputs) {
            return;
        }
        Routing.Senders senders = routing.senders(source);
        for (int event = 0; event < events.count(); event++) {
            row(Event.SPIKE)[senders.core()[events.index(event)]]++;
        }
        if (messages > 0) {
            senders.costs().forEach((kind, byNeuron) -> {
                long count = charge(events, senders.core(), byNeuron, row(kind));
                own.add(kind, count);
                total.add(kind, count);
            });
        }
    }

    /** Adds each spike's amount to its core, and returns their sum. */
    private static long charge(Events events, int[] coreOf, int[] byNeuron, double[] byCore) {
        long sum = 0;
        for (int event = 0; event < events.count(); event++) {
            int pre = events.index(event);
            byCore[coreOf[pre]] += byNeuron[pre];
            sum += byNeuron[pre];
        }
        return sum;
    }

    private void deliver(Route route, Events events) {
        int[] first = routing.ops(route).first();
        int[] pairs = routing.ops(route).entries();
        double[] byCore = row(Event.opOf(route.delayGroup().wiring()));
        for (int event = 0; event < events.count(); event++) {
            int pre = events.index(event);
            for (int at = first[pre]; at < first[pre + 1]; at += 2) {
                byCore[pairs[at]] += pairs[at + 1];
            }
        }
    }

    /** Enters the counts of all steps in the totals. */
    void close() {
        for (Event event : Event.ALL) {
            boolean varies = VARYING.contains(event);
            for (int core = 0; core < cores; core++) {
                costTotals.cores[core].counts.add(
                        event, varies ? (long) totals[event.ordinal()][core] : steps * (long) row(event)[core]);
            }
        }
    }
}
