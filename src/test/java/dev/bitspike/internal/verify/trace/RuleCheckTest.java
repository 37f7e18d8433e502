package dev.bitspike.internal.verify.trace;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.Scratch;
import dev.bitspike.Slow;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.io.rulefile.RuleReader;
import dev.bitspike.internal.report.check.AmendmentText;
import dev.bitspike.internal.report.check.CheckReport;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.verify.check.DeviceFile;
import dev.bitspike.internal.verify.check.Diagnosis;
import dev.bitspike.internal.verify.mutation.DiagnosisBudget;
import dev.bitspike.internal.verify.mutation.DiagnosisPhase;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The devices here are written in Java, and share nothing with the rule's evaluator or its mutants. */
class RuleCheckTest {
    private static final String RULE = """
            format: 1
            inputs: {input: s9}
            constants: {threshold: 300}
            state: {v: s10}
            step: |
              x = sat(((v * 29) >> 5) + input, s10)
              spike = x >= threshold
              v' = spike ? x - threshold : x
            """;

    @TempDir
    Path folder;

    /** Returns v and the spike after a step. */
    private static int[] device(String mistakes, int v, int input) {
        int threshold = mistakes.contains("threshold") ? 417 : 300;
        int product = v * (mistakes.contains("factor") ? 27 : 29);
        int sum = mistakes.contains("late leak")
                ? ((v + input) * 29) >> 5
                : (mistakes.contains("truncate") ? product / 32 : product >> 5) + input;
        int x = mistakes.contains("lower rail") && sum < -512
                ? sum + 1024
                : Math.max(mistakes.contains("symmetric") ? -511 : -512, Math.min(sum, 511));
        int compared = mistakes.contains("old v") ? v : x;
        boolean spike = mistakes.contains("strict") ? compared > threshold : compared >= threshold;
        int next = !spike ? x : mistakes.contains("to zero") ? 0 : Math.max(-512, x - threshold);
        return new int[] {mistakes.contains("odd") && input % 7 == 0 && v < 0 ? next / 3 : next, spike ? 1 : 0};
    }

    private Path trace(String mistakes, String columns, int steps, int late) {
        StringBuilder text = new StringBuilder("step,reset,input," + columns + "\n");
        Random random = new Random(1);
        List<int[]> shown = new ArrayList<>();
        int v = 0;
        for (int step = 0; step < steps; step++) {
            boolean reset = step % 1500 == 700;
            int input = step % 400 > 380
                    ? -256 + random.nextInt(9)
                    : step % 400 > 200 ? 20 + random.nextInt(30) : random.nextInt(512) - 256;
            int[] after = reset ? new int[2] : device(step < steps - 3000 ? "" : mistakes, v, input);
            v = after[0];
            shown.add(after);
            int[] seen = step < late ? new int[] {99, 1} : shown.get(step - late);
            text.append(step + "," + (reset ? 1 : 0) + "," + input + ","
                    + (columns.startsWith("v") ? seen[0] + "," : "") + seen[1] + "\n");
        }
        return new Scratch(folder).write("trace.csv", text.toString());
    }

    private Exit check(String rule, Path trace, String... options) {
        return Cli.run(Stream.concat(
                        Stream.of("check", "--rule", new Scratch(folder).write("rule.yaml", rule), "--against", trace),
                        Stream.of(options))
                .toArray());
    }

    @Test
    void aLateReadingIsPlacedOnItsOwnLine() {
        Path trace = new Scratch(folder).write("late.csv", "step,input,v\n0,1,0\n1,1,1\nINFO: hello\n2,1,9\n3,1,1\n");
        assertThat(check(RULE + "latency: 1\n", trace, "--json", "-")
                        .expect(1)
                        .json()
                        .at("/first_mismatch/line")
                        .asInt())
                .isEqualTo(5);
    }

