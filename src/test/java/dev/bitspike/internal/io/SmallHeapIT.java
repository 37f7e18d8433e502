package dev.bitspike.internal.io;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Exit;
import dev.bitspike.Scratch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Large input in a heap of 256 MB is streamed or refused, and never runs it out. */
class SmallHeapIT {
    private static final int EVENTS = 6_000_000;
    private static final int HUGE = 8 << 20;
    private static final String RULE = "inputs: {input: u1}\nstate: {v: u1}\nstep: |\n  v' = input\n  spike = input\n";

    /** With no leak of its own to remember, v is 128 for each event of the step. */
    private static final String MODEL = """
            dt: 1 ms
            inputs: {in: {shape: [2, 2, 3]}}
            populations: {net: {size: 12, registers: {decay_v: 4096, vth_mant: 100000}}}
            connections: [{from: in, to: net, pattern: one_to_one, weights: 2}]
            """;

    /** The columns x, y, t and p: ten events a microsecond. */
    private static final List<IntUnaryOperator> COLUMNS =
            List.of(k -> k % 3, k -> k / 7 % 2, k -> k / 10, k -> k / 1001 % 2);

    @TempDir
    Path folder;

    private Path write(String name, String text) {
        return new Scratch(folder).write(name, text);
    }

    private Exit run(Object... args) {
        ProcessBuilder builder = new ProcessBuilder(
                Stream.concat(Stream.of(Path.of("target/bitspike").toAbsolutePath()), Stream.of(args))
                        .map(Object::toString)
                        .toList());
        builder.environment().put("BITSPIKE_OPTS", "-Xmx256m");
        return Exit.of(builder.directory(folder.toFile()));
    }

    private static void assertRefused(Exit exit, String... words) {
        assertThat(exit.expect(2).err()).hasLineCount(1).contains(words);
    }

    private static byte[] ints(int count, IntUnaryOperator value) {
        ByteBuffer data = ByteBuffer.allocate(4 * count).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.range(0, count).map(value).forEach(data::putInt);
        return data.array();
    }

    private static byte[] rows(IntUnaryOperator order) {
        return ints(4 * EVENTS, at -> COLUMNS.get(at % 4).applyAsInt(order.applyAsInt(at / 4)));
    }

