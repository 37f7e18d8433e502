package dev.bitspike.internal.io.array;

import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.object.datatype.StringData;
import io.jhdf.object.datatype.VariableLength;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;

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
        return open(path, root -> new Hdf5(path.toString()).group(root, "", 0));
    }

    /** Opens a file for a reader that takes only a part of it, and names the cause of whatever the library cannot read. */
    public static <T> T open(Path path, Function<Group, T> reader) {
        try (InputStream probe = Files.newInputStream(path)) {
            if (probe.read() < 0) {
                throw new EOFException();
            }
        } catch (IOException e) {
            throw TextFile.unreadable(path, e);
        }
        return open(path, () -> new HdfFile(path), reader);
    }

    /** For a file that is opened again and again, on any threads. The library maps and unmaps each part that it reads, so the whole is mapped once for it. */
    public static <T> Function<Function<Group, T>, T> opener(Path path) {
        try (FileChannel channel = FileChannel.open(path)) {
            if (channel.size() > Integer.MAX_VALUE) {
                return reader -> open(path, reader);
            }
            ByteBuffer whole = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size());
            return reader -> open(path, () -> HdfFile.fromByteBuffer(whole.duplicate()), reader);
        } catch (IOException e) {
            throw TextFile.unreadable(path, e);
        }
    }

    private static <T> T open(Path path, Supplier<HdfFile> file, Function<Group, T> reader) {
        try (HdfFile root = file.get()) {
            return reader.apply(root);
        } catch (BadInput refused) {
            throw refused;
        } catch (RuntimeException | StackOverflowError damaged) {
            for (Throwable cause = damaged; cause != null; cause = cause.getCause()) {
                String message = String.valueOf(cause.getMessage());
                if (cause instanceof HdfFilterException && message.contains("not available")) {
                    throw new BadInput(
                            path + ": its data is compressed with "
                                    + (message.contains("szip") ? "szip" : "a filter (" + Names.quote(message) + ")")
                                    + ", which cannot be read here. Write it with gzip, or convert it with h5repack -f GZIP=4.");
                }
            }
            // The library reports damage through many kinds of exception.
            throw new BadInput(path + ": not a whole HDF5 file; it may be cut short or half-written ("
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
            if (child instanceof Group subgroup && name.equals("metadata") && !path.endsWith("nodes")) {
                // Metadata may hold any type, and only its words are of use.
                Map<String, Node> words = new TreeMap<>();
                subgroup.getChildren().forEach((key, value) -> {
                    if (value instanceof Dataset word
                            && word.isScalar()
                            && (word.getDataType() instanceof StringData
                                    || (word.getDataType() instanceof VariableLength text
                                            && text.isVariableLengthString()))) {
                        words.put(key, dataset(word, new Node.Place(file, 0, inner + "/" + key)));
                    }
                });
                entries.put(name, new Node.Mapping(new Node.Place(file, 0, inner), words));
            } else if (child instanceof Group subgroup) {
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
        return new Node.Numbers(
                place,
                dataset.getDimensions(),
                numbers(dataset.isScalar() ? dataset.getData() : dataset.getDataFlat()));
    }

    /** What the library read, of any type and depth, laid flat. */
    public static double[] numbers(Object data) {
        if (data instanceof double[] doubles) {
            return doubles;
        }
        if (data instanceof String[] words) {
            return Arrays.stream(words).mapToDouble(Hdf5::number).toArray();
        }
        if (data instanceof Object[] items) {
            List<double[]> rows = Arrays.stream(items).map(Hdf5::numbers).toList();
            if (rows.size() == 1) {
                return rows.get(0);
            }
            DoubleBuffer all = DoubleBuffer.allocate(
                    rows.stream().mapToInt(row -> row.length).sum());
            rows.forEach(all::put);
            return all.array();
        }
        if (!data.getClass().isArray()) {
            return new double[] {number(data)};
        }
        double[] values = new double[Array.getLength(data)];
        // Reflection would box each element.
        if (data instanceof float[] floats) {
            Arrays.setAll(values, i -> floats[i]);
        } else if (data instanceof int[] ints) {
            Arrays.setAll(values, i -> ints[i]);
        } else if (data instanceof long[] longs) {
            Arrays.setAll(values, i -> (double) longs[i]);
        } else if (data instanceof short[] shorts) {
            Arrays.setAll(values, i -> shorts[i]);
        } else if (data instanceof byte[] small) {
            Arrays.setAll(values, i -> small[i]);
        } else {
            Arrays.setAll(values, i -> number(Array.get(data, i)));
        }
        return values;
    }

    /** h5py stores a boolean as an enumeration, which the library gives by name. */
    private static double number(Object element) {
        if (element instanceof Number number) {
            return number.doubleValue();
        }
        String word = element.toString();
        return word.equalsIgnoreCase("true") ? 1 : word.equalsIgnoreCase("false") ? 0 : Double.NaN;
    }

    private static Node strings(Object data, Node.Place place) {
        return data instanceof Object[] items
                ? new Node.Sequence(
                        place,
                        Arrays.stream(items).map(item -> strings(item, place)).toList())
                : new Node.Scalar(place, String.valueOf(data));
    }
}
