package dev.bitspike.internal.vectors;

import dev.bitspike.internal.formats.Folder;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import java.util.Arrays;
import java.util.List;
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
    private long exercised;

    RecordedSet(Run run, Subject subject, List<Integer> populations, long examinedSteps, long maxRows, Folder folder) {
        this.subject = subject;
        taps = populations.stream().map(p -> new Tap(run.network(), p, subject)).toList();
        behaviours = subject.behaviours();
        hasSamples = run.hasSamples();
        long[] updates =
                taps.stream().mapToLong(tap -> examinedSteps * tap.size()).toArray();
        sampler = new Sampler(updates, maxRows, behaviours.size());
        scored = new Spread(Math.min(Arrays.stream(updates).sum(), maxRows), Scorer.MOST_ROWS);
        writer = new SetWriter(
                subject,
                folder,
                subject instanceof ExtensionSubject ? subject.name() : "",
                (hasSamples ? "sample," : "") + "step,population,neuron,");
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

    VectorSet finish(String moreRules) {
        return writer.finish(
                IntStream.range(0, behaviours.size())
                        .filter(i -> (exercised >> i & 1) == 0)
                        .mapToObj(i -> behaviours.get(i).name())
                        .toList(),
                moreRules);
    }
}
