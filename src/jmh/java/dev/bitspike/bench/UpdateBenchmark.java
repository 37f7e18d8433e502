package dev.bitspike.bench;

import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.sim.Simulation;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Neuron updates a microsecond, with no synapses. Every arithmetic runs first in the same JVM, as in a sweep. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class UpdateBenchmark {
    private static final int NEURONS = 65_536;
    private static final Map<String, List<String>> CASES = Map.of(
            "loihi",
            List.of(),
            "lava",
            List.of("arithmetic=lava"),
            "nearest-ge-old",
            List.of("arithmetic={rounding: nearest, threshold_rule: ge, current_timing: old}"),
            "linear",
            List.of("arithmetic.leak=linear"),
            "wide",
            List.of("arithmetic={acc_bits: 32, u_bits: 32, v_bits: 32}"),
            "long-decay",
            List.of("arithmetic.decay_bits=20"),
            "overflowing",
            List.of("arithmetic={v_bits: 15, v_overflow: wrap}"),
            "refractory",
            List.of("populations.net.registers.refractory_delay=3"));

    /** A case on the vector kernel, or loihi on the scalar kernel or in float. */
    @Param({
        "scalar",
        "loihi",
        "lava",
        "nearest-ge-old",
        "linear",
        "wide",
        "long-decay",
        "overflowing",
        "refractory",
        "float"
    })
    public String work;

    private Simulation simulation;

    @Setup
    public void start() {
        for (String other : new TreeMap<>(CASES).keySet()) {
            Runner.run(run(other), Engine.FIXED, List.of());
        }
        simulation = new Simulation(run(work), work.equals("float") ? Engine.FLOAT : Engine.FIXED);
    }

    private static Run run(String name) {
        String biases = new Random(1).ints(NEURONS, 600, 1800).boxed().toList().toString();
        Network network = ModelSource.ofText(
                        "update",
                        "populations: {net: {size: " + NEURONS
                                + ", registers: {decay_u: 1023, decay_v: 196, vth_mant: 400, bias_mant: " + biases
                                + "}}}")
                .network(
                        CASES.getOrDefault(name, List.of()).stream()
                                .map(Assignment::parse)
                                .toList(),
                        note -> {});
        return Run.of(network, 300)
                .with(new Execution(
                        Kernel.choose(name.equals("scalar") ? Kernel.Choice.SCALAR : Kernel.Choice.VECTOR), 1));
    }

    @Benchmark
    @OperationsPerInvocation(NEURONS)
    public int step() {
        simulation.advance();
        return simulation.spikeCount(0);
    }
}
