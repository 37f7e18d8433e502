package dev.bitspike.internal.report.run;

import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.ClosedForms;
import dev.bitspike.internal.model.neuron.PhysicalNeuron;
import dev.bitspike.internal.report.TextTable;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.SpikeStatistics;
import dev.bitspike.internal.sim.Totals;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Each neuron's firing statistics, beside the closed forms where they hold. */
public record StatisticsReport(Run reference, Network ran, SpikeStatistics statistics) {
    private static final int NEURONS_SHOWN = 8;
    private static final int HISTOGRAM_BARS = 10;
    private static final int BAR_WIDTH = 40;

    /** Theory for a plain neuron that nothing but a constant current drives. */
    private record Prediction(ClosedForms forms, double current) {}

    public String text() {
        StringBuilder text = new StringBuilder();
        for (int p = 0; p < ran.populations().size(); p++) {
            Population population = ran.populations().get(p);
            boolean known = theory(p, 0).isPresent();
            TextTable table = known
                    ? new TextTable(
                            population.name(),
                            "spikes",
                            "rate",
                            "mean V",
                            "first",
                            "interval",
                            "CV",
                            "theory: first",
                            "interval",
                            "V inf")
                    : new TextTable(population.name(), "spikes", "rate", "mean V", "first", "interval", "CV");
            for (int i = 0; i < Math.min(NEURONS_SHOWN, population.size()); i++) {
                SpikeStatistics.NeuronStatistics neuron = statistics.neuron(p, i);
                List<String> cells = new ArrayList<>(List.of(
                        Integer.toString(i),
                        Decimals.grouped(neuron.spikes()),
                        Dimension.show(neuron.rate() / dt(), timed() ? "Hz" : ""),
                        Dimension.show(meanV(p, i), volts(p)),
                        neuron.firstSpike().isPresent()
                                ? time((neuron.firstSpike().getAsInt() + (timed() ? 1 : 0)) * dt())
                                : "-",
                        time(neuron.meanInterval() * dt()),
                        Double.isNaN(neuron.cv()) ? "-" : Decimals.significant(neuron.cv(), 2)));
                theory(p, i)
                        .ifPresent(each -> cells.addAll(List.of(
                                time(each.forms().firstSpike(each.current())),
                                time(each.forms().interval(each.current())),
                                Dimension.VOLTAGE.show(each.forms().steadyState(each.current())))));
                table.row(cells.toArray(String[]::new));
            }
            text.append('\n')
                    .append(table)
                    .append(
                            population.size() > NEURONS_SHOWN
                                    ? "  ... and " + Decimals.grouped(population.size() - NEURONS_SHOWN)
                                            + " more; --json has them all.\n"
                                    : "");
            theory(p, 0)
                    .ifPresent(each -> text.append("  Rheobase of neuron 0: ")
                            .append(Dimension.CURRENT.show(each.forms().rheobase()))
                            .append(".\n"));
            text.append(histogram(statistics.histogram(p)));
        }
        return text.toString();
    }

    private String histogram(List<SpikeStatistics.Bin> bins) {
        if (bins.isEmpty()) {
            return "";
        }
        long first = bins.get(0).from();
        long width = (bins.get(bins.size() - 1).from() - first) / HISTOGRAM_BARS + 1;
        long[] counts = new long[(int) ((bins.get(bins.size() - 1).from() - first) / width) + 1];
        bins.forEach(bin -> counts[(int) ((bin.from() - first) / width)] += bin.count());
        long most = Arrays.stream(counts).max().orElseThrow();
        TextTable table = new TextTable("intervals from", "count", "");
        for (int bar = 0; bar < counts.length; bar++) {
            int length = (int) ((counts[bar] * BAR_WIDTH + most - 1) / most);
            table.row(
                    time((double) (first + bar * width) * dt()),
                    Decimals.grouped(counts[bar]),
                    "#".repeat(length) + " ".repeat(BAR_WIDTH - length));
        }
        return "\n" + table;
    }

