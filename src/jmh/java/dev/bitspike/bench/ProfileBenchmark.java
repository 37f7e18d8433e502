package dev.bitspike.bench;

import dev.bitspike.internal.cost.Profiler;
import dev.bitspike.internal.cost.target.Event;
import dev.bitspike.internal.cost.target.Targets;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import java.util.List;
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

/** Whole runs, plain and profiled, with the profiler's preparation included. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class ProfileBenchmark {
    private static final String WIDE = """
        inputs: {in: {size: 100, poisson: {probability: 0.02}}}
        populations: {n: {size: 200000, registers: {decay_u: 1000, decay_v: 100, vth_mant: 300}}}
        connections: [{from: in, to: n, pattern: random, fan_out: 2000, weights: 100}]
        """;
    private static final String RECURRENT = """
        inputs: {in: {size: 1000, poisson: {probability: 0.02}}}
        populations: {n: {size: 20000, registers: {decay_u: 1000, decay_v: 50, vth_mant: 600}}}
        connections:
          - {from: in, to: n, pattern: random, fan_out: 100, weights: 40}
          - {from: n, to: n, pattern: random, fan_out: 50, weights: {uniform: [-20, 10]}}
        """;

    @Param({"small", "wide", "recurrent"})
    public String model;

    @Param({"plain", "reference", "loihi-sanafe"})
    public String target;

    private Run run;

    @Setup
    public void start() {
        run = model.equals("small")
                ? Run.of(ModelSource.open("example:network").network(), 100_000)
                : Run.of(
                        ModelSource.ofText(model, model.equals("wide") ? WIDE : RECURRENT)
                                .network(),
                        4000);
    }

    @Benchmark
    public long run() {
        return target.equals("plain")
                ? Runner.run(run, Engine.FIXED, List.of()).spikes()
                : Profiler.profile(run, Targets.load(target, List.of()))
                        .counts()
                        .get(Event.SPIKE);
    }
}
