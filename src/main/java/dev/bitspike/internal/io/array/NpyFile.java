package dev.bitspike.internal.io.array;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A numpy array file of any numeric type, byte order, memory order and header version. Threads may share it. */
public final class NpyFile {
    /** What a stretch of elements holds: nothing but 0; at least one 1, and else only 0; or what must be decoded to be known. */
    public enum Content {
        ZEROS,
        SPIKES,
        OTHER
    }

    static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};

    private static final Pattern TYPE = Pattern.compile("['\"]descr['\"]\\s*:\\s*(?:['\"]([^'\"]*)['\"]|\\[)");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d,\\sL]*)\\)");

    private final Path path;

    private final FileBytes bytes;

    /** Empty unless each element is a record. */
    private final List<NpyField> fields;

    private final NpyType type;
    private final boolean columnMajor;
    private final int[] shape;
    private final long size;
    private final long dataStart;

    public static boolean isNpy(Path path) {
        return path.toString().toLowerCase(Locale.ROOT).endsWith(".npy");
    }

    public NpyFile(Path path) {
        this(path, false);
    }

    /** Also takes a structured array, which only {@link #columns} can read. */
    public static NpyFile withRecords(Path path) {
        return new NpyFile(path, true);
    }

    private NpyFile(Path path, boolean records) {
        this(path, FileBytes.of(path), records);
    }

    NpyFile(Path path, FileBytes file, boolean records) {
        this.path = path;
        long length = file.length();
        ByteBuffer start = ByteBuffer.wrap(file.copy(0, (int) Math.min(length, FileBytes.LONGEST_READ)))
                .order(ByteOrder.LITTLE_ENDIAN);
        try {
            if (length < 12 || !Arrays.equals(start.array(), 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
                throw new BadInput("this is not a .npy file, or it is cut short. Write it with numpy.save.");
            }
            int version = start.get(6);
            if (version < 1 || version > 3) {
                throw new BadInput(".npy version " + version + " is not known. Write version 1, 2 or 3.");
            }
            int textStart = version == 1 ? 10 : 12;
            dataStart = textStart + (version == 1 ? start.getChar(8) : Integer.toUnsignedLong(start.getInt(8)));
            if (dataStart > start.limit()) {
                throw new BadInput("the header is cut short. Write the file again with numpy.save.");
            }
            String header = new String(start.array(), textStart, (int) dataStart - textStart, UTF_8);
            String description = field(TYPE, header);
            fields = records && description.equals("structured") ? NpyField.parse(header) : List.of();
            type = fields.isEmpty()
                    ? NpyType.parse(description)
                    : new NpyType('V', fields.get(fields.size() - 1).end(), ByteOrder.LITTLE_ENDIAN);
            columnMajor = field(ORDER, header).equals("True");
            shape = Pattern.compile("\\d+")
                    .matcher(field(SHAPE, header))
                    .results()
                    .mapToInt(side -> Limits.require(
                            "elements along one axis", Double.parseDouble(side.group()), Limits.ARRAY_ELEMENTS))
                    .toArray();
            Limits.require("axes", shape.length, Limits.NESTING);
            double elements = Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
            if (elements * type.bytes() != (double) (length - dataStart)) {
                throw new BadInput("an array of " + NumberArray.describe(shape) + " needs "
                        + Decimals.show(elements * type.bytes()) + " bytes, and the file has " + (length - dataStart)
                        + ": it is "
                        + (elements * type.bytes() > (double) (length - dataStart)
                                ? "cut short"
                                : "longer than one array")
                        + ". Write it again with numpy.save.");
            }
            size = (long) elements;
        } catch (BadInput refused) {
            throw refused.at(path.toString());
        }
        bytes = file.in(type.order());
    }

    private static String field(Pattern pattern, String header) {
        Matcher found = pattern.matcher(header);
        if (!found.find()) {
            throw new BadInput("the header lacks descr, fortran_order or shape. Write the file again with numpy.save.");
        }
        return Objects.requireNonNullElse(found.group(1), "structured");
    }

    public Path path() {
        return path;
    }

    public boolean isStructured() {
        return !fields.isEmpty();
    }

    /** The fields of a structured array, by name. */
    public Map<String, NumberColumn> columns() {
        Map<String, NumberColumn> columns = new LinkedHashMap<>();
        for (NpyField field : fields) {
            if (!field.name().isEmpty()) {
                FileBytes own = bytes.in(field.type().order());
                columns.put(
                        field.name(),
                        new NumberColumn(size, () -> row -> field.type().read(own, position(row) + field.offset())));
            }
        }
        return columns;
    }

    /** One of the columns of a plain array that is taken as rows of this width. */
    public NumberColumn column(int index, int width) {
        long rows = size / width;
        return new NumberColumn(rows, () -> row -> stored(columnMajor ? index * rows + row : row * width + index));
    }

    public int[] shape() {
        return shape;
    }

    public long size() {
        return size;
    }

    public boolean isColumnMajor() {
        return columnMajor && NumberArray.squeezed(shape).length > 1;
    }

    public String place(long element) {
        return path + NumberArray.indices(shape, element);
    }

    public NumberArray readAll() {
        // One array must fit into the old generation, which is two thirds of the heap.
        Limits.requireHeap(path.toString(), 11.0 * (double) size);
        double[] values = new double[Limits.require("elements in " + path, (double) size, Limits.ARRAY_ELEMENTS)];
        for (int stored = 0; stored < values.length; stored++) {
            values[(int) element(stored)] = stored(stored);
        }
        return new NumberArray(shape, values, this::place);
    }

    /** The row-major index of the element at a stored position. */
    private long element(long stored) {
        if (!columnMajor) {
            return stored;
        }
        long element = 0;
        long rest = stored;
        for (int side : shape) {
            element = element * side + rest % side;
            rest /= side;
        }
        return element;
    }

    private long position(long stored) {
        return dataStart + stored * type.bytes();
    }

    private double stored(long stored) {
        double value = type.read(bytes, position(stored));
        if (!Double.isFinite(value)) {
            throw new BadInput(
                    place(element(stored)) + ": the value is NaN, infinite or complex. Replace it with a real number.");
        }
        return value;
    }

    /** The element of a row-major index, whatever the order of the file. */
    public double get(long element) {
        if (!columnMajor) {
            return stored(element);
        }
        long stored = 0;
        long rest = element;
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            stored = stored * shape[axis] + rest % shape[axis];
            rest /= shape[axis];
        }
        return stored(stored);
    }

    /**
     * Adds those of {@code count} elements that are not 0, each under its distance from {@code first}, which is a row-major index.
     * {@code onlyOnes} promises that they are all 1, which spares decoding them.
     */
    public void addNonZero(long first, int count, boolean onlyOnes, Events into) {
        if (!isScannable()) {
            for (int i = 0; i < count; i++) {
                into.add(i, get(first + i));
            }
            return;
        }
        for (int done = 0; done < count; done += Long.SIZE) {
            long position = position(first + done);
            long found =
                    type.nonZero(bytes.around(position), FileBytes.index(position), Math.min(Long.SIZE, count - done));
            if (onlyOnes) {
                into.addSpikes(done, found);
            } else {
                for (; found != 0; found &= found - 1) {
                    int i = done + Long.numberOfTrailingZeros(found);
                    into.add(i, stored(first + i));
                }
            }
        }
    }

    /** A quick look at {@code count} elements from a row-major index on. */
    public Content content(long first, int count) {
        Content content = isScannable() ? Content.ZEROS : Content.OTHER;
        int most = FileBytes.LONGEST_READ / type.bytes();
        for (int done = 0; done < count && content != Content.OTHER; done += most) {
            long position = position(first + done);
            Content part =
                    type.content(bytes.around(position), FileBytes.index(position), Math.min(most, count - done));
            content = part == Content.ZEROS ? content : part;
        }
        return content;
    }

    private boolean isScannable() {
        return !columnMajor && type.hasPlainZero();
    }
}
