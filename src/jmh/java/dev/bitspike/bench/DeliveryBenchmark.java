package dev.bitspike.bench;

import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Whole steps of networks whose time goes into delivery. The {@code synapses} line is synaptic operations a microsecond. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class DeliveryBenchmark {
    private static final String REGISTERS = "registers: {decay_u: 1023, decay_v: 196, vth_mant: 400}";

    @Param({"sparse", "dense", "conv2d"})
    public String pattern;

    private Simulation simulation;
    private int[] fanOut;

    @State(Scope.Thread)
    @AuxCounters
    public static class Work {
        public long synapses;
    }

    @Setup
    public void start() {
        String kernel = Collections.nCopies(32, Collections.nCopies(16, "[[1, 2, 3], [4, 5, 6], [7, 8, 9]]"))
                .toString();
        List<String> parts = switch (pattern) {
            case "sparse" ->
                List.of("size: 16384", "size: 16384", "pattern: random, fan_out: 256, weights: {uniform: [-6, 6]}");
            case "dense" -> List.of("size: 2048", "size: 2048", "weights: 2");
            default ->
                List.of(
                        "shape: [16, 32, 32]",
                        "shape: [32, 32, 32]",
                        "pattern: conv2d, padding: 1, weights: " + kernel);
        };
        // Driven by neurons at different phases, since drawing random input would cost more than delivering it.
        Network network = ModelSource.ofText(
                        "delivery",
                        "populations: {a: {" + parts.get(0) + ", " + REGISTERS + "}, b: {" + parts.get(1) + ", "
                                + REGISTERS + "}}\nconnections: [{from: a, to: b, " + parts.get(2) + "}]")
                .network();
        Population source = network.populations().get(0);
        Random random = new Random(1);
        Population driven = source.with(new RegisterBank(Map.of(
                Register.VTH_MANT,
                IntParameter.of(400),
                Register.BIAS_MANT,
                IntParameter.of(source.size(), i -> 300 + random.nextInt(500)))));
        fanOut = new int[source.size()];
        network.connections().get(0).delayGroups().get(0).wiring().forEach((pre, post, slot) -> fanOut[pre]++);
        Run run = Run.of(
                new Network(
                        "delivery",
                        network.settings(),
                        List.of(),
                        List.of(driven, network.populations().get(1)),
                        network.connections()),
                1);
        simulation = new Simulation(run.with(new Execution(Kernel.choose(Kernel.Choice.VECTOR), 1)), Engine.FIXED);
    }

    @Benchmark
    public void step(Work work) {
        simulation.advance();
        Events arrived = simulation.arrivals(0, 1);
        for (int event = 0; event < arrived.count(); event++) {
            work.synapses += fanOut[arrived.index(event)];
        }
    }
}
