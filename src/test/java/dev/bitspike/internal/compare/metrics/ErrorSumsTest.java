package dev.bitspike.internal.compare.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.bitspike.internal.model.RealParameter;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ErrorSumsTest {
    @ParameterizedTest
    @CsvSource({"255, false", "256, true", "777, false", "1030, true"})
    void everyWidthGivesTheScalarBits(int size, boolean scaled) {
        RealParameter origin = scaled ? RealParameter.of(size, i -> i * 0.1) : RealParameter.ZERO;
        RealParameter gain = scaled ? RealParameter.of(size, i -> 1 + i / 7.0) : RealParameter.ONE;
        for (boolean pooled : List.of(false, true)) {
            ErrorSums scalar = filled(new ErrorSums(size, origin, gain, pooled, true, 0));
            for (int bits : List.of(128, 256, 512)) {
                ErrorSums vector = filled(new ErrorSums(size, origin, gain, pooled, true, bits));
                assertThat(List.of(vector.sums, vector.squares, vector.largest))
                        .usingRecursiveComparison()
                        .isEqualTo(List.of(scalar.sums, scalar.squares, scalar.largest));
                assertThat(vector.range()).isEqualTo(scalar.range());
            }
        }
    }

    @Test
    void poolingKeepsTheTotals() {
        Errors apart = filled(new ErrorSums(900, RealParameter.of(2), RealParameter.of(3), false, false, 0))
                .total(5, RealParameter.of(3));
        for (boolean ranked : List.of(false, true)) {
            Errors pooled = filled(new ErrorSums(900, RealParameter.of(2), RealParameter.of(3), true, ranked, 256))
                    .total(5, RealParameter.of(3));
            assertThat(pooled.mean()).isCloseTo(apart.mean(), withinPercentage(1e-8));
            assertThat(pooled.rms()).isCloseTo(apart.rms(), withinPercentage(1e-8));
            assertThat(pooled.maxAbs()).isEqualTo(apart.maxAbs());
        }
    }

    private static ErrorSums filled(ErrorSums sums) {
        SplittableRandom random = new SplittableRandom(3);
        for (int step = 0; step < 5; step++) {
            sums.add(
                    random.ints(sums.size).toArray(),
                    random.doubles(sums.size, -1e9, 1e9).toArray());
        }
        return sums;
    }
}
