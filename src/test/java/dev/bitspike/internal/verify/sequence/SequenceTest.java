package dev.bitspike.internal.verify.sequence;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Scratch;
import dev.bitspike.SeededRandom;
import dev.bitspike.Slow;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.engine.fixed.Datapath;
import dev.bitspike.internal.engine.fixed.State;
import dev.bitspike.internal.engine.fixed.Update;
import dev.bitspike.internal.io.rulefile.BuiltInRules;
import dev.bitspike.internal.io.rulefile.RuleReader;
import dev.bitspike.internal.io.rulefile.RuleWriter;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.RuleLine;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.export.Benches;
import dev.bitspike.internal.verify.mutation.Amendment;
import dev.bitspike.internal.verify.unit.Domain;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SequenceTest {
    /** Slips of the pen in a rule's text. They know nothing of the catalogue that the generator aims at. */
    private static final List<List<String>> SLIPS = List.of(
            List.of(">=", ">", "==", "<="),
            List.of(" < ", " <= "),
            List.of(" > ", " >= ", " != "),
            List.of(" + ", " - "),
            List.of(" - ", " + "),
            List.of(" and ", " or "),
            List.of(" or ", " and "),
            List.of("sat(", "wrap("),
            List.of("wrap(", "sat("),
            List.of("max(", "min("),
            List.of("toward_zero", "floor", "ceil", "nearest"),
            List.of("ceil", "floor"),
            List.of(" ? ", " and input != 0 ? ", " and v >= 0 ? "));

    @TempDir
    Path folder;

    private static List<Netlist> slips(Netlist rule) {
        String whole = RuleWriter.text(rule.rule()).replaceAll("(?m)^ *#.*\n", "");
        List<String> names = rule.terms().stream()
                .map(Term::name)
                .filter(name -> !name.isEmpty())
                .toList();
        List<String> texts = new ArrayList<>();
        BiConsumer<String, Function<String, List<String>>> edit = (pattern, others) -> Pattern.compile(pattern)
                .matcher(whole)
                .results()
                .filter(found -> found.start() > whole.indexOf("step: |")
                        || whole.startsWith("constants", whole.lastIndexOf('\n', found.start()) + 1))
                .forEach(found -> others.apply(found.group())
                        .forEach(other ->
                                texts.add(whole.substring(0, found.start()) + other + whole.substring(found.end()))));
        SLIPS.forEach(slip -> edit.accept(Pattern.quote(slip.get(0)), text -> slip.subList(1, slip.size())));
        edit.accept(
                "\\d+",
                digits -> LongStream.of(Long.parseLong(digits))
                        .flatMap(n -> LongStream.of(n - 1, n + 1, 2 * n, n / 2))
                        .mapToObj(Long::toString)
                        .toList());
        edit.accept("[a-z_]+'?", name -> names.contains(name) ? names : List.of());
        return texts.stream()
                .distinct()
                .flatMap(text -> {
                    try {
                        return Stream.of(RuleReader.parse("slip.yaml", text));
                    } catch (BadInput refused) {
                        return Stream.empty();
                    }
                })
                .toList();
    }

    private static boolean exposes(List<SequenceRow> rows, Netlist rule, Netlist slip, List<Netlist.Output> observed) {
        long[] values = slip.start();
        int[] slots = observed.stream()
                .mapToInt(output -> slip.slot(rule.term(output.slot()).name()))
                .toArray();
        for (SequenceRow row : rows) {
            System.arraycopy(
                    row.values(), 0, values, 0, rule.ports() - rule.states().size());
            slip.evaluate(values);
            for (int k = 0; k < slots.length && !row.reset(); k++) {
                if (values[slots[k]] != row.values()[observed.get(k).slot()]) {
                    return true;
                }
            }
            slip.advance(values);
            if (row.reset()) {
                slip.restart(values);
            }
        }
        return false;
    }

    /** Stretches of uniform inputs, of held ones and of small ones, with resets between. */
    private static List<SequenceRow> random(Netlist rule, int count) {
        SeededRandom random = new SeededRandom(1);
        Random uniform = new Random(1);
        List<SequenceRow> rows = new ArrayList<>();
        long[] values = rule.start();
        for (int step = 0; step < count; step++) {
            boolean reset = step % 200 == 0;
            for (int slot = 0; slot < rule.ports() - rule.states().size(); slot++) {
                Range type = rule.port(slot).type();
                boolean changes =
                        rule.port(slot).role() == Port.Role.INPUT ? step / 200 % 3 > 0 || step % 40 == 0 : reset;
                values[slot] = !changes
                        ? values[slot]
                        : step / 200 % 3 == 1 ? type.min() + uniform.nextInt((int) type.size()) : random.in(type);
            }
            rows.add(new SequenceRow(reset, rule.evaluate(values).clone()));
            rule.advance(values);
            if (reset) {
                rule.restart(values);
            }
        }
        return rows;
    }

    @Slow
    @ParameterizedTest
    @CsvSource({"lif, ''", "lif, spike", "subtract, spike", "adaptive, ''", "adaptive, spike", "ternary, spike"})
    void aSequenceExposesEverySlipThatFiftyTimesAsManyRandomRowsDo(String name, String shown) {
        assertThat(missedSlips(BuiltInRules.open("rule:" + name, Path::of), shown))
                .isEmpty();
    }

    static List<String> missedSlips(Netlist rule, String shown) {
        List<Netlist.Output> observed = SequenceRequest.outputs(rule, shown.isEmpty() ? List.of() : List.of(shown));
        List<SequenceRow> rows = SequenceBuilder.build(
                        Domain.of(rule), new SequenceRequest(observed, SequenceRequest.DEFAULT_ROWS, 0, true))
                .rows();
        List<SequenceRow> baseline = random(rule, 50 * rows.size());
        List<Netlist> slips = slips(rule);
        List<Netlist> missed = slips.stream()
                .filter(slip -> !exposes(rows, rule, slip, observed))
                .toList();
        assertThat(rows).hasSize(SequenceRequest.DEFAULT_ROWS);
        assertThat(slips.size() - missed.size()).isGreaterThan(40);
        return missed.stream()
                .filter(slip -> exposes(baseline, rule, slip, observed))
                .map(slip -> Amendment.changedLines(rule.rule(), slip.rule()).stream()
                                .map(RuleLine::text)
                                .toList() + " " + slip.rule().constants())
                .toList();
    }

    @Test
    void theFileIsATraceWhoseRegistersChangeOnlyAtAReset() throws IOException {
        JsonNode result = Cli.run(
                        "export",
                        "--sequence",
                        "--rows",
                        1500,
                        "--fix",
                        "reset=value,subtract",
                        "--out",
                        folder,
                        "--json",
                        "-")
                .expect(0)
                .json();
        List<Map<String, String>> rows = Benches.csv(folder.resolve("sequence.csv"));
        assertThat(rows)
                .hasSize(1500)
                .first()
                .extracting(row -> row.get("reset"))
                .isEqualTo("1");
        assertThat(result.at("/sets/sequence/mutation/killed").asDouble())
                .isGreaterThan(0.95 * result.at("/sets/sequence/mutation/total").asDouble());
        Datapath datapath = new Datapath(Arithmetic.LOIHI);
        State state = new State(0, 0, 0);
        Registers held = null;
        for (Map<String, String> row : rows) {
            Registers registers = Registers.of(register -> Long.parseLong(row.get(LoihiRule.name(register))));
            if (row.get("reset").equals("1")) {
                held = registers;
                state = new State(0, 0, 0);
                continue;
            }
            Update update = datapath.update(registers, state, Long.parseLong(row.get("acc")));
            state = new State(update.u(), update.v(), update.ref());
            assertThat(registers)
                    .isEqualTo(held)
                    .matches(each -> each.reset() != Reset.NONE && each.vMin() <= each.vMax());
            assertThat(Stream.of("u", "v", "ref", "spike").map(column -> Long.parseLong(row.get(column))))
                    .containsExactly(update.u(), update.v(), (long) update.ref(), Bits.flag(update.spike()));
        }
        Cli.run("check", "--rule", "rule:loihi", "--against", folder.resolve("sequence.csv"))
                .expect(0);
    }

    @Test
    void whatCannotBeReachedIsNamed() {
        Path rule = new Scratch(folder)
                .write(
                        "r.yaml",
                        "inputs: {input: -3..3}\nstate: {v: s16}\nstep: |\n  x = sat(v + input, s16)\n  spike = x > 50\n  v' = spike ? 0 : x\n");
        assertThat(Cli.run("export", "--sequence", "--rule", rule, "--rows", 1000, "--out", folder.resolve("out"))
                        .expect(0)
                        .out())
                .contains("v stays in -3000 ... 50", "x overflow, x underflow");
        Cli.refuses(
                List.of("export", "--sequence", "--rule", rule, "--observe", "w", "--out", folder.resolve("out")),
                "--observe",
                "v, spike");
        Cli.refuses(
                List.of("export", "--sequence", "--rule", rule, "--fix", "v=0", "--out", folder.resolve("out")),
                "follows from the inputs");
        Cli.refuses(
                List.of("export", "--unit", "--rows", 5, "--out", folder.resolve("out")), "--rows is for --sequence");
    }

    @Slow
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            icarus | bitspike_rule.v       | x_w >= (THRESHOLD_C + raise_q)      | x_w > (THRESHOLD_C + raise_q)
            icarus | bitspike_stateful.v   | raise_q0 <= reset_i ? 10'h0 :       | raise_q0 <= reset_i && raise_q0 === 10'hx ? 10'h0 :
            icarus | bitspike_stateful.v   | spike_o = spike_q2                  | spike_o = spike_q1
            ghdl   | bitspike_rule.vhd     | round_ceil(raise_q, 5)              | round_floor(raise_q, 5)
            ghdl   | bitspike_stateful.vhd | spike_o <= spike_q2                 | spike_o <= 'X'
            """)
    void theBenchPassesALateReferenceAndFailsABrokenOne(String simulator, String file, String right, String wrong)
            throws IOException {
        Path rule = new Scratch(folder).write("r.yaml", BuiltInRules.text("adaptive") + "latency: {spike: 2}\n");
        Path out = folder.resolve("out");
        Cli.run("export", "--sequence", "--rule", rule, "--observe", "spike", "--rows", 1200, "--out", out)
                .expect(0);
        assertThat(Benches.make(out, simulator, "ANSWERS=answers.csv").expect(0).out())
                .contains("PASS: 1200 rows match", "NOT a design of yours");
        Cli.run("check", "--rule", rule, "--against", out.resolve("answers.csv"))
                .expect(0);
        Benches.withEdit(
                out.resolve("rtl").resolve(file),
                text -> text.replace(right, wrong),
                () -> Benches.fails(Benches.make(out, simulator), "spike expected"));
    }
}
