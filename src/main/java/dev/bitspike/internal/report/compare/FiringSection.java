package dev.bitspike.internal.report.compare;

import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.attribution.Explanation;
import dev.bitspike.internal.compare.metrics.Theory;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.PhysicalNeuron;
import dev.bitspike.internal.report.Format;
import dev.bitspike.internal.report.TextTable;
import dev.bitspike.internal.report.html.Chart;
import dev.bitspike.internal.report.html.Section;
import dev.bitspike.internal.sim.SpikeStatistics;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How the physical neurons fire on each engine, beside theory where there is a closed form. */
record FiringSection(Comparison comparison, Explanation.FiringStatistics firing) {
    private static final int MOST_POPULATIONS = 16;
    private static final int MOST_NEURONS = 12;
    private static final int MOST_BARS = 100;

    Section section(String covered) {
        Network network = comparison.model().reference().network();
        Section section = new Section("Firing")
                .note(
                        "Free-running, over " + covered
                                + ". A rate is the spikes over the time; theory gives the steady rate and mean voltage of a plain neuron under a constant current, without noise.");
        comparison.groups().stream()
                .filter(group -> network.populations().get(group.index()).neurons() instanceof PhysicalNeuron)
                .limit(MOST_POPULATIONS)
                .forEach(group -> {
                    section.heading(group.name()
                                    + (group.size() > MOST_NEURONS ? ", the first " + MOST_NEURONS + " neurons" : ""))
                            .table(table(network, group));
                    histogram(group, network.settings().dt().orElseThrow()).ifPresent(section::chart);
                });
        return section;
    }

    private TextTable table(Network network, Comparison.PopulationResult group) {
        double dt = network.settings().dt().orElseThrow();
        Population population = network.populations().get(group.index());
        TextTable table = new TextTable(
                "neuron",
                "rate",
                "in float",
                "in theory",
                "mean V",
                "in float",
                "in theory",
                "interval",
                "in float",
                "CV",
                "in float",
                "rheobase");
        for (int i = 0; i < Math.min(MOST_NEURONS, group.size()); i++) {
            SpikeStatistics.NeuronStatistics fixed = firing.fixed().neuron(group.index(), i);
            SpikeStatistics.NeuronStatistics reference = firing.reference().neuron(group.index(), i);
            Theory theory = Theory.of(network, population, i);
            table.row(
                    Integer.toString(i),
                    show(fixed.rate() / dt, "Hz"),
                    show(reference.rate() / dt, "Hz"),
                    show(theory.rate(), "Hz"),
                    show(comparison.model().toReference().get(group.index()).v(i, fixed.meanV()), "V"),
                    show(reference.meanV(), "V"),
                    show(theory.meanV(), "V"),
                    show(fixed.meanInterval() * dt, "s"),
                    show(reference.meanInterval() * dt, "s"),
                    Decimals.readable(fixed.cv()),
                    Decimals.readable(reference.cv()),
                    show(theory.rheobase(), "A"));
        }
        return table;
    }

    private static String show(double value, String unit) {
        return Double.isNaN(value) ? "-" : Dimension.show(value, unit);
    }

    /** A few long pauses would squeeze all other intervals into one bar. */
    private static long lastShown(List<SpikeStatistics.Bin> bins) {
        long spare = bins.stream().mapToLong(SpikeStatistics.Bin::count).sum() / 50;
        for (SpikeStatistics.Bin bin : bins.stream()
                .sorted(Comparator.comparingLong(each -> -each.to()))
                .toList()) {
            spare -= bin.count();
            if (spare < 0) {
                return bin.to();
            }
        }
        return 0;
    }

    private Optional<Chart> histogram(Comparison.PopulationResult group, double dt) {
        List<SpikeStatistics.Bin> fixed = firing.fixed().histogram(group.index());
        List<SpikeStatistics.Bin> reference = firing.reference().histogram(group.index());
        List<SpikeStatistics.Bin> all =
                Stream.concat(fixed.stream(), reference.stream()).toList();
        if (all.isEmpty()) {
            return Optional.empty();
        }
        long last = lastShown(all);
        // The bins' widths are powers of two, so each lies within one such bar.
        long width = Long.highestOneBit(last / MOST_BARS * 2 + 1);
        int bars = (int) (last / width) + 1;
        Function<List<SpikeStatistics.Bin>, double[]> counts = bins -> {
            double[] sums = new double[bars];
            bins.stream()
                    .filter(bin -> bin.from() / width < bars)
                    .forEach(bin -> sums[(int) (bin.from() / width)] += (double) bin.count());
            return sums;
        };
        Format.Unit unit = Format.Unit.of("s", (double) last * dt);
        return Optional.of(Chart.bars(
                        "Intervals between spikes"
                                + (all.stream().anyMatch(bin -> bin.from() / width >= bars)
                                        ? ", without the longest 2% or fewer"
                                        : ""),
                        unit.label("interval"),
                        "intervals (count)",
                        unit.of(IntStream.range(0, bars)
                                .mapToDouble(bar -> ((double) (bar * width) + (double) (width - 1) / 2) * dt)))
                .series("integer core", counts.apply(fixed))
                .series("float", counts.apply(reference)));
    }
}
