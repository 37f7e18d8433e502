package dev.bitspike.internal.verify.unit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.verify.export.Benches;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FixedPortsTest {
    @TempDir
    Path folder;

    @Test
    void aRegisterMayBeKeptToRangesAndLists() throws IOException {
        JsonNode result = Cli.run(
                        "export",
                        "--out",
                        folder,
                        "--unit",
                        "--fix",
                        "decay_v=0:127,4096",
                        "--fix",
                        "reset=value,none",
                        "--json",
                        "-")
                .expect(0)
                .json();
        List<Map<String, String>> rows = Benches.csv(folder.resolve("vectors.csv"));
        assertThat(result.get("fixed").toString()).isEqualTo("{\"decay_v\":\"0:127,4096\",\"reset\":\"0,2\"}");
        assertThat(rows.stream().map(row -> row.get("reset")).distinct()).containsExactlyInAnyOrder("0", "2");
        assertThat(rows.stream().map(row -> Integer.parseInt(row.get("decay_v"))))
                .contains(0, 127, 4096)
                .allMatch(decay -> decay < 128 || decay == 4096);
    }
}
