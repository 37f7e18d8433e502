package dev.bitspike.bench;

import dev.bitspike.internal.io.events.StimulusFiles;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.stimulus.Stimulus;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Reading a sample set in which one element in eight is 1. The score is elements a microsecond. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(StimulusBenchmark.ELEMENTS)
public class StimulusBenchmark {
    private static final int SAMPLES = 500;
    private static final int STEPS = 25;
    private static final int LINES = 784;
    static final int ELEMENTS = SAMPLES * STEPS * LINES;
    private static final Input INPUT = new Input("in", Shape.flat(LINES), null);

    @Param({"u1", "f4", "f8"})
    public String type;

    private final Events events = new Events();
    private Path file;
    private Stimulus stimulus;

    @Setup
    public void write() throws IOException {
        byte[] header = ("{'descr': '<%s', 'fortran_order': False, 'shape': (%d, %d, %d)}"
                                .formatted(type, SAMPLES, STEPS, LINES)
                        + " ".repeat(118))
                .substring(0, 118)
                .getBytes(StandardCharsets.US_ASCII);
        ByteBuffer data = ByteBuffer.allocate(ELEMENTS * Integer.parseInt(type.substring(1)))
                .order(ByteOrder.LITTLE_ENDIAN);
        Random random = new Random(1);
        while (data.hasRemaining()) {
            int value = random.nextInt(8) == 0 ? 1 : 0;
            switch (type) {
                case "u1" -> data.put((byte) value);
                case "f4" -> data.putFloat(value);
                default -> data.putDouble(value);
            }
        }
        file = Files.createTempFile("samples", ".npy");
        try (OutputStream out = Files.newOutputStream(file)) {
            out.write(new byte[] {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, 118, 0});
            out.write(header);
            out.write(data.array());
        }
        stimulus = survey();
    }

    @TearDown
    public void delete() throws IOException {
        Files.delete(file);
    }

    /** The pass that checks every value before a run. */
    @Benchmark
    public Stimulus survey() {
        return StimulusFiles.read(file, INPUT);
    }

    @Benchmark
    public long read() {
        long count = 0;
        for (int sample = 0; sample < SAMPLES; sample++) {
            Stimulus.Reader reader = stimulus.open(sample);
            for (int step = 0; step < STEPS; step++) {
                events.clear();
                reader.read(step, events);
                count += events.count();
            }
        }
        return count;
    }
}
