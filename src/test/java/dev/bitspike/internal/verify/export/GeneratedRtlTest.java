package dev.bitspike.internal.verify.export;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.RandomRule;
import dev.bitspike.Scratch;
import dev.bitspike.Slow;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.io.rulefile.BuiltInRules;
import dev.bitspike.internal.io.rulefile.RuleReader;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The RTL that is written from a rule gives the evaluator's value in every row. */
@Slow
class GeneratedRtlTest {
    @TempDir
    Path folder;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("bitspike.seeds", 12));
    }

    private void export(String text) {
        Benches.smallSet(UnitUnderTest.of(RuleReader.parse("r.yaml", text)), 200, folder);
    }

    /** A random rule may fire in every step, and its bench then passes only in part. */
    private void everyRowMatches(String simulator, String... variables) {
        assertThat(Benches.make(folder, simulator, variables).expect(0).out())
                .containsPattern("PASS( IN PART \\(the rule fired in every step\\))?: 200 rows match")
                .doesNotContain("FAIL");
    }

    private void lint() {
        assertThat(Exit.of(
                                folder,
                                Needs.tool("verilator").toString(),
                                "--lint-only",
                                "-Wall",
                                "--default-language",
                                "1364-2005",
                                "rtl/bitspike_rule.v")
                        .expect(0)
                        .err())
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void randomRulesAgreeInIcarusAndGhdl(int seed) {
        export(new RandomRule(seed, 1 + seed % 5, List.of(3, 12, 33, 60).get(seed % 4)).text());
        everyRowMatches("icarus");
        everyRowMatches("ghdl");
        lint();
    }

    /** A build takes seconds, so each of these rules is long. */
    @ParameterizedTest
    @ValueSource(ints = {9, 30, 61})
    void randomRulesAgreeInVerilator(int widest) {
        export(new RandomRule(widest, 16, widest).text());
        everyRowMatches("verilator", Verilator.variables("verilator"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"adaptive", "ternary", "lava", "extension"})
    void theBuiltInRulesAreCleanAndKeepTheirNames(String name) {
        export(BuiltInRules.text(name));
        assertThat(Benches.make(folder, "icarus").expect(0).out()).contains("NOT a design of yours");
        Benches.passes(Benches.make(folder, "ghdl"));
        lint();
        assertThat(folder.resolve("rtl/bitspike_rule.v")).content().contains("x_w = ", "v_d = ");
    }

    @Test
    void aBrokenDesignFailsAndItsAnswersAreDiagnosed() throws IOException {
        Cli.run("export", "--unit", "--rule", "rule:subtract", "--out", folder).expect(0);
        assertThat(Files.readAllLines(folder.resolve("vectors.csv")).get(0))
                .isEqualTo("input,threshold,leak,v,v_next,spike");
        Benches.withEdit(
                folder.resolve("rtl/bitspike_rule.v"),
                text -> text.replace("x_w >= threshold_w", "x_w > threshold_w"),
                () -> Benches.fails(
                        Benches.make(folder, "icarus", "ANSWERS=answers.csv"), "spike expected 1, actual 0"));
        assertThat(Cli.run("check", "--rule", "rule:subtract", "--vectors", folder.resolve("answers.csv"), "--diagnose")
                        .expect(1)
                        .out())
                .contains("- spike = x >= threshold", "+ spike = x > threshold");
    }

    @Test
    void aStateThatLeavesItsTypeIsRefusedIfItCanBeReachedAndLeftOutIfNot() {
        Scratch scratch = new Scratch(folder);
        Path reached = scratch.write(
                "a.yaml", "inputs: {input: u4}\nstate: {v: u8}\nstep: |\n  v' = v + input\n  spike = v' > 100\n");
        Cli.refuses(
                List.of("export", "--unit", "--rule", reached, "--out", folder.resolve("a")),
                "a.yaml:4",
                "outside u8",
                "from the start");
        Path unreached = scratch.write(
                "b.yaml",
                "inputs: {input: u4}\nstate: {v: u8}\nstep: |\n  spike = v == 9\n  v' = spike ? 0 : v + (input > 3)\n");
        assertThat(Cli.run("export", "--unit", "--rule", unreached, "--out", folder.resolve("b"))
                        .expect(0)
                        .out())
                .contains("Left out: steps in which v would leave u8");
        Benches.passes(Benches.make(folder.resolve("b"), "icarus"));
    }
}
