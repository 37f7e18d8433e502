package dev.bitspike.internal.cost;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.cost.mesh.Placement;
import dev.bitspike.internal.cost.mesh.Placer;
import dev.bitspike.internal.cost.mesh.Routing;
import dev.bitspike.internal.cost.target.Chip;
import dev.bitspike.internal.cost.target.Counts;
import dev.bitspike.internal.cost.target.Event;
import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.hdl.Memory;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.StorageBits;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.rtlcore.CoreLayout;
import dev.bitspike.internal.rtlcore.Route;
import dev.bitspike.internal.sim.Run;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** All that is worked out once for a run on a target, before its first step. Samples on any threads share it. */
final class CostPlan {
    /** Neurons whose updates are counted together: a population, or on a mesh the neurons of one core. */
    record NeuronRange(
            int population, int[] ranges, int neurons, int channels, boolean extended, Optional<RegisterBank> bank) {
        static NeuronRange of(Network network, int population, int[] ranges, int neurons) {
            Optional<RegisterBank> bank = network.populations().get(population).origin();
            Extension extension = bank.map(RegisterBank::extension).orElse(Extension.NONE);
            return new NeuronRange(
                    population, ranges, neurons, extension.channels().size(), !extension.isEmpty(), bank);
        }

        /** Adds one step's updates of these neurons. */
        void addUpdates(Counts counts, int idle) {
            counts.add(Event.NEURON_UPDATE, neurons);
            counts.add(Event.ACTIVE_NEURON, neurons - idle);
            counts.add(Event.IDLE_NEURON, idle);
            if (extended) {
                counts.add(Event.EXTENSION_NEURON, neurons);
                counts.add(Event.EXTENSION_CHANNEL, (long) neurons * channels);
            }
        }
    }

    record Placed(Placement placement, Routing routing) {}

    final Run run;
    final Target target;
    final List<Route> routes;
    final List<NeuronRange> populations;
    final List<NeuronRange> neuronRanges;
    final Optional<CoreLayout> layout;
    final Optional<Placed> placed;
    /** By route, whether it is the first that its source's events reach. */
    final boolean[] delivers;

    CostPlan(Run run, Target target) {
        this.run = run;
        this.target = target;
        Network network = run.network();
        layout = target.hardware() instanceof Target.Reference reference
                ? Optional.of(new CoreLayout(run, reference.design()))
                : Optional.empty();
        routes = layout.map(CoreLayout::routes).orElseGet(() -> Route.of(network, 1));
        populations = IntStream.range(0, network.populations().size())
                .mapToObj(p -> {
                    int size = network.populations().get(p).size();
                    return NeuronRange.of(network, p, new int[] {0, size}, size);
                })
                .toList();
        if (target.hardware() instanceof Target.Mesh mesh) {
            Placement placement = Placer.place(network, routes, mesh.chip());
            placed = Optional.of(new Placed(placement, new Routing(network, routes, placement)));
            neuronRanges = placement.cores().stream()
                    .map(core -> NeuronRange.of(network, core.population(), core.ranges(), core.neurons()))
                    .toList();
        } else {
            placed = Optional.empty();
            neuronRanges = populations;
        }
        delivers = new boolean[routes.size()];
        for (List<Route> leaving : Route.grouped(routes, network.sources().size(), Route::source)) {
            leaving.stream()
                    .min(Comparator.comparingInt(
                                    (Route route) -> route.delayGroup().delay())
                            .thenComparingInt(Route::index))
                    .ifPresent(route -> delivers[route.index()] = true);
        }
    }

    boolean hasRules() {
        return neuronRanges.stream().anyMatch(range -> range.bank().isEmpty());
    }

    boolean hasExtension() {
        return neuronRanges.stream().anyMatch(NeuronRange::extended);
    }

    /** The reference core's own memories; for other hardware, the model's state and weights. */
    List<Memory> memories() {
        Network network = run.network();
        List<Memory> memories = new ArrayList<>();
        if (layout.isPresent()) {
            memories.addAll(layout.get().memories());
        } else {
            Arithmetic arithmetic = network.arithmetic();
            memories.add(new Memory(
                    "synapses",
                    placed.map(mesh -> mesh.placement().use(Chip.Limit.SYNAPSE_BITS))
                            .orElseGet(() -> network.connections().stream()
                                    .mapToLong(connection -> StorageBits.ofWeights(connection, false))
                                    .sum()),
                    1));
            memories.add(new Memory(
                    "state",
                    network.populations().stream()
                            .filter(population -> population.origin().isPresent())
                            .mapToLong(Population::size)
                            .sum(),
                    StorageBits.ofState(arithmetic)));
        }
        if (hasRules()) {
            memories.add(new Memory(
                    "rule state",
                    network.populations().stream()
                            .mapToLong(population -> population.origin().isEmpty()
                                    ? (long) population.size() * StorageBits.ofRule(population.integer())
                                    : 0)
                            .sum(),
                    1));
        }
        if (hasExtension()) {
            memories.add(new Memory(
                    "extension",
                    neuronRanges.stream()
                            .filter(NeuronRange::extended)
                            .mapToLong(range -> (long) range.neurons() * StorageBits.ofExtension(range.channels()))
                            .sum(),
                    1));
        }
        return memories;
    }
}
