package dev.bitspike.internal.cost;

import dev.bitspike.internal.cost.target.Counts;
import dev.bitspike.internal.cost.target.Event;
import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.rtlcore.CoreCycles;
import dev.bitspike.internal.rtlcore.Route;
import dev.bitspike.internal.rtlcore.RowCosts;
import dev.bitspike.internal.rtlcore.Traffic;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Counts and prices the steps of one sample. */
final class Meter {
    private final Target target;
    private final Traffic traffic;
    private final Route[] routes;
    private final Event[] opKinds;
    private final boolean[] delivers;
    private final CostPlan.NeuronRange[] populations;
    private final int[] populationOf;
    private final int[] idleByPopulation;
    private final int inputs;
    private final long neurons;
    private final RowCosts.Sum[] arrived;
    private final @Nullable CoreCycles core;
    private final @Nullable MeshMeter mesh;
    private final CostTotals totals;
    private final StepCost cost;

    Meter(CostPlan plan, Traffic traffic) {
        this.traffic = traffic;
        target = plan.target;
        routes = plan.routes.toArray(Route[]::new);
        opKinds = plan.routes.stream()
                .map(route -> Event.opOf(route.delayGroup().wiring()))
                .toArray(Event[]::new);
        delivers = plan.delivers;
        populations = plan.populations.toArray(CostPlan.NeuronRange[]::new);
        populationOf = plan.neuronRanges.stream()
                .mapToInt(CostPlan.NeuronRange::population)
                .toArray();
        idleByPopulation = new int[populations.length];
        inputs = plan.run.network().inputs().size();
        neurons = plan.run.network().neurons();
        arrived = new RowCosts.Sum[routes.length];
        Arrays.setAll(arrived, route -> new RowCosts.Sum());
        totals = new CostTotals(plan);
        core = plan.layout.map(CoreCycles::new).orElse(null);
        mesh = plan.placed.map(placed -> new MeshMeter(plan, placed, totals)).orElse(null);
        cost = new StepCost(totals.cores.length);
    }

    /** The cost of the traffic's present step, given the idle neurons of each range. */
    StepCost step(int[] idle) {
        Counts counts = cost.counts;
        counts.clear();
        counts.add(Event.STEP, 1);
        countSources(idle);
        countArrivals();
        Arrays.fill(cost.phases, 0);
        if (mesh != null) {
            mesh.step(traffic, idle, cost);
        } else {
            target.duration().addByPhase(counts, cost.phases);
            cost.queued = counts.get(Event.DELIVERED_SPIKE);
        }
        if (core != null) {
            core.step(traffic, arrived);
            for (int phase = 0; phase < cost.phases.length; phase++) {
                cost.phases[phase] += (double) core.cycles(phase);
            }
            cost.queued = core.queued();
        }
        double duration = 0;
        for (double phase : cost.phases) {
            duration += phase;
        }
        cost.duration = duration;
        cost.energy = target.joules(counts);
        return cost;
    }

    private void countSources(int[] idle) {
        for (int source = 0; source < totals.sources.length; source++) {
            charge(
                    totals.sources[source],
                    source < inputs ? Event.INPUT_EVENT : Event.SPIKE,
                    traffic.sentCount(source));
        }
        Arrays.fill(idleByPopulation, 0);
        for (int range = 0; range < idle.length; range++) {
            idleByPopulation[populationOf[range]] += idle[range];
        }
        for (int p = 0; p < populations.length; p++) {
            populations[p].addUpdates(cost.counts, idleByPopulation[p]);
            populations[p].addUpdates(totals.sources[inputs + p].counts, idleByPopulation[p]);
        }
    }

    private void countArrivals() {
        for (int r = 0; r < routes.length; r++) {
            RowCosts.Sum sum = arrived[r];
            routes[r].rows().sum(traffic.arrivals(routes[r]), sum);
            if (sum.events() > 0) {
                CostTotals.Account account = totals.connections[routes[r].connection()];
                charge(account, Event.SYNAPTIC_OP, sum.nonZero());
                charge(account, opKinds[r], sum.nonZero());
                charge(account, Event.STORED_ZERO, sum.zeros());
                if (delivers[r]) {
                    charge(account, Event.DELIVERED_SPIKE, sum.events());
                    charge(account, Event.SWEPT_NEURON, sum.events() * neurons);
                }
            }
        }
    }

    private void charge(CostTotals.Account account, Event event, long count) {
        account.counts.add(event, count);
        cost.counts.add(event, count);
    }

    /** The totals of all steps taken. */
    CostTotals close() {
        if (mesh != null) {
            mesh.close();
        }
        if (core != null) {
            for (int source = 0; source < totals.sources.length; source++) {
                totals.sources[source].coreCycles = core.ofSource(source);
            }
            for (int c = 0; c < totals.connections.length; c++) {
                totals.connections[c].coreCycles = core.ofConnection(c);
            }
        }
        return totals;
    }
}
