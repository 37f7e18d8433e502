package dev.bitspike.internal.verify.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.sim.UpdateRecorder;
import dev.bitspike.internal.support.Parallel;
import dev.bitspike.internal.verify.coverage.Circumstance;
import dev.bitspike.internal.verify.coverage.CoverageReport;
import dev.bitspike.internal.verify.generate.DirectedSet;
import dev.bitspike.internal.verify.generate.Scorer;
import dev.bitspike.internal.verify.generate.TestPlan;
import dev.bitspike.internal.verify.unit.Domain;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;

/** The rows of those populations of a run that share a datapath. */
final class RecordedSet {
    /** The directed unit vectors that are exported beside a run's, scored against the same plan as the recorded rows. */
    private record Directed(List<long[]> steps, CoverageReport coverageReport) {}

    /** The work that does not depend on the run, so that another thread can do it meanwhile. */
    private record Planned(TestPlan plan, Optional<Directed> directed) {}

    private final UnitUnderTest unit;
    private final List<UpdateRecorder> recorders;
    private final List<byte[]> labels;
    private final Circumstance[] notable;
    private final boolean hasSamples;
    private final Sampler sampler;
    private final StratifiedSampler scored;
    private final SetWriter writer;
    private final List<long[]> scoredRows = new ArrayList<>();
    private final Folder folder;
    private final String place;
    private final FutureTask<Planned> planned;
    private final FutureTask<CoverageReport> coverageReport = new FutureTask<>(this::score);
    private final BitSet shown = new BitSet();
    private final BitSet exercised = new BitSet();

    RecordedSet(Run run, RunDatapath datapath, long examinedSteps, long maxRows, Folder root) {
        unit = datapath.unit();
        String subfolder = datapath.place();
        place = subfolder.isEmpty() ? "" : subfolder + "/";
        folder = subfolder.isEmpty() ? root : root.sub(subfolder);
        planned = new FutureTask<>(() -> {
            TestPlan plan = TestPlan.of(datapath.unit().domain());
            return new Planned(plan, datapath.directed().map(domain -> solve(domain, plan)));
        });
        if (run.execution().threads() > 1) {
            Parallel.start(planned);
        }
        Network network = run.network();
        recorders = datapath.populations().stream()
                .map(p -> new UpdateRecorder(network, p, unit::netlist))
                .toList();
        labels = datapath.populations().stream()
                .map(p -> ("," + ByteWriter.csvCell(network.populations().get(p).name()) + ",").getBytes(UTF_8))
                .toList();
        notable = Circumstance.of(unit.domain()).stream()
                .filter(Circumstance::isNotable)
                .toArray(Circumstance[]::new);
        hasSamples = run.hasSamples();
        long[] updates = recorders.stream()
                .mapToLong(recorder -> examinedSteps * recorder.size())
                .toArray();
        sampler = new Sampler(updates, maxRows, notable.length);
        scored = new StratifiedSampler(Math.min(Arrays.stream(updates).sum(), maxRows), Scorer.MOST_ROWS);
        writer = new SetWriter(
                Bench.of(unit), folder, SetWriter.VECTORS, (hasSamples ? "sample," : "") + "step,population,neuron,");
    }

    private static Directed solve(Domain domain, TestPlan plan) {
        List<long[]> steps = DirectedSet.of(domain == plan.domain() ? plan : TestPlan.of(domain));
        return new Directed(steps, Scorer.score(plan, steps));
    }

    UnitUnderTest unit() {
        return unit;
    }

    void remember(Simulation simulation) {
        recorders.forEach(recorder -> recorder.remember(simulation));
    }

    void examine(Simulation simulation) {
        int spike = unit.netlist().spike().slot();
        for (int p = 0; p < recorders.size(); p++) {
            UpdateRecorder recorder = recorders.get(p);
            for (int neuron = 0; neuron < recorder.size(); neuron++) {
                long[] row = recorder.checkedRow(simulation, neuron);
                shown.clear();
                for (int i = 0; i < notable.length; i++) {
                    // A circumstance is no longer looked for once it has occurred and has had its share of the rows.
                    if ((!exercised.get(i) || sampler.wants(i)) && notable[i].occurs(row)) {
                        shown.set(i);
                    }
                }
                if (sampler.keeps(p, row[spike] != 0, shown)) {
                    keep(simulation, p, neuron, row);
                }
                exercised.or(shown);
            }
        }
    }

    private void keep(Simulation simulation, int population, int neuron, long[] row) {
        if (hasSamples) {
            writer.csv().integer(simulation.sample()).character(',');
        }
        writer.csv()
                .integer(simulation.step())
                .bytes(labels.get(population))
                .integer(neuron)
                .character(',');
        writer.add(row);
        if (scored.take()) {
            scoredRows.add(row.clone());
        }
    }

    /** Starts scoring the rows on another thread. Call it after the last row is kept. */
    void scoreInBackground() {
        Parallel.start(coverageReport);
    }

    private CoverageReport score() {
        // The sort brings together rows with the same registers and similar states, which are scored far faster.
        int inputs = unit.netlist().rule().ports(Port.Role.INPUT).size();
        scoredRows.sort((a, b) -> Arrays.compare(a, inputs, a.length, b, inputs, b.length));
        return Scorer.score(Parallel.result(planned).plan(), scoredRows);
    }

    VectorSet finish() {
        Bench.of(unit).writeShared(folder);
        writer.finish();
        List<String> unexercised = IntStream.range(0, notable.length)
                .filter(i -> !exercised.get(i))
                .mapToObj(i -> notable[i].name())
                .toList();

        return new VectorSet(
                unit.name(),
                place,
                SetWriter.VECTORS,
                writer.rows(),
                Parallel.result(coverageReport),
                unexercised,
                Parallel.result(planned).directed().map(this::write));
    }

    private VectorSet write(Directed set) {
        SetWriter out = new SetWriter(Bench.of(unit), folder.sub("unit"), SetWriter.VECTORS, "");
        set.steps().forEach(step -> out.add(unit.row(step)));
        out.finish();
        return VectorSet.directed(unit.name(), place + "unit/", SetWriter.VECTORS, out.rows(), set.coverageReport());
    }
}
