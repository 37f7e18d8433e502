package dev.bitspike.internal.io.array;

import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** An HDF5 file as {@link Node}s: groups are mappings, and strings are scalars or lists. */
public final class Hdf5 {
    private static final int MOST_OBJECTS = 1_000_000;

    private final String file;
    private int objects;
    private double bytes;

    private Hdf5(String file) {
        this.file = file;
    }

    public static Node read(Path path) {
        try (InputStream probe = Files.newInputStream(path)) {
            if (probe.read() < 0) {
                throw new EOFException();
            }
        } catch (IOException e) {
            throw TextFile.unreadable(path, e);
        }
        try (HdfFile root = new HdfFile(path)) {
            return new Hdf5(path.toString()).group(root, "", 0);
        } catch (BadInput refused) {
            throw refused;
        } catch (RuntimeException | StackOverflowError damaged) {
            // The library reports damage through many kinds of exception.
            throw new BadInput(path + ": not a whole HDF5 file; it may be cut short ("
                    + Names.quote(String.valueOf(damaged.getMessage())) + "). Copy or export it again.");
        }
    }

    private Node group(Group group, String path, int depth) {
        Node.Place place = new Node.Place(file, 0, path);
        if (depth > Limits.NESTING) {
            throw new BadInput(
                    place + ": groups nest past the limit of " + Limits.NESTING + " levels. Flatten the graph.");
        }
        Map<String, Node> entries = new TreeMap<>();
        group.getChildren().forEach((name, child) -> {
            String inner = path.isEmpty() ? name : path + "/" + name;
            Limits.require("objects in " + file, ++objects, MOST_OBJECTS);
            if (child.isLink()) {
                throw new BadInput(new Node.Place(file, 0, inner) + ": links are not followed. Store the data itself.");
            }
            if (child instanceof Group subgroup && !name.equals("metadata")) {
                entries.put(name, group(subgroup, inner, depth + 1));
            } else if (child instanceof Dataset dataset) {
                entries.put(name, dataset(dataset, new Node.Place(file, 0, inner)));
            }
        });
        return new Node.Mapping(place, entries);
    }

    private Node dataset(Dataset dataset, Node.Place place) {
        if (dataset.isEmpty() || dataset.getSize() == 0) {
            return new Node.Sequence(place, List.of());
        }
        int size = Limits.require("elements in " + place, (double) dataset.getSize(), Limits.ARRAY_ELEMENTS);
        bytes += 8.0 * size;
        Limits.requireHeap(file, bytes + 2.0 * (double) dataset.getSizeInBytes());
        if (dataset.getJavaType() == String.class) {
            return strings(dataset.getData(), place);
        }
        double[] values = new double[size];
        Object data = dataset.isScalar() ? new Object[] {dataset.getData()} : dataset.getDataFlat();
        for (int i = 0; i < size; i++) {
            values[i] = data instanceof float[] floats
                    ? floats[i]
                    : data instanceof double[] doubles ? doubles[i] : number(Array.get(data, i));
        }
        return new Node.Numbers(place, dataset.getDimensions(), values);
    }

    private static double number(Object element) {
        return element instanceof Number number
                ? number.doubleValue()
                : element instanceof Boolean flag && flag ? 1 : element instanceof Boolean ? 0 : Double.NaN;
    }

    private static Node strings(Object data, Node.Place place) {
        return data instanceof Object[] items
                ? new Node.Sequence(
                        place,
                        Arrays.stream(items).map(item -> strings(item, place)).toList())
                : new Node.Scalar(place, String.valueOf(data));
    }
}
