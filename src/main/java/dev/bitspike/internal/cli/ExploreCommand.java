package dev.bitspike.internal.cli;

import dev.bitspike.internal.cli.options.RuleOption;
import dev.bitspike.internal.cli.options.RunOptions;
import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.explore.ExploreServer;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.io.rulefile.BuiltInRules;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.BadInput;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "explore",
        description = "Serve a page on this machine where one neuron's knobs drive both engines.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  bitspike explore",
            "  bitspike explore example:bursting --port 0",
            "  bitspike explore --rule neuron.yaml"
        })
final class ExploreCommand implements Job {
    private static final int LAST_PORT = 65_535;

    @Parameters(paramLabel = "MODEL", arity = "0..1", description = "A model whose first neuron the page starts from.")
    @Nullable
    String model;

    @Mixin
    RuleOption rule;

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The port on 127.0.0.1; 0 takes any free one. Default: 8421.")
    int port = 8421;

    @Option(names = "--set", paramLabel = "PATH=VALUE", description = "Override the model.")
    List<String> sets = new ArrayList<>();

    @Option(names = "--dt", paramLabel = "TIME", description = "The length of a step. NIR graphs need it.")
    @Nullable
    String dt;

    @Override
    public Outcome run(Terminal terminal, Outputs outputs) {
        List<Assignment> overrides = RunOptions.overrides(sets, dt);
        if (model == null && !overrides.isEmpty()) {
            throw new BadInput("--set and --dt change a model, and none is given. Name one, such as example:lif.");
        }
        if (model != null && rule.isGiven()) {
            throw new BadInput("explore takes a MODEL or --rule, not both. Leave one out.");
        }
        int chosen = port == 0 ? 0 : RunOptions.within("--port", port, LAST_PORT);
        Optional<Netlist> netlist = rule.isGiven()
                ? Optional.of(rule.open(outputs))
                : overrides.isEmpty() ? asRule(outputs) : Optional.empty();
        try (ExploreServer server = netlist.isPresent()
                ? new ExploreServer(netlist.get(), chosen)
                : new ExploreServer(
                        Optional.ofNullable(model)
                                .map(name -> ModelSource.open(name).network(overrides, terminal::note)),
                        chosen)) {
            terminal.print("Open " + server.address() + " in a browser. Ctrl-C stops the server.\n");
            server.warmUp();
            Thread.currentThread().join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return Outcome.done("", json -> {});
    }

    /** A rule may stand in the model's place. */
    private Optional<Netlist> asRule(Outputs outputs) {
        try {
            return Optional.ofNullable(model).map(name -> RuleOption.open(name, outputs));
        } catch (BadInput noRule) {
            if (String.valueOf(model).startsWith(BuiltInRules.PREFIX)) {
                throw noRule;
            }
            return Optional.empty();
        }
    }
}
