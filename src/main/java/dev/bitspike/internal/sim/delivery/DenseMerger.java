package dev.bitspike.internal.sim.delivery;

import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.Sparse;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Puts back together, for delivery alone, a matrix that the quantizer split into sparse connections by sign and exponent. One dense row is added
 * many times faster than its pieces. That changes the order of the sums, so it is done only where every sum is of whole numbers.
 */
public final class DenseMerger {
    /** A matrix is worth its memory if it has a synapse in one of so many places. */
    private static final int SPARSEST = 4;

    private record SharedPath(String from, int port, int delay) {}

    private DenseMerger() {}

    /** The connections must all end on one population, and their sources must send whole numbers. */
    public static List<Connection> merge(List<Connection> connections) {
        Map<SharedPath, List<Connection>> routes = new LinkedHashMap<>();
        List<Connection> merged = new ArrayList<>();
        for (Connection each : connections) {
            if (each.delayGroups().size() == 1 && each.delayGroups().get(0).wiring() instanceof Sparse) {
                routes.computeIfAbsent(
                                new SharedPath(
                                        each.from(),
                                        each.port(),
                                        each.delayGroups().get(0).delay()),
                                route -> new ArrayList<>())
                        .add(each);
            } else {
                merged.add(each);
            }
        }
        if (routes.values().stream().noneMatch(DenseMerger::isDense)
                || !connections.stream().allMatch(DenseMerger::hasWholeWeights)) {
            return connections;
        }
        routes.values().forEach(pieces -> merged.addAll(isDense(pieces) ? List.of(joined(pieces)) : pieces));
        return merged;
    }

    private static boolean isDense(List<Connection> pieces) {
        Wiring wiring = pieces.get(0).delayGroups().get(0).wiring();
        long places = (long) wiring.sources() * wiring.targets();
        return pieces.size() > 1
                && places
                        <= Math.min(
                                Limits.ARRAY_ELEMENTS,
                                SPARSEST
                                        * pieces.stream()
                                                .mapToLong(Connection::storedWeights)
                                                .sum());
    }

    private static boolean hasWholeWeights(Connection connection) {
        for (DelayGroup group : connection.delayGroups()) {
            for (int slot = 0; slot < group.wiring().slots(); slot++) {
                double weight = group.weights().get(slot) * connection.floatScale();
                if (weight != Math.rint(weight)) {
                    return false;
                }
            }
        }
        return true;
    }

    private static Connection joined(List<Connection> pieces) {
        Connection first = pieces.get(0);
        DelayGroup shape = first.delayGroups().get(0);
        Wiring.Dense dense =
                new Wiring.Dense(shape.wiring().sources(), shape.wiring().targets());
        Limits.requireHeap("a dense connection of " + Decimals.counted(dense.slots(), "weight"), 16.0 * dense.slots());
        double[] weights = new double[dense.slots()];
        for (Connection piece : pieces) {
            DelayGroup group = piece.delayGroups().get(0);
            double scale = piece.floatScale();
            group.wiring()
                    .forEach((pre, post, slot) -> weights[pre * dense.targets() + post] +=
                            group.weights().get(slot) * scale);
        }
        return new Connection(
                first.from(),
                first.to(),
                first.port(),
                null,
                List.of(new DelayGroup(shape.delay(), dense, new Weights.Values(weights))));
    }
}
