package dev.bitspike.internal.cli;

import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.io.output.Outputs;
import java.util.function.Consumer;

/** A command. Its outputs appear only if {@link #run} returns. */
interface Job {
    int DONE = 0;
    /** A mismatch or a failed gate. */
    int FAILED = 1;

    int BAD_INPUT = 2;
    int BROKEN = 3;

    /** What a command has to say: text for people, and the members of its JSON for programs. */
    record Outcome(int status, String text, Consumer<Json> json) {
        static Outcome done(String text, Consumer<Json> json) {
            return new Outcome(DONE, text, json);
        }
    }

    Outcome run(Terminal terminal, Outputs outputs);

    /** Whether the command may end in {@link #FAILED}. Such a command runs to its end even if the reader of a pipe leaves. */
    default boolean hasVerdict() {
        return true;
    }
}
