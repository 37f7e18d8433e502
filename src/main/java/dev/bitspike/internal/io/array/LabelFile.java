package dev.bitspike.internal.io.array;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Range;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The class of each sample, as a column or row of whole numbers in a CSV or .npy file. */
public final class LabelFile {
    private LabelFile() {}

    public static List<Integer> read(Path path, int samples) {
        return of(
                NpyFile.isNpy(path)
                        ? new NpyFile(path).readAll()
                        : MatrixCsv.read(path, null, shape -> fits(shape, samples)),
                path,
                samples);
    }

    private static boolean fits(int[] shape, int samples) {
        return Arrays.equals(NumberArray.squeezed(shape), NumberArray.squeezed(new int[] {samples}));
    }

    /** The labels that a file of samples holds beside them. */
    public static List<Integer> of(NumberArray array, Path path, int samples) {
        if (!fits(array.shape(), samples)) {
            throw new BadInput(
                    path + ": the labels have shape " + NumberArray.describe(array.shape()) + ", and the run has "
                            + Decimals.counted(samples, "sample") + ". Give one class number for each sample.");
        }
        Range classes = new Range(0, Limits.POPULATION_SIZE - 1);
        return IntStream.range(0, samples)
                .mapToObj(sample -> {
                    try {
                        return (int) classes.require(array.values()[sample]);
                    } catch (BadInput refused) {
                        throw array.error(sample, refused);
                    }
                })
                .toList();
    }
}
