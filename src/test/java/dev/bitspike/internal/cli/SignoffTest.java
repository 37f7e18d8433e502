package dev.bitspike.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.Scratch;
import dev.bitspike.Slow;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SignoffTest {
    @TempDir
    Path folder;

    @Slow
    @ParameterizedTest
    @ValueSource(
            strings = {
                "braille/graph.nir --dt 0.1ms --input braille/input.npy --steps 20",
                "nir-cnn/graph.nir --dt 1s --input nir-cnn/input.npy --steps 8",
                "pilotnet/network.net --hold pilotnet/image.npy --steps 6"
            })
    void soDoTheTrainedNetworks(String options) {
        Stream<String> args = Pattern.compile(" ")
                .splitAsStream(options)
                .map(word -> word.contains("/")
                        ? Needs.sharedCase("networks/" + word).toString()
                        : word);
        JsonNode result = Cli.run(Stream.concat(Stream.of("signoff", "--out", folder, "--json", "-"), args)
                        .toArray())
                .expect(0)
                .json();
        long[] compared = {0};
        result.at("/compare/populations")
                .forEach(population ->
                        compared[0] += population.get("spikes_fixed").asLong());
        assertThat(result.at("/profile/counts/spikes").asLong()).isPositive().isEqualTo(compared[0]);
    }

    @Slow
    @Test
    void itsOnePassAgreesWithTheThreeCommands() {
        JsonNode whole = Cli.run("signoff", "example:network", "--out", folder.resolve("all"), "--json", "-")
                .expect(0)
                .json();
        assertThat(whole.at("/compare/populations"))
                .isEqualTo(Cli.run("compare", "example:network", "--json", "-")
                        .json()
                        .get("populations"));
        assertThat(whole.at("/profile/counts"))
                .isEqualTo(Cli.run("profile", "example:network", "--json", "-")
                        .json()
                        .get("counts"));
        Cli.run("export", "example:network", "--out", folder.resolve("alone")).expect(0);
        assertThat(folder.resolve("all/vectors/vectors.csv"))
                .hasSameBinaryContentAs(folder.resolve("alone/vectors.csv"));
        Cli.run("check", "--vectors", folder.resolve("alone/vectors.csv")).expect(0);
    }

    @Test
    void aFailedGateExitsWithOneAndStillWritesTheReport() {
        assertThat(Cli.run(
                                "signoff",
                                "example:network",
                                "--out",
                                folder,
                                "--set",
                                "arithmetic.v_bits=16",
                                "--no-overflow")
                        .expect(1)
                        .out())
                .contains("overflow");
        assertThat(new Exit(0, new Scratch(folder).read("result.json"), "")
                        .json()
                        .get("passed")
                        .asBoolean())
                .isFalse();
    }

    @Test
    void everyCommandHasHelpWithExamples() {
        for (String command : Commands.NAMES) {
            assertThat(Cli.run(command, "--help").expect(0).out())
                    .contains("Examples:", "bitspike " + command)
                    .doesNotContain("\u001b");
            assertThat(Cli.run("completion").out()).contains("_picocli_bitspike_" + command);
        }
        Cli.refuses(List.of("singoff"), "Did you mean 'signoff'");
        Cli.refuses(List.of("run", "example:lif", "--step", "3"), "--steps");
    }
}
