package dev.bitspike.internal.report.html;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.support.Names;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A report as one HTML file that needs no network: the verdict, then its sections. */
public final class Page {
    /** The colour of the verdict; its words must say the same. */
    public enum Tone {
        GOOD,
        WARNING,
        BAD,
        NEUTRAL
    }

    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

    private final String title;
    private final String subtitle;
    private final List<Section> sections = new ArrayList<>();
    private String verdict = "";

    /** The subtitle may have several lines, as {@link RunReport#heading} has. */
    public Page(String title, String subtitle) {
        this.title = title;
        this.subtitle = subtitle;
    }

    public Page verdict(Tone tone, String headline, List<String> lines, List<Section.Figure> figures) {
        verdict = "<div class=\"verdict " + Names.key(tone) + "\"><h2>" + Section.escape(headline) + "</h2>\n"
                + paragraphs(lines.stream()) + Section.tiles(figures) + "</div>\n";
        return this;
    }

    public Page add(Section section) {
        sections.add(section);
        return this;
    }

    public Page add(List<Section> more) {
        sections.addAll(more);
        return this;
    }

    /** Writes the page and closes the file. */
    public void write(OutputStream file) {
        try (ByteWriter out = new ByteWriter(file)) {
            out.text(html());
        }
    }

    public String html() {
        String script = chartLibrary() + "\n" + TextFile.resource("page/charts.js");
        StringBuilder links = new StringBuilder();
        StringBuilder body = new StringBuilder();
        for (int i = 0; i < sections.size(); i++) {
            links.append("<a href=\"#part-" + i + "\">"
                    + Section.escape(sections.get(i).title()) + "</a>");
            body.append(sections.get(i).html("part-" + i));
        }
        return "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
                + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-"
                + digest(script) + "'\">\n"
                + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"><link rel=\"icon\" href=\"data:,\">\n<title>"
                + Section.escape(title) + "</title>\n<style>"
                + stylesheet() + "</style></head>\n<body><header><h1>" + Section.escape(title) + "</h1>\n"
                + paragraphs(subtitle.lines()) + verdict + "</header>\n<nav><div>" + links + "</div></nav>\n<main>\n"
                + body
                + "</main>\n<footer>Bitspike " + TextFile.resource("version.txt")
                + ". Drag across a chart to zoom, double-click to go back, and click a legend entry to hide it.</footer>\n<script>"
                + script + "</script></body></html>\n";
    }

    /** uPlot's rules, then ours. */
    public static String stylesheet() {
        return uplot("dist/uPlot.min.css") + "\n" + TextFile.resource("page/page.css");
    }

    /** uPlot, under the notice that its licence asks every copy to carry. */
    public static String chartLibrary() {
        return "/* uPlot\n" + uplot("LICENSE") + "*/\n" + uplot("dist/uPlot.iife.min.js");
    }

    private static String paragraphs(Stream<String> lines) {
        return lines.map(line -> "<p>" + Section.escape(line) + "</p>\n").collect(Collectors.joining());
    }

    private static String uplot(String name) {
        try (InputStream in = requireNonNull(Page.class.getResourceAsStream(UPLOT + name), name)) {
            return new String(in.readAllBytes(), UTF_8).replace("\r", "");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String digest(String script) {
        try {
            return Base64.getEncoder()
                    .encodeToString(MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
