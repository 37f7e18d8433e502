package dev.bitspike.internal.report.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TraceWriterTest {
    /** With no leak, v climbs by its bias until it passes 64. */
    @Test
    void theTraceAndTheSpikesAreThoseWorkedByHand(@TempDir Path folder) {
        Scratch scratch = new Scratch(folder);
        Path model = scratch.write(
                "m.yaml", "{steps: 2, populations: {'a,b': {size: 2, registers: {vth_mant: 1, bias_mant: [40, -3]}}}}");
        Cli.run("run", model, "--trace", scratch.path("trace.csv"), "--spikes", scratch.path("spikes.csv"))
                .expect(0);
        assertThat(scratch.read("trace.csv")).isEqualTo("""
                step,population,neuron,u,v,spike
                0,"a,b",0,0,40,0
                0,"a,b",1,0,-3,0
                1,"a,b",0,0,0,1
                1,"a,b",1,0,-6,0
                """);
        assertThat(scratch.read("spikes.csv")).isEqualTo("step,population,neuron\n1,\"a,b\",0\n");
    }
}
