package dev.bitspike.internal.io.array;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A numpy array file of any numeric type, byte order, memory order and header version. Large files are read through a window, not whole. */
public final class NpyFile {
    static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};

    private static final int WINDOW = 1 << 20;
    private static final int LONGEST_HEADER = 1 << 16;
    private static final Pattern TYPE = Pattern.compile("['\"]descr['\"]\\s*:\\s*(?:['\"]([^'\"]*)['\"]|\\[)");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d,\\sL]*)\\)");

    private final Path path;

    /** The bytes of a member of an archive; null for a file of its own. */
    private final byte @Nullable [] member;

    /** Empty unless each element is a record. */
    private final List<NpyField> fields;

    private final NpyType type;
    private final boolean columnMajor;
    private final int[] shape;
    private final long size;
    private final long dataStart;
    /** The first window, which for most files is all of the data. */
    private final ByteBuffer first;

    public static boolean isNpy(Path path) {
        return path.toString().toLowerCase(Locale.ROOT).endsWith(".npy");
    }

    public NpyFile(Path path) {
        this(path, null, false);
    }

    /** Also takes a structured array, which only {@link #columns} can read. */
    public static NpyFile withRecords(Path path) {
        return new NpyFile(path, null, true);
    }

    NpyFile(Path path, byte @Nullable [] member, boolean records) {
        this.path = path;
        this.member = member;
        long length;
        try {
            length = member != null ? member.length : Files.size(path);
        } catch (IOException e) {
            throw TextFile.unreadable(path, e);
        }
        ByteBuffer start = fill(ByteBuffer.allocate((int) Math.min(length, LONGEST_HEADER)), 0)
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
        first = fill(ByteBuffer.allocate((int) Math.min(WINDOW, size * type.bytes())), dataStart)
                .order(type.order());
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
    public Map<String, double[]> columns() {
        Limits.requireHeap(path.toString(), (double) size * (type.bytes() + 8.0 * fields.size()));
        ByteBuffer data = fill(
                ByteBuffer.allocate(
                        Limits.require("bytes in " + path, (double) size * type.bytes(), Limits.ARRAY_ELEMENTS)),
                dataStart);
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (NpyField field : fields) {
            if (!field.name().isEmpty()) {
                data.order(field.type().order());
                double[] values = new double[(int) size];
                Arrays.setAll(values, row -> field.type().read(data, row * type.bytes() + field.offset()));
                columns.put(field.name(), values);
            }
        }
        return columns;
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
        Limits.requireHeap(path.toString(), 8.0 * (double) size);
        double[] values = new double[Limits.require("elements in " + path, (double) size, Limits.ARRAY_ELEMENTS)];
        Cursor cursor = new Cursor();
        for (int stored = 0; stored < values.length; stored++) {
            values[(int) element(stored)] = cursor.get(stored);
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

    private ByteBuffer fill(ByteBuffer buffer, long position) {
        if (member != null) {
            return buffer.put(member, (int) position, buffer.remaining()).flip();
        }
        try (FileChannel channel = FileChannel.open(path)) {
            while (buffer.hasRemaining()) {
                if (channel.read(buffer, position + buffer.position()) < 0) {
                    throw new EOFException();
                }
            }
            return buffer.flip();
        } catch (IOException e) {
            throw TextFile.unreadable(path, e);
        }
    }

    /** Reads by stored position, fastest when going forward. It serves one thread. */
    public final class Cursor {
        private ByteBuffer window = first;
        private boolean ownsWindow;
        private long from;
        private long to = first.limit() / type.bytes();

        public double get(long stored) {
            if (stored < from || stored >= to) {
                moveTo(stored);
            }
            double value = type.read(window, (int) (stored - from) * type.bytes());
            if (!Double.isFinite(value)) {
                throw new BadInput(place(element(stored))
                        + ": the value is NaN, infinite or complex. Replace it with a real number.");
            }
            return value;
        }

        private void moveTo(long stored) {
            if (!ownsWindow) {
                window = ByteBuffer.allocate(WINDOW / 8).order(type.order());
            }
            ownsWindow = true;
            from = stored;
            to = Math.min(size, from + window.capacity() / type.bytes());
            fill(window.clear().limit((int) (to - from) * type.bytes()), dataStart + from * type.bytes());
        }
    }
}
