package dev.bitspike.internal.cli;

import dev.bitspike.internal.cli.options.JsonOption;
import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.io.modelfile.Examples;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.report.Format;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "example",
        description = "List the built-in models, or write one out.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  bitspike example",
            "  bitspike example adapting --out cell.yaml",
            "  bitspike run example:adapting --stats"
        })
final class ExampleCommand implements Job {
    @Parameters(paramLabel = "NAME", arity = "0..1", description = "The model to print. Without it, list them all.")
    @Nullable
    String name;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Write the model to a new file, or into a folder as NAME.yaml.")
    @Nullable
    Path out;

    @Mixin
    JsonOption json;

    @Override
    public Outcome run(Terminal terminal, Outputs outputs) {
        List<String> names = name == null ? Examples.names() : List.of(name.replaceFirst("^example:", ""));
        Consumer<Json> members = document -> document.put("format", 1)
                .named(
                        "examples",
                        names,
                        each -> each,
                        (example, each) -> example.put("description", Examples.description(each))
                                .put("model", Examples.text(each)));
        if (out == null) {
            return Outcome.done(name == null ? list(names) : Examples.text(names.get(0)), members);
        }
        StringBuilder text = new StringBuilder();
        for (String each : names) {
            Path file = name != null && out.toString().matches("(?s).*\\.ya?ml") ? out : out.resolve(each + ".yaml");
            outputs.writeNew(file, Examples.text(each));
            text.append("Wrote ").append(file).append(".\n");
        }
        return Outcome.done(text.toString(), members);
    }

    private static String list(List<String> names) {
        return Format.list(names, Examples::description)
                + "\nUse one as example:NAME, or print it with: bitspike example NAME\n";
    }
}
