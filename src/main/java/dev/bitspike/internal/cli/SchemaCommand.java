package dev.bitspike.internal.cli;

import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.io.modelfile.ModelSchema;
import dev.bitspike.internal.io.output.Outputs;
import picocli.CommandLine.Command;

@Command(
        name = "schema",
        description = "Print the JSON Schema of model files, for editors.",
        footerHeading = "%nExamples:%n",
        footer = "  bitspike schema > model.schema.json")
final class SchemaCommand implements Job {
    @Override
    public Outcome run(Terminal terminal, Outputs outputs) {
        return Outcome.done(ModelSchema.text(), json -> {});
    }
}
