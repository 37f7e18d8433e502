package dev.bitspike.bench;

import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.compare.Comparer;
import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.sim.Totals;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A comparison beside a plain run of each engine, on one thread: 2,000 steps of 65,536 lone neurons, or of 16,384 with 256 synapses each. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 3)
@Measurement(iterations = 5)
public class CompareBenchmark {
    @Param({"neurons", "recurrent"})
    public String work;

    private Quantized model;

    @Setup
    public void load() {
        boolean recurrent = work.equals("recurrent");
        int size = recurrent ? 16_384 : 65_536;
        String text = "populations: {net: {size: " + size
                + ", registers: {decay_u: 1023, decay_v: 196, vth_mant: 400, bias_mant: "
                + new Random(1).ints(size, 600, 1800).boxed().toList() + "}}}\n"
                + (recurrent
                        ? "connections: [{from: net, to: net, pattern: random, fan_out: 256, weights: {uniform: [-6, 6]}}]\n"
                        : "");
        Run run = Run.of(ModelSource.ofText(work, text).network(), 2_000);
        model = Quantizer.quantize(run.with(run.execution().onOneThread()));
    }

    @Benchmark
    public Totals integerRun() {
        return Runner.run(model.integer(), Engine.FIXED, List.of());
    }

    @Benchmark
    public Totals floatRun() {
        return Runner.run(model.reference(), Engine.FLOAT, List.of());
    }

    /** Without the explanation, whose cost does not grow with the steps. */
    @Benchmark
    public Comparison compare() {
        return Comparer.compare(model, CompareOptions.DEFAULT);
    }
}
