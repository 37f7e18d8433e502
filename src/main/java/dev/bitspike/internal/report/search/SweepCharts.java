package dev.bitspike.internal.report.search;

import dev.bitspike.internal.report.html.Chart;
import dev.bitspike.internal.search.Sweep;
import dev.bitspike.internal.search.SweepAxis;
import dev.bitspike.internal.support.Decimals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A sweep's measures over one of its axes, with a curve for each model and each choice on the others. */
final class SweepCharts {
    private static final int MOST_CURVES = 8;
    private static final int MOST_POINTS = 1_000;

    private final Sweep sweep;
    private final SweepAxis across;
    private final Optional<SweepAxis.NumericValues> numbers;
    /** The indices of the axis's values, as they are drawn. */
    private final List<Integer> order;
    /** Each curve's rows, by the index of its value on the axis. */
    private final Map<String, List<Sweep.GridPoint>> curves = new LinkedHashMap<>();

    /** The axis is the current if that is swept, and otherwise the longest that holds numbers. */
    SweepCharts(Sweep sweep) {
        this.sweep = sweep;
        across = Collections.max(
                sweep.axes(),
                Comparator.<SweepAxis, Boolean>comparing(axis -> axis.path().equals(SweepAxis.CURRENT))
                        .thenComparing(axis -> axis.numbers().isPresent())
                        .thenComparingInt(axis -> axis.values().size()));
        numbers = across.numbers();
        int size = across.values().size();
        List<Integer> sorted = IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingDouble(
                        i -> numbers.map(each -> each.values()[i]).orElse((double) i)))
                .toList();
        int stride = (size - 1) / MOST_POINTS + 1;
        order = IntStream.iterate(0, i -> i < size, i -> i + stride)
                .mapToObj(sorted::get)
                .toList();
        for (Sweep.GridPoint row : sweep.rows()) {
            Stream<String> others = sweep.values(row).stream()
                    .filter(value -> !value.path().equals(across.path()))
                    .map(value -> value.path().replaceFirst(".*\\.", "") + "=" + value.value());
            String name = Stream.concat(
                            Stream.of(sweep.models().get(row.model()))
                                    .filter(model -> sweep.models().size() > 1),
                            others)
                    .collect(Collectors.joining(", "));
            curves.computeIfAbsent(name, key -> new ArrayList<>()).add(row);
        }
    }

    /** What the charts leave out, if anything. */
    String omitted() {
        return ((curves.size() > MOST_CURVES
                                ? "Charts show the first " + MOST_CURVES + " of " + Decimals.grouped(curves.size())
                                        + " curves. "
                                : "")
                        + (order.size() < across.values().size()
                                ? "Charts show " + Decimals.grouped(order.size()) + " evenly chosen values of "
                                        + across.path() + "."
                                : ""))
                .strip();
    }

    /** Empty if no point has the measure. */
    Optional<Chart> of(String title, String label, double factor, Column<Sweep.GridPoint> column) {
        if (!column.hasValue(sweep.rows())) {
            return Optional.empty();
        }
        Chart chart = empty(title, label);
        curves.entrySet().stream()
                .limit(MOST_CURVES)
                .forEach(curve -> chart.series(
                        curve.getKey().isEmpty() ? column.title() : curve.getKey(),
                        values(curve.getValue(), row -> factor * column.value().applyAsDouble(row))));
        return Optional.of(chart);
    }

    /** Theory, float and the integer core overlaid, in one colour for each population of each curve. */
    Chart firing(String title, String label, double factor, Function<Sweep.FiringMeans, Sweep.Levels> part) {
        record Line(String name, List<Sweep.GridPoint> rows, String population) {}
        List<Line> lines = new ArrayList<>();
        curves.forEach((curve, rows) -> {
            List<String> names = rows.stream()
                    .flatMap(row -> row.result().stream())
                    .flatMap(result -> result.groups().stream())
                    .filter(group -> group.firing().isPresent())
                    .map(Sweep.PopulationScore::name)
                    .distinct()
                    .toList();
            names.forEach(name -> lines.add(
                    new Line(curve.isEmpty() ? name : names.size() > 1 ? curve + ", " + name : curve, rows, name)));
        });
        Chart chart = empty(
                title
                        + (lines.size() > MOST_CURVES
                                ? ", the first " + MOST_CURVES + " of " + lines.size() + " curves"
                                : ""),
                label);
        for (int k = 0; k < Math.min(MOST_CURVES, lines.size()); k++) {
            Line line = lines.get(k);
            Function<ToDoubleFunction<Sweep.Levels>, double[]> of = level -> values(
                    line.rows(),
                    row -> factor
                            * SweepReport.group(row, line.population())
                                    .flatMap(Sweep.PopulationScore::firing)
                                    .map(part)
                                    .map(level::applyAsDouble)
                                    .orElse(Double.NaN));
            double[] theory = of.apply(Sweep.Levels::theory);
            boolean known = Arrays.stream(theory).anyMatch(Double::isFinite);
            if (numbers.isEmpty()) {
                chart.series(line.name() + ": integer", of.apply(Sweep.Levels::fixed))
                        .series(line.name() + ": float", of.apply(Sweep.Levels::reference));
                if (known) {
                    chart.series(line.name() + ": theory", theory);
                }
                continue;
            }
            if (known) {
                chart.marks(line.name() + ": theory", xs(), theory, Chart.Style.DASHED, Chart.Colour.of(k));
            }
            chart.marks(
                            line.name() + ": float",
                            xs(),
                            of.apply(Sweep.Levels::reference),
                            Chart.Style.LINE,
                            Chart.Colour.of(k))
                    .marks(
                            line.name() + ": integer",
                            xs(),
                            of.apply(Sweep.Levels::fixed),
                            Chart.Style.RING,
                            Chart.Colour.of(k));
        }
        return chart;
    }

    private Chart empty(String title, String label) {
        return numbers.map(each -> Chart.lines(
                        title, across.path() + (each.unit().isEmpty() ? "" : " (" + each.unit() + ")"), label, xs()))
                .orElseGet(() -> Chart.bars(
                        title, order.stream().map(across.values()::get).toList(), label));
    }

    private double[] xs() {
        return order.stream()
                .mapToDouble(i -> numbers.orElseThrow().values()[i])
                .toArray();
    }

    private double[] values(List<Sweep.GridPoint> rows, ToDoubleFunction<Sweep.GridPoint> value) {
        return order.stream().map(rows::get).mapToDouble(value).toArray();
    }
}
