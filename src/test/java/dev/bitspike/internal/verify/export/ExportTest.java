package dev.bitspike.internal.verify.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.Slow;
import dev.bitspike.internal.cli.Cli;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportTest {
    /** A plain population with a start voltage, and one with channels and noise. */
    private static final String MIXED = """
            steps: 40
            dt: 1 ms
            seed: 5
            inputs:
              in: {size: 3, poisson: {rate: 300 Hz}}
            populations:
              plain:
                size: 3
                registers: {decay_u: 900, decay_v: [100, 200, 300], vth_mant: 500, refractory_delay: 3, v_init: [700, -800, 0]}
              noisy:
                size: 3
                registers: {decay_u: 2000, decay_v: 150, vth_mant: 200, bias_mant: 2000, v_init: 55}
                extension:
                  noise_gain: 20000
                  channels:
                    w: {kind: current, decay: 400000, jump: -30000, fraction_bits: 4}
            connections:
              - {from: in, to: plain, pattern: one_to_one, weights: 200}
              - {from: plain, to: noisy, pattern: one_to_one, weights: 100, delay: 2}
              - {from: plain, to: noisy, synapse: w, pattern: one_to_one, weights: 50}
            """;

    @TempDir
    Path folder;

    private Path model(String text) throws IOException {
        return Files.writeString(folder.resolve("model.yaml"), text);
    }

    private Exit export(Object... args) {
        return Cli.run(Stream.concat(Stream.of("export", "--out", folder.resolve("out")), Stream.of(args))
                        .toArray())
                .expect(0);
    }

    private List<Map<String, String>> rows(String file) throws IOException {
        return Benches.csv(folder.resolve("out").resolve(file));
    }

    private static String key(Map<String, String> row, int stepsBack) {
        return row.get("population") + row.get("neuron") + "@" + (Integer.parseInt(row.get("step")) - stepsBack);
    }

    @Slow
    @Test
    void rowsChainThroughTheTraceAndItsResets() throws IOException {
        Path model = model(MIXED);
        assertThat(export(model, "--reset-every", 16).out())
                .contains("240 vectors: every update", "left out", "extension/adapter.v");
        Cli.run("run", model, "--reset-every", 16, "--trace", folder.resolve("trace.csv"))
                .expect(0);
        Map<String, Map<String, String>> trace = Benches.csv(folder.resolve("trace.csv")).stream()
                .collect(Collectors.toMap(row -> key(row, 0), row -> row));
        for (Map<String, String> row : Stream.concat(
                        rows("vectors.csv").stream(), rows("extension/vectors.csv").stream())
                .toList()) {
            Map<String, String> after = trace.get(key(row, 0));
            assertThat(List.of(row.get("u_next"), row.get("v_next"), row.get("spike")))
                    .isEqualTo(List.of(after.get("u"), after.get("v"), after.get("spike")));
            boolean plain = row.get("population").equals("plain");
            int step = Integer.parseInt(row.get("step"));
            Map<String, String> before = step == 0 || step % 16 == (plain ? 0 : 1)
                    ? Map.of(
                            "u",
                            "0",
                            "v",
                            plain ? List.of("700", "-800", "0").get(Integer.parseInt(row.get("neuron"))) : "55")
                    : trace.get(key(row, 1));
            assertThat(List.of(row.get("u"), row.get("v")))
                    .as(key(row, 0))
                    .isEqualTo(List.of(before.get("u"), before.get("v")));
        }
        assertThat(Benches.make(
                                folder.resolve("out"),
                                "icarus",
                                "SOURCES=rtl/bitspike_neuron.v rtl/bitspike_decay.v rtl/bitspike_fit.v")
                        .expect(0)
                        .out())
                .contains("PASS: 1144 rows match")
                .containsPattern("In extension/, 1\\d{3} rows match");
        assertThat(Benches.make(folder.resolve("out"), "ghdl").expect(0).out()).contains("In extension/,");
        Benches.withEdit(
                folder.resolve("out/extension/vectors.hex"),
                hex -> "",
                () -> Benches.make(folder.resolve("out"), "icarus").expect(2));
    }

    @Slow
    @Test
    void aModelOfExtensionNeuronsAlonePassesFromTheTop() {
        export("example:noise", "--steps", 200, "--max-rows", 300);
        Benches.passes(Benches.make(folder.resolve("out"), "icarus"));
        Benches.passes(Benches.make(folder.resolve("out"), "ghdl"));
        Path vectors = folder.resolve("out/extension/vectors.csv");
        assertThat(Cli.run("check", "--vectors", vectors).expect(0).out()).contains("MATCH: ", "c0_state_next");
        assertThat(Cli.run("check", "--vectors", vectors, "--set", "arithmetic.rounding=ceil")
                        .expect(1)
                        .out())
                .contains("noise = ");
    }

    @Test
    @Slow
    void eachSampleStartsClearAndTheWindowAppliesToAll() throws IOException {
        String header = "{'descr': '|u1', 'fortran_order': False, 'shape': (2, 6, 3), }\n";
        byte[] ones = new byte[36];
        Arrays.fill(ones, (byte) 1);
        Path samples = Files.write(
                folder.resolve("in.npy"),
                ByteBuffer.allocate(10 + header.length() + ones.length)
                        .put((byte) 0x93)
                        .put("NUMPY".getBytes(UTF_8))
                        .put(new byte[] {1, 0, (byte) header.length(), 0})
                        .put(header.getBytes(UTF_8))
                        .put(ones)
                        .array());
        Path model = model(MIXED);
        export(model, "--input", "in=" + samples, "--steps", 6);
        List<Map<String, String>> all = rows("vectors.csv");
        assertThat(all.get(18))
                .containsEntry("sample", "1")
                .containsEntry("u", "0")
                .containsEntry("v", "700");
        export(model, "--input", "in=" + samples, "--steps", 6, "--step-range", "2:3", "--record", "plain");
        assertThat(rows("vectors.csv"))
                .hasSize(12)
                .isEqualTo(all.stream()
                        .filter(row -> row.get("step").matches("[23]"))
                        .toList());
        assertThat(folder.resolve("out/extension/vectors.csv")).doesNotExist();
    }

    @Test
    void aSampleKeepsTheOneOverflowAndSaysWhatNeverHappens() throws IOException {
        Path input = Files.writeString(
                folder.resolve("in.csv"),
                "step,index,value\n"
                        + IntStream.range(700, 705)
                                .mapToObj(step -> step + ",37,120\n")
                                .collect(Collectors.joining()));
        Path model = model("""
                steps: 1000
                inputs: {in: {size: 50}}
                populations: {cells: {size: 50, registers: {decay_u: 100, decay_v: 4096, vth_mant: 131071}}}
                connections: [{from: in, to: cells, pattern: one_to_one, weights: 250}]
                """);
        JsonNode result = export(model, "--input", "in=" + input, "--max-rows", 400, "--core", "none", "--json", "-")
                .json();
        assertThat(result.at("/selection/updates").asLong()).isEqualTo(50_000);
        assertThat(result.at("/sets/neuron/never_exercised").toString())
                .contains("\"a spike\"", "u underflow")
                .doesNotContain("u overflow");
        List<Map<String, String>> rows = rows("vectors.csv");
        assertThat(rows)
                .hasSizeBetween(190, 400)
                .anyMatch(row ->
                        key(row, 0).equals("cells37@704") && row.get("u_next").startsWith("-"));
        assertThat(rows.stream()
                        .map(row -> Integer.parseInt(row.get("step")) / 10)
                        .distinct())
                .hasSize(100);
        assertThat(rows.stream().map(row -> row.get("neuron")).distinct()).hasSizeGreaterThan(40);
        assertThat(export(model, "--input", "in=" + input, "--max-rows", 1).out())
                .contains("1 vector of 50,000 updates", "--max-rows");
    }

    @Slow
    @Test
    void aVeryLargeRunIsExaminedInPartAndSaysSo() throws IOException {
        Path model = model(
                "{steps: 700, populations: {cells: {size: 10000, registers: {decay_v: 100, vth_mant: 300, bias_mant: 1000}}, one: {size: 1, registers: {vth_mant: 1}}}}");
        assertThat(export(model, "--max-rows", 200, "--core", "none").out())
                .contains("of 7,000,700 updates", "4,200,420 examined", "Not seen in the examined updates");
        assertThat(rows("vectors.csv").stream()
                        .filter(row -> row.get("population").equals("one")))
                .hasSizeGreaterThanOrEqualTo(25);
        Benches.passes(Benches.make(folder.resolve("out"), "icarus"));
    }

    @Slow
    @Test
    void oxfordPassesInIcarus() {
        export(
                Needs.sharedCase("core/oxford/network.net"),
                "--steps",
                2000,
                "--input",
                "input=" + Needs.sharedCase("core/oxford/input.csv"),
                "--core",
                "none");
        Benches.passes(Benches.make(folder.resolve("out"), "icarus"));
        Cli.run("check", "--vectors", folder.resolve("out/vectors.csv"), "--arithmetic", "loihi")
                .expect(0);
    }

    @Test
    @Slow
    void theWaveformHoldsTheRows() throws IOException {
        export(model(MIXED.replace("plain", "1 a$b")), "--watch", "1 a$b:1");
        Map<String, String> names = new HashMap<>();
        Map<String, Long> now = new HashMap<>();
        List<Map<String, Long>> times = new ArrayList<>();
        String vcd = Files.readString(folder.resolve("out/waves.vcd"));
        vcd.lines().map(line -> line.split(" ", -1)).forEach(words -> {
            switch (words[0].charAt(0)) {
                case '#' -> times.add(Map.copyOf(now));
                case 'b' -> now.put(names.get(words[1]), Long.parseLong(words[0].substring(1), 2));
                case '0', '1' -> now.put(names.get(words[0].substring(1)), words[0].charAt(0) == '1' ? 1L : 0L);
                default -> {
                    if (words[0].equals("$var")) {
                        names.put(words[3], words[4]);
                    }
                }
            }
        });
        assertThat(vcd)
                .containsPattern("\\$var integer 24 . v ")
                .containsPattern("\\$var wire 6 . refractory ")
                .contains("$scope module _1_a_b_1 $end")
                .endsWith("\n#40\n");
        assertThat(rows("vectors.csv").stream().filter(row -> row.get("neuron").equals("1")))
                .hasSize(40)
                .allSatisfy(row -> assertThat(times.get(Integer.parseInt(row.get("step")) + 1))
                        .containsEntry("v", Long.parseLong(row.get("v_next")) & 0xffffff)
                        .containsEntry("acc", Long.parseLong(row.get("acc")))
                        .containsEntry("spike", Long.parseLong(row.get("spike"))));
    }

    @Slow
    @Test
    void theManifestHasEveryFileAndThreadsChangeNothing() throws IOException, NoSuchAlgorithmException {
        for (String command : List.of("example:network --steps 30", "--unit --count 2500 --seed 9")) {
            export((Object[]) (command + " --threads 1 --kernel scalar").split(" ", -1));
            Map<String, String> first = Benches.files(folder.resolve("out"));
            export((Object[]) (command + " --threads 3").split(" ", -1));
            assertThat(Benches.files(folder.resolve("out")).equals(first)).isTrue();
            JsonNode manifest = new ObjectMapper().readTree(first.remove("manifest.json"));
            manifest.get("editable")
                    .forEach(name -> assertThat(first.remove(name.asText())).isNotNull());
            assertThat(manifest.get("sha256")).hasSize(first.size());
            for (Map.Entry<String, String> file : first.entrySet()) {
                assertThat(manifest.get("sha256").get(file.getKey()).asText())
                        .isEqualTo(HexFormat.of()
                                .formatHex(MessageDigest.getInstance("SHA-256")
                                        .digest(file.getValue().getBytes(UTF_8))));
            }
            assertThat(first.containsKey("core/Makefile")).isEqualTo(command.startsWith("example"));
            assertThat(first.get("vectors.hex").lines().count())
                    .isEqualTo(manifest.get("rows").asLong());
        }
        assertThat(rows("vectors.csv").stream().distinct()).hasSize(1024 + 2500);
    }

    @Slow
    @Test
    void fixedRegistersStayFixedAndAnEditedAdapterStays() throws IOException {
        export("example:network", "--steps", 2, "--core", "none");
        Path adapter = Files.writeString(folder.resolve("out/adapter.v"), "// mine\n", StandardOpenOption.APPEND);
        assertThat(export(
                                "--unit",
                                "--fix",
                                "reset=subtract",
                                "--fix",
                                "refractory_delay",
                                "--fix",
                                "v_max=5000",
                                "--aligned-acc",
                                "--count",
                                500,
                                "--set",
                                "arithmetic.v_bits=16")
                        .err())
                .contains("adapter.v was kept");
        assertThat(adapter).content().endsWith("// mine\n");
        assertThat(rows("vectors.csv")).allSatisfy(row -> {
            assertThat(row)
                    .containsEntry("reset", "1")
                    .containsEntry("refractory_delay", "1")
                    .containsEntry("ref", "0")
                    .containsEntry("v_max", "5000");
            assertThat(Long.parseLong(row.get("acc")) % 64).isZero();
            assertThat(Long.parseLong(row.get("v_min"))).isLessThanOrEqualTo(5000);
        });
        Benches.passes(Benches.make(folder.resolve("out"), "icarus"));
    }
}
