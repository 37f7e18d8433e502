package dev.bitspike.internal.report.html;

import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A chart for a {@link Section}. Labels carry their unit, as in "time (ms)". A value that is not finite leaves a gap. Callers keep the points to a few thousand. */
public final class Chart {
    /** The first four join their points; a wide line stays visible under another. */
    public enum Style {
        LINE,
        WIDE,
        DASHED,
        DOTTED,
        DOT,
        RING,
        CROSS,
        TICK
    }
    /** The stylesheet's series colours, in the order in which series take them. */
    public enum Colour {
        BLUE,
        ORANGE,
        GREEN,
        PINK,
        SKY,
        RED,
        BLACK,
        GREY;

        public static Colour of(int index) {
            return values()[index % values().length];
        }
    }

    private record Series(String name, Optional<double[]> x, double[] y, Style style, Colour colour) {}

    private final String kind;
    private final String title;
    private final String xLabel;
    private final String yLabel;
    private final double[] x;
    private final List<Series> series = new ArrayList<>();
    private List<String> categories = List.of();
    private boolean stacked;

    private String zoom = "";

    private Chart(String kind, String title, String xLabel, String yLabel, double[] x) {
        this.kind = kind;
        this.title = title;
        this.xLabel = xLabel;
        this.yLabel = yLabel;
        this.x = x;
    }

    /** Lines over rising x values; with none, only {@link #marks} are drawn. */
    public static Chart lines(String title, String xLabel, String yLabel, double... x) {
        return new Chart("lines", title, xLabel, yLabel, x);
    }

    /** Upright bars over rising x values, as for a histogram. */
    public static Chart bars(String title, String xLabel, String yLabel, double... x) {
        return new Chart("bars", title, xLabel, yLabel, x);
    }

    /** A row of bars for each name. */
    public static Chart bars(String title, List<String> categories, String valueLabel) {
        Chart chart = bars(
                title,
                "",
                valueLabel,
                IntStream.range(0, categories.size()).asDoubleStream().toArray());
        chart.categories = List.copyOf(categories);
        return chart;
    }

    /** A value for each x or category, in the next colour. */
    public Chart series(String name, double... y) {
        return series(name, y, Style.LINE, Colour.of(series.size()));
    }

    public Chart series(String name, double[] y, Style style, Colour colour) {
        return add(new Series(name, Optional.empty(), y, style, colour));
    }

    /** Points with x values of their own, in any order. */
    public Chart marks(String name, double[] at, double[] y, Style style, Colour colour) {
        return add(new Series(name, Optional.of(at), y, style, colour));
    }

    private Chart add(Series more) {
        if (more.x().orElse(x).length != more.y().length) {
            throw new IllegalArgumentException(more.name() + " needs one value for each x");
        }
        series.add(more);
        return this;
    }

    /** Each series stands on those before it. */
    public Chart stacked() {
        stacked = true;
        return this;
    }

    /** Charts of one group zoom together. */
    public Chart zoomWith(String group) {
        zoom = group;
        return this;
    }

    String html() {
        // In JSON a '<' can only be inside a string, where its escape cannot end the script.
        return "<figure><figcaption>" + Section.escape(title) + "</figcaption><div role=\"img\" aria-label=\""
                + Section.escape(title) + "\"></div><script type=\"application/json\">"
                + Json.compact(this::write).replace("<", "\\u003c") + "</script></figure>\n";
    }

    private void write(Json json) {
        json.put("kind", kind)
                .put("xLabel", xLabel)
                .put("yLabel", yLabel)
                .put("stacked", stacked)
                .put("zoom", zoom)
                .numbers("x", shortened(x, 10));
        if (!categories.isEmpty()) {
            json.strings("categories", categories);
        }
        json.objects("series", series, (out, each) -> {
            out.put("name", each.name())
                    .put("style", Names.key(each.style()))
                    .put("colour", each.colour().ordinal())
                    .numbers("y", shortened(each.y(), 7));
            each.x().ifPresent(own -> out.numbers("x", shortened(own, 10)));
        });
    }

    /** Digits that no chart can show would more than double the file. */
    private static double[] shortened(double[] values, int digits) {
        return Arrays.stream(values)
                .map(value -> {
                    if (!Double.isFinite(value) || Decimals.isWhole(value)) {
                        return value;
                    }
                    double power =
                            StrictMath.pow(10, Math.max(0, digits - 1 - Math.floor(StrictMath.log10(Math.abs(value)))));
                    return Double.isFinite(power) ? Math.rint(value * power) / power : 0;
                })
                .toArray();
    }
}
