package dev.bitspike.internal.vectors;

import dev.bitspike.internal.formats.Folder;
import dev.bitspike.internal.sim.Parallel;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;

/** The rows of those populations of a run that share a datapath. */
final class RecordedSet {
    private final Subject subject;
    private final List<Tap> taps;
    private final List<Behaviour> behaviours;
    private final boolean hasSamples;
    private final Sampler sampler;
    private final Spread scored;
    private final SetWriter writer;
    private final Folder root;
    private final String place;
    private final Optional<FutureTask<List<Wires>>> directed;
    private long exercised;

    /** {@code unit} is the same datapath with the registers that the design lacks fixed; without it there is no directed set. */
    RecordedSet(
            Run run,
            Subject subject,
            Optional<Subject> unit,
            List<Integer> populations,
            long examinedSteps,
            long maxRows,
            Folder folder) {
        this.subject = subject;
        root = folder;
        place = subject instanceof ExtensionSubject ? subject.name() : "";
        directed = unit.map(each -> new FutureTask<>(each::directed));
        if (run.execution().threads() > 1) {
            directed.ifPresent(Parallel::start);
        }
        taps = populations.stream().map(p -> new Tap(run.network(), p, subject)).toList();
        behaviours = subject.behaviours();
        hasSamples = run.hasSamples();
        long[] updates =
                taps.stream().mapToLong(tap -> examinedSteps * tap.size()).toArray();
        sampler = new Sampler(updates, maxRows, behaviours.size());
        scored = new Spread(Math.min(Arrays.stream(updates).sum(), maxRows), Scorer.MOST_ROWS);
        writer = new SetWriter(subject, folder, place, (hasSamples ? "sample," : "") + "step,population,neuron,");
    }

    Subject subject() {
        return subject;
    }

    void remember(Simulation simulation) {
        taps.forEach(tap -> tap.remember(simulation));
    }

    void examine(Simulation simulation) {
        for (int p = 0; p < taps.size(); p++) {
            Tap tap = taps.get(p);
            tap.beginStep(simulation);
            for (int neuron = 0; neuron < tap.size(); neuron++) {
                Wires row = tap.row(simulation, neuron);
                long shown = Behaviour.mask(behaviours, row);
                if (sampler.keeps(p, shown)) {
                    tap.label(writer.csv(), simulation, neuron, hasSamples);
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
