package dev.bitspike.internal.io.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.io.Hdf5Files;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The same few events in each format, through a population that fires on a line with two events in a step. */
class RecordingsTest {
    /** Rows of x, y, microseconds and polarity. The pairs are on line 5 in step 0 and on line 7 in step 3. */
    private static final int[][] EVENTS = {
        {2, 1, 0, 0}, {2, 1, 999, 0}, {0, 0, 999, 1}, {0, 0, 1000, 1}, {1, 0, 3000, 1}, {1, 0, 3500, 1}
    };

    private static final String SPIKES = "step,population,neuron\n0,net,5\n3,net,7\n";

    @TempDir
    Path folder;

    private Scratch scratch() {
        return new Scratch(folder);
    }

    private List<Object> command(String job, Path input, Object... more) {
        Path model = scratch().write("model.yaml", """
   dt: 1 ms
   inputs: {in: {shape: [2, 2, 3]}}
   populations: {net: {size: 12, registers: {decay_v: 4096, vth_mant: 3}}}
   connections: [{from: in, to: net, pattern: one_to_one, weights: 2}]
   """);
        return Stream.concat(Stream.of(job, model, "--input", input), Stream.of(more))
                .toList();
    }

    private String spikes(Path input, Object... more) {
        Cli.run(Stream.concat(
                                command("run", input, more).stream(),
                                Stream.of("--spikes", scratch().path("spikes.csv")))
                        .toArray())
                .expect(0);
        return scratch().read("spikes.csv");
    }

    private static byte[] nmnist(int[]... events) {
        ByteBuffer bytes = ByteBuffer.allocate(5 * events.length);
        for (int[] event : events) {
            bytes.put((byte) event[0])
                    .put((byte) event[1])
                    .put((byte) ((event[3] << 7) | (event[2] >> 16)))
                    .putShort((short) event[2]);
        }
        return bytes.array();
    }

    private static double[] column(int index) {
        return Arrays.stream(EVENTS).mapToDouble(event -> event[index]).toArray();
    }

    private Path table(String header, int perTick) {
        return scratch()
                .write(
                        "events.csv",
                        Arrays.stream(EVENTS)
                                .map(event -> event[0] + "," + event[1] + "," + (double) event[2] / perTick + ","
                                        + (2 * event[3] - 1) + "\n")
                                .collect(Collectors.joining("", header + "\n", "")));
    }

    @Test
    void eachFormatOfOneRecordingGivesTheSameSpikes() throws IOException {
        assertThat(spikes(scratch().write("events.bin", nmnist(EVENTS)))).isEqualTo(SPIKES);
        assertThat(spikes(table("x,y,t,p", 1))).isEqualTo(SPIKES);
        assertThat(spikes(table("X,Y,Timestamp,Polarity", 1_000_000))).isEqualTo(SPIKES);
        assertThat(spikes(scratch()
                        .write(
                                "rows.npy",
                                Scratch.npy(
                                        "6, 4",
                                        Arrays.stream(EVENTS)
                                                .flatMapToInt(Arrays::stream)
                                                .asDoubleStream()
                                                .toArray()))))
                .isEqualTo(SPIKES);

        ByteBuffer records = ByteBuffer.allocate(13 * EVENTS.length).order(ByteOrder.LITTLE_ENDIAN);
        for (int[] event : EVENTS) {
            records.putLong(event[2])
                    .putShort((short) event[0])
                    .putShort((short) event[1])
                    .put((byte) event[3]);
        }
        byte[] header =
                "{'descr': [('t', '<i8'), ('x', '<i2'), ('y', '<i2'), ('p', '|b1')], 'fortran_order': False, 'shape': (6,), }\n"
                        .getBytes(StandardCharsets.UTF_8);
        ByteBuffer file = ByteBuffer.allocate(10 + header.length + records.capacity())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(Scratch.npy("1,", 0), 0, 8)
                .putShort((short) header.length)
                .put(header)
                .put(records.array());
        assertThat(spikes(scratch().write("events.npy", file.array()))).isEqualTo(SPIKES);

        try (ZipOutputStream zip =
                new ZipOutputStream(Files.newOutputStream(scratch().path("events.npz")))) {
            for (int index = 0; index < 4; index++) {
                zip.putNextEntry(new ZipEntry("xytp".charAt(index) + ".npy"));
                zip.write(Scratch.npy("6,", column(index)));
            }
        }
        assertThat(spikes(scratch().path("events.npz"))).isEqualTo(SPIKES);
    }

