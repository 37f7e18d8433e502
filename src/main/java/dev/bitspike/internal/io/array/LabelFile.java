package dev.bitspike.internal.io.array;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Range;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The class of each sample, as a column or row of whole numbers in a CSV or .npy file. */
public final class LabelFile {
    private LabelFile() {}

    public static List<Integer> read(Path path, int samples) {
        Predicate<int[]> fits =
                shape -> Arrays.equals(NumberArray.squeezed(shape), NumberArray.squeezed(new int[] {samples}));
        NumberArray array = NpyFile.isNpy(path) ? new NpyFile(path).readAll() : MatrixCsv.read(path, null, fits);
        if (!fits.test(array.shape())) {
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
