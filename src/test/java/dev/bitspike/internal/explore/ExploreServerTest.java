package dev.bitspike.internal.explore;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.Scratch;
import dev.bitspike.SeededRandom;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.support.Names;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ExploreServerTest {
    private static final ExploreServer SERVER =
            new ExploreServer(Optional.of(ModelSource.open("example:network").network()), 0);
    private static final int PORT = URI.create(SERVER.address()).getPort();
    private static final String HOST = "Host: 127.0.0.1:" + PORT;

    @TempDir
    Path folder;

    @org.junit.jupiter.api.AfterAll
    static void stop() {
        SERVER.close();
    }

    private static Exit send(String line, String... headers) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), PORT)) {
            socket.getOutputStream()
                    .write((line + " HTTP/1.1\r\n" + String.join("\r\n", headers) + "\r\nConnection: close\r\n\r\n")
                            .getBytes(UTF_8));
            socket.shutdownOutput();
            String reply = new String(socket.getInputStream().readAllBytes(), UTF_8);
            return new Exit(
                    Integer.parseInt(reply.substring(9, 12)), reply.substring(reply.indexOf("\r\n\r\n") + 4), "");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Exit get(String path) {
        return send("GET " + path, HOST);
    }

    @Test
    void answersOnlyItsOwnPage() {
        get("/").expect(200);
        send("GET /trace", "Host: localhost:" + PORT, "Origin: http://localhost:" + PORT)
                .expect(200);
        send("GET /", "Host: elsewhere.example:" + PORT).expect(403);
        send("GET /trace", HOST, "Origin: http://elsewhere.example").expect(403);
        send("GET /trace", HOST, "Sec-Fetch-Site: cross-site").expect(403);
        send("POST /trace", HOST).expect(405);
        send("GET /trace", HOST, "Content-Length: 5").expect(413);
        get("/trace?current=" + "1".repeat(5000)).expect(414);
        get("/../pom.xml").expect(404);
    }

    @ParameterizedTest
    @CsvSource({
        "current=abc, current",
        "current=pom.csv, current",
        "r_m=0, r_m",
        "state_bits=8.5, state_bits",
        "v_reset=-40, v_reset",
        "r_m=0.1&c_m=0.1, c_m",
        "noise=1e9, noise",
        "drive=x, drive",
        "preset=lif&decay_bits=2, decay_bits"
    })
    void anInvalidValueNamesItsField(String query, String field) {
        assertThat(get("/trace?" + query).expect(400).json().get("field").asText())
                .isEqualTo(field);
    }

    @Test
    void theEndsOfEverySliderRun() {
        SeededRandom dice = new SeededRandom(8);
        JsonNode controls = get("/controls").json();
        for (int view = 0; view < 40; view++) {
            Map<String, String> query = new HashMap<>(Map.of(
                    "drive",
                    dice.among(Names.keys(ControlState.Drive.class)),
                    "overflow",
                    dice.among(ControlState.OVERFLOWS)));
            controls.get("knobs")
                    .forEach(knob -> query.put(
                            knob.get("key").asText(),
                            knob.get(dice.oneIn(2) ? "min" : "max").asText()));
            query.put("v_reset", "-70");
            query.put("decay_bits", dice.oneIn(2) ? "12" : "24");
            query.put("state_bits", dice.oneIn(2) ? "14" : "32");
            String name = dice.among(Preset.EXAMPLES);
            assertThat(Views.trace(ControlState.of(
                            query,
                            List.of(Preset.of(
                                    name, ModelSource.open("example:" + name).network())))))
                    .contains("\"registers\"")
                    .doesNotContain("null");
        }
    }

    @ParameterizedTest
    @EnumSource
    void theDownloadAndTheCommandReproduceTheView(ControlState.Drive drive) {
        String query = "?preset=adapting&noise=0.5&current=0.6+nA&state_bits=14&drive=" + Names.key(drive);
        JsonNode view = get("/trace" + query).expect(200).json();
        Scratch scratch = new Scratch(folder);
        Cli.run(
                        "run",
                        scratch.write("model.yaml", get("/model.yaml" + query).out()),
                        "--spikes",
                        scratch.path("spikes.csv"))
                .expect(0);
        assertThat(scratch.read("spikes.csv")
                        .lines()
                        .skip(1)
                        .map(line -> line.replace(",cell,0", ""))
                        .collect(Collectors.joining(",", "[", "]")))
                .isEqualTo(view.at("/fixed/spikes").toString())
                .contains(",");
        Stream<String> words = Pattern.compile("'([^']*)'|(\\S+)")
                .matcher(view.get("command").asText().replace(" --html report.html", " --explain none --json -"))
                .results()
                .map(word -> word.group(word.group(1) == null ? 2 : 1));
        assertThat(Cli.run(words.skip(1).toArray())
                                .expect(0)
                                .json()
                                .at("/populations/cell/v_rms_error")
                                .asDouble()
                        * 1e3)
                .isCloseTo(view.get("rms").asDouble(), withinPercentage(1e-6));
    }

    @Test
    void aBusyPortGetsAClearMessage() {
        Cli.refuses(List.of("explore", "--port", PORT), "--port " + PORT + " is busy", "--port 0");
    }
}