    @Test
    void aCorrectDeviceMatchesAndResetsAndLateRowsAreNotCompared() {
        assertThat(check(RULE, trace("", "v,spike", 3000, 0), "--json", "-")
                        .expect(0)
                        .json()
                        .get("checked")
                        .asInt())
                .isEqualTo(2998);
        assertThat(check(RULE + "latency: 3\n", trace("", "v,spike", 3000, 3), "--json", "-")
                        .expect(0)
                        .json()
                        .get("checked")
                        .asInt())
                .isEqualTo(2998 - 3 * 3);
        assertThat(check(RULE, trace("", "spike", 3000, 0)).expect(0).out()).contains("MATCH: ", "Left out: v");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            strict             | v,spike | 0 | ["spike"]      | {}                | spike = x > threshold
            truncate           | v,spike | 0 | ["x"]          | {}                | round(v * 29, 5, toward_zero)
            lower rail         | v,spike | 0 | ["x"]          | {}                | x = wrap(
            symmetric          | v,spike | 0 | ["x"]          | {}                | -511..511
            late leak          | v,spike | 0 | ["x"]          | {}                | (v + input) * 29
            to zero            | v,spike | 0 | ["v'"]         | {}                | spike ? 0 : x
            factor             | v,spike | 0 | ["x"]          | {}                | v * 27
            threshold          | v,spike | 0 | []             | {"threshold":417} | threshold: 417
            threshold          | spike   | 0 | []             | {"threshold":417} | threshold: 417
            lower rail         | spike   | 0 | ["x"]          | {}                | x = wrap(
            none               | v,spike | 7 | []             | {"latency":7}     | latency: 7
            old v, to zero     | v,spike | 0 | ["spike","v'"] | {}                | spike = v >= threshold
            truncate, strict   | v,spike | 0 | ["x","spike"]  | {}                | toward_zero
            threshold, to zero | v,spike | 0 | ["v'"]         | {"threshold":417} | spike ? 0 : x
            threshold, factor  | v,spike | 0 | ["x"]          | {"threshold":417} | v * 27
            truncate           | v,spike | 2 | ["x"]          | {"latency":2}     | toward_zero
            """)
    void theFewestChangesAreFoundAndTheAmendedRuleMatches(
            String mistakes, String columns, int late, String lines, String changes, String text) {
        Path trace = trace(mistakes, columns, 3000, late);
        JsonNode first =
                check(RULE, trace, "--diagnose", "--json", "-").expect(1).json().at("/explanations/0");
        assertThat(List.of(first.path("lines").toString(), first.path("changes").toString()))
                .as(first.toString())
                .containsExactly(lines, changes);
        assertThat(first.get("rule").asText()).contains(text);
        check(first.get("rule").asText(), trace).expect(0);
    }

    @Test
    void whatNothingExplainsGetsWhatItsRowsShare() {
        assertThat(check(RULE, trace("odd", "v,spike", 3000, 0), "--diagnose")
                        .expect(1)
                        .out())
                .contains("No change to the rule explains it", "only with a negative v", "always toward zero");
    }

    /** The mistake begins late, so an amendment fits the rows around it and not the whole file. */
    @Test
    void anExplanationMustHoldForTheWholeFile() {
        JsonNode result = check(RULE, trace("threshold", "v,spike", 26_000, 0), "--diagnose", "--json", "-")
                .expect(1)
                .json();
        assertThat(result.at("/first_mismatch/step").asInt()).isGreaterThan(23_000);
        assertThat(result.get("explanations")).isEmpty();
    }

    @Test
    void aSearchThatStopsAtItsBudgetSaysSo() {
        Netlist rule = RuleReader.parse("rule.yaml", RULE);
        RuleCheck check = new RuleCheck(
                rule,
                new CsvTrace(new DeviceFile(trace("odd", "v,spike", 3000, 0), List.of(), List.of()), rule, false));
        Diagnosis<RuleDiagnosis.AmendedRule> diagnosis = RuleDiagnosis.of(check, new DiagnosisBudget(1000));
        assertThat(diagnosis.stopped()).containsExactly(DiagnosisPhase.SINGLES);
        assertThat(new CheckReport<>(check.result(), Optional.of(diagnosis), new AmendmentText()).text())
                .contains("the likelier changes alone)", "The search stopped at its budget");
    }

    @Test
    @Slow
    void pairsThatAreLeftUntriedAreNamedInTheJson() {
        String padding = IntStream.range(0, 30)
                .mapToObj(k -> "  p" + (k + 1) + " = sat(p" + k + " + input, s10)\n")
                .collect(Collectors.joining());
        String rule = RULE.replace(
                "  spike = x >= threshold",
                "  p0 = x\n" + padding + "  spike = x >= threshold or p30 > 600 + input * input");
        assertThat(check(rule, trace("odd", "v,spike", 3000, 0), "--diagnose", "--json", "-")
                        .expect(1)
                        .json()
                        .at("/stopped_at_budget/phases")
                        .toString())
                .isEqualTo("[\"pairs\"]");
    }

    /** Around the first mismatch any threshold from 301 to 400 fits. A spike much later shows that it is at most 350. */
    @Test
    void aRangeOfValuesIsGivenOnlyIfItHoldsForTheWholeFile() {
        String rule = "inputs: {input: u9}\nconstants: {threshold: 300}\nstep: spike = input >= threshold\n";
        for (int steps : new int[] {45_000, 45_001}) {
            String rows = IntStream.range(0, steps)
                    .mapToObj(
                            step -> step + "," + (step == 45_000 ? "350,1" : step % 2 == 0 ? "300,0" : "400,1") + "\n")
                    .collect(Collectors.joining());
            assertThat(check(
                                    rule,
                                    new Scratch(folder).write("trace.csv", "step,input,spike\n" + rows),
                                    "--diagnose",
                                    "--json",
                                    "-")
                            .expect(1)
                            .json()
                            .findValuesAsText("text"))
                    .contains(steps == 45_000 ? "threshold is 301 (or any of 301 ... 400)" : "threshold is 301");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            step,input,v;0,1,1;2,1,1        | step 2 follows step 0
            step,input,v;0,256,256          | outside its type s9
            step,v,spike;0,0,0              | lacks input
            step,input;0,0                  | nothing to check
            step,input,v                    | it has no row
            step,reset,input,v;0,1,0,0      | each row is a reset
            step,input,mem,spike;0,5,7,0    | unknown column 'mem'
            """)
    void aFileThatCannotBeJudgedIsRefused(String rows, String words) {
        assertThat(check(RULE, new Scratch(folder).write("t.csv", rows.replace(';', '\n')))
                        .expect(2)
                        .err())
                .contains("t.csv", words);
    }

    @Test
    void anUnknownValueOrAQuietFileIsNoPlainMatch() {
        Scratch scratch = new Scratch(folder);
        assertThat(check(RULE, scratch.write("t.csv", "step,input,v,spike\n0,0,x,0\n"))
                        .expect(1)
                        .out())
                .contains("the device gives x");
        assertThat(check(RULE, scratch.write("t.csv", "step,input,v\n0,0,0\n"))
                        .expect(0)
                        .out())
                .contains("IN PART (spike was not compared; every expected value is 0)");
    }
}
