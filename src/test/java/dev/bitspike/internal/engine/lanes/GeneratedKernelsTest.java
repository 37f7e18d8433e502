package dev.bitspike.internal.engine.lanes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.RandomRule;
import dev.bitspike.SeededRandom;
import dev.bitspike.Slow;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.engine.simd.KernelTwins;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.rulefile.RuleReader;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.neuron.ChannelKind;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.sim.Totals;
import dev.bitspike.internal.support.Range;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Generated loops give the scalar kernel's bits, overflows and refusals. */
class GeneratedKernelsTest {
    private static final int SEEDS = Integer.getInteger("bitspike.seeds", 90);

    private static IntParameter register(SeededRandom dice, Range range, int size) {
        Range narrow = range.intersect(Range.ofBits(1 + dice.below(33), true));
        return IntParameter.of(
                dice.oneIn(2) ? 1 : size, i -> dice.in(narrow.isEmpty() ? Range.of(range.min()) : narrow));
    }

    private static Run ruleRun(SeededRandom dice, String text, int size, int steps) {
        Netlist rule = RuleReader.parse("r.yaml", text);
        Map<String, IntParameter> registers = new HashMap<>();
        rule.rule()
                .ports(Port.Role.REGISTER)
                .forEach(port -> registers.put(port.name(), register(dice, port.type(), size)));
        return DrivenRuns.random(
                dice,
                Arithmetic.LOIHI,
                new IntegerNeurons(rule, registers),
                rule.rule().ports(Port.Role.INPUT).stream().map(Port::type).toList(),
                size,
                steps);
    }

    private static int onVectors(Run run, Engine engine, int seed) {
        return KernelTwins.assertSame(run, engine, 128 << seed % 3, 1).kernel().isVector() ? 1 : 0;
    }