    private Path recording(String form) throws IOException {
        Scratch scratch = new Scratch(folder);
        if (form.equals("archive")) {
            try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(scratch.path("events.npz")))) {
                zip.setLevel(Deflater.BEST_SPEED);
                for (int column = 0; column < 4; column++) {
                    zip.putNextEntry(new ZipEntry("xytp".charAt(column) + ".npy"));
                    zip.write(Scratch.npy(1, "<i4", false, EVENTS + ",", ints(EVENTS, COLUMNS.get(column))));
                }
            }
            return scratch.path("events.npz");
        }
        if (form.equals("records")) {
            byte[] header =
                    ("{'descr': [('x', '<i4'), ('y', '<i4'), ('t', '<i4'), ('p', '<i4')], 'fortran_order': False, 'shape': ("
                                    + EVENTS + ",), }\n")
                            .getBytes(US_ASCII);
            return scratch.write(
                    "events.npy",
                    ByteBuffer.allocate(10 + header.length + 16 * EVENTS)
                            .order(ByteOrder.LITTLE_ENDIAN)
                            .put(new byte[] {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0})
                            .putShort((short) header.length)
                            .put(header)
                            .put(rows(k -> k))
                            .array());
        }
        boolean byColumn = form.equals("columns");
        return scratch.write(
                "events.npy",
                Scratch.npy(
                        1,
                        "<i4",
                        byColumn,
                        EVENTS + ", 4",
                        byColumn
                                ? ints(
                                        4 * EVENTS,
                                        at -> COLUMNS.get(at / EVENTS).applyAsInt(at % EVENTS))
                                : rows(k -> k)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"rows", "columns", "records", "archive"})
    void aLongRecordingIsStreamedWithEveryEventInItsStep(String form) throws IOException {
        run("run", write("model.yaml", MODEL), "--input", recording(form), "--trace", "trace.csv")
                .expect(0);
        int[] v = new int[EVENTS / 10_000 * 12];
        for (int k = 0; k < EVENTS; k++) {
            v[k / 10_000 * 12 + k / 1001 % 2 * 6 + k / 7 % 2 * 3 + k % 3] += 128;
        }
        assertThat(new Scratch(folder)
                        .read("trace.csv")
                        .lines()
                        .skip(1)
                        .mapToInt(row -> Integer.parseInt(row.split(",", -1)[4]))
                        .toArray())
                .isEqualTo(v);
    }

    @Test
    void oneThatIsOutOfOrderIsRefusedWithBothRemedies() {
        Path events = new Scratch(folder)
                .write("events.npy", Scratch.npy(1, "<i4", false, EVENTS + ", 4", rows(k -> EVENTS - 1 - k)));
        assertRefused(
                run("run", write("model.yaml", MODEL), "--input", events),
                "events.npy",
                "6,000,000",
                "sort them by t",
                "-Xmx");
    }

    @Test
    void aHugeValueOrCommentIsRefusedWithItsLine() {
        for (String line : List.of(
                "  x = 1" + "+1".repeat(HUGE / 2),
                "# " + "a, b ".repeat(HUGE / 2),
                "description: " + "a".repeat(HUGE))) {
            assertRefused(
                    run("export", "--unit", "--rule", write("rule.yaml", RULE + line), "--out", "out"),
                    "rule.yaml:6",
                    "limit of 1,048,576 characters");
        }
    }

    @Test
    void tooManyValuesCellsOrSamplesAreRefused() {
        assertRefused(
                run("run", write("big.yaml", MODEL.replace("weights: 2", "weights: [" + "2,".repeat(HUGE / 2) + "2]"))),
                "big.yaml:4",
                ".npy",
                "-Xmx");
        Path model = write("model.yaml", MODEL);
        for (String gap : List.of(",", " ")) {
            assertRefused(
                    run(
                            "run",
                            model,
                            "--input",
                            write("wide.csv", ("step,index\n" + "1,".repeat(HUGE - 100)).replace(",", gap))),
                    "wide.csv:2",
                    "cells");
        }
        assertRefused(
                run(
                        "run",
                        model,
                        "--input",
                        write("many.csv", "step,index,sample\n" + repeated(1_500_000, k -> "0,1," + k + "\n"))),
                "many.csv",
                "-Xmx");
    }

    private static String repeated(int count, IntFunction<String> text) {
        return IntStream.range(0, count).mapToObj(text).collect(Collectors.joining());
    }

    private Exit checkDump(String others, String... options) {
        Path dump = write("dump.vcd", "$scope module tb $end\n" + others + """
                $scope module dut $end $var wire 1 ! clk $end $var wire 1 i input $end $var wire 1 s spike $end
                $upscope $end $upscope $end $enddefinitions $end
                #0 0! 1i 0s #1 1! 1s #2 0! 0i #3 1! 0s #4 0!
                """);
        return run(Stream.concat(
                        Stream.of("check", "--rule", write("rule.yaml", RULE), "--against", dump), Stream.of(options))
                .toArray());
    }

    @Test
    void aDumpMayHaveLongCommentsAndMillionsOfSignals() {
        for (String others : List.of(
                "$comment " + "a remark\n".repeat(HUGE / 2) + "$ended" + "x".repeat(HUGE) + " $end\n",
                "$scope module u $end $var wire 1 s spike $end $upscope $end\n".repeat(30_000),
                repeated(
                        500_000,
                        k -> "$scope module g" + k + " $end $var wire 1 ! clk $end $var wire 1 d" + k
                                + " d $end $upscope $end\n"))) {
            assertThat(checkDump(others).expect(0).out()).contains("2 checked");
        }
    }

    @Test
    void tooManySignalsOfOneNameNeedAScope() {
        String others = repeated(
                200_000, k -> "$scope module g" + k + " $end $var wire 1 s" + k + " spike $end $upscope $end\n");
        assertRefused(checkDump(others), "dump.vcd", "limit of 100,000", "--scope");
        checkDump(others, "--scope", "dut").expect(0);
    }
}
