package dev.bitspike.internal.report.compare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Scratch;
import dev.bitspike.Slow;
import dev.bitspike.internal.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareReportTest {
    @TempDir
    Path folder;

    @Test
    void theSummaryFitsSixLines() {
        String text = Cli.run("compare", "example:network", "--set", "arithmetic.acc_bits=16")
                .expect(0)
                .out();
        assertThat(text.lines().takeWhile(line -> !line.isEmpty()))
                .hasSizeBetween(3, 6)
                .allSatisfy(line -> assertThat(line).hasSizeLessThanOrEqualTo(100));
    }

    @Slow
    @Test
    void aLongBusyRunOfManyPopulationsStaysUnderFiveMegabytes() throws IOException {
        Scratch scratch = new Scratch(folder);
        Path model = scratch.write(
                "model.yaml",
                "dt: 0.1 ms\nsteps: 6000\npopulations:\n"
                        + IntStream.range(0, 12)
                                .mapToObj(p ->
                                        "  p" + p + ": {size: 40, registers: {decay_v: 301, vth_mant: 90, bias_mant: "
                                                + (701 + 13 * p) + "}}\n")
                                .collect(Collectors.joining()));
        Cli.run("compare", model, "--kernel", "scalar", "--explain", "none", "--html", scratch.path("report.html"))
                .expect(0);
        assertThat(Files.size(scratch.path("report.html"))).isLessThan(3_000_000);
    }
}
