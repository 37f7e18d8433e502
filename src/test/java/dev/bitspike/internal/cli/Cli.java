package dev.bitspike.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Exit;
import dev.bitspike.internal.cli.options.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;

/** Runs the command line inside the test's JVM. */
public final class Cli {
    private Cli() {}

    public static Exit run(Object... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.execute(
                new Terminal(new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8), false),
                Arrays.stream(args).map(Object::toString).toArray(String[]::new));
        return new Exit(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    /** Expects exit 2, and one line on standard error with all of the words. */
    public static void refuses(List<?> args, String... words) {
        Exit exit = run(args.toArray()).expect(2);
        assertThat(exit.err().lines().filter(line -> !line.startsWith("bitspike: note:")))
                .singleElement()
                .asString()
                .contains(words);
        assertThat(exit.out()).isEmpty();
    }
}
