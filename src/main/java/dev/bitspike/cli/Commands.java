package dev.bitspike.cli;

import java.util.List;
import java.util.Optional;

/** The commands, in the order of the help. Each is made only when needed, since picocli's reflection is most of the start-up time. */
final class Commands {
    static final List<String> NAMES = List.of(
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
            "schema",
            "completion");

    private Commands() {}

    /** The class is the name with a capital and "Command" after it. */
    static Optional<Job> create(String name) {
        try {
            Class<?> type = Class.forName(Commands.class.getPackageName() + "." + Character.toUpperCase(name.charAt(0))
                    + name.substring(1) + "Command");
            return Optional.of((Job) type.getDeclaredConstructor().newInstance());
        } catch (ReflectiveOperationException e) {
            return Optional.empty();
        }
    }
}
