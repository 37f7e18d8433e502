package dev.bitspike.internal.compare;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** A stretch of one sample, small enough to draw: from the start, or around the first divergence if that comes late. */
public record Excerpt(int sample, int from, int to, List<Panel> panels) {
    private static final int MOST_PANELS = 8;
    /** All panels' traces together hold at most about so many steps. */
    private static final int TRACE_STEPS = 24_000;

    private static final int MOST_STEPS = 5_000;
    private static final int MOST_ROWS = 256;
    private static final int MOST_MARKS = 12_000;

    /** A population: its worst neuron where that is worst, which may be outside the excerpt; the first divergence, if it is here; and a raster. */
    public record Panel(
            Comparison.PopulationResult group, NeuronTrace worst, Optional<NeuronTrace> diverging, Raster raster) {}

    /** Something that records the steps from {@code from} until {@code to} of a sample. */
    private record Viewing(int sample, int from, int to, Consumer<EnginePair> watcher) {}

    public record Mark(int step, int neuron) {}

    /** The spikes of the neurons from {@code first} until {@code last}, step by step until it is full. */
    public static final class Raster {
        public final int first;
        public final int last;
        public final List<Mark> both = new ArrayList<>();
        public final List<Mark> missed = new ArrayList<>();
        public final List<Mark> extra = new ArrayList<>();
        private final int population;
        private int until;

        private Raster(Comparison.PopulationResult group) {
            population = group.index();
            first = Math.max(0, Math.min(group.worst().get(0).index() - MOST_ROWS / 2, group.size() - MOST_ROWS));
            last = Math.min(group.size(), first + MOST_ROWS);
        }

        /** The step after the last that it holds. */
        public int until() {
            return until;
        }

        private void add(EnginePair pair) {
            if (both.size() + missed.size() + extra.size() >= MOST_MARKS) {
                return;
            }
            until = pair.fixed.step() + 1;
            for (int i = first; i < last; i++) {
                boolean fixed = pair.fixed.state(population).spikes().get(i);
                boolean reference = pair.reference.state(population).spikes().get(i);
                if (fixed || reference) {
                    (fixed && reference ? both : fixed ? extra : missed).add(new Mark(pair.fixed.step(), i));
                }
            }
        }
    }

    /** Of more than a few populations, those that agree least. It replays the sample as far as it needs. */
    public static Excerpt of(Comparison comparison) {
        Optional<Comparison.Divergence> first = comparison.divergence();
        List<Panel> panels = comparison.groups().stream()
                .sorted(Comparator.comparingDouble(group -> group.spikes().f1()))
                .limit(MOST_PANELS)
                .sorted(Comparator.comparingInt(Comparison.PopulationResult::index))
                .map(group -> new Panel(
                        group,
                        new NeuronTrace(
                                comparison.model(),
                                group.index(),
                                group.worst().get(0).index()),
                        first.filter(each -> each.population() == group.index())
                                .map(each -> new NeuronTrace(comparison.model(), group.index(), each.neuron())),
                        new Raster(group)))
                .toList();
        int steps = comparison.model().integer().steps();
        int length = Math.min(steps, Math.min(MOST_STEPS, TRACE_STEPS / (panels.size() + 1)));
        int from = first.filter(each -> each.step() >= length)
                .map(each -> Math.min(each.step() - length / 4, steps - length))
                .orElse(0);
        int sample = first.map(Comparison.Divergence::sample).orElse(0);
        List<Viewing> viewings = new ArrayList<>();
        for (Panel panel : panels) {
            Comparison.RunPlace place = panel.group().worst().get(0).worstFrom();
            int start = Math.min(
                    place.step() - Math.min(place.step(), Math.max(0, length - WorstStretches.STEPS) / 2),
                    steps - length);
            viewings.add(new Viewing(place.sample(), start, start + length, panel.worst()::add));
            viewings.add(new Viewing(sample, from, from + length, panel.raster()::add));
            panel.diverging().ifPresent(trace -> viewings.add(new Viewing(sample, from, from + length, trace::add)));
        }
        viewings.stream()
                .collect(Collectors.groupingBy(Viewing::sample))
                .forEach((index, same) -> EnginePair.replay(
                        comparison,
                        index,
                        same.stream().mapToInt(Viewing::from).min().orElseThrow(),
                        same.stream().mapToInt(Viewing::to).max().orElseThrow(),
                        pair -> same.stream()
                                .filter(each -> pair.fixed.step() >= each.from() && pair.fixed.step() < each.to())
                                .forEach(each -> each.watcher().accept(pair))));
        return new Excerpt(sample, from, from + length, panels);
    }
}
