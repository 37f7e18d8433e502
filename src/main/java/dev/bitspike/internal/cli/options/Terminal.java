package dev.bitspike.internal.cli.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.support.Names;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.function.DoubleConsumer;

/** Results go to standard output; notes, progress and errors go to standard error. Lines end in a bare newline on every system. */
public final class Terminal {
    private static final long QUIET_NANOS = 1_000_000_000;
    private static final long REDRAW_NANOS = 100_000_000;

    private final OutputStream out;
    private final PrintStream err;
    private final boolean interactive;
    private long nextDraw = System.nanoTime() + QUIET_NANOS;
    private int drawn;

    public Terminal(OutputStream out, PrintStream err, boolean interactive) {
        this.out = out;
        this.err = err;
        this.interactive = interactive;
    }

    /** Throws if the text cannot be written, so that a lost result never looks like success. */
    public synchronized void print(String text) {
        erase();
        try {
            out.write(text.getBytes(UTF_8));
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void note(String message) {
        error("note: " + message);
    }

    public synchronized void error(String message) {
        erase();
        err.print("bitspike: " + Names.printable(message) + "\n");
        err.flush();
    }

    /** Shown only on a terminal, and only once the work has lasted a second. */
    public synchronized void progress(String doing, long done, long total) {
        if (interactive && System.nanoTime() - nextDraw > 0) {
            nextDraw = System.nanoTime() + REDRAW_NANOS;
            String line = doing + " " + (int) (100.0 * (double) done / (double) Math.max(1, total)) + "%";
            err.print("\r" + line + " ".repeat(Math.max(0, drawn - line.length())));
            err.flush();
            drawn = Math.max(drawn, line.length());
        }
    }

    /** Hears the share of the work that is done. */
    public DoubleConsumer share(String doing) {
        return done -> progress(doing, (long) (100 * done), 100);
    }

    /** Reports a run's progress. It never keeps a run going. */
    public Observer progress(String doing) {
        return new Observer() {
            @Override
            public void step(Simulation simulation) {
                if (interactive) {
                    progress(
                            doing,
                            (long) simulation.sample() * simulation.run().steps() + simulation.step(),
                            (long) simulation.run().samples() * simulation.run().steps());
                }
            }
        };
    }

    synchronized void erase() {
        if (drawn > 0) {
            err.print("\r" + " ".repeat(drawn) + "\r");
            err.flush();
            drawn = 0;
        }
    }
}
