package dev.bitspike.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.SeededRandom;
import java.util.BitSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpikeMaskTest {
    private static final int SIZE = 1100;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 8, 16})
    void anyLaneCountBehavesAsABitSet(int lanes) {
        SeededRandom random = new SeededRandom(lanes);
        SpikeMask mask = new SpikeMask(SIZE, lanes);
        BitSet plain = new BitSet();
        for (int write = 0; write < SIZE; write++) {
            int neuron = random.below(SIZE);
            boolean spike = random.oneIn(3);
            mask.set(neuron, spike);
            plain.set(neuron, spike);
        }
        assertThat(mask.neurons(0, SIZE)).isEqualTo(plain.stream().toArray());
        assertThat(mask.count(SpikeMask.BLOCK, SIZE))
                .isEqualTo(plain.get(SpikeMask.BLOCK, SIZE).cardinality());
        for (int group : new int[] {1, 4, 32}) {
            assertThat(mask.countGroups(group))
                    .isEqualTo(plain.stream()
                            .map(neuron -> neuron / group)
                            .distinct()
                            .count());
        }
        SpikeMask even = new SpikeMask(SIZE, 4);
        for (int neuron = 0; neuron < SIZE; neuron += 2) {
            even.set(neuron, true);
            plain.flip(neuron);
        }
        assertThat(mask.differences(even, SIZE)).isEqualTo(plain.stream().toArray());
    }
}
