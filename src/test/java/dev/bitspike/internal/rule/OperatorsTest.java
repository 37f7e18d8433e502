package dev.bitspike.internal.rule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bitspike.OperatorDefinition;
import dev.bitspike.Slow;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.engine.lanes.DrivenRuns;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.hdl.emit.GoldenModels;
import dev.bitspike.internal.io.rulefile.RuleReader;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.export.Benches;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Everything that gives an operator a meaning, against its {@link OperatorDefinition}. */
class OperatorsTest {
    private static final long[] SMALL = LongStream.rangeClosed(-4, 4).toArray();
    private static final long[] CORNERS = {
        Long.MIN_VALUE, Long.MIN_VALUE + 1, -(1L << 32), -1, 0, 1, 1L << 31, (1L << 62) + 1, Long.MAX_VALUE
    };
    private static final long[] AMOUNTS = {0, 1, 2, 3, 31, 32, 62, 63, 64, 70};

    /** Doubles hold these, their halves and their differences exactly. */
    private static final long[] WIDE = {1 - (1L << 51), -(1L << 32) - 1, -6, 0, 5, 1L << 31, (1L << 51) - 1};

    @TempDir
    Path folder;

    private interface Check {
        void of(long a, long b, long c, BigInteger exact);
    }

    /** The values of the second and the third operand. */
    private static long[] operand(Op op, int index, long[] values) {
        return index >= op.arity() ? new long[1] : EveryOperator.shifts(op) ? AMOUNTS : values;
    }

    private static void forEachResult(Op op, long[] as, long[] bs, long[] cs, Check check) {
        OperatorDefinition definition = OperatorDefinition.of(op);
        for (long a : as) {
            for (long b : bs) {
                for (long c : cs) {
                    if (!op.isFit() || b <= c) {
                        check.of(a, b, c, definition.exact(a, b, c));
                    }
                }
            }
        }
    }

    private static void forEachResult(Op op, long[] some, Check check) {
        long[] values =
                LongStream.concat(Arrays.stream(SMALL), Arrays.stream(some)).toArray();
        forEachResult(op, values, operand(op, 1, values), operand(op, 2, values), check);
    }

    @ParameterizedTest
    @EnumSource
    void bothFormsOfApplyGiveEveryResultThatFitsALong(Op op) {
        List<long[]> rows = new ArrayList<>();
        forEachResult(op, CORNERS, (a, b, c, exact) -> {
            if (exact.bitLength() < Long.SIZE) {
                assertThat(op.apply(a, b, c)).as("%d, %d, %d", a, b, c).isEqualTo(exact.longValue());
                rows.add(new long[] {a, b, c, exact.longValue()});
            }
        });
        IntFunction<long[]> column = k -> rows.stream().mapToLong(row -> row[k]).toArray();
        long[] expected = column.apply(3);
        // The last place lies past the count, and must keep its value.
        int count = rows.size() - 1;
        long[] into = new long[count + 1];
        into[count] = expected[count] = 99;
        assertThat(op.apply(column.apply(0), column.apply(1), column.apply(2), into, count))
                .isEqualTo(expected);
    }

    /** The float model neither rounds nor overflows. */
    private static double real(Op op, long a, long b, BigInteger exact) {
        return op.isFit()
                ? (double) a
                : op.dropsBits()
                        ? OperatorDefinition.quotient(BigInteger.valueOf(a), (int) b)
                                .doubleValue()
                        : exact.doubleValue();
    }

    @ParameterizedTest
    @EnumSource
    void realLosesNothingAndLossyLosesWhatIntegersDo(Op op) {
        forEachResult(op, WIDE, (a, b, c, exact) -> {
            // Adding 0 makes a negative zero positive.
            assertThat(new double[] {
                        op.real((double) a, (double) b, (double) c) + 0,
                        op.lossy((double) a, (double) b, (double) c) + 0
                    })
                    .as("%d, %d, %d", a, b, c)
                    .containsExactly(real(op, a, b, exact), exact.doubleValue());
        });
    }

    /** Every range between two of the values. The ends of a type are constants, so theirs hold one value each. */
    private static List<Range> ranges(long[] ends, boolean single) {
        return Arrays.stream(ends)
                .boxed()
                .flatMap(low -> Arrays.stream(ends)
                        .filter(high -> single ? high == low : high >= low)
                        .mapToObj(high -> new Range(low, high)))
                .toList();
    }

    private static long[] inside(Range range, long[] values) {
        return Arrays.stream(values).filter(range::contains).toArray();
    }

