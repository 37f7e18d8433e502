package dev.bitspike.internal.model.network;

import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The order in which populations update, and how far each lies from the inputs. */
public final class Schedule {
    private Schedule() {}

    /** Indices of the populations, each after all that reach it with no delay, and otherwise in the model's order. */
    public static List<Integer> updateOrder(List<Population> populations, List<Connection> connections) {
        Map<String, Integer> index = new HashMap<>();
        List<List<Integer>> feeds = new ArrayList<>();
        for (Population population : populations) {
            index.put(population.name(), index.size());
            feeds.add(new ArrayList<>());
        }
        int[] waitingFor = new int[populations.size()];
        for (Connection connection : connections) {
            Integer from = index.get(connection.from());
            Integer to = index.get(connection.to());
            if (from != null && to != null && connection.delayGroups().stream().anyMatch(group -> group.delay() == 0)) {
                feeds.get(from).add(to);
                waitingFor[to]++;
            }
        }
        TreeSet<Integer> ready = new TreeSet<>();
        IntStream.range(0, waitingFor.length).filter(i -> waitingFor[i] == 0).forEach(ready::add);
        List<Integer> order = new ArrayList<>();
        for (Integer next = ready.pollFirst(); next != null; next = ready.pollFirst()) {
            order.add(next);
            for (int target : feeds.get(next)) {
                if (--waitingFor[target] == 0) {
                    ready.add(target);
                }
            }
        }
        if (order.size() < populations.size()) {
            String loop = loop(feeds, waitingFor).stream()
                    .map(i -> populations.get(i).name())
                    .collect(Collectors.joining(" -> "));
            throw new BadInput("connections: " + Names.printable(loop)
                    + " is a loop of zero delay. Give one of its connections a delay of at least 1.");
        }
        return order;
    }

    /** Finds a loop of zero delay by following connections backward among the unordered populations until one repeats. */
    private static List<Integer> loop(List<List<Integer>> feeds, int[] waitingFor) {
        List<Integer> waiting = IntStream.range(0, waitingFor.length)
                .filter(i -> waitingFor[i] > 0)
                .boxed()
                .toList();
        List<Integer> path = new ArrayList<>(List.of(waiting.get(0)));
        while (path.lastIndexOf(path.get(0)) == 0) {
            path.add(
                    0,
                    waiting.stream()
                            .filter(i -> feeds.get(i).contains(path.get(0)))
                            .findFirst()
                            .orElseThrow());
        }
        return path.subList(0, path.lastIndexOf(path.get(0)) + 1);
    }

    /** Each population's least total delay from an input; 0 if none reaches it. Biases and waveforms count only where nothing else arrives. */
    public static long[] leastDelays(Network network) {
        Map<String, Long> least = leastDelays(network, input -> true);
        least.putAll(leastDelays(
                network, input -> input.generator() == null || input.generator() instanceof Generator.Poisson));
        return network.populations().stream()
                .mapToLong(population -> least.getOrDefault(population.name(), 0L))
                .toArray();
    }

    private static Map<String, Long> leastDelays(Network network, Predicate<Input> counts) {
        Map<String, Long> least = new HashMap<>();
        network.inputs().stream().filter(counts).forEach(input -> least.put(input.name(), 0L));
        for (boolean changed = true; changed; ) {
            changed = false;
            for (Connection connection : network.connections()) {
                Long from = least.get(connection.from());
                for (DelayGroup group : connection.delayGroups()) {
                    if (from != null && from + group.delay() < least.getOrDefault(connection.to(), Long.MAX_VALUE)) {
                        least.put(connection.to(), from + group.delay());
                        changed = true;
                    }
                }
            }
        }
        return least;
    }
}
