package dev.bitspike.internal.rule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bitspike.RandomRule;
import dev.bitspike.SeededRandom;
import dev.bitspike.internal.io.rulefile.BuiltInRules;
import dev.bitspike.internal.io.rulefile.RuleReader;
import dev.bitspike.internal.io.rulefile.RuleWriter;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.unit.Domain;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RuleLanguageTest {
    private static Netlist rule(String step) {
        return RuleReader.parse(
                "r.yaml",
                "inputs: {a: s8, b: s8}\nstate: {v: s8}\nstep: |\n  v' = v\n  " + step.replace("; ", "\n  ") + "\n");
    }

    static IntStream seeds() {
        return IntStream.range(0, 150);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aRandomRuleMeansWhatUnboundedIntegersSayAndStaysInItsRanges(int seed) {
        RandomRule written = new RandomRule(seed, 1 + seed % 3, seed % 2 == 0 ? 5 : 40);
        Netlist first = RuleReader.parse("r.yaml", written.text());
        Netlist rule = RuleReader.parse("r.yaml", RuleWriter.text(first.rule()));
        assertThat(rule.rule().lines().stream().map(RuleLine::expr))
                .isEqualTo(first.rule().lines().stream().map(RuleLine::expr).toList());
        SeededRandom random = new SeededRandom(seed);
        Domain domain = Domain.of(rule);
        for (int trial = 0; trial < 100; trial++) {
            long[] values = rule.start();
            Map<String, BigInteger> ports = new HashMap<>();
            for (int slot = 0; slot < rule.ports(); slot++) {
                values[slot] = random.in(rule.port(slot).type());
                ports.put(rule.port(slot).name(), BigInteger.valueOf(values[slot]));
            }
            rule.evaluate(values);
            written.evaluate(ports)
                    .forEach((name, value) ->
                            assertThat(values[rule.slot(name)]).as(name).isEqualTo(value.longValueExact()));

            assertThat(rule.terms().stream()
                            .filter(term -> term.isTaken(values) && !domain.canBe(term.slot(), values[term.slot()])))
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 + 2 * 3                           | 7
            7 - 2 - 1                           | 4
            -2 * -3                             | 6
            -7 >> 1                             | -4
            64 >> 1 >> 2                        | 8
            1 << 3 > 7                          | 1
            not 1 == 2                          | 1
            not 0 and 0                         | 0
            1 or 0 and 0                        | 1
            5 and -3                            | 1
            0 ? 1 : 0 ? 2 : 3                   | 3
            1 ? 0 ? 4 : 5 : 6                   | 5
            0x7f - 0X10                         | 111
            wrap(300, u8)                       | 44
            wrap(-8388608, -8388607..8388608)   | 8388608
            wrap(-1, 0..9)                      | 9
            sat(-200, s8)                       | -128
            round(-5, 1, nearest)               | -2
            round(-5, 1, away_from_zero)        | -3
            round(1, 70, ceil)                  | 1
            round(9223372036854775807, 1, ceil) | 4611686018427387904
            -9223372036854775808                | -9223372036854775808
            """)
    void operatorsBindAndRoundAsTheManualSays(String expression, long value) {
        Netlist rule = rule("spike = " + expression);
        assertThat(rule.evaluate(rule.start())[rule.spike().slot()]).isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            spike = a * b                           | -16256 | 16384
            spike = a - (a >> 3)                    | -112   | 112
            spike = a >= b ? a - b : 0              | 0      | 255
            c = a > 0; spike = c ? 256 >> (a - 1) : 0 | 0    | 256
            spike = a < -128 ? 1000 : 1             | 1      | 1
            spike = abs(a)                          | 0      | 128
            """)
    void rangesFollowConditionsAndTheUsualLeak(String step, long least, long greatest) {
        Netlist rule = rule(step);
        assertThat(rule.ranges().of(rule.spike().slot())).isEqualTo(new Range(least, greatest));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            spike = a - a >> 3       | r.yaml:5:17: | parentheses
            spike = a >> 3 + 1       | r.yaml:5:18: | parentheses
            spike = a * 2 << 1       | r.yaml:5:17: | parentheses
            spike = 0 < a < 9        | r.yaml:5:17: | do not chain
            spike = a && b           | r.yaml:5:13: | Write and.
            spike = a / 2            | r.yaml:5:13: | power of two
            spike = a * 0.9          | r.yaml:5:15: | only integers
            spike = (a + b           | r.yaml:5:17: | Close the parenthesis
            spike = a ? b            | r.yaml:5:16: | condition ? a : b
            spike = aa               | r.yaml:5:11: | Did you mean 'a'
            spike = y; y = 1         | r.yaml:5:11: | before it is assigned
            spike = sat(a, 8)        | r.yaml:5:18: | is not a type
            spike = sat(a, u64)      | r.yaml:5:18: | u1 ... u63
            spike = sat(a, 3..1)     | r.yaml:5:18: | lower end first
            spike = round(a, 1, up)  | r.yaml:5:23: | toward_zero
            spike = clip(a)          | r.yaml:5:11: | unknown function
            spike = 1; spike = 2     | r.yaml:6:3:  | assigned twice
            v = 1                    | r.yaml:5:3:  | Assign its next value
            a = 1                    | r.yaml:5:3:  | cannot be assigned
            w' = 1                   | r.yaml:5:3:  | Declare it under state
            x = 1                    | r.yaml:3:    | spike is never assigned
            spike = a >> b           | r.yaml:5:    | max(amount, 0)
            spike = a << 57          | r.yaml:5:    | could pass 64 bits
            spike = 9223372036854775808 | r.yaml:5:11: | passes 64 bits
            """)
    void aBadStepIsRefusedWithItsPlaceAndARemedy(String step, String place, String remedy) {
        assertThatThrownBy(() -> rule(step))
                .isInstanceOf(BadInput.class)
                .hasMessageStartingWith(place)
                .hasMessageContaining(remedy);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            state: {v: 1..3}                       | outside 1..3
            state: {v: u8 = 256}                   | outside u8
            state: {v: u8, V: u8}                  | one name or column
            state: {v: u8, v_next: u8}             | one name or column
            inputs: {reset: u1}                    | column of every trace
            inputs: {a: u1 = 1}                    | no start or default
            constants: {a: 1.5}                    | not a whole number
            constants: {or: 1}                     | word of the language
            constants: {2x: 1}                     | is not a name
            latency: {w: 1}                        | unknown key
            latency: -1                            | out of range
            format: 2                              | upgrade Bitspike
            stat: {}                               | Did you mean 'state'
            """)
    void aBadDeclarationIsRefused(String declaration, String words) {
        assertThatThrownBy(() -> RuleReader.parse("r.yaml", declaration + "\nstep: spike = 0\n"))
                .isInstanceOf(BadInput.class)
                .hasMessageStartingWith("r.yaml:1")
                .hasMessageContaining(words);
    }

    @Test
    void sizeAndNestingHaveLimits() {
        assertThatThrownBy(() -> rule("spike = " + "(".repeat(5000) + "a" + ")".repeat(5000)))
                .hasMessageContaining("limit of 100 levels");
        assertThatThrownBy(() -> rule("spike = a" + " + a".repeat(5000))).hasMessageContaining("limit of 100 levels");
        assertThatThrownBy(() -> rule(IntStream.range(0, 3000)
                        .mapToObj(i -> "x" + i + " = a + 1")
                        .collect(Collectors.joining("; "))))
                .hasMessageContaining("limit of 4,096");
    }

    @Test
    void aWorkedStepShowsWhatIsLost() {
        Netlist rule = BuiltInRules.open("rule:lif", Path::of);
        long[] values = rule.start();
        values[rule.slot("v")] = 1000;
        values[rule.slot("input")] = 2000;
        assertThat(WorkedStep.lines(rule, rule.evaluate(values)))
                .containsExactly(
                        "given input = 2000, v = 1000",
                        "x = sat(v - (v >> leak) + input, s12) = sat(1000 - (1000 >> 4) + 2000, s12) = 2047  (62.5 rounds to 62; 2938 saturates to 2047)",
                        "spike = x >= threshold = 2047 >= 1000 = 1",
                        "v' = 0  (spike is true)");
    }
}
