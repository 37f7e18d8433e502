package dev.bitspike.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bitspike.internal.support.Range;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IntParameterTest {
    @ParameterizedTest
    @ValueSource(longs = {0, Integer.MIN_VALUE, -5_000_000_000L, 1L << 50})
    void valuesThatSpan32BitsComeBackAndWiderOnesAreRefused(long least) {
        long[] values = {least + 0xffffffffL, least, least + 0x80000000L};
        IntParameter parameter = IntParameter.of(3, i -> values[i]);
        assertThat(IntStream.range(0, 3).mapToLong(parameter::get).toArray()).isEqualTo(values);
        assertThat(parameter.range()).isEqualTo(new Range(least, values[0]));
        assertThat(IntParameter.of(3, i -> least).isAll(least)).isTrue();
        assertThatThrownBy(() -> IntParameter.of(2, i -> least + ((long) i << 32)))
                .hasMessageContaining("32 bits");
    }
}
