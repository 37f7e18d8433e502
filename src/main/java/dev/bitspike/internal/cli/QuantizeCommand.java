package dev.bitspike.internal.cli;

import dev.bitspike.internal.cli.options.JsonOption;
import dev.bitspike.internal.cli.options.RunOptions;
import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.io.modelfile.ModelWriter;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.quantize.GroupingChoice;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.report.quantize.QuantizeReport;
import dev.bitspike.internal.sim.Run;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "quantize",
        description = "Turn a float model into registers, and say what each parameter became.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  bitspike quantize example:adapting --out quantized",
            "  bitspike quantize graph.nir --dt 0.1ms --input input=samples.npy --out quantized"
        })
final class QuantizeCommand implements Job {
    private static final String DECISIONS = "decisions.csv";

    @Parameters(paramLabel = "MODEL", description = Main.MODEL)
    String model;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "The folder for model.yaml, its arrays and " + DECISIONS + ".")
    Path out;

    @Mixin
    RunOptions options;

    @Mixin
    JsonOption json;

    @Override
    public Outcome run(Terminal terminal, Outputs outputs) {
        Run run = options.loadWithAnyLength(model, terminal, outputs);
        Folder folder = outputs.folder(out);
        Quantized quantized = Quantizer.quantize(run, terminal.share("Quantizing"));
        List<GroupingChoice> alternatives = GroupingChoice.around(quantized);
        Network network = quantized.integer().network();
        write(
                quantized,
                options.steps == null
                        ? network
                        : network.with(network.settings().withSteps(run.steps())),
                folder);
        return Outcome.done(
                QuantizeReport.text(quantized, alternatives) + "Wrote " + out.resolve(ModelWriter.FILE)
                        + ", and every neuron's values in " + out.resolve(DECISIONS) + ".\n",
                members -> QuantizeReport.json(members, quantized, alternatives));
    }

    static void write(Quantized quantized, Network network, Folder folder) {
        ModelWriter.write(network, folder);
        QuantizeReport.csv(quantized, folder.open(DECISIONS));
    }
}
