package dev.bitspike.internal.verify.export;

import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.support.Parallel;
import dev.bitspike.internal.verify.circuit.Transaction;
import dev.bitspike.internal.verify.coverage.Behaviour;
import dev.bitspike.internal.verify.generate.ExtensionUnit;
import dev.bitspike.internal.verify.generate.Scorer;
import dev.bitspike.internal.verify.generate.UnitUnderTest;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;

/** The rows of those populations of a run that share a datapath. */
final class RecordedSet {
    private final UnitUnderTest subject;
    private final List<RowRecorder> recorders;
    private final List<Behaviour> behaviours;
    private final boolean hasSamples;
    private final Sampler sampler;
    private final StratifiedSampler scored;
    private final SetWriter writer;
    private final Folder root;
    private final String place;
    private final Optional<FutureTask<List<Transaction>>> directed;
    private long exercised;

    /** {@code unit} is the same datapath with the registers that the design lacks fixed; without it there is no directed set. */
    RecordedSet(
            Run run,
            UnitUnderTest subject,
            Optional<UnitUnderTest> unit,
            List<Integer> populations,
            long examinedSteps,
            long maxRows,
            Folder folder) {
        this.subject = subject;
        root = folder;
        place = subject instanceof ExtensionUnit ? subject.name() : "";
        directed = unit.map(each -> new FutureTask<>(each::directed));
        if (run.execution().threads() > 1) {
            directed.ifPresent(Parallel::start);
        }
        recorders = populations.stream()
                .map(p -> new RowRecorder(run.network(), p, subject))
                .toList();
        behaviours = subject.behaviours();
        hasSamples = run.hasSamples();
        long[] updates = recorders.stream()
                .mapToLong(recorder -> examinedSteps * recorder.size())
                .toArray();
        sampler = new Sampler(updates, maxRows, behaviours.size());
        scored = new StratifiedSampler(Math.min(Arrays.stream(updates).sum(), maxRows), Scorer.MOST_ROWS);
        writer = new SetWriter(subject, folder, place, (hasSamples ? "sample," : "") + "step,population,neuron,");
    }

    UnitUnderTest subject() {
        return subject;
    }

    void remember(Simulation simulation) {
        recorders.forEach(recorder -> recorder.remember(simulation));
    }

    void examine(Simulation simulation) {
        for (int p = 0; p < recorders.size(); p++) {
            RowRecorder recorder = recorders.get(p);
            recorder.beginStep(simulation);
            for (int neuron = 0; neuron < recorder.size(); neuron++) {
                Transaction row = recorder.row(simulation, neuron);
                long shown = Behaviour.mask(behaviours, row);
                if (sampler.keeps(p, shown)) {
                    recorder.label(writer.csv(), simulation, neuron, hasSamples);
                    writer.add(row, scored.take());
                }
                exercised |= shown;
            }
        }
    }

    VectorSet finish() {
        Bench.writeShared(subject, place.isEmpty() ? root : root.sub(place));
        VectorSet recorded = writer.finish(IntStream.range(0, behaviours.size())
                .filter(i -> (exercised >> i & 1) == 0)
                .mapToObj(i -> behaviours.get(i).name())
                .toList());
        return directed.map(rows -> {
                    SetWriter unit = new SetWriter(subject, root, recorded.folder() + "unit", "");
                    Parallel.result(rows).forEach(row -> unit.add(row, true));
                    return recorded.with(unit.finish(List.of()));
                })
                .orElse(recorded);
    }
}
