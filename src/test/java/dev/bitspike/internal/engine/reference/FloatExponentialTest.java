package dev.bitspike.internal.engine.reference;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class FloatExponentialTest {
    @Test
    void itIsWithinTwoUnitsOfTheLastPlace() {
        new SplittableRandom(1)
                .doubles(200_000, -1, 1)
                .map(x -> 500 * x * x * x)
                .forEach(x -> assertThat(Math.abs(FloatExponential.of(x) - StrictMath.exp(x)))
                        .isLessThanOrEqualTo(2 * Math.ulp(StrictMath.exp(x))));
        assertThat(FloatExponential.of(0)).isEqualTo(1);
        assertThat(FloatExponential.of(-1e9)).isZero();
        assertThat(FloatExponential.of(1e9)).isEqualTo(FloatExponential.of(500));
    }
}
