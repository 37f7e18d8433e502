package dev.bitspike.internal.verify.export;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Exit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportIT {
    @Test
    void aMillionRowsNeedLessHeapThanTheirFiles(@TempDir Path folder) throws IOException {
        ProcessBuilder export = new ProcessBuilder(
                Path.of("target/bitspike").toAbsolutePath().toString(),
                "export",
                "--unit",
                "--count",
                "1000000",
                "--threads",
                "2",
                "--out",
                folder.toString());
        export.environment().put("BITSPIKE_OPTS", "-Xmn24m -Xmx64m");
        assertThat(Exit.of(export).expect(0).out()).contains("1,000,000 random", "lower bounds");
        try (Stream<String> lines = Files.lines(folder.resolve("vectors.hex"))) {
            assertThat(lines.count()).isEqualTo(1_001_024);
        }
    }
}
