package dev.bitspike.internal.io.output;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;

/** An output that cannot be staged and replaced: a pipe, a terminal, or a descriptor that the shell opened. */
public final class DeviceStream extends OutputStream {
    /** The reader of a pipe has seen all that it wants, and nothing else depends on the command. */
    public static final class ReaderGone extends IOException {}

    private static final Pattern DESCRIPTOR = Pattern.compile("/dev/(?:stdout|stderr)|(?:/dev|/proc/[\\w-]+)/fd/\\d+");
    private static final Map<String, FileDescriptor> STANDARD = Map.of(
            "stdout",
            FileDescriptor.out,
            "1",
            FileDescriptor.out,
            "stderr",
            FileDescriptor.err,
            "2",
            FileDescriptor.err);

    private final String name;
    private final OutputStream out;
    private final boolean closes;
    private final BooleanSupplier mustFinish;
    private boolean readerGone;

    private DeviceStream(String name, OutputStream out, boolean closes, BooleanSupplier mustFinish) {
        this.name = name;
        this.out = out;
        this.closes = closes;
        this.mustFinish = mustFinish;
    }

    /** A closed pipe loses the rest of the text, and leaves the exit status alone. */
    public static DeviceStream standardOutput() {
        return new DeviceStream("standard output", new FileOutputStream(FileDescriptor.out), false, () -> true);
    }

    public static boolean isDevice(Path path) {
        return Files.exists(path)
                && !Files.isDirectory(path)
                && (!Files.isRegularFile(path)
                        || DESCRIPTOR
                                .matcher(path.toAbsolutePath().normalize().toString())
                                .matches());
    }

    /** While {@code mustFinish} holds, the command goes on after the reader has closed a pipe. */
    static DeviceStream open(Path path, BooleanSupplier mustFinish) throws IOException {
        // Opened a second time, a redirected standard output would have two positions, and the summary would overwrite
        // the rows.
        FileDescriptor standard = path.toString().matches("/dev/std...|(/dev|/proc/self)/fd/.")
                ? STANDARD.get(String.valueOf(path.getFileName()))
                : null;
        return standard != null
                ? new DeviceStream(path.toString(), new FileOutputStream(standard), false, mustFinish)
                : new DeviceStream(
                        path.toString(), Files.newOutputStream(path, StandardOpenOption.APPEND), true, mustFinish);
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
            if (!readerGone) {
                out.write(bytes, offset, length);
            }
        } catch (IOException e) {
            if (!String.valueOf(e.getMessage()).contains("Broken pipe")) {
                throw new IOException(name + ": " + e.getMessage(), e);
            }
            if (!mustFinish.getAsBoolean()) {
                throw new ReaderGone();
            }
            readerGone = true;
        }
    }

    @Override
    public void close() throws IOException {
        if (closes) {
            out.close();
        }
    }
}
