package dev.bitspike.internal.rtlcore;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.Weights;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/**
 * One group of one connection, with what its rows cost.
 *
 * @param index its place among all routes of the network
 * @param source an index in {@link Network#sources}
 * @param target an index in {@link Network#populations}
 */
public record Route(int index, int connection, int source, int target, DelayGroup delayGroup, RowCosts rows) {
    /** Every group of a register-level network, by connection. */
    public static List<Route> of(Network network, int lanes) {
        Map<String, Integer> sources = new HashMap<>();
        network.sources().forEach(source -> sources.put(source.name(), sources.size()));
        List<Route> routes = new ArrayList<>();
        for (int c = 0; c < network.connections().size(); c++) {
            Connection connection = network.connections().get(c);
            int source = requireNonNull(sources.get(connection.from()));
            int target = requireNonNull(sources.get(connection.to()))
                    - network.inputs().size();
            for (DelayGroup group : connection.delayGroups()) {
                routes.add(new Route(routes.size(), c, source, target, group, new RowCosts(group, lanes)));
            }
        }
        return List.copyOf(routes);
    }

    /** The routes of each key from 0 until {@code keys}, in their order. */
    public static List<List<Route>> grouped(List<Route> routes, int keys, ToIntFunction<Route> key) {
        List<List<Route>> groups =
                Stream.<List<Route>>generate(ArrayList::new).limit(keys).toList();
        routes.forEach(route -> groups.get(key.applyAsInt(route)).add(route));
        return groups;
    }

    public short[] mantissas() {
        return ((Weights.Mantissas) delayGroup.weights()).codes();
    }
}
