package dev.bitspike.internal.arithmetic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitterTest {
    @ParameterizedTest
    @CsvSource({
        "true, WRAP, -8, 7, -8, 7",
        "true, WRAP_UPPER, 8, 7, 8, 7",
        "true, SATURATE, -8, -8, 7, 7",
        "true, SATURATE_SYMMETRIC, -7, -7, 7, 7",
        "true, NONE, -8, -9, 8, 23",
        "false, WRAP, 8, 7, 8, 7",
        "false, WRAP_UPPER, 8, 7, 8, 7",
        "false, SATURATE, 0, 0, 8, 15",
        "false, SATURATE_SYMMETRIC, 0, 0, 8, 15"
    })
    void fourBitsFitTheSumsAroundTheirRails(
            boolean signed, Overflow overflow, long minus8, long minus9, long plus8, long plus23) {
        Fitter fitter = Fitter.of(new Word(4, signed, overflow));
        assertThat(LongStream.of(-8, -9, 8, 23, 5).map(fitter::fit)).containsExactly(minus8, minus9, plus8, plus23, 5L);
    }
}
