package dev.bitspike.internal.model.stimulus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WaveformTest {
    /** In doubles, 0.07 / 0.01 is a little above 7, which would start each waveform a step late. */
    private static double[] fromStep6(Waveform waveform) {
        return IntStream.rangeClosed(6, 11)
                .mapToDouble(waveform.inSteps(0.01)::at)
                .toArray();
    }

    @Test
    void eachShapeRunsFromItsStartUntilJustBeforeItsStop() {
        assertThat(fromStep6(new Waveform.Step(0.07, 0.11))).containsExactly(0, 1, 1, 1, 1, 0);
        assertThat(fromStep6(new Waveform.Pulse(0.07, 0.11, 0.02, 0.03))).containsExactly(0, 1, 1, 0, 1, 0);
        assertThat(fromStep6(new Waveform.Ramp(0.07, 0.11))).containsExactly(0, 0, 0.25, 0.5, 0.75, 0);
        assertThat(fromStep6(new Waveform.Sine(0.07, 0.11, 0.04, Math.PI / 2)))
                .containsExactly(new double[] {0, 1, 0, -1, 0, 0}, within(1e-12));
    }
}
