package dev.bitspike.bench;

import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import java.util.Map;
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

/** Updates a microsecond of neurons whose loops are generated: rules and the extension, with no synapses. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 2, time = 1)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class RuleBenchmark {
    private static final int NEURONS = 16_384;
    private static final String MEMBRANE =
            "c_m: 281 pF, g_l: 30 nS, v_rest: -70.6 mV, v_threshold: -40.4 mV, current: 1000 pA, ";
    private static final Map<String, String> POPULATIONS = Map.of(
            "lif",
            "rule: rule:lif, constants: {threshold: 0}",
            "adaptive",
            "rule: rule:adaptive, constants: {threshold: 0}",
            "adex",
            "neuron: {" + MEMBRANE
                    + "exponential: {v_t: -50.4 mV, delta_t: 2 mV}, adaptation_current: {a: 4 nS, b: 80.5 pA, tau: 144 ms}}",
            "noise",
            "neuron: {" + MEMBRANE + "noise: {sigma: 2 mV}, t_ref: 2 ms}");

    @Param({"lif", "adaptive", "adex", "noise"})
    public String work;

    @Param({"FIXED", "FLOAT"})
    public Engine engine;

    private Simulation simulation;

    @Setup
    public void start() {
        // A rule's step is shortened if nothing can arrive, so one line reaches one neuron.
        String feed = POPULATIONS.get(work).startsWith("rule")
                ? "inputs: {in: {size: 1, constant: 1}}\nconnections: [{from: in, to: net, pattern: sparse, synapses: [[0, 0, 100]]}]\n"
                : "";
        Network network = ModelSource.ofText(
                        work,
                        "dt: 0.1 ms\nsteps: 200\n" + feed + "populations: {net: {size: " + NEURONS + ", "
                                + POPULATIONS.get(work) + "}}")
                .network();
        Run run = Run.of(network, 200);
        simulation = new Simulation(
                (engine == Engine.FIXED ? Quantizer.quantize(run).integer() : run)
                        .with(new Execution(Kernel.choose(Kernel.Choice.VECTOR), 1)),
                engine);
    }

    @Benchmark
    @OperationsPerInvocation(NEURONS)
    public int step() {
        simulation.advance();
        return simulation.spikeCount(0);
    }
}
