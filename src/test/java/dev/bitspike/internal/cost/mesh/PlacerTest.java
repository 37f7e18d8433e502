package dev.bitspike.internal.cost.mesh;

import static dev.bitspike.internal.cost.mesh.Meshes.SMALL_MESH;
import static dev.bitspike.internal.cost.mesh.Meshes.coreOf;
import static dev.bitspike.internal.cost.mesh.Meshes.target;
import static dev.bitspike.internal.cost.mesh.Meshes.targetCores;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.internal.cost.Profiler;
import dev.bitspike.internal.cost.target.Chip;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.rtlcore.RandomModels;
import dev.bitspike.internal.sim.Run;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlacerTest {
    @ParameterizedTest
    @ValueSource(longs = {0, 1, 2, 3, 4, 5, 6, 7})
    void everyNeuronLiesOnOneCoreWhoseAxonsAreAsStatedAndWithinTheLimits(long seed) {
        Run run = RandomModels.usual(seed);
        Network network = run.network();
        Placement placement = Profiler.profile(run, target("loihi-sanafe", SMALL_MESH))
                .placement()
                .orElseThrow();
        assertThat(placement.use(Chip.Limit.NEURONS)).isEqualTo(network.neurons());
        Map<String, Set<Integer>> targets = targetCores(network, placement);
        for (int index = 0; index < placement.cores().size(); index++) {
            int number = index;
            Placement.Core core = placement.cores().get(index);
            Population population = network.populations().get(core.population());
            assertThat(core.use(Chip.Limit.AXONS_IN))
                    .isEqualTo(targets.values().stream()
                            .filter(cores -> cores.contains(number))
                            .count());
            assertThat(core.use(Chip.Limit.AXONS_OUT))
                    .isEqualTo(IntStream.range(0, population.size())
                            .filter(neuron -> coreOf(placement, core.population(), neuron) == number)
                            .map(neuron -> targets.getOrDefault(population.name() + neuron, Set.of())
                                    .size())
                            .sum());
            core.use()
                    .forEach(
                            (limit, used) -> assertThat(used <= placement.chip().limit(limit) || core.neurons() == 1)
                                    .as("%s", limit)
                                    .isTrue());
        }
    }
}
