package dev.bitspike.internal.verify.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.internal.support.Range;
import java.util.List;
import org.junit.jupiter.api.Test;

class AigTest {
    private final Aig aig = new Aig();

    @Test
    void anUnknownBitStaysUnknownUnlessAnotherDecides() {
        assertThat(List.of(
                        aig.and(Aig.UNKNOWN, Aig.FALSE),
                        aig.or(Aig.UNKNOWN, Aig.TRUE),
                        aig.mux(Aig.UNKNOWN, Aig.TRUE, Aig.TRUE)))
                .containsExactly(Aig.FALSE, Aig.TRUE, Aig.TRUE);
        assertThat(List.of(
                        aig.and(Aig.UNKNOWN, Aig.not(Aig.UNKNOWN)),
                        aig.xor(Aig.UNKNOWN, Aig.UNKNOWN),
                        aig.mux(Aig.UNKNOWN, Aig.TRUE, Aig.FALSE)))
                .allMatch(literal -> literal > Aig.TRUE);
    }

    @Test
    void wordsCompareAsIntegersDo() {
        long[] values = {Long.MIN_VALUE, -129, -128, -1, 0, 1, 127, 128, Long.MAX_VALUE};
        for (long value : values) {
            int[] word = Words.widened(Words.constant(value, Long.SIZE), true);
            for (long low : values) {
                for (long high : values) {
                    assertThat(new Words(aig).within(word, new Range(low, high)))
                            .isEqualTo(Aig.constant(low <= value && value <= high));
                }
            }
        }
    }
}
