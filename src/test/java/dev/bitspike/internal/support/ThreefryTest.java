package dev.bitspike.internal.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ThreefryTest {
    /** Random123's known answers for Threefry-2x32 with 20 rounds. */
    @Test
    void matchesThePublishedVectors() {
        assertThat(new Threefry(0, 0).bits(0, 0)).isEqualTo(0x6b20015999ba4efeL);
        assertThat(new Threefry(-1, -1).bits(-1, -1)).isEqualTo(0x1cb996fcbb002be7L);
        assertThat(new Threefry(0x13198a2e, 0x03707344).bits(0x243f6a88, 0x85a308d3))
                .isEqualTo(0xc4923a9c483df7a0L);
    }

    @Test
    void noiseHasItsStatedMeanAndDeviation() {
        double[] draws = IntStream.range(0, 200_000)
                .mapToDouble(step -> Threefry.of(3, "noise", "cell", 0).noise(step % 7, step))
                .toArray();
        assertThat(Arrays.stream(draws).average().orElseThrow()).isCloseTo(0, within(2.0));
        assertThat(Math.sqrt(
                        Arrays.stream(draws).map(draw -> draw * draw).average().orElseThrow()))
                .isCloseTo(Threefry.NOISE_DEVIATION, withinPercentage(1));
    }
}
