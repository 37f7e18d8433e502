package dev.bitspike.internal.io.array;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Scratch;
import dev.bitspike.SeededRandom;
import dev.bitspike.internal.model.stimulus.Events;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bulk reading of arrays, against the values that were written. */
class ScanningTest {
    @TempDir
    Path folder;

    private static byte[] npy(String type, double[] values) {
        int width = Integer.parseInt(type.substring(2));
        ByteBuffer data = ByteBuffer.allocate(width * values.length)
                .order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        for (double value : values) {
            switch (type.substring(1).replace('u', 'i').replace('b', 'i')) {
                case "i1" -> data.put((byte) (int) value);
                case "i2" -> data.putShort((short) (int) value);
                case "i4" -> data.putInt((int) value);
                case "i8" -> data.putLong((long) value);
                case "f2" ->
                    data.putShort((short) (value == 1 ? 0x3c00 : value == 0.5 ? 0x3800 : 1 / value < 0 ? 0x8000 : 0));
                case "f4" -> data.putFloat((float) value);
                case "c8" -> data.putFloat((float) value).putFloat(0);
                default -> data.putDouble(value);
            }
        }
        return Scratch.npy(1, type, false, values.length + ",", data.array());
    }

    private static double[] scanned(NpyFile file, int first, int count, boolean onlyOnes) {
        Events events = new Events();
        file.addNonZero(first, count, onlyOnes, events);
        double[] values = new double[count];
        IntStream.range(0, events.count()).forEach(event -> values[events.index(event)] = events.value(event));
        return values;
    }

    /** The other value of each type has its low bits clear, or only bits that a 1 has too. */
    @ParameterizedTest
    @CsvSource({
        "|b1, 1",
        "|u1, 128",
        ">u1, 2",
        "|i1, -128",
        "<i2, -32768",
        ">u2, 256",
        "<i4, -2147483648",
        ">i4, 16777216",
        "<i8, 4294967296",
        ">u8, 256",
        "<f2, 0.5",
        ">f2, 0.5",
        "<f4, 0.5",
        ">f4, -1",
        "<f8, 0.5",
        ">f8, 2",
        "<c8, 0.5"
    })
    void everyTypeGivesItsValuesFromAnyPlace(String type, double other) {
        SeededRandom dice = new SeededRandom(1);
        double[] values = IntStream.range(0, 600)
                .mapToDouble(at ->
                        at < 100 ? 0 : at >= 400 && dice.oneIn(9) ? other : dice.oneIn(4) ? 1 : at >= 400 ? -0.0 : 0)
                .toArray();
        NpyFile file = new NpyFile(new Scratch(folder).write("a.npy", npy(type, values)));
        for (int turn = 0; turn < 200; turn++) {
            int first = dice.below(450);
            int count = 1 + dice.below(150);
            double[] expected = Arrays.stream(values, first, first + count)
                    .map(value -> value + 0.0)
                    .toArray();
            assertThat(scanned(file, first, count, false)).containsExactly(expected);
            NpyFile.Content content = file.content(first, count);
            if (content != NpyFile.Content.OTHER) {
                assertThat(Arrays.stream(expected)
                                .filter(value -> value != 0)
                                .distinct()
                                .toArray())
                        .isEqualTo(content == NpyFile.Content.SPIKES ? new double[] {1} : new double[0]);
                assertThat(scanned(file, first, count, true)).containsExactly(expected);
            }
        }
        assertThat(file.content(0, 400)).isEqualTo(type.equals("<c8") ? NpyFile.Content.OTHER : NpyFile.Content.SPIKES);
    }

    @Test
    void aLargeFileAndALargeMemberOfAnArchiveAreReadToTheirEnd() throws IOException {
        double[] values = new double[FileBytes.MOST_HELD / Double.BYTES + 1000];
        values[values.length - 1] = 7;
        Path archive = folder.resolve("a.npz");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
            zip.putNextEntry(new ZipEntry("x.npy"));
            zip.write(npy("<f8", values));
        }
        for (NpyFile file : List.of(
                new NpyFile(new Scratch(folder).write("a.npy", npy("<f8", values))),
                NpzFile.read(archive).get("x"))) {
            assertThat(file.content(0, values.length - 1)).isEqualTo(NpyFile.Content.ZEROS);
            assertThat(file.content(0, values.length)).isEqualTo(NpyFile.Content.OTHER);
            assertThat(scanned(file, values.length - 3, 3, false)).containsExactly(0, 0, 7);
        }
    }
}
