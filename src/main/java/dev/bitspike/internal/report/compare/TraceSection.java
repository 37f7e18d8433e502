package dev.bitspike.internal.report.compare;

import dev.bitspike.internal.compare.Excerpt;
import dev.bitspike.internal.compare.NeuronTrace;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.report.Format;
import dev.bitspike.internal.report.html.Chart;
import dev.bitspike.internal.report.html.Section;
import dev.bitspike.internal.support.Decimals;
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
    private static final String WORST_ZOOM = "worst";

    private final CompareReport report;
    private final Excerpt excerpt;
    private final Format.Unit time;
    private final String timeLabel;

    TraceSection(CompareReport report) {
        this.report = report;
        excerpt = Excerpt.of(report.comparison());
        OptionalDouble dt =
                report.comparison().model().integer().network().settings().dt();
        Format.Unit seconds = Format.Unit.of("s", dt.orElse(1) * excerpt.to());
        time = dt.isPresent()
                ? new Format.Unit(seconds.symbol(), seconds.factor() * dt.getAsDouble())
                : new Format.Unit("steps", 1);
        timeLabel = time.label("time");
    }

    Section section() {
        int groups = report.comparison().groups().size();
        Section section = new Section("Traces")
                .note(report.mode() + ". The rasters show steps " + Decimals.grouped(excerpt.from()) + " to "
                        + Decimals.grouped(excerpt.to() - 1)
                        + (report.comparison().model().integer().hasSamples() ? " of sample " + excerpt.sample() : "")
                        + (groups > excerpt.panels().size()
                                ? ", for the " + excerpt.panels().size() + " of " + groups
                                        + " populations that agree least"
                                : "")
                        + ". Drag across a chart to zoom, and double-click to go back.");
        Excerpt.Panel worst = Collections.min(
                excerpt.panels(),
                Comparator.comparingDouble(panel -> panel.group().spikes().f1()));
        for (Excerpt.Panel panel : excerpt.panels()) {
            section.details(panel.group().name(), panel.equals(worst), part -> addCharts(part, panel));
        }
        return section;
    }

    private void addCharts(Section part, Excerpt.Panel panel) {
        NeuronTrace worst = panel.worst();
        String zoom = WORST_ZOOM + worst.population();
        int sample = panel.group().worst().get(0).worstFrom().sample();
        String where = report.comparison().model().integer().hasSamples() ? " (sample " + sample + ")" : "";
        part.chart(voltage(worst, "the worst, where it is worst" + where).zoomWith(zoom), raster(panel));
        panel.diverging()
                .ifPresent(trace -> part.details(
                        "The first neuron to diverge",
                        false,
                        more -> more.chart(
                                voltage(trace, "the first to diverge").zoomWith(ZOOM))));
        Chart current = overlay(
                worst, "Current of neuron " + worst.neuron(), "u", units(worst).u(), NeuronTrace.Point::u);
        part.details(
                "Error and current of neuron " + worst.neuron(),
                false,
                more -> more.chart(difference(worst).zoomWith(zoom), current.zoomWith(zoom)));
    }

    private Dynamics.Units units(NeuronTrace trace) {
        return report.comparison().model().toReference().get(trace.population()).units();
    }

    private Chart voltage(NeuronTrace trace, String which) {
        return overlay(
                trace,
                "Voltage of neuron " + trace.neuron() + ", " + which,
                "v",
                units(trace).v(),
                NeuronTrace.Point::v);
    }

    private Chart overlay(
            NeuronTrace trace, String title, String signal, String symbol, ToDoubleFunction<NeuronTrace.Point> value) {
        Function<Function<NeuronTrace.TraceStep, NeuronTrace.Point>, DoubleStream> of =
                side -> trace.steps().stream().map(side).mapToDouble(value);
        Format.Unit unit = Format.Unit.of(
                symbol,
                of.apply(NeuronTrace.TraceStep::fixed).map(Math::abs).max().orElse(0));
        return over(trace, title, unit.label(signal))
                .series(
                        "float",
                        unit.of(of.apply(NeuronTrace.TraceStep::reference)),
                        Chart.Style.WIDE,
                        Chart.Colour.ORANGE)
                .series(
                        "integer core",
                        unit.of(of.apply(NeuronTrace.TraceStep::fixed)),
                        Chart.Style.LINE,
                        Chart.Colour.BLUE);
    }

    private Chart difference(NeuronTrace trace) {
        double[] errors = trace.steps().stream()
                .mapToDouble(step -> step.fixed().v() - step.reference().v())
                .toArray();
        Format.Unit unit = Format.Unit.of(
                units(trace).v(), Arrays.stream(errors).map(Math::abs).max().orElse(0));
        return over(trace, "Voltage error of neuron " + trace.neuron(), unit.label("error"))
                .series("fixed - float", unit.of(Arrays.stream(errors)), Chart.Style.LINE, Chart.Colour.BLACK);
    }

    private Chart over(NeuronTrace trace, String title, String label) {
        return Chart.lines(
                title, timeLabel, label, time.of(trace.steps().stream().mapToDouble(NeuronTrace.TraceStep::step)));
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
