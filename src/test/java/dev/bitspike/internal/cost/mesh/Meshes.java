package dev.bitspike.internal.cost.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.cost.target.Targets;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.model.network.Network;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the cores of neurons and their targets by a plain search. */
public final class Meshes {
    public static final String SMALL_MESH =
            "target.core.neurons=5 target.core.axons_in=40 target.core.axons_out=12 target.core.synapse_bits=600 target.chip.columns=2 target.chip.rows=2 target.chip.cores_per_tile=2";

    private Meshes() {}

    public static Target target(String name, String overrides) {
        return Targets.load(
                name,
                Pattern.compile(" ")
                        .splitAsStream(overrides)
                        .filter(word -> !word.isEmpty())
                        .map(Assignment::parse)
                        .toList());
    }

    public static Map<String, Set<Integer>> targetCores(Network network, Placement placement) {
        Map<String, Set<Integer>> targets = new HashMap<>();
        network.connections()
                .forEach(connection -> connection
                        .delayGroups()
                        .forEach(bundle -> bundle.wiring().forEach((pre, post, slot) -> {
                            if (bundle.weights().get(slot) != 0) {
                                targets.computeIfAbsent(connection.from() + pre, key -> new HashSet<>())
                                        .add(coreOf(placement, network.populationIndex(connection.to()), post));
                            }
                        })));
        return targets;
    }

    public static int coreOf(Placement placement, int population, int neuron) {
        int[] holders = IntStream.range(0, placement.cores().size())
                .filter(index -> {
                    Placement.Core core = placement.cores().get(index);
                    return core.population() == population
                            && Arrays.stream(core.ranges())
                                                    .filter(edge -> edge <= neuron)
                                                    .count()
                                            % 2
                                    == 1;
                })
                .toArray();
        assertThat(holders).hasSize(1);
        return holders[0];
    }
}