    @Test
    void optionsChangeTheUnitAndTheStep() {
        assertThat(spikes(table("x,y,t,p", 1000), "--time-unit", "ms")).isEqualTo(SPIKES);
        assertThat(spikes(table("x,y,t,p", 1), "--bin", "2ms"))
                .isEqualTo("step,population,neuron\n0,net,5\n0,net,6\n1,net,7\n");
        assertThat(Cli.run(command("run", table("x,y,t,p", 1)).toArray()).err())
                .contains("units of 1 us", "steps of 1 ms");
    }

    @Test
    void anOverflowEventMovesTheClockOn() {
        assertThat(spikes(scratch().write("late.bin", nmnist(new int[] {0, 240, 0, 0}, EVENTS[0], EVENTS[0]))))
                .endsWith("\n8,net,5\n");
    }

    @Test
    void aNirDataFileIsASampleSetWithPaddedRows() {
        Path path = scratch().path("data.h5");
        try (WritableHdfFile file = HdfFile.write(path)) {
            WritableGroup spikes = file.putGroup("nodes")
                    .putGroup("in")
                    .putGroup("observables")
                    .putGroup("spikes");
            spikes.putDataset("idx", new int[][] {{5, 5, -1}, {7, 2, 7}});
            spikes.putDataset("time", new double[][] {{0, 0.0005, Double.POSITIVE_INFINITY}, {0.003, 0.003, 0.0039}});
            spikes.putAttribute("n_neurons", 12);
            spikes.putAttribute("t_max", 0.01);
        }
        assertThat(spikes(path)).isEqualTo("sample,step,population,neuron\n0,0,net,5\n1,3,net,7\n");
        assertThat(Cli.run(command("run", path).toArray()).out()).contains("2 samples of 10 steps");
    }

    @Test
    void aNirGridFollowsItsOrderOfAxes() {
        double[][][] grid = new double[2][3][12];
        grid[1][2][7] = 2;
        Map.of("batch,time,neuron", "1,2,net,7", "time,batch,neuron", "2,1,net,7")
                .forEach((order, spike) -> {
                    Path path = scratch().path(order.substring(0, 4) + ".h5");
                    try (WritableHdfFile file = HdfFile.write(path)) {
                        WritableGroup spikes = file.putGroup("nodes")
                                .putGroup("in")
                                .putGroup("observables")
                                .putGroup("spikes");
                        spikes.putDataset("data", grid);
                        spikes.putAttribute("dt", 0.001);
                        spikes.putAttribute("dimension_order", order);
                    }
                    assertThat(spikes(path)).isEqualTo("sample,step,population,neuron\n" + spike + "\n");
                });
    }

    @Test
    void theHeidelbergLayoutAndAFolderBringTheirLabels() {
        Path heidelberg = Hdf5Files.write(
                scratch().path("shd.h5"),
                Map.of(
                        "spikes",
                        Map.of("times", new double[][] {{0, 0}, {0.002, 0.002}}, "units", new int[][] {{5, 5}, {7, 7}}),
                        "labels",
                        new int[] {5, 3}));
        scratch().write("set/5/a.bin", nmnist(EVENTS[0], EVENTS[1]));
        scratch().write("set/10/a.bin", nmnist(EVENTS[4], EVENTS[5]));
        scratch().write("set/10/.hidden", "left behind");
        for (Path input : List.of(heidelberg, scratch().path("set"))) {
            assertThat(Cli.run(command("compare", input, "--explain", "none").toArray())
                            .expect(0)
                            .out())
                    .contains("2 of 2 samples", "Accuracy 50%");
        }
    }

    @Test
    void aBadEventIsRefusedWithItsPlace() {
        Cli.refuses(
                command("run", scratch().write("wide.bin", nmnist(EVENTS[0], new int[] {3, 0, 0, 0}))),
                "wide.bin: event 1",
                "x is 3",
                "0 ... 2");
        Cli.refuses(command("run", scratch().write("tall.csv", "x,y,t,p\n0,0,0,0\n0,2,5,0\n")), "tall.csv:3", "y is 2");
        Cli.refuses(command("run", scratch().write("early.csv", "x,y,t,p\n0,0,-1,0\n")), "early.csv:2", "-1");
        Cli.refuses(command("run", scratch().write("cut.bin", new byte[7])), "cut.bin", "cut short");
        Cli.refuses(command("run", scratch().write("cut.npz", new byte[70])), "cut.npz", "numpy.savez");
    }
}
