package dev.bitspike.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Browser;
import dev.bitspike.Scratch;
import dev.bitspike.Slow;
import dev.bitspike.internal.cli.Cli;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Slow
class ReportPagesTest {
    private static final String MODEL = """
        dt: 0.1 ms
        steps: 600
        populations:
          <script>: {size: 2, neuron: {tau_m: 10 ms, r_m: 100 MOhm, v_rest: -70 mV, v_threshold: -50 mV, current: [300 pA, 400 pA]}}
          "</script><img src=x>": {size: 1, neuron: {tau_m: 10 ms, r_m: 100 MOhm, v_rest: -70 mV, v_threshold: -50 mV}}
        connections: [{from: <script>, to: "</script><img src=x>", weights: 12 mV}]
        """;

    @TempDir
    Path folder;

    @Test
    void everyReportDrawsOfflineAndNamesStayText() {
        Scratch scratch = new Scratch(folder);
        Path model = scratch.write("model.yaml", MODEL);
        Cli.run("compare", model, "--kernel", "scalar", "--html", scratch.path("compare.html"))
                .expect(0);
        Cli.run(
                        "sweep",
                        model,
                        "--current",
                        "0:400pA:200pA",
                        "--vary",
                        "arithmetic.rounding=floor,ceil",
                        "--html",
                        scratch.path("sweep.html"))
                .expect(0);
        Cli.run("sweep", model, "--vary", "method=euler,exact", "--html", scratch.path("words.html"))
                .expect(0);
        Cli.run("minimize", model, "--kernel", "scalar", "--html", scratch.path("minimize.html"))
                .expect(0);
        try (Browser browser = new Browser()) {
            for (String name : List.of("compare", "sweep", "words", "minimize")) {
                String address = scratch.path(name + ".html").toUri().toString();
                browser.open(address)
                        .evaluate("document.querySelectorAll('details').forEach(part => part.open = true)");
                browser.await(
                        "bitspikePlots.length > 2 && bitspikePlots.length === document.querySelectorAll('figure').length");
                assertThat(browser.evaluate("document.body.innerText"))
                        .asString()
                        .contains("script>");
                assertThat(browser.evaluate("document.querySelectorAll('img, script:not([type])').length"))
                        .isEqualTo(1L);
                assertThat(browser.errors()).isEmpty();
                assertThat(browser.requests()).containsExactly(address);
            }
        }
    }
}
