package dev.bitspike.internal.report.check;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MatchReportTest {
    /** With no leak, v climbs by 10 a step. The device is wrong from its second row. */
    @Test
    void theTextAndTheJsonCountTheMismatchesAndPlaceTheFirst(@TempDir Path folder) {
        Scratch scratch = new Scratch(folder);
        Path model = scratch.write(
                "m.yaml", "{steps: 3, populations: {a: {size: 1, registers: {vth_mant: 9, bias_mant: 10}}}}");
        Path trace =
                scratch.write("t.csv", "step,population,neuron,u,v,spike\n0,a,0,0,10,0\n1,a,0,0,21,0\n2,a,0,0,31,0\n");
        assertThat(Cli.run("check", model, "--against", trace).expect(1).out())
                .contains(
                        "2 of 3 differ (u 0, v 2, spike 0)",
                        "First at step 1, a neuron 0 (line 3): v should be 20, and the device gives 21.",
                        "Add --diagnose");
        JsonNode json = Cli.run("check", model, "--against", trace, "--json", "-")
                .expect(1)
                .json();
        assertThat(Stream.of(
                                "/by_signal/v",
                                "/first_mismatch/line",
                                "/first_mismatch/expected",
                                "/first_mismatch/actual")
                        .map(pointer -> json.at(pointer).asInt()))
                .containsExactly(2, 3, 20, 21);
    }
}
