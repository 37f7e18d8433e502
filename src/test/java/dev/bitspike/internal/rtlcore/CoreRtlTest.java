package dev.bitspike.internal.rtlcore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.Slow;
import dev.bitspike.internal.cost.Profile;
import dev.bitspike.internal.cost.Profiler;
import dev.bitspike.internal.cost.StepCost;
import dev.bitspike.internal.cost.target.Targets;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.events.StimulusFiles;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.support.Names;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The RTL core against the fixed engine, and its counted cycles against the profiler's. */
@Slow
class CoreRtlTest {

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"1, false", "2, true", "4, false"})
    void oxfordMatchesInVerilator(int lanes, boolean dense) {
        Network network =
                ModelSource.open(Needs.sharedCase("core/oxford/network.net")).network();
        Stimulus input = StimulusFiles.read(
                Needs.sharedCase("core/oxford/input.csv"), network.inputs().get(0));
        Run run = new Run(network, Map.of("input", input), 2000, 0, Execution.automatic());
        assertThat(check(run, ExportedCore.design(lanes, dense), ExportedCore.verilator(true)))
                .contains("2000 of 2000 steps, 912000 updates and 11465 spikes");
    }

    @ParameterizedTest
    @CsvSource({"1, 1, true", "2, 2, false", "3, 4, false"})
    void randomModelsMatchInVerilator(long seed, int lanes, boolean dense) {
        check(RandomModels.usual(seed), ExportedCore.design(lanes, dense), ExportedCore.verilator(false));
    }

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("core.seeds", 12));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anyArithmeticMatchesInIcarusAndLintsClean(long seed) {
        Run run = RandomModels.anyArithmetic(seed);
        CoreDesign design = ExportedCore.design(1 << (seed / 2 % 6), seed % 2 == 1);
        check(run, design, "lint", "test");
    }

    @Test
    void backPressureChangesNoResult() {
        assertThat(ExportedCore.of(RandomModels.usual(3), ExportedCore.design(4, false), folder)
                        .makeOnce("JITTER=1")
                        .expect(0)
                        .out())
                .contains("PASS", "but for waiting");
    }

    @Test
    void aModelWithNoConnectionRuns() {
        Network network = ModelSource.ofText(
                        "one.yaml", "populations: {n: {size: 1, registers: {vth_mant: 1, bias_mant: 30}}}")
                .network();
        // Start, decode, prime, update and close; the bias passes 64 in every third step.
        assertThat(check(Run.of(network, 9), CoreDesign.DEFAULT, "lint", "test"))
                .contains("3 spikes", "45 cycles");
    }

    @Test
    void repeatedSynapsesAddUpInSparseStorageAndAreRefusedInDense() {
        Run run = Run.of(ModelSource.ofText("twice.yaml", """
            inputs: {in: {size: 1, constant: 1}}
            populations: {n: {size: 2, registers: {vth_mant: 20}}}
            connections: [{from: in, to: n, synapses: [[0, 1, 3], [0, 1, 4], [0, 1, 5]]}]
            """).network(), 6);
        assertThat(check(run, CoreDesign.DEFAULT)).contains("3 spikes");
        assertThat(ExportedCore.of(run, ExportedCore.design(1, true), folder.resolve("dense"))
                        .result()
                        .describe())
                .contains("left out", "'in -> n'", "twice");
    }

    @Test
    void aQueueHoldsItsDepthAndReportsOneMore() {
        IntFunction<Run> run = size -> Run.of(
                ModelSource.ofText(
                                "queue.yaml",
                                "inputs: {in: {size: " + size + ", constant: 1}}\n"
                                        + "populations: {n: {size: 1, registers: {vth_mant: 20}}}\nconnections: [{from: in, to: n, weights: 2, delay: "
                                        + (size == 4 ? 3 : 0) + "}]")
                        .network(),
                12);
        CoreDesign design = new CoreDesign(1, CoreDesign.Storage.SPARSE, OptionalInt.of(16));
        check(run.apply(4), design);
        assertThat(profile(run.apply(4), design, cost -> {}).fits()).isTrue();
        assertThat(ExportedCore.of(run.apply(17), design, folder)
                        .make()
                        .expect(2)
                        .out())
                .contains("queue overflowed");
        assertThat(profile(run.apply(17), design, cost -> {}).fits()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"1, 2, false", "2, 1, true"})
    void yosysFindsNoLatchAndTheMemoryThatWeReport(long seed, int lanes, boolean dense) {
        Run run = RandomModels.usual(seed);
        ExportedCore core = ExportedCore.of(run, ExportedCore.design(lanes, dense), folder);
        String statistics = Exit.of(
                        folder,
                        Needs.tool("yosys").toString(),
                        "-p",
                        "read_verilog -defer core_dut.v bitspike_*.v; hierarchy -top core_dut; proc; flatten; stat")
                .expect(0)
                .out();
        assertThat(statistics)
                .containsPattern("Number of memory bits: +"
                        + profile(run, core.result().design(), cost -> {}).memoryBits() + "\\R");
        assertThat(statistics).doesNotContain("Latch inferred for");
    }

    /** Runs the bench, and holds the cycles that it counted against those of a profile. */
    private String check(Run run, CoreDesign design, String... arguments) {
        ExportedCore core = ExportedCore.of(run, design, folder);
        String output = core.makeOnce(arguments).expect(0).out();
        assertThat(output).contains("PASS", "as predicted at every step");
        List<String> predicted = new ArrayList<>();
        Profile profile = profile(
                run,
                design,
                cost -> predicted.add(predicted.size() + "," + (long) cost.duration() + ","
                        + Phase.ALL.stream()
                                .map(phase -> (long) cost.duration(phase) + ",")
                                .collect(Collectors.joining())
                        + cost.queued()));
        assertThat(core.read("cycles.csv").lines().skip(1).toList()).isEqualTo(predicted);
        assertThat(profile.duration().worst())
                .isLessThanOrEqualTo(profile.allFiring().duration());
        return output;
    }

    private static Profile profile(Run run, CoreDesign design, Consumer<StepCost> listener) {
        Profiler profiler = new Profiler(
                run,
                Targets.load(
                        "reference",
                        List.of(
                                new Assignment("target.lanes", "" + design.lanes()),
                                new Assignment("target.storage", Names.key(design.storage())),
                                new Assignment(
                                        "target.queue_depth",
                                        design.queueDepth().isPresent()
                                                ? "" + design.queueDepth().getAsInt()
                                                : "auto"))));
        profiler.onStep(listener);
        Runner.run(run, Engine.FIXED, List.of(profiler));
        return profiler.result();
    }
}
