package dev.bitspike.internal.model.neuron;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClosedFormsTest {
    private static final ClosedForms CELL = new ClosedForms(0.010, 1e8, -0.070, -0.050, -0.065, 0.002);

    @ParameterizedTest
    @ValueSource(doubles = {210e-12, 400e-12, 2e-9})
    void theyAgreeWithOneIntervalInSmallEulerSteps(double current) {
        double dt = 1e-7;
        double time = 0.002;
        double area = -0.065 * time;
        for (double v = -0.065; v < -0.050; v += dt * (-0.070 - v + 1e8 * current) / 0.010) {
            time += dt;
            area += v * dt;
        }
        assertThat(CELL.rate(current)).isCloseTo(1 / time, withinPercentage(0.01));
        assertThat(CELL.meanVoltage(current)).isCloseTo(area / time, within(1e-6));
        assertThat(CELL.resetFor(1 / time, current)).isCloseTo(-0.065, within(1e-5));
    }
}
