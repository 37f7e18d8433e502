package dev.bitspike.internal.report.signoff;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Exit;
import dev.bitspike.Scratch;
import dev.bitspike.Slow;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.io.modelfile.Examples;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Slow
class SignoffReportTest {
    @TempDir
    Path folder;

    static List<String> examples() {
        return Examples.names();
    }

    @ParameterizedTest
    @MethodSource("examples")
    void everyExampleSignsOffOnOneScreen(String example) {
        Exit exit = Cli.run(
                        "signoff",
                        "example:" + example,
                        "--out",
                        folder,
                        "--steps",
                        example.equals("silent") ? 50 : 800,
                        "--kernel",
                        "scalar")
                .expect(0);
        assertThat(exit.out().lines()).hasSizeLessThanOrEqualTo(24);
        assertThat(exit.out()).contains("report.html", "make -C");
        assertThat(new Scratch(folder).names())
                .contains("report.html", "result.json", "summary.txt", "vectors/Makefile");
    }
}
