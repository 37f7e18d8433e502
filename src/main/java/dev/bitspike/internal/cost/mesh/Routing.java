package dev.bitspike.internal.cost.mesh;

import dev.bitspike.internal.cost.target.Chip;
import dev.bitspike.internal.cost.target.Event;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Source;
import dev.bitspike.internal.rtlcore.Route;
import dev.bitspike.internal.support.Limits;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Where each spike of a placed model goes: its messages with their hops, and its synaptic ops on each core. */
public final class Routing {
    /** For each source neuron, entries from {@code first[neuron]} until {@code first[neuron + 1]}. */
    public record Lists(int[] first, int[] entries) {}

    /** For each neuron of a population, the core that it lies on and the messages and hops of one spike. A kind that never occurs is left out. */
    public record Senders(int[] core, Map<Event, int[]> costs) {}

    /** By route: pairs of a core and its synaptic ops. */
    private final Lists[] ops;
    /** By source: the cores that get a message. */
    private final Lists[] messages;

    private final Senders[] senders;

    public Routing(Network network, List<Route> routes, Placement placement) {
        int cores = placement.cores().size();
        Limits.requireHeap(
                "routing the model's spikes",
                24.0
                        * routes.stream()
                                .mapToDouble(route -> Math.min(
                                        (double) route.rows().nonZero(),
                                        (double) route.delayGroup().wiring().sources() * cores))
                                .sum());
        List<Source> sources = network.sources();
        int inputs = network.inputs().size();
        int[][] coreOf = new int[sources.size()][];
        Arrays.setAll(
                coreOf,
                source -> new int[source < inputs ? 0 : sources.get(source).size()]);
        for (int core = 0; core < cores; core++) {
            Placement.Core placed = placement.cores().get(core);
            for (int at = 0; at < placed.ranges().length; at += 2) {
                Arrays.fill(coreOf[inputs + placed.population()], placed.ranges()[at], placed.ranges()[at + 1], core);
            }
        }
        CoreTally tally = new CoreTally(cores);
        ops = routes.stream()
                .map(route -> lists(
                        route.delayGroup().wiring().sources(),
                        tally,
                        true,
                        pre -> tally.addRow(route, pre, coreOf[inputs + route.target()])))
                .toArray(Lists[]::new);
        List<List<Route>> outOf = Route.grouped(routes, sources.size(), Route::source);
        messages = new Lists[sources.size()];
        Arrays.setAll(
                messages,
                source -> lists(sources.get(source).size(), tally, false, pre -> {
                    for (Route route : outOf.get(source)) {
                        Lists row = ops[route.index()];
                        for (int at = row.first()[pre]; at < row.first()[pre + 1]; at += 2) {
                            tally.add(row.entries()[at]);
                        }
                    }
                }));
        senders = new Senders[sources.size()];
        Arrays.setAll(senders, source -> senders(coreOf[source], messages[source], placement.chip()));
    }

    private static Lists lists(int neurons, CoreTally tally, boolean withCounts, IntConsumer fillTally) {
        int[] first = new int[neurons + 1];
        IntStream.Builder entries = IntStream.builder();
        for (int pre = 0; pre < neurons; pre++) {
            fillTally.accept(pre);
            for (int i = 0; i < tally.size(); i++) {
                entries.add(tally.core(i));
                if (withCounts) {
                    entries.add(tally.synapses(i));
                }
            }
            first[pre + 1] = Math.addExact(first[pre], tally.size() * (withCounts ? 2 : 1));
            tally.clear();
        }
        return new Lists(first, entries.build().toArray());
    }

    /** XY routing takes a hop for each column and row between two tiles. The way between chips is not known. */
    private static Senders senders(int[] coreOf, Lists messages, Chip chip) {
        int[] sent = new int[coreOf.length];
        int[] eastWest = new int[coreOf.length];
        int[] northSouth = new int[coreOf.length];
        int[] chipToChip = new int[coreOf.length];
        for (int pre = 0; pre < coreOf.length; pre++) {
            int from = coreOf[pre];
            for (int at = messages.first()[pre]; at < messages.first()[pre + 1]; at++) {
                int to = messages.entries()[at];
                sent[pre]++;
                if (chip.chipOf(from) == chip.chipOf(to)) {
                    eastWest[pre] += Math.abs(chip.columnOf(from) - chip.columnOf(to));
                    northSouth[pre] += Math.abs(chip.rowOf(from) - chip.rowOf(to));
                } else {
                    chipToChip[pre]++;
                }
            }
        }
        Map<Event, int[]> costs = new EnumMap<>(Map.of(
                Event.MESSAGE_OUT,
                sent,
                Event.HOP_EAST_WEST,
                eastWest,
                Event.HOP_NORTH_SOUTH,
                northSouth,
                Event.CHIP_TO_CHIP,
                chipToChip));
        costs.values().removeIf(byNeuron -> Arrays.stream(byNeuron).allMatch(count -> count == 0));
        return new Senders(coreOf, costs);
    }

    public Lists ops(Route route) {
        return ops[route.index()];
    }

    public Lists messages(int source) {
        return messages[source];
    }

    public Senders senders(int source) {
        return senders[source];
    }
}