    @Slow
    @ParameterizedTest
    @EnumSource(Engine.class)
    void randomRulesAgree(Engine engine) {
        int vectors = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            String text = new RandomRule(seed, 1 + seed % 2, seed % 4 == 0 ? 6 : 31).text();
            try {
                vectors += onVectors(ruleRun(new SeededRandom(seed), text, 37, 6), engine, seed);
            } catch (AssertionError differs) {
                throw new AssertionError(seed + ": " + text, differs);
            }
        }
        assertThat(vectors).isGreaterThan(engine == Engine.FIXED ? SEEDS * 3 / 4 : SEEDS - 1);
    }

    @Slow
    @ParameterizedTest
    @ValueSource(strings = {"toward_zero", "floor", "ceil", "away_from_zero", "nearest"})
    void longProductsAreRoundedExactly(String mode) {
        int seed = 0;
        for (String amount :
                List.of("0", "1", "12", "13", "24", "49", "50", "53", "62", "n", "k", "m + 12", "j + 12")) {
            for (int bits : new int[] {12, 25, 31}) {
                String text =
                        "inputs: {a: s%d, b: s%<d, k: 0..50, j: u5}\nregisters: {n: 0..50, m: u5}\nstate: {v: u1}\nstep: |\n  v' = 0\n  y = round(a * b, %s, %s)\n  spike = sat(y, s50)\n"
                                .formatted(bits, amount, mode);
                // Doubles take these at 128 and 256 bits where they can, and longs at 512.
                for (int width = 0; width < 3; width++) {
                    assertThat(onVectors(ruleRun(new SeededRandom(++seed), text, 130, 12), Engine.FIXED, width)
                                    + (bits > 25 ? 1 : 0))
                            .as(text)
                            .isPositive();
                }
            }
        }
    }

    @Slow
    @Test
    void aChainOfTwoThousandLinesRunsOnVectors() {
        String chain = IntStream.range(0, 2000)
                .mapToObj(i -> "  x" + (i + 1) + " = x" + i + " + a\n")
                .collect(Collectors.joining());
        String text =
                "inputs: {a: s8}\nstate: {v: s30}\nstep: |\n  x0 = a\n" + chain + "  v' = x2000\n  spike = v > 0\n";
        assertThat(onVectors(ruleRun(new SeededRandom(1), text, 9, 2), Engine.FLOAT, 0))
                .isOne();
    }

    /** The long chain puts the reads of the old states into a later loop than the one that works out the new. */
    @ParameterizedTest
    @EnumSource(Engine.class)
    void aStateIsNotOverwrittenBeforeALaterLoopReadsIt(Engine engine) {
        String text =
                "inputs: {a: s8}\nstate: {p: s10, q: s10, r: s10, v: s60}\nstep: |\n  p' = q\n  q' = r\n  r' = sat(p + a, s10)\n  v' = "
                        + "(".repeat(20) + "a" + " * 3 + r)".repeat(20) + " + p\n  spike = v > 0\n";
        assertThat(onVectors(ruleRun(new SeededRandom(1), text, 300, 9), engine, 1))
                .isOne();
    }

    @Slow
    @ParameterizedTest
    @EnumSource(Engine.class)
    void randomExtensionsAgree(Engine engine) {
        int vectors = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            SeededRandom dice = new SeededRandom(seed);
            int size = 21;
            Arithmetic arithmetic = dice.arithmetic().with(Setting.SIGNED, "true");
            RegisterBank plain = dice.bank(arithmetic, size);
            Function<Range, IntParameter> sometimes =
                    range -> dice.oneIn(2) ? IntParameter.ZERO : register(dice, range, size);
            List<Extension.Channel> channels = IntStream.range(0, dice.below(4))
                    .mapToObj(k -> new Extension.Channel(
                            "c" + k,
                            dice.among(List.of(ChannelKind.values())),
                            register(dice, Extension.DECAY, size),
                            sometimes.apply(Extension.WORD),
                            sometimes.apply(Extension.WORD),
                            sometimes.apply(Extension.WORD),
                            register(dice, Extension.FRACTION_BITS, size),
                            sometimes.apply(Extension.INPUT_SHIFT)))
                    .toList();
            RegisterBank bank = new RegisterBank(
                    plain.given(),
                    plain.vInit(),
                    new Extension(
                            channels,
                            sometimes.apply(Extension.WORD),
                            sometimes.apply(Extension.GAIN),
                            sometimes.apply(Extension.GAIN)));
            List<Range> ports = Stream.generate(
                            () -> dice.oneIn(4) ? Range.of(0) : Range.ofBits(1 + dice.below(18), true))
                    .limit(1L + channels.size())
                    .toList();
            vectors += onVectors(
                    DrivenRuns.random(dice, arithmetic, new IntegerNeurons(bank, arithmetic), ports, size, 8),
                    engine,
                    seed);
        }
        assertThat(vectors).isGreaterThan(SEEDS / 2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "wrap(a * 77, -5..94)",
                "wrap(a, 3..4)",
                "wrap(a << 30, s33)",
                "wrap(a, u1)",
                "wrap(a - 9, 7..7)",
                "sat(a, -3..900)",
                "a > 0 ? wrap(a, 10..999) : sat(a, s4)",
                "wrap((a << 34) + a, -7..999999)"
            })
    void fitsThatAlwaysOverflowStayOnVectorsAndAreCounted(String fit) {
        Run run = ruleRun(
                new SeededRandom(1),
                "inputs: {a: s14}\nstate: {v: s40}\nstep: |\n  v' = " + fit + "\n  spike = v > 3\n",
                300,
                6);
        KernelTwins.assertSame(run, Engine.FIXED, 512, 1);
        Totals totals = KernelTwins.assertSame(run, Engine.FIXED, 256, 1);
        assertThat(totals.kernel().isVector()).isTrue();
        assertThat(totals.overflows()).isGreaterThan(300);
    }

    /** Long enough for the compiler to replace the loop with real vector instructions. */
    @Slow
    @ParameterizedTest
    @CsvSource({"FIXED, 512, 2", "FLOAT, 256, 2", "FIXED, 256, 1", "FIXED, 128, 1", "FLOAT, 512, 1"})
    void aNoisyAdaptingNetworkAgreesOnceCompiled(Engine engine, int bits, int threads) {
        Run given = Run.of(ModelSource.ofText("adex", """
                dt: 0.1 ms
                populations:
                  net:
                    size: 8300
                    neuron:
                      {c_m: 281 pF, g_l: 30 nS, v_rest: -70.6 mV, v_threshold: -40.4 mV, current: 2500 pA, noise: {sigma: 2 mV}, t_ref: 1 ms,
                       exponential: {v_t: -50.4 mV, delta_t: 2 mV}, adaptation_current: {a: 4 nS, b: 80.5 pA, tau: 144 ms},
                       synapses: {gi: {tau: 10 ms, e_rev: -80 mV}}}
                connections:
                  - {from: net, to: net, pattern: random, fan_out: 5, weights: 3 nS, synapse: gi}
                """).network(), 150);
        Totals totals = KernelTwins.assertSame(
                engine == Engine.FIXED ? Quantizer.quantize(given).integer() : given, engine, bits, threads);
        assertThat(totals.kernel()).isEqualTo(Kernel.vector(bits));
        assertThat(totals.spikes()).isGreaterThan(8300);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"s8 | v + a | which is outside s8", "s3 | a | the input a is"})
    void aValueOutsideItsTypeIsRefusedAsOnScalars(String type, String next, String words) {
        SeededRandom dice = new SeededRandom(1);
        Netlist rule = RuleReader.parse(
                "r.yaml", "inputs: {a: " + type + "}\nstate: {v: s8}\nstep: |\n  v' = " + next + "\n  spike = 0\n");
        Run run = DrivenRuns.random(
                dice, Arithmetic.LOIHI, new IntegerNeurons(rule, Map.of()), List.of(new Range(0, 50)), 40, 20);
        List<String> messages = Stream.of(Kernel.scalar("test"), Kernel.vector(256))
                .map(kernel -> Assertions.catchThrowable(
                                () -> Runner.run(run.with(new Execution(kernel, 1)), Engine.FIXED, List.of()))
                        .getMessage())
                .toList();
        assertThat(messages.get(1)).isEqualTo(messages.get(0)).contains(words);
    }
}
