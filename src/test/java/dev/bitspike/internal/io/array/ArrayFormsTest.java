package dev.bitspike.internal.io.array;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Scratch;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The same array as people and their tools save it. */
class ArrayFormsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1,-2.5,3\n40,5,6\n",
                "1;-2,5;3\r\n40;5;6\r\n",
                "1.0e+00 -2.5e+00 3.0e+00\n4.0e+01 5.0e+00 6.0e+00\n",
                "# weights\n1\t-2.5\t3\n\n40\t5\t6",
                "Weights, layer 1\n1,-2.5,3,\n40,5,6,\n",
                ",0,1,2\n0,1,-2.5,3\n1,40,5,6\n",
                "0,1,2\n1,-2.5,3\n40,5,6\n",
                "a,b,c\n1,-2.5,3\n40,5,6\n",
                "neuron,a,b,c\n0,1,-2.5,3\n1,40,5,6\n"
            })
    void aMatrixReadsTheSame(String text) {
        NumberArray array = MatrixCsv.read(
                new Scratch(folder).write("w.csv", text), null, shape -> Arrays.equals(shape, new int[] {2, 3}));
        assertThat(array.shape()).containsExactly(2, 3);
        assertThat(array.values()).containsExactly(1, -2.5, 3, 40, 5, 6);
    }

    @ParameterizedTest
    @CsvSource({
        "|b1, 01, 1",
        "|i1, fb, -5",
        "|u1, fb, 251",
        "<i2, fbff, -5",
        ">i2, fffb, -5",
        "<u2, fbff, 65531",
        ">i4, fffffffb, -5",
        "<u4, fbffffff, 4294967291",
        "<i8, fbffffffffffffff, -5",
        ">u8, 8000000000000000, 9223372036854775808",
        "<f2, 00c5, -5",
        ">f2, 0001, 5.9604644775390625e-8",
        "<f4, 0000a0c0, -5",
        ">f8, c014000000000000, -5",
        "<c8, 0000a0c000000000, -5",
        ">c16, c0140000000000000000000000000000, -5"
    })
    void npyWorksInEveryTypeByteOrderAndVersion(String type, String hex, double value) {
        for (int version = 1; version <= 3; version++) {
            assertThat(new NpyFile(new Scratch(folder)
                                    .write(
                                            "a.npy",
                                            Scratch.npy(
                                                    version,
                                                    type,
                                                    false,
                                                    "1,",
                                                    HexFormat.of().parseHex(hex))))
                            .readAll()
                            .values())
                    .containsExactly(value);
        }
    }
}
