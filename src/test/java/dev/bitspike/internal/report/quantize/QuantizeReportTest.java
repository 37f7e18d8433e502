package dev.bitspike.internal.report.quantize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QuantizeReportTest {
    @TempDir
    Path folder;

    @Test
    void reportsEachParameterAndWarnsOfWhatItLoses() {
        Scratch scratch = new Scratch(folder);
        Path model = scratch.write("model.yaml", """
                dt: 0.1 ms
                inputs: {in: {size: 2}}
                populations:
                  cell: {size: 1, neuron: {tau_m: 30 ms, r_m: 100 MOhm, v_rest: -70 mV, v_threshold: -50 mV, t_ref: 10.02 ms, reset: subtract}}
                connections: [{from: in, to: cell, weights: [[5 mV, 0.001 uV]]}]
                """);
        Exit exit = Cli.run("quantize", model, "--out", scratch.path("out"), "--json", "-")
                .expect(0);
        assertThat(exit.json().get("warnings").toString())
                .contains("1 of 2 weights became zero", "refractory_bits is 7", "with no stimulus", "decay of v");
        assertThat(exit.json().get("not_on_loihi").toString())
                .contains("a reset other than to 0", "a refractory delay above 64");
        JsonNode tau = exit.json().at("/populations/cell/parameters/0");
        assertThat(List.of(tau.get("asked").asDouble(), tau.get("code").asDouble()))
                .containsExactly(0.030, 14.0);
        assertThat(tau.get("obtained").asDouble()).isCloseTo(1e-4 * 4096 / 14, within(1e-12));
        assertThat(scratch.read("out/decisions.csv")).contains("cell,t_ref,s,0,0.01002,100,0.01,");
        assertThat(scratch.read("out/model.yaml")).contains("v_counts:");
    }
}
