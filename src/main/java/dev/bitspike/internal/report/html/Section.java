package dev.bitspike.internal.report.html;

import dev.bitspike.internal.report.TextTable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A titled part of a {@link Page}. Every string given to it is text, never markup. */
public final class Section {
    /** A headline number and what it is. */
    public record Figure(String value, String label) {}

    private static final Pattern NUMERIC = Pattern.compile("[-+<>~\\u00b1]? ?\\d.{0,34}|-?|none");

    private final String title;
    private final StringBuilder body = new StringBuilder();

    public Section(String title) {
        this.title = title;
    }

    public Section heading(String text) {
        return element("h3", "", text);
    }

    public Section paragraph(String text) {
        return element("p", "", text);
    }

    /** Small print: a method or a caveat. */
    public Section note(String text) {
        return text.isEmpty() ? this : element("p", " class=\"note\"", text);
    }

    public Section code(String text) {
        return element("pre", "", text);
    }

    public Section list(List<String> items) {
        body.append("<ul>");
        items.forEach(item -> element("li", "", item));
        return markup("</ul>\n");
    }

    public Section figures(Figure... figures) {
        return figures(List.of(figures));
    }

    public Section figures(List<Figure> figures) {
        return markup(tiles(figures));
    }

    static String tiles(List<Figure> figures) {
        return figures.isEmpty()
                ? ""
                : figures.stream()
                        .map(figure -> "<div><b>" + escape(figure.value()) + "</b>" + escape(figure.label()) + "</div>")
                        .collect(Collectors.joining("", "<div class=\"figures\">", "</div>\n"));
    }

    /** Columns of numbers are aligned right. */
    public Section table(TextTable table) {
        List<List<String>> rows = table.rows();
        List<String> classes = IntStream.range(
                        0, rows.stream().mapToInt(List::size).max().orElse(0))
                .mapToObj(column -> column > 0
                                && rows.stream()
                                        .skip(1)
                                        .allMatch(row -> column >= row.size()
                                                || NUMERIC.matcher(row.get(column))
                                                        .matches())
                        ? " class=\"number\""
                        : "")
                .toList();
        body.append("<div class=\"table\"><table><thead>");
        for (int row = 0; row < rows.size(); row++) {
            body.append("<tr>");
            for (int column = 0; column < rows.get(row).size(); column++) {
                element(
                        row == 0 ? "th" : "td",
                        classes.get(column),
                        rows.get(row).get(column));
            }
            body.append(row == 0 ? "</tr></thead><tbody>\n" : "</tr>\n");
        }
        return markup("</tbody></table></div>\n");
    }

    /** Several charts stand side by side where there is room. */
    public Section chart(Chart... charts) {
        return markup(Arrays.stream(charts)
                .map(Chart::html)
                .collect(Collectors.joining("", "<div class=\"row\">", "</div>\n")));
    }

    /** A part that the reader can fold; {@code content} adds to this same section. */
    public Section details(String summary, boolean open, Consumer<Section> content) {
        markup(open ? "<details open>" : "<details>").element("summary", "", summary);
        content.accept(this);
        return markup("</details>\n");
    }

    String title() {
        return title;
    }

    String html(String id) {
        return "<section id=\"" + id + "\"><h2>" + escape(title) + "</h2>\n" + body + "</section>\n";
    }

    private Section element(String tag, String attributes, String text) {
        return markup("<" + tag + attributes + ">" + escape(text) + "</" + tag + ">");
    }

    private Section markup(String html) {
        body.append(html);
        return this;
    }

    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }
}
