package dev.bitspike.internal.cost.mesh;

import dev.bitspike.internal.cost.target.Chip;
import dev.bitspike.internal.hdl.Memory;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.rtlcore.Route;
import dev.bitspike.internal.support.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Fills cores with each population's neurons, in order, until the next would pass a limit. Later populations go first, because a core's axons out depend on where its targets lie; where a loop moves targets afterwards and overfills a core, its population is placed again with more room to spare, and in the end overfull cores are split.
 */
public final class Placer {
    /** Each new attempt leaves this much more of a core's axons out unused. */
    private static final double SPARE = 0.04;

    private static final int MOST_ATTEMPTS = 6;

    private final Network network;
    private final Chip chip;
    private final int inputs;
    private final List<List<Route>> into;
    private final List<List<Route>> outOf;
    /** For each population, each neuron's core within it; empty until it is placed. */
    private final int[][] coreOf;

    private final int[] attempts;

    private final List<List<Placement.Core>> cores = new ArrayList<>();

    private Placer(Network network, List<Route> routes, Chip chip) {
        this.network = network;
        this.chip = chip;
        inputs = network.inputs().size();
        int populations = network.populations().size();
        into = Route.grouped(routes, populations, Route::target);
        outOf = Route.grouped(routes, inputs + populations, Route::source);
        coreOf = new int[populations][0];
        attempts = new int[populations];
        cores.addAll(Collections.nCopies(populations, List.of()));
    }

    public static Placement place(Network network, List<Route> routes, Chip chip) {
        Limits.requireHeap(
                "placing the model on cores",
                12.0 * (double) network.neurons()
                        + 4.0
                                * routes.stream()
                                        .mapToDouble(
                                                route -> (double) route.rows().nonZero())
                                        .sum());
        Placer placer = new Placer(network, routes, chip);
        BitSet stale = new BitSet();
        stale.set(0, network.populations().size());
        while (!stale.isEmpty()) {
            int population = stale.length() - 1;
            stale.clear(population);
            if (placer.settle(population)) {
                placer.into.get(population).stream()
                        .filter(route -> route.source() >= placer.inputs)
                        .forEach(route -> stale.set(route.source() - placer.inputs));
            }
        }
        return new Placement(chip, placer.cores.stream().flatMap(List::stream).toList());
    }

    /** Places a population, or brings its placement up to date. Returns whether any neuron moved. */
    private boolean settle(int population) {
        FanIn fanIn = new FanIn(
                network,
                into.get(population),
                network.populations().get(population).size(),
                Memory.addressBits(chip.limit(Chip.Limit.NEURONS)));
        int[] axonsOut = axonsOut(population);
        int[] before = coreOf[population];
        fill(population, fanIn, axonsOut, before, 0);
        boolean moved = !Arrays.equals(before, coreOf[population]);
        if (moved && before.length > 0 && ++attempts[population] <= MOST_ATTEMPTS) {
            fill(population, fanIn, axonsOut, new int[0], SPARE * attempts[population]);
        }
        return moved;
    }

    /** Fills cores with the neurons of a population. Neurons that the earlier placement {@code kept} has on different cores stay apart. */
    private void fill(int population, FanIn fanIn, int[] axonsOut, int[] kept, double spare) {
        Shape order = order(population);
        List<Placement.Core> filled = new ArrayList<>();
        int[] owner = new int[order.size()];
        long[] limits =
                Arrays.stream(Chip.Limit.values()).mapToLong(chip::limit).toArray();
        limits[Chip.Limit.AXONS_OUT.ordinal()] -= (long) (spare * (double) chip.limit(Chip.Limit.AXONS_OUT));
        long[] use = new long[limits.length];
        int first = 0;
        fanIn.beginCore();
        for (int place = 0; place < owner.length; place++) {
            int neuron = neuronAt(order, place);
            long[] more = demand(fanIn, neuron, place - first, axonsOut);
            if (place > first
                    && (!fits(use, more, limits)
                            || (kept.length > 0 && kept[neuron] != kept[neuronAt(order, first)]))) {
                filled.add(core(population, order, first, place, use));
                first = place;
                Arrays.fill(use, 0);
                fanIn.beginCore();
                more = demand(fanIn, neuron, 0, axonsOut);
            }
            for (int limit = 0; limit < use.length; limit++) {
                use[limit] += more[limit];
            }
            owner[neuron] = filled.size();
        }
        filled.add(core(population, order, first, owner.length, use));
        coreOf[population] = owner;
        cores.set(population, filled);
    }

    /** What one more neuron takes of each limit, in their order. */
    private static long[] demand(FanIn fanIn, int neuron, int neighbours, int[] axonsOut) {
        return new long[] {1, fanIn.synapseBits(neuron, neighbours), fanIn.claimAxons(neuron), axonsOut[neuron]};
    }

    private static boolean fits(long[] use, long[] more, long[] limits) {
        for (int limit = 0; limit < use.length; limit++) {
            if (use[limit] + more[limit] > limits[limit]) {
                return false;
            }
        }
        return true;
    }

    /** The channels of a convolution at one place share their sources, so they go together. */
    private Shape order(int population) {
        return into.get(population).stream()
                .map(route -> route.delayGroup().wiring())
                .filter(Convolution.class::isInstance)
                .map(wiring -> ((Convolution) wiring).out())
                .findFirst()
                .orElse(Shape.flat(network.populations().get(population).size()));
    }

    private static int neuronAt(Shape order, int place) {
        return place % order.channels() * order.area() + place / order.channels();
    }

    private static Placement.Core core(int population, Shape order, int from, int to, long[] use) {
        int[] neurons = IntStream.range(from, to)
                .map(place -> neuronAt(order, place))
                .sorted()
                .toArray();
        IntStream.Builder ranges = IntStream.builder().add(neurons[0]);
        for (int i = 1; i < neurons.length; i++) {
            if (neurons[i] != neurons[i - 1] + 1) {
                ranges.add(neurons[i - 1] + 1).add(neurons[i]);
            }
        }
        Map<Chip.Limit, Long> used = new EnumMap<>(Chip.Limit.class);
        for (Chip.Limit limit : Chip.Limit.values()) {
            used.put(limit, use[limit.ordinal()]);
        }
        return new Placement.Core(
                population, ranges.add(neurons[neurons.length - 1] + 1).build().toArray(), used);
    }

    /** For each neuron, the cores that it reaches among the populations placed so far. */
    private int[] axonsOut(int population) {
        int[] axons = new int[network.populations().get(population).size()];
        outOf.get(inputs + population).stream()
                .filter(route -> coreOf[route.target()].length > 0)
                .collect(Collectors.groupingBy(Route::target))
                .forEach((target, routes) -> {
                    CoreTally tally = new CoreTally(cores.get(target).size());
                    for (int pre = 0; pre < axons.length; pre++) {
                        for (Route route : routes) {
                            tally.addRow(route, pre, coreOf[target]);
                        }
                        axons[pre] += tally.size();
                        tally.clear();
                    }
                });
        return axons;
    }
}
