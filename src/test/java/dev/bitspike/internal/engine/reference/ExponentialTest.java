package dev.bitspike.internal.engine.reference;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ExponentialTest {
    @Test
    void itIsWithinTwoUnitsOfTheLastPlace() {
        new SplittableRandom(1)
                .doubles(200_000, -1, 1)
                .map(x -> 500 * x * x * x)
                .forEach(x -> assertThat(Math.abs(Exponential.of(x) - StrictMath.exp(x)))
                        .isLessThanOrEqualTo(2 * Math.ulp(StrictMath.exp(x))));
        assertThat(Exponential.of(0)).isEqualTo(1);
        assertThat(Exponential.of(1e9)).isEqualTo(Exponential.of(500));
    }
}
