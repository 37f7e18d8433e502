package dev.bitspike.internal.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DimensionTest {
    @ParameterizedTest
    @CsvSource({
        "TIME, 20 ms, 0.02",
        "TIME, 0.1ms, 1e-4",
        "TIME, 100 us, 1e-4",
        "RESISTANCE, 10 MOhm, 1e7",
        "RESISTANCE, 12M\u03a9, 1.2e7",
        "RESISTANCE, 12 M\u2126, 1.2e7",
        "CONDUCTANCE, 2 \u00b5S, 2e-6",
        "CONDUCTANCE, 2 \u03bcS, 2e-6",
        "CURRENT, 2.0e-9 A, 2e-9",
        "VOLTAGE, \u221270\u00a0mV, -0.07",
        "CAPACITANCE, 100 pF, 1e-10",
        "FREQUENCY, 1 kHz, 1000",
        "CONCENTRATION, 140 mM, 0.14",
        "TEMPERATURE, 37 \u00b0C, 310.15"
    })
    void readsUnitsAsPeopleTypeThem(Dimension dimension, String text, double value) {
        assertThat(dimension.parse(text)).isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "TIME|20|no unit",
                "TIME|20 mS|not a unit of time",
                "CONDUCTANCE|2 ms|not a unit",
                "TIME|0,1 ms|decimal point",
                "VOLTAGE|high|not a voltage",
                "TIME|1e999 s|not a time"
            })
    void refusesWhatIsNotTheQuantity(Dimension dimension, String text, String words) {
        assertThatThrownBy(() -> dimension.parse(text))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(words);
    }

    @Test
    void showsAPrefixThatSuits() {
        assertThat(List.of(
                        Dimension.VOLTAGE.show(-0.07),
                        Dimension.CURRENT.show(2e-10),
                        Dimension.TIME.show(0.99999999),
                        Dimension.FREQUENCY.show(0)))
                .containsExactly("-70 mV", "200 pA", "1 s", "0 Hz");
    }
}
