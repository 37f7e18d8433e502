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
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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

    private static final String AEDAT = "#!AER-DAT3.1\r\n#Format: RAW\r\n#!END-HEADER\r\n";
    private static final String DAT = "% Data file containing CD events\n% Version 2\n\14\10";

    /** A text, and then little-endian words. */
    private Path binary(String name, String text, int[]... parts) {
        int[] words = Arrays.stream(parts).flatMapToInt(Arrays::stream).toArray();
        ByteBuffer bytes = ByteBuffer.allocate(text.length() + 4 * words.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(text.getBytes(StandardCharsets.UTF_8)).asIntBuffer().put(words);
        return scratch().write(name, bytes.array());
    }

    /** An AEDAT packet's header, for events of eight bytes from source 1. */
    private static int[] packet(int type, int overflows, int capacity, int number, int valid) {
        return new int[] {(1 << 16) | type, 8, 4, overflows, capacity, number, valid};
    }

    private static int[] aedat(int[]... events) {
        return Arrays.stream(events)
                .flatMapToInt(e -> IntStream.of((e[0] << 17) | (e[1] << 2) | (e[3] << 1) | 1, e[2]))
                .toArray();
    }

    private static int[] dat(int[]... events) {
        return Arrays.stream(events)
                .flatMapToInt(e -> IntStream.of(e[2], e[0] | (e[1] << 14) | (e[3] << 28)))
                .toArray();
    }

    private Path cut(Path file, int bytes) throws IOException {
        return Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) - bytes));
    }

    @Test
    void camerasFilesGiveTheSameSpikesAloneAndInAFolder() {
        for (Path file : List.of(
                scratch().write("set/a.bs2", nmnist(EVENTS)),
                binary("set/b.aedat", AEDAT, packet(1, 0, 6, 6, 6), aedat(EVENTS)),
                binary("set/c.dat", DAT, dat(EVENTS)),
                binary("set/d.dat", "% Date 2017-10-31\n\0\10", dat(EVENTS)),
                scratch().write("set/e.dat", "% step index value\n0 5 2\n3 7 2\n"))) {
            assertThat(spikes(file)).isEqualTo(SPIKES);
        }
        assertThat(spikes(scratch().path("set")).lines()).hasSize(11).endsWith("4,3,net,7");
    }

    @Test
    void aedatSkipsOtherPacketsInvalidEventsAndSpareSlots() {
        int[] imu = {(1 << 16) | 3, 36, 4, 0, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0};
        int[] invalid = {2, 0};
        Path file = binary(
                "a.aedat",
                AEDAT,
                packet(0, 0, 1, 1, 1),
                new int[] {3, 0},
                imu,
                packet(1, 0, 0, 0, 0),
                packet(1, 0, 8, 7, 6),
                invalid,
                aedat(EVENTS),
                new int[2]);
        assertThat(spikes(file)).isEqualTo(SPIKES);
        assertThat(Cli.run(command("run", file).toArray()).err())
                .contains("type 0 (special)", "type 3 (IMU6)", "invalid");
    }

    @Test
    void aClockThatOverflowsGoesOn() {
        // 2^31 us are 2,147 s, and 2^32 us are 4,294 s.
        assertThat(spikes(
                        binary("a.aedat", AEDAT, packet(1, 1, 2, 2, 2), aedat(EVENTS[0], EVENTS[1])), "--bin", "100s"))
                .endsWith("neuron\n21,net,5\n");
        int[] before = {1, 0, -5, 1};
        int[] after = {2, 1, 10_000_000, 0};
        assertThat(spikes(binary("a.dat", DAT, dat(before, EVENTS[2], before, after, after)), "--bin", "100s"))
                .endsWith("neuron\n42,net,7\n43,net,5\n");
    }

    @Test
    void aLongRecordingIsStreamedAcrossWindows() {
        int[][] events = new int[(1 << 20) + 2][];
        Arrays.setAll(events, event -> new int[] {2, 1, event, 0});
        assertThat(spikes(binary("a.dat", DAT, dat(events)), "--bin", "10ms").lines())
                .hasSize(1 + 105)
                .endsWith("104,net,5");
    }

    @Test
    void columnsNameAPlainArrayInAnyOrder() throws IOException {
        byte[] array = Scratch.npy(
                "6, 4",
                Arrays.stream(EVENTS)
                        .flatMapToDouble(e -> DoubleStream.of(e[2], e[3], e[1], e[0]))
                        .toArray());
        Path npy = scratch().write("a.npy", array);
        try (ZipOutputStream zip =
                new ZipOutputStream(Files.newOutputStream(scratch().path("a.npz")))) {
            zip.putNextEntry(new ZipEntry("arr_0.npy"));
            zip.write(array);
        }
        Path text = scratch()
                .write(
                        "a.txt",
                        Arrays.stream(EVENTS)
                                .map(e -> e[2] + " " + e[3] + " " + e[1] + " " + e[0] + "\n")
                                .collect(Collectors.joining()));
        for (Path file : List.of(npy, scratch().path("a.npz"), text)) {
            assertThat(spikes(file, "--columns", "t,p,y,x")).isEqualTo(SPIKES);
            Cli.refuses(command("run", file, "--columns", "x,p,t"), "6 x 4", "3 columns");
        }
        Cli.refuses(command("run", npy, "--columns", "x,y,q,t"), "--columns", "'q'");
        Cli.refuses(command("run", npy, "--columns", "x,x,p,t"), "--columns", "once");
        assertThat(Cli.run(command("run", table("x,y,t,p", 1), "--columns", "x,y,p,t")
                                .toArray())
                        .expect(0)
                        .err())
                .contains("--columns is not used");
    }

    @Test
    void aDamagedOrForeignFileIsRefusedWithItsOffset() throws IOException {
        int[] one = aedat(EVENTS[4]);
        int[] header = packet(1, 0, 1, 1, 1);
        refuses(cut(binary("a.aedat", AEDAT, header, one), 1), "byte 42", "packet", "cut short");
        refuses(cut(binary("a.aedat", AEDAT, header), 1), "byte 42", "packet header");
        refuses(binary("a.aedat", AEDAT, packet(1, 0, 1, 2, 1), one), "byte 42", "capacity 1, number 2");
        refuses(binary("a.aedat", AEDAT, header, new int[2]), "byte 42", "holds 0");
        refuses(binary("a.aedat", AEDAT, packet(1, 0, 2, 1, 1), one, one), "byte 78", "past");
        refuses(binary("a.aedat", AEDAT, packet(0x8001, 0, 1, 1, 1), one), "byte 42", "compressed");
        refuses(
                binary(
                        "a.aedat",
                        AEDAT,
                        header,
                        one,
                        packet(0, 0, 1, 1, 1),
                        new int[] {3, 0},
                        header,
                        aedat(EVENTS[0])),
                "byte 78",
                "reset");
        refuses(binary("a.aedat", AEDAT.replace("RAW", "SerializedTS")), "byte 14", "SerializedTS");
        refuses(binary("a.aedat", AEDAT.substring(0, 28), header), "byte 28", "#!END-HEADER");
        refuses(binary("a.aedat4", "#!AER-DAT4.0\r\n"), "AEDAT 4.0");
        refuses(binary("a.dat", "#!AER-DAT2.0\r\n"), "AEDAT 2.0");
        refuses(cut(binary("a.dat", DAT, dat(EVENTS)), 3), "byte 87", "cut short");
        refuses(binary("a.dat", DAT.replace('\14', '\16')), "byte 45", "type 14");
        refuses(binary("a.dat", DAT.replace('2', '1')), "byte 33", "version '1'");
        refuses(binary("a.dat", DAT, dat(new int[] {0, 0, 0, 2})), "byte 47", "p is 2");
        refuses(scratch().write("a.bs2", nmnist(new int[] {0, 240, 0, 0})), "byte 0", "y is 240");
        refuses(binary("a.raw", "% evt 3.0\n", dat(EVENTS)), "AEDAT 3.1", ".npy");
        refuses(binary("a.es", "", new Random(1).ints(500).toArray()), "AEDAT 3.1", ".npy");
    }

    private void refuses(Path file, String... words) {
        Cli.refuses(
                command("run", file),
                Stream.concat(Stream.of(file.toString()), Stream.of(words)).toArray(String[]::new));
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
