package dev.bitspike.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.internal.cli.Cli;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MinimizeTest {
    private static final Object[] LIF = {
        "example:lif", "--steps", 1000, "--kernel", "scalar", "--max-rate-error", "5%", "--json", "-"
    };

    private static Exit run(String command, Object[] shared, Object... more) {
        return Cli.run(Stream.concat(Stream.of(command), Stream.concat(Arrays.stream(shared), Arrays.stream(more)))
                .toArray());
    }

    @Test
    void theAnswerPassesWhenRunAloneAndNothingSmallerDid() {
        Exit exit = run("minimize", LIF, "--threads", 1).expect(0);
        assertThat(run("minimize", LIF, "--threads", 3).out()).isEqualTo(exit.out());
        JsonNode answer = exit.json().get("answer");
        assertThat(answer.get("state_bits").asInt()).isLessThan(20);
        List<Object> sets = new ArrayList<>(List.of("--explain", "none"));
        answer.get("set").forEach(set -> sets.addAll(List.of("--set", set.asText())));
        assertThat(run("compare", LIF, sets.toArray()).expect(0).json().get("spikes_fixed"))
                .isEqualTo(answer.get("spikes_fixed"));
        assertThat(exit.json().get("trials"))
                .filteredOn(trial -> trial.get("total_bits").asInt()
                        < answer.get("total_bits").asInt())
                .isNotEmpty()
                .noneMatch(trial -> trial.get("passed").asBoolean());
        List<JsonNode> front = new ArrayList<>();
        exit.json().get("front").forEach(front::add);
        assertThat(front)
                .extracting(trial -> trial.get("total_bits").asInt())
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(front)
                .extracting(trial -> trial.get("worst_f1").asDouble())
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void recodedRegistersAreWrittenAsAModelThatFiresTheSame(@TempDir Path folder) {
        Object[] shared = {"--steps", 120, "--kernel", "scalar", "--json", "-"};
        JsonNode answer = run("minimize", shared, "example:network", "--min-f1", 0.8, "--out", folder)
                .expect(0)
                .json()
                .get("answer");
        JsonNode ran =
                run("run", shared, folder.resolve("model.yaml")).expect(0).json();
        assertThat(ran.get("spikes")).isEqualTo(answer.get("spikes_fixed"));
        assertThat(ran.at("/arithmetic/v_bits")).isEqualTo(answer.get("state_bits"));
        assertThat(answer.get("total_bits").asInt()).isLessThan(24 + 12 + 8);
    }

    @Test
    void wordsThatAreTooNarrowAreWidened() {
        JsonNode answer = run("minimize", LIF, "--set", "arithmetic.decay_bits=2")
                .expect(0)
                .json()
                .get("answer");
        assertThat(answer.get("decay_bits").asInt()).isGreaterThan(2);
    }

    @Test
    void aSilentModelHasNoAnswer() {
        assertThat(Cli.run("minimize", "example:silent", "--steps", 20, "--set", "populations.cell.size=2")
                        .expect(1)
                        .out())
                .contains("No widths pass", "silent");
        Cli.refuses(List.of("minimize", "example:lif", "--no-overflow"), "--min-f1");
    }
}
