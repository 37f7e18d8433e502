package dev.bitspike.internal.report.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.internal.cli.Cli;
import org.junit.jupiter.api.Test;

class SweepReportTest {
    @Test
    void aCombinationThatDoesNotFitIsARowWithItsReason() {
        assertThat(Cli.run(
                                "sweep",
                                "example:network",
                                "--steps",
                                20,
                                "--vary",
                                "arithmetic.vth_bits=17,11",
                                "--vary",
                                "populations.out.registers.vth_mant=900,5000")
                        .expect(0)
                        .out())
                .contains(
                        "Refused at 1 point, first at arithmetic.vth_bits=11 populations.out.registers.vth_mant=5000");
    }
}
