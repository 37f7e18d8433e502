package dev.bitspike.internal.report.profile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Exit;
import dev.bitspike.internal.cli.Cli;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class ProfileReportTest {
    @Test
    void aSplitConnectionIsShownOnceWithWhatItsAccuracyCosts() {
        Function<Integer, Exit> profile = groups -> Cli.run(
                        "profile",
                        "docs/examples/bars.nir",
                        "--dt",
                        "1ms",
                        "--input",
                        "docs/examples/bars.npy",
                        "--set",
                        "quantize.groups=" + groups)
                .expect(0);
        String split = profile.apply(16).out();
        String whole = profile.apply(1).out();
        assertThat(split.lines().filter(line -> line.strip().startsWith("input -> hidden")))
                .hasSize(1);
        Function<String, String> mean = text -> text.lines()
                .map(String::strip)
                .filter(line -> line.startsWith("cycles "))
                .findFirst()
                .orElseThrow()
                .split(" +", -1)[1];
        assertThat(split)
                .contains(
                        "takes a step from " + mean.apply(whole) + " to " + mean.apply(split) + " cycles",
                        "--set quantize.groups=1");
        assertThat(whole).doesNotContain("quantize.groups");
    }
}
