package dev.bitspike.internal.cli;

import dev.bitspike.internal.support.Names;
import java.util.List;

/** The commands, in the order of the help. Each is made only when needed, since picocli's reflection is most of the start-up time. */
final class Commands {
    static final List<String> NAMES = List.of(
            "verify",
            "signoff",
            "run",
            "compare",
            "export",
            "check",
            "profile",
            "quantize",
            "sweep",
            "minimize",
            "explore",
            "example",
            "rule",
            "schema",
            "completion");

    private Commands() {}

    static Job create(String name) {
        return switch (name) {
            case "signoff" -> new SignoffCommand();
            case "verify" -> new VerifyCommand();
            case "run" -> new RunCommand();
            case "compare" -> new CompareCommand();
            case "export" -> new ExportCommand();
            case "check" -> new CheckCommand();
            case "profile" -> new ProfileCommand();
            case "quantize" -> new QuantizeCommand();
            case "sweep" -> new SweepCommand();
            case "minimize" -> new MinimizeCommand();
            case "explore" -> new ExploreCommand();
            case "example" -> new ExampleCommand();
            case "rule" -> new RuleCommand();
            case "schema" -> new SchemaCommand();
            case "completion" -> new CompletionCommand();
            default -> throw Names.unknown("command", name, NAMES);
        };
    }
}
