package dev.bitspike.internal.report;

import dev.bitspike.internal.compare.Excerpt;
import dev.bitspike.internal.compare.Trace;
import dev.bitspike.internal.model.Decimals;
import dev.bitspike.internal.model.Dynamics;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** Overlaid traces and rasters of one stretch of a comparison. */
final class TraceSection {
    private static final String ZOOM = "excerpt";

    private final CompareReport report;
    private final Excerpt excerpt;
    private final Shown.Unit time;
    private final String timeLabel;

    TraceSection(CompareReport report) {
        this.report = report;
        excerpt = Excerpt.of(report.comparison());
        OptionalDouble dt =
                report.comparison().model().integer().network().settings().dt();
        Shown.Unit seconds = Shown.Unit.of("s", dt.orElse(1) * excerpt.to());
        time = dt.isPresent()
                ? new Shown.Unit(seconds.symbol(), seconds.factor() * dt.getAsDouble())
                : new Shown.Unit("steps", 1);
        timeLabel = time.label("time");
    }

    Section section() {
        int groups = report.comparison().groups().size();
        Section section = new Section("Traces")
                .note(report.mode() + ", steps " + Decimals.grouped(excerpt.from()) + " to "
                        + Decimals.grouped(excerpt.to() - 1)
                        + (report.comparison().model().integer().hasSamples() ? " of sample " + excerpt.sample() : "")
                        + (groups > excerpt.panels().size()
                                ? ", for the " + excerpt.panels().size() + " of " + groups
                                        + " populations that agree least"
                                : "")
                        + ". Drag across a chart to zoom all of them, and double-click to go back.");
        Excerpt.Panel worst = Collections.min(
                excerpt.panels(),
                Comparator.comparingDouble(panel -> panel.group().spikes().f1()));
        for (Excerpt.Panel panel : excerpt.panels()) {
            section.details(
                    panel.group().name(),
                    panel.equals(worst) || excerpt.panels().size() <= 2,
                    part -> {
                        Trace first = panel.traces().get(0);
                        part.chart(voltage(first, "the worst neuron"), raster(panel));
                        if (panel.traces().size() > 1) {
                            part.chart(voltage(panel.traces().get(1), "the first to diverge"));
                        }
                        part.details(
                                "Error and current of neuron " + first.neuron(),
                                false,
                                more -> more.chart(
                                        difference(first),
                                        overlay(
                                                first,
                                                "Current of neuron " + first.neuron(),
                                                "u",
                                                units(first).u(),
                                                Trace.Point::u)));
                    });
        }
        return section;
    }

    private Dynamics.Units units(Trace trace) {
        return report.comparison().model().toReference().get(trace.population()).units();
    }

    private Chart voltage(Trace trace, String which) {
        return overlay(
                trace,
                "Voltage of neuron " + trace.neuron() + ", " + which,
                "v",
                units(trace).v(),
                Trace.Point::v);
    }

    private Chart overlay(
            Trace trace, String title, String signal, String symbol, ToDoubleFunction<Trace.Point> value) {
        Function<Function<Trace.Step, Trace.Point>, DoubleStream> of =
                side -> trace.steps().stream().map(side).mapToDouble(value);
        Shown.Unit unit = Shown.Unit.of(
                symbol, of.apply(Trace.Step::fixed).map(Math::abs).max().orElse(0));
        return over(trace, title, unit.label(signal))
                .series("float", unit.of(of.apply(Trace.Step::reference)), Chart.Style.WIDE, Chart.Colour.ORANGE)
                .series("integer core", unit.of(of.apply(Trace.Step::fixed)), Chart.Style.LINE, Chart.Colour.BLUE);
    }

    private Chart difference(Trace trace) {
        double[] errors = trace.steps().stream()
                .mapToDouble(step -> step.fixed().v() - step.reference().v())
                .toArray();
        Shown.Unit unit = Shown.Unit.of(
                units(trace).v(), Arrays.stream(errors).map(Math::abs).max().orElse(0));
        return over(trace, "Voltage error of neuron " + trace.neuron(), unit.label("error"))
                .series("fixed - float", unit.of(Arrays.stream(errors)), Chart.Style.LINE, Chart.Colour.BLACK);
    }

    private Chart over(Trace trace, String title, String label) {
        return Chart.lines(
                        title, timeLabel, label, time.of(trace.steps().stream().mapToDouble(Trace.Step::step)))
                .zoomWith(ZOOM);
    }

    private Chart raster(Excerpt.Panel panel) {
        Excerpt.Raster raster = panel.raster();
        String title = "Spikes"
                + (raster.last - raster.first < panel.group().size()
                        ? " of neurons " + raster.first + " to " + (raster.last - 1)
                        : "")
                + (raster.until() < excerpt.to() ? ", up to step " + Decimals.grouped(raster.until() - 1) : "");
        Chart chart = Chart.lines(
                        title, timeLabel, "neuron (index)", time.of(DoubleStream.of(excerpt.from(), excerpt.to() - 1)))
                .zoomWith(ZOOM);
        marks(chart, "both", raster.both, Chart.Style.TICK, Chart.Colour.GREY);
        marks(chart, "missed: float only", raster.missed, Chart.Style.RING, Chart.Colour.ORANGE);
        marks(chart, "extra: integer only", raster.extra, Chart.Style.CROSS, Chart.Colour.BLUE);
        return chart;
    }

    private void marks(Chart chart, String name, List<Excerpt.Mark> marks, Chart.Style style, Chart.Colour colour) {
        chart.marks(
                name,
                time.of(marks.stream().mapToDouble(Excerpt.Mark::step)),
                marks.stream().mapToDouble(Excerpt.Mark::neuron).toArray(),
                style,
                colour);
    }
}
