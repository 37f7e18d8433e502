package dev.bitspike.internal.cost.mesh;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.cost.target.Event;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.StorageBits;
import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.rtlcore.Route;
import dev.bitspike.internal.support.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The synapses that end on each neuron of a population, for filling cores: the axons that they come by, and the bits that they take. */
final class FanIn {
    private record SharedKernel(int channels, long bitsPerChannel) {}

    private final int[] first;
    private final int[] axons;
    private final long[] bits;
    private final List<SharedKernel> kernels = new ArrayList<>();
    /** For each axon, the last core that took it. */
    private final int[] takenBy;

    private int core;

    FanIn(Network network, List<Route> routes, int size, int indexBits) {
        first = new int[size + 1];
        bits = new long[size];
        axons = new int
                [Limits.require(
                        "synapses into one population",
                        routes.stream()
                                .mapToDouble(route -> (double) route.rows().nonZero())
                                .sum(),
                        Limits.ARRAY_ELEMENTS)];
        Map<Integer, Integer> firstAxon = new HashMap<>();
        double axonCount = 0;
        for (Route route : routes) {
            if (firstAxon.putIfAbsent(route.source(), (int) axonCount) == null) {
                axonCount += route.delayGroup().wiring().sources();
            }
            count(route, network.connections().get(route.connection()), indexBits);
        }
        takenBy = new int[Limits.require("sources of one population", axonCount, Limits.ARRAY_ELEMENTS)];
        // Each entry becomes the end of its neuron's axons, and filling backward leaves it at their start.
        for (int neuron = 1; neuron <= size; neuron++) {
            first[neuron] += first[neuron - 1];
        }
        for (Route route : routes) {
            int offset = requireNonNull(firstAxon.get(route.source()));
            short[] mantissas = route.mantissas();
            route.delayGroup().wiring().forEach((pre, post, slot) -> {
                if (mantissas[slot] != 0) {
                    axons[--first[post]] = offset + pre;
                }
            });
        }
    }

    private void count(Route route, Connection connection, int indexBits) {
        int longest = connection.delayGroups().stream()
                .mapToInt(DelayGroup::delay)
                .max()
                .orElse(0);
        int weightBits = StorageBits.ofSynapse(
                connection.weightFormat(), 1, connection.delayGroups().size() > 1 ? longest + 1L : 1);
        Wiring wiring = route.delayGroup().wiring();
        if (wiring instanceof Convolution convolution) {
            kernels.add(new SharedKernel(
                    convolution.outChannels(), (long) convolution.slots() / convolution.outChannels() * weightBits));
        } else if (wiring instanceof Wiring.Dense) {
            Arrays.setAll(bits, neuron -> bits[neuron] + (long) wiring.sources() * weightBits);
        }
        int listedBits = Event.opOf(wiring) == Event.SPARSE_OP ? weightBits + indexBits : 0;
        short[] mantissas = route.mantissas();
        wiring.forEach((pre, post, slot) -> {
            if (mantissas[slot] != 0) {
                first[post]++;
                bits[post] += listedBits;
            }
        });
    }

    /** What a neuron adds to a core that has so many already. A core stores each channel of a kernel once. */
    long synapseBits(int neuron, int neighbours) {
        long total = bits[neuron];
        for (SharedKernel kernel : kernels) {
            total += neighbours < kernel.channels() ? kernel.bitsPerChannel() : 0;
        }
        return total;
    }

    void beginCore() {
        core++;
    }

    /** Gives the core last begun the neuron's axons, and returns how many it did not have. */
    int claimAxons(int neuron) {
        int fresh = 0;
        for (int at = first[neuron]; at < first[neuron + 1]; at++) {
            fresh += takenBy[axons[at]] == core ? 0 : 1;
            takenBy[axons[at]] = core;
        }
        return fresh;
    }
}
