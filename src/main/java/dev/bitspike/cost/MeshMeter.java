package dev.bitspike.cost;

import dev.bitspike.core.Phase;
import dev.bitspike.core.Route;
import dev.bitspike.core.Traffic;
import dev.bitspike.model.Events;
import java.util.Arrays;

/**
 * Shares a step's events among the cores of a mesh, and times it. A core takes the longer of its neuron side (updates, firing, messages out) and its message side (messages in, synapses); the step takes the slowest core and then the barrier.
 */
final class MeshMeter {
    private final Plan plan;
    private final Routing routing;
    private final Ledger ledger;
    private final double barrier;
    private final int inputs;
    private final Counts[] counts;
    private final long[] messagesIn;
    /** By the ordinal of a kind of op, counted from {@code DENSE_OP}, and then by core. */
    private final long[][] ops;

    private final double[] phases = new double[Phase.ALL.size()];

    MeshMeter(Plan plan, Plan.Placed placed, Ledger ledger) {
        this.plan = plan;
        this.ledger = ledger;
        routing = placed.routing();
        inputs = plan.run.network().inputs().size();
        counts = new Counts[plan.zones.size()];
        Arrays.setAll(counts, core -> new Counts());
        barrier = placed.placement().chip().barrier(counts.length);
        messagesIn = new long[counts.length];
        ops = new long[Event.CONV_OP.ordinal() - Event.DENSE_OP.ordinal() + 1][counts.length];
    }

    void step(Traffic traffic, int[] idle, StepCost cost) {
        for (int source = 0; source < ledger.sources.length; source++) {
            if (traffic.sentCount(source) > 0) {
                send(source, traffic.sent(source), cost.counts);
            }
        }
        for (Route route : plan.routes) {
            deliver(route, traffic.arrivals(route));
        }
        int slowest = 0;
        cost.queued = 0;
        for (int core = 0; core < counts.length; core++) {
            cost.queued = Math.max(cost.queued, messagesIn[core]);
            gather(core, idle[core]);
            double time = time(counts[core], phases);
            cost.coreTimes[core] = time;
            cost.coreEnergies[core] = plan.target.joules(counts[core]);
            slowest = time > cost.coreTimes[slowest] ? core : slowest;
            Ledger.Account account = ledger.cores[core];
            account.counts.addAll(counts[core]);
            account.busy += time;
            account.longest = Math.max(account.longest, time);
        }
        ledger.cores[slowest].slowest++;
        time(counts[slowest], cost.phases);
        cost.phases[Phase.OVERHEAD.ordinal()] = barrier;
        for (Counts each : counts) {
            each.clear();
        }
    }

    private void send(int source, Events events, Counts total) {
        int[] first = routing.messages(source).first();
        int[] targets = routing.messages(source).entries();
        long messages = 0;
        for (int event = 0; event < events.count(); event++) {
            int pre = events.index(event);
            for (int at = first[pre]; at < first[pre + 1]; at++) {
                messagesIn[targets[at]]++;
            }
            messages += first[pre + 1] - first[pre];
        }
        ledger.sources[source].counts.add(Event.MESSAGE_IN, messages);
        total.add(Event.MESSAGE_IN, messages);
        for (int event = 0; source >= inputs && event < events.count(); ) {
            event = chargeSender(source, events, event, total);
        }
    }

    /** Charges one core for its run of spikes, and returns the event after them. */
    private int chargeSender(int source, Events events, int from, Counts total) {
        int[] first = routing.messages(source).first();
        Routing.Senders senders = routing.senders(source);
        int core = senders.core()[events.index(from)];
        long messages = 0;
        long eastWest = 0;
        long northSouth = 0;
        long chipToChip = 0;
        int event = from;
        for (; event < events.count() && senders.core()[events.index(event)] == core; event++) {
            int pre = events.index(event);
            if (first[pre + 1] > first[pre]) {
                messages += first[pre + 1] - first[pre];
                eastWest += senders.eastWest()[pre];
                northSouth += senders.northSouth()[pre];
                chipToChip += senders.chipToChip()[pre];
            }
        }
        counts[core].add(Event.SPIKE, event - from);
        for (Counts into : new Counts[] {counts[core], ledger.sources[source].counts, total}) {
            into.add(Event.MESSAGE_OUT, messages);
            into.add(Event.HOP_EAST_WEST, eastWest);
            into.add(Event.HOP_NORTH_SOUTH, northSouth);
            into.add(Event.CHIP_TO_CHIP, chipToChip);
        }
        return event;
    }

    private void deliver(Route route, Events events) {
        int[] first = routing.ops(route).first();
        int[] pairs = routing.ops(route).entries();
        long[] byCore = ops[Event.opOf(route.bundle().wiring()).ordinal() - Event.DENSE_OP.ordinal()];
        for (int event = 0; event < events.count(); event++) {
            int pre = events.index(event);
            for (int at = first[pre]; at < first[pre + 1]; at += 2) {
                byCore[pairs[at]] += pairs[at + 1];
            }
        }
    }

    private void gather(int core, int idle) {
        Counts own = counts[core];
        own.addUpdates(plan.zones.get(core), idle);
        own.add(Event.MESSAGE_IN, messagesIn[core]);
        messagesIn[core] = 0;
        for (int kind = 0; kind < ops.length; kind++) {
            own.add(Event.ALL.get(Event.DENSE_OP.ordinal() + kind), ops[kind][core]);
            own.add(Event.SYNAPTIC_OP, ops[kind][core]);
            ops[kind][core] = 0;
        }
    }

    /** A core's time; {@code into} is left with the phases of its slower side. */
    private double time(Counts own, double[] into) {
        Arrays.fill(into, 0);
        plan.target.duration().addByPhase(own, into);
        double neuronSide = into[Phase.UPDATE.ordinal()] + into[Phase.OUTPUT.ordinal()];
        double messageSide = into[Phase.FETCH.ordinal()] + into[Phase.ACCUMULATE.ordinal()];
        boolean byNeurons = neuronSide >= messageSide;
        into[(byNeurons ? Phase.FETCH : Phase.UPDATE).ordinal()] = 0;
        into[(byNeurons ? Phase.ACCUMULATE : Phase.OUTPUT).ordinal()] = 0;
        return Math.max(neuronSide, messageSide);
    }
}
