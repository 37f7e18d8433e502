package dev.bitspike.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bitspike.Needs;
import dev.bitspike.Slow;
import dev.bitspike.internal.cost.Profile;
import dev.bitspike.internal.cost.Profiler;
import dev.bitspike.internal.cost.target.Targets;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.report.profile.ProfileReport;
import dev.bitspike.internal.sim.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProfileCommandTest {
    /** The example that docs/costs.md works by hand. */
    private static final String TWO_CORES = """
        dt: 1 ms
        steps: 3
        populations:
          a: {size: 2, registers: {vth_mant: 1, bias_mant: 100}}
          b: {size: 3, registers: {vth_mant: 1000}}
        connections:
          - {from: a, to: b, weights: [[10, 20], [0, 30], [0, 0]]}
        """;

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private static JsonNode profile(Object... arguments) {
        return Cli.run(Stream.concat(Stream.of("profile", "--json", "-"), Arrays.stream(arguments))
                        .toArray())
                .expect(0)
                .json();
    }

    private static void near(JsonNode json, String pointer, double expected) {
        assertThat(json.at(pointer).asDouble()).as(pointer).isCloseTo(expected, withinPercentage(1e-9));
    }

    /** One spike a step, onto the first few of the neurons. */
    private Path oneSpike(int neurons, int ops) throws IOException {
        return file(
                "one.yaml",
                "steps: 1\ninputs: {in: {size: 1, constant: 1}}\npopulations: {n: {size: " + neurons
                        + ", registers: {vth_mant: 999}}}\nconnections: [{from: in, to: n, weights: "
                        + IntStream.range(0, neurons)
                                .mapToObj(i -> i < ops ? "[2]" : "[0]")
                                .toList() + "}]");
    }

    @ParameterizedTest
    @CsvSource({"16, 8, 119", "32, 20, 255"})
    void catalystGivesItsMeasuredCycles(int neurons, int ops, int cycles) throws IOException {
        JsonNode json = profile(oneSpike(neurons, ops), "--target", "catalyst-n1");
        near(json, "/cycles/total", cycles);
        assertThat(json.at("/counts/stored_zeros").asInt()).isEqualTo(neurons - ops);
        assertThat(json.get("exact").asBoolean()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {16, 256, 300})
    void tinyOdinGivesItsMeasuredCycles(int neurons) throws IOException {
        JsonNode json = profile(oneSpike(neurons, 3), "--target", "tinyodin");
        near(json, "/connections/0/cycles", 2 + 2 * neurons);
        near(json, "/cycles/total", 2 + 2 * neurons + 2 * neurons);
        assertThat(json.get("notes").toString().contains("44 more than the core's 256"))
                .isEqualTo(neurons > 256);
    }

    @Test
    void twoLoihiCoresMatchTheWorkedExample() throws IOException {
        Path model = file("two.yaml", TWO_CORES);
        Path cores = folder.resolve("cores.csv");
        JsonNode json = profile(
                model, "--target", "loihi-sanafe", "--set", "target.chip.cores_per_tile=1", "--core-csv", cores);
        near(json, "/time/total", 3268.8e-9);
        near(json, "/energy/total", 2296.8e-12);
        near(json, "/counts/messages", 6);
        near(json, "/counts/hops", 6);
        near(json, "/counts/synaptic_ops", 6);
        near(json, "/all_firing/energy", (815.5 + 72.8 - 51.2 + 3 * 69.3) * 1e-12);
        double[][] expected = {{89.6, 512.2}, {32, 153.6}, {89.6, 512.2}, {43.4, 303.3}, {89.6, 512.2}, {43.4, 303.3}};
        List<String> rows = Files.readAllLines(cores);
        assertThat(rows).hasSize(7).startsWith("step,core,time,energy");
        for (int row = 0; row < expected.length; row++) {
            String[] cells = rows.get(row + 1).split(",", -1);
            assertThat(new double[] {Double.parseDouble(cells[2]) * 1e9, Double.parseDouble(cells[3]) * 1e12})
                    .containsExactly(expected[row], within(1e-9));
        }
        JsonNode davies = profile(model, "--target", "loihi-davies2018", "--set", "target.chip.cores_per_tile=1");
        near(davies, "/time/total", (21 + 2 * 22.1 + 3 * (113 + 352.0 / 31)) * 1e-9);
        near(davies, "/energy/total", (10 * 81 + 5 * 52 + 6 * (23.6 + 1.7 + 3)) * 1e-12);
    }

    @Test
    void theReferenceCoreMatchesItsRulesAndWritesEveryForm() throws IOException {
        Path csv = folder.resolve("steps.csv");
        Path trace = folder.resolve("trace.json");
        JsonNode json = profile(
                file("two.yaml", TWO_CORES),
                "--csv",
                csv,
                "--perfetto",
                trace,
                "--set",
                "target.events.synaptic_op.energy=2 pJ");
        // Start 1; a: 3 + 1 + 1; b: 4 + 1 + 1; the connection: 2, and from step 1 two events of 2 and three words.
        assertThat(Files.readAllLines(csv).stream().map(row -> row.split(",", -1)[1]))
                .containsExactly("cycles", "14", "21", "21");
        assertThat(json.get("exact").asBoolean()).isTrue();
        near(json, "/real_time_clock/worst", 21e3);
        near(json, "/time/total", 56 / 100e6);
        near(json, "/energy/total", 12e-12);
        near(json, "/peak_queue_depth", 4);
        near(json, "/worst_step/step", 1);
        List<String> steps = new ArrayList<>();
        new ObjectMapper().readTree(trace.toFile()).get("traceEvents").forEach(event -> {
            if (event.get("name").asText().matches("step \\d")) {
                steps.add(event.get("ts") + "+" + event.get("dur"));
            }
        });
        assertThat(steps).containsExactly("0.0+0.14", "0.14+0.21", "0.35+0.21");
    }

    @Test
    void aLimitThatFailsIsNamedWithItsExcess() throws IOException {
        Path model = file(
                "wide.yaml",
                "steps: 2\ninputs: {in: {size: 5000}}\npopulations: {n: {size: 2, registers: {vth_mant: 9}}}\nconnections: [{from: in, to: n, weights: 2}]");
        JsonNode json = profile(model, "--target", "loihi-sanafe");
        assertThat(json.get("fits").asBoolean()).isFalse();
        assertThat(json.at("/notes/0").asText()).contains("5,000 axons in, 904 more than a core's 4,096");
    }

    @Test
    void extensionNeuronsHaveCostsOfTheirOwn() throws IOException {
        Path model = file(
                "x.yaml",
                "steps: 10\npopulations: {n: {size: 3, registers: {vth_mant: 9}, extension: {channels: {w: {kind: current}, z: {kind: threshold}}}}}");
        JsonNode json = profile(model, "--target", "catalyst-n1", "--set", "target.events.extension_channel.cycles=7");
        near(json, "/cycles/mean", 4 + 3 * (4 + 4 + 2 * 7));
        near(json, "/counts/idle_neuron_updates", 30);
        assertThat(profile(model).get("exact").asBoolean()).isFalse();
        assertThat(profile(model, "--target", file("t.yaml", "kind: clocked\nevents: {step: {cycles: 1}}"))
                        .at("/notes/0")
                        .asText())
                .contains("no cost");
    }

    @Slow
    @Test
    void oxfordHasTheCountsOfAnotherImplementation() {
        JsonNode counts = profile(
                        Needs.sharedCase("core/oxford/network.net"),
                        "--steps",
                        2000,
                        "--input",
                        "input=" + Needs.sharedCase("core/oxford/input.csv"))
                .get("counts");
        assertThat(Stream.of("neuron_updates", "synaptic_ops", "spikes")
                        .map(key -> counts.get(key).asInt()))
                .containsExactly(912_000, 736_878, 11_465);
    }

    @Slow
    @Test
    void pilotNetIsToldThatItNeedsMoreThanOneChip() {
        JsonNode json = profile(
                Needs.sharedCase("networks/pilotnet/network.net"),
                "--steps",
                8,
                "--hold",
                "input=" + Needs.sharedCase("networks/pilotnet/image.npy"),
                "--target",
                "loihi-sanafe");
        assertThat(json.get("fits").asBoolean()).isTrue();
        assertThat(json.at("/placement/chips").asInt()).isEqualTo(2);
        assertThat(json.at("/counts/chip_to_chip_messages").asLong()).isPositive();
        assertThat(json.get("notes").toString())
                .contains("158,509 neurons against 131,072", "chip to chip", "not priced");
    }

    static List<String> targets() {
        return Targets.NAMES;
    }

    @ParameterizedTest
    @MethodSource("targets")
    void aPrintedTableGivesTheSameCostsAndTheTextFitsAScreen(String name) throws IOException {
        Path copy = file(
                "copy.yaml",
                Cli.run("profile", "--target", name, "--print-target").expect(0).out());
        assertThat(profile("example:network", "--target", copy).get("time"))
                .isEqualTo(profile("example:network", "--target", name).get("time"));
        assertThat(Cli.run("profile", "example:network", "--target", name)
                        .expect(0)
                        .out()
                        .lines())
                .allMatch(line -> line.length() <= 100)
                .anyMatch(line -> line.contains("Source:"));
        Profile profile = Profiler.profile(
                Run.of(ModelSource.open("example:network").network(), 20), Targets.load(name, List.of()));
        assertThat(ProfileReport.summary(profile)).hasSizeLessThanOrEqualTo(5).noneMatch(line -> line.endsWith("..."));
    }

    @Test
    void badOptionsAreRefused() {
        Cli.refuses(List.of("profile", "example:network", "--target", "loihi-sanfe"), "Did you mean 'loihi-sanafe'");
        Cli.refuses(List.of("profile", "example:network", "--target", folder.resolve("none.yaml")), "none.yaml");
        Cli.refuses(
                List.of("profile", "example:network", "--set", "target.lane=4"),
                "--set target.lane=4",
                "Did you mean 'lanes'");
        Cli.refuses(List.of("profile", "example:network", "--core-csv", folder.resolve("cores.csv")), "one core");
        Cli.refuses(List.of("profile"), "MODEL");
    }

    @Test
    void theReportHasChartsAndKeepsNamesAsText() throws IOException {
        Path page = folder.resolve("costs.html");
        profile(
                file("two.yaml", TWO_CORES.replace("  b:", "  '<b>':").replace("to: b", "to: '<b>'")),
                "--target",
                "loihi-sanafe",
                "--html",
                page);
        assertThat(Files.readString(page))
                .contains("Each step by phase", "Energy of a step", "Time of each core in a step", "a -&gt; &lt;b&gt;")
                .doesNotContain("-> <b>");
    }
}
