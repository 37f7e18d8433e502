package dev.bitspike.internal.cli.options;

import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.report.html.Page;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The files that a search writes. They are opened before it starts, so that a place that cannot be written costs no run. */
public final class TableOptions {
    @Option(names = "--csv", paramLabel = "FILE", description = "Write a row for each simulation.")
    @Nullable
    Path csv;

    @Option(names = "--html", paramLabel = "FILE", description = "Write the plots as one offline page.")
    @Nullable
    Path html;

    private Optional<OutputStream> table = Optional.empty();
    private Optional<OutputStream> page = Optional.empty();

    public void open(Outputs outputs) {
        table = Optional.ofNullable(csv).map(outputs::file);
        page = Optional.ofNullable(html).map(outputs::file);
    }

    /** Returns a line that names the files, if there are any. */
    public String write(Consumer<OutputStream> rows, Supplier<Page> plots) {
        table.ifPresent(rows);
        page.ifPresent(file -> plots.get().write(file));
        String names = Stream.of(csv, html)
                .filter(Objects::nonNull)
                .map(String::valueOf)
                .collect(Collectors.joining(" and "));
        return names.isEmpty() ? "" : "Wrote " + names + ".\n";
    }
}
