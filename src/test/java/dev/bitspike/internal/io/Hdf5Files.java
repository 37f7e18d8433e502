package dev.bitspike.internal.io;

import dev.bitspike.internal.io.text.TextFile;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.nio.file.Path;
import java.util.Map;

/** Writes nested maps as an HDF5 file. */
public final class Hdf5Files {
    private Hdf5Files() {}

    public static Path write(Path path, Map<String, ?> tree) {
        try (WritableHdfFile file = HdfFile.write(path)) {
            fill(file, tree);
        }
        return path;
    }

    private static void fill(WritableGroup group, Map<?, ?> tree) {
        tree.forEach((key, value) -> {
            if (value instanceof Map<?, ?> inner) {
                fill(group.putGroup((String) key), inner);
            } else {
                group.putDataset((String) key, value);
            }
        });
    }

    /** One signal of one population, in the trace's order. */
    public static double[] column(Path trace, String population, int column) {
        return TextFile.read(trace)
                .lines()
                .map(line -> line.split(",", -1))
                .filter(cells -> cells[1].equals(population))
                .mapToDouble(cells -> Double.parseDouble(cells[column]))
                .toArray();
    }
}
