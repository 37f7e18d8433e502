package dev.bitspike.internal.verify.generate;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.Scratch;
import dev.bitspike.Slow;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.io.rulefile.RuleReader;
import dev.bitspike.internal.verify.coverage.CoverageReport;
import dev.bitspike.internal.verify.coverage.WorkBudget;
import dev.bitspike.internal.verify.sequence.SequenceBuilder;
import dev.bitspike.internal.verify.sequence.SequenceRequest;
import dev.bitspike.internal.verify.sequence.SequenceRow;
import dev.bitspike.internal.verify.unit.Domain;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkBudgetTest {
    @TempDir
    Path folder;

    private static String chain(int lines) {
        return "inputs: {input: s12}\nstate: {v: s16}\nstep: |\n  x0 = v\n"
                + IntStream.range(0, lines)
                        .mapToObj(k -> "  x" + (k + 1) + " = sat(x" + k + " + input, s16)\n")
                        .collect(Collectors.joining())
                + "  spike = x" + lines + " >= 1000\n  v' = spike ? 0 : x" + lines + "\n";
    }

    private static Domain domain(int lines) {
        return Domain.of(RuleReader.parse("chain.yaml", chain(lines)));
    }

    @Slow
    @Test
    void aLongRuleGetsItsRowsAndSaysWhatIsLeft() {
        Scratch scratch = new Scratch(folder);
        Exit exit = Cli.run(
                        "export",
                        "--unit",
                        "--rule",
                        scratch.write("chain.yaml", chain(200)),
                        "--out",
                        scratch.path("out"),
                        "--json",
                        scratch.path("out.json"))
                .expect(0);
        assertThat(exit.out()).contains("The search stopped at its budget, and left");
        JsonNode json = new Exit(0, scratch.read("out.json"), "").json();
        JsonNode left = json.findValue("stopped_at_budget");
        assertThat(left.get("phases")).isNotEmpty();
        assertThat(left.get("open_mutants").asInt())
                .isPositive()
                .isEqualTo(json.findValues("survivors").stream()
                        .mapToInt(JsonNode::size)
                        .sum());
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 100_000, 3_000_000})
    void anyBudgetGivesTheSameRowsTwiceAndClaimsNoMoreThanTheyReach(long terms) {
        Domain domain = domain(10);
        TestPlan plan = TestPlan.of(domain, new WorkBudget(terms));
        List<long[]> rows = DirectedSet.of(plan);
        assertThat(rows)
                .isNotEmpty()
                .containsExactlyElementsOf(DirectedSet.of(TestPlan.of(domain, new WorkBudget(terms))));
        CoverageReport cut = Scorer.score(plan, rows);
        CoverageReport whole = Scorer.score(TestPlan.of(domain, WorkBudget.unlimited()), rows);
        assertThat(cut.stoppedAtBudget()).isTrue();
        assertThat(whole.stoppedAtBudget()).isFalse();
        assertThat(cut.mutants().missed()).containsAll(whole.mutants().missed());
        assertThat(cut.bins().missed()).containsAll(whole.bins().missed());
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 100_000, 3_000_000})
    void aSequenceThatIsCutShortIsStillWholeAndRight(long terms) {
        Domain domain = domain(10);
        SequenceBuilder.BuiltSequence built = SequenceBuilder.build(
                domain, new SequenceRequest(domain.netlist().outputs(), 500, 0, true), new WorkBudget(terms));
        assertThat(built.coverageReport().stoppedAtBudget()).isTrue();
        assertThat(built.rows()).hasSize(500);
        long v = 0;
        for (SequenceRow row : built.rows()) {
            for (int line = 0; line < 10; line++) {
                v = Math.max(
                        -32_768,
                        Math.min(32_767, v + row.values()[domain.netlist().slot("input")]));
            }
            v = row.reset() || v >= 1000 ? 0 : v;
            if (!row.reset()) {
                assertThat(row.values()[domain.netlist().slot("v'")]).isEqualTo(v);
            }
        }
    }
}
