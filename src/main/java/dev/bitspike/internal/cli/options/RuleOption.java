package dev.bitspike.internal.cli.options;

import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.io.rulefile.BuiltInRules;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.BadInput;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The {@code --rule} option. */
public final class RuleOption {
    public static final String NAME = "--rule";

    @Option(names = NAME, paramLabel = "RULE", description = "A rule's file, or rule:NAME for a built-in one.")
    @Nullable
    String rule;

    public boolean isGiven() {
        return rule != null;
    }

    /** Keeps the outputs off its file. */
    public Netlist open(Outputs outputs) {
        if (rule == null) {
            throw new BadInput(
                    "nothing says what the neuron should do. Give --rule FILE; 'bitspike rule' lists starting points.");
        }
        return open(rule, outputs);
    }

    public static Netlist open(String nameOrFile, Outputs outputs) {
        return BuiltInRules.open(nameOrFile, name -> {
            outputs.protect(Path.of(name));
            return Path.of(name);
        });
    }

    /** A rule states all of its arithmetic, so options that change an arithmetic would be dropped. */
    public void refuseBeside(CommandLine.ParseResult parsed, String... options) {
        for (String option : options) {
            if (isGiven() && parsed.hasMatchedOption(option)) {
                throw new BadInput(
                        option
                                + " has no meaning with --rule. Remove it; 'bitspike rule loihi' writes the built-in rule for any arithmetic.");
            }
        }
    }
}