    /** Arrays by neuron. Times are in steps, rates in spikes a step, and theory in SI units. */
    public void json(Json json, int p) {
        int size = ran.populations().get(p).size();
        Function<ToDoubleFunction<SpikeStatistics.NeuronStatistics>, double[]> column =
                figure -> IntStream.range(0, size)
                        .mapToDouble(i -> figure.applyAsDouble(statistics.neuron(p, i)))
                        .toArray();
        json.object(
                "statistics",
                out -> out.numbers("spikes", column.apply(neuron -> (double) neuron.spikes()))
                        .numbers("rate", column.apply(SpikeStatistics.NeuronStatistics::rate))
                        .numbers(
                                "mean_v",
                                IntStream.range(0, size)
                                        .mapToDouble(i -> meanV(p, i))
                                        .toArray())
                        .put("v_unit", volts(p))
                        .numbers(
                                "first_spike",
                                column.apply(neuron -> neuron.firstSpike().isPresent()
                                        ? neuron.firstSpike().getAsInt()
                                        : Double.NaN))
                        .numbers("mean_interval", column.apply(SpikeStatistics.NeuronStatistics::meanInterval))
                        .numbers("cv", column.apply(SpikeStatistics.NeuronStatistics::cv))
                        .objects(
                                "intervals",
                                statistics.histogram(p),
                                (bin, each) -> bin.put("from", each.from())
                                        .put("to", each.to())
                                        .put("count", each.count())));
        Function<ToDoubleFunction<Prediction>, double[]> predicted = figure -> IntStream.range(0, size)
                .mapToDouble(i -> theory(p, i).map(figure::applyAsDouble).orElse(Double.NaN))
                .toArray();
        if (theory(p, 0).isPresent()) {
            json.object(
                    "theory",
                    out -> out.numbers(
                                    "steady_state",
                                    predicted.apply(each -> each.forms().steadyState(each.current())))
                            .numbers(
                                    "rheobase",
                                    predicted.apply(each -> each.forms().rheobase()))
                            .numbers(
                                    "first_spike",
                                    predicted.apply(each -> each.forms().firstSpike(each.current())))
                            .numbers(
                                    "interval",
                                    predicted.apply(each -> each.forms().interval(each.current())))
                            .numbers(
                                    "rate", predicted.apply(each -> each.forms().rate(each.current()))));
        }
    }

    /** A sentence for each silent population whose constant current explains it. */
    public static List<String> whySilent(Network reference, Totals totals) {
        List<String> lines = new ArrayList<>();
        for (int p = 0; p < totals.populations().size(); p++) {
            Population population = reference.populations().get(p);
            PhysicalNeuron neuron = reference.isolatedLif(population).orElse(null);
            if (totals.populations().get(p).spikes() == 0 && neuron != null) {
                double rheobase = IntStream.range(0, population.size())
                        .mapToDouble(i -> ClosedForms.of(neuron, i).rheobase())
                        .min()
                        .orElseThrow();
                if (neuron.current().max() <= rheobase) {
                    lines.add(Names.printable(population.name()) + " is silent: its current of at most "
                            + Dimension.CURRENT.show(neuron.current().max()) + " does not pass the rheobase of "
                            + Dimension.CURRENT.show(rheobase) + ".");
                }
            }
        }
        return lines;
    }

    private Optional<Prediction> theory(int p, int i) {
        Population population = reference.network().populations().get(p);
        return reference
                .network()
                .isolatedLif(population)
                .map(neuron -> new Prediction(
                        ClosedForms.of(neuron, i), neuron.current().get(i)));
    }

    private double meanV(int p, int i) {
        return ran.populations().get(p).scale().v(i, statistics.neuron(p, i).meanV());
    }

    private String volts(int p) {
        Population population = ran.populations().get(p);
        return population.neurons().isInteger()
                ? population.scale().units().v()
                : population.neurons() instanceof PhysicalNeuron ? "V" : "";
    }

    private boolean timed() {
        return ran.settings().dt().isPresent();
    }

    private double dt() {
        return ran.settings().dt().orElse(1);
    }

    private String time(double value) {
        return Double.isFinite(value) ? Dimension.show(value, timed() ? "s" : "") : "-";
    }
}