    @ParameterizedTest
    @EnumSource
    void bothAnalysesHoldEveryResultAndRefuseOnlyWhatPasses64Bits(Op op) {
        Map<String, Netlist> rules = new HashMap<>();
        for (long[] as : List.of(SMALL, CORNERS)) {
            long[] bs = operand(op, 1, as);
            // A choice only passes its third operand on, so three values of it are enough.
            long[] cs = operand(op, 2, op == Op.SELECT ? new long[] {as[0], as[4], as[8]} : as);
            for (Range b : ranges(bs, op.isFit())) {
                for (Range c : ranges(cs, op.isFit())) {
                    if (op.isFit() && b.min() > c.min()) {
                        continue;
                    }
                    Netlist rule = rules.computeIfAbsent(
                            op.isFit()
                                    ? OperatorDefinition.of(op).text("a", b.min(), c.min())
                                    : OperatorDefinition.of(op).text("a", "b", "c"),
                            text -> RuleReader.parse(
                                    "r.yaml", "inputs: {a: u1, b: u1, c: u1}\nstep: |\n  spike = " + text));
                    for (Range a : ranges(as, false)) {
                        List<BigInteger> results = new ArrayList<>();
                        forEachResult(
                                op,
                                inside(a, as),
                                inside(b, bs),
                                inside(c, cs),
                                (x, y, z, exact) -> results.add(exact));
                        assertSound(rule, op, List.of(a, b, c), Collections.min(results), Collections.max(results));
                    }
                }
            }
        }
    }

    private static void assertSound(Netlist rule, Op op, List<Range> operands, BigInteger least, BigInteger greatest) {
        Supplier<Range> interval = () -> Intervals.apply(op, operands.get(0), operands.get(1), operands.get(2));
        Supplier<RangeAnalysis> analysis = () -> new RangeAnalysis(rule, operands);
        if (Math.max(least.bitLength(), greatest.bitLength()) >= Long.SIZE) {
            assertThatThrownBy(interval::get, "%s", operands).isInstanceOf(ArithmeticException.class);
            assertThatThrownBy(analysis::get, "%s", operands).hasMessageContaining("could pass 64 bits");
            return;
        }
        Range results = new Range(least.longValue(), greatest.longValue());
        assertThat(List.of(interval.get(), analysis.get().of(rule.spike().slot())))
                .as("operands %s give %s", operands, results)
                .allMatch(range -> range.contains(results));
    }

    @ParameterizedTest
    @CsvSource({"FIXED, 4", "FIXED, 25", "FLOAT, 4", "FLOAT, 25"})
    void theScalarAndVectorKernelsFollowTheDefinitions(Engine engine, int bits) {
        EveryOperator all = new EveryOperator(bits);
        List<long[]> steps = all.steps();
        IntegerNeurons neurons = new IntegerNeurons(all.rule(), Map.of());
        // Each neuron takes one of the steps.
        Run run = DrivenRuns.of(
                Arithmetic.LOIHI,
                neurons,
                steps.size(),
                all.rule().rule().ports(Port.Role.INPUT).stream()
                        .map(port -> List.of(RealParameter.of(steps.size(), i ->
                                (double) steps.get(i)[all.rule().slot(port.name())])))
                        .toList());
        for (Kernel kernel : List.of(Kernel.scalar("test"), Kernel.vector(128), Kernel.vector(512))) {
            try (Simulation simulation = new Simulation(run.with(new Execution(kernel, 1)), engine)) {
                simulation.advance();
                assertThat(simulation.kernel()).isEqualTo(kernel);
                for (Op op : Op.values()) {
                    int state = neurons.stateNames().indexOf(EveryOperator.state(op));
                    assertThat(IntStream.range(0, steps.size())
                                    .mapToDouble(i -> simulation.state(0).state(state, i) + 0)
                                    .toArray())
                            .as("%s on %s", op, kernel)
                            .containsExactly(steps.stream()
                                    .map(step -> all.operands(op, step))
                                    .mapToDouble(in -> {
                                        BigInteger exact =
                                                OperatorDefinition.of(op).exact(in[0], in[1], in[2]);
                                        return engine == Engine.FIXED
                                                ? exact.doubleValue()
                                                : real(op, in[0], in[1], exact);
                                    })
                                    .toArray());
                }
            }
        }
    }

    @Slow
    @ParameterizedTest
    @CsvSource({"icarus, 4", "icarus, 31", "ghdl, 4", "ghdl, 31"})
    void verilogAndVhdlFollowTheDefinitions(String simulator, int bits) {
        EveryOperator all = new EveryOperator(bits);
        Benches.passes(
                Benches.make(Benches.setOf(UnitUnderTest.of(all.rule()), all.steps().stream(), folder), simulator));
    }

    @Slow
    @ParameterizedTest
    @ValueSource(ints = {4, 31})
    void pythonAndCFollowTheDefinitions(int bits) {
        EveryOperator all = new EveryOperator(bits);
        GoldenModels.assertPython(all.rule(), all.steps(), folder);
        GoldenModels.assertC(all.rule(), all.steps(), folder);
    }
}
