package dev.bitspike.internal.io.array;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The element type of a .npy file. {@code kind} is numpy's letter: b, i, u, f or c. */
record NpyType(char kind, int bytes, ByteOrder order) {
    private static final Pattern DESCRIPTION = Pattern.compile("([<>|=]?)(b1|[iu][1248]|f[248]|f16|c8|c16|c32)");

    private static final long LOW_SEVENS = 0x7f7f7f7f7f7f7f7fL;

    static NpyType parse(String description) {
        Matcher parts = DESCRIPTION.matcher(description.replace("?", "b1"));
        if (!parts.matches()) {
            throw new BadInput("the element type " + Names.quote(description)
                    + " is not a number. Save a plain numeric array, as with array.astype(float).");
        }
        return new NpyType(
                parts.group(2).charAt(0),
                Integer.parseInt(parts.group(2).substring(1)),
                parts.group(1).equals(">") && !parts.group(2).matches(".1")
                        ? ByteOrder.BIG_ENDIAN
                        : ByteOrder.LITTLE_ENDIAN);
    }

    /** NaN for a complex number that is not real. */
    double read(FileBytes file, long position) {
        ByteBuffer buffer = file.around(position);
        int at = FileBytes.index(position);
        return switch (kind) {
            case 'b' -> buffer.get(at) == 0 ? 0 : 1;
            case 'i' -> (double) integer(buffer, at);
            case 'u' ->
                bytes < 8
                        ? (double) (integer(buffer, at) & ((1L << (8 * bytes)) - 1))
                        : (double) integer(buffer, at) + (integer(buffer, at) < 0 ? 0x1p64 : 0);
            case 'f' -> real(buffer, at, bytes);
            default -> real(buffer, at + bytes / 2, bytes / 2) == 0 ? real(buffer, at, bytes / 2) : Double.NaN;
        };
    }

    /** Whether an element is 0 just if all its bits are, but for a sign. */
    boolean hasPlainZero() {
        return kind != 'c' && bytes <= Long.BYTES;
    }

    /** A bit for each of up to 64 elements that is not 0, the first lowest. Spikes come at random, so no branch depends on them. */
    long nonZero(ByteBuffer buffer, int at, int count) {
        long found = 0;
        int i = 0;
        if (bytes == 1 && count == Long.SIZE) {
            // The compiler unrolls a loop of a fixed length, and so spares its set-up.
            for (int word = 0; word < Long.SIZE; word += Long.BYTES) {
                found |= nonZeroBytes(buffer.getLong(at + word)) << word;
            }
            return found;
        }
        for (; bytes == 1 && i + Long.BYTES <= count; i += Long.BYTES) {
            found |= nonZeroBytes(buffer.getLong(at + i)) << i;
        }
        long withoutSign = kind == 'f' ? (1L << (8 * bytes - 1)) - 1 : -1;
        for (; i < count; i++) {
            long bits = integer(buffer, at + i * bytes) & withoutSign;
            found |= ((bits | -bits) >>> 63) << i;
        }
        return found;
    }

    /** The sum sets the top bit of each byte that is not 0, and the product moves those eight bits into one byte. */
    private static long nonZeroBytes(long word) {
        return (((((word & LOW_SEVENS) + LOW_SEVENS) | word) & ~LOW_SEVENS) * 0x0002040810204081L) >>> 56;
    }

    /** What some elements hold, going by their bits. */
    NpyFile.Content content(ByteBuffer buffer, int at, int count) {
        long any = 0;
        int i = 0;
        for (; bytes == 1 && i + Long.BYTES <= count; i += Long.BYTES) {
            any |= buffer.getLong(at + i);
        }
        long others = any & ~0x0101010101010101L;
        long one = kind != 'f'
                ? 1
                : bytes == 2 ? 0x3c00 : bytes == 4 ? Float.floatToRawIntBits(1) : Double.doubleToRawLongBits(1);
        for (; i < count; i++) {
            long bits = integer(buffer, at + i * bytes);
            any |= bits;
            others |= ((bits | -bits) >> 63) & (bits ^ one);
        }
        return others != 0 ? NpyFile.Content.OTHER : any != 0 ? NpyFile.Content.SPIKES : NpyFile.Content.ZEROS;
    }

    private long integer(ByteBuffer buffer, int at) {
        return switch (bytes) {
            case 1 -> buffer.get(at);
            case 2 -> buffer.getShort(at);
            case 4 -> buffer.getInt(at);
            default -> buffer.getLong(at);
        };
    }

    private double real(ByteBuffer buffer, int at, int width) {
        boolean little = order == ByteOrder.LITTLE_ENDIAN;
        return switch (width) {
            case 2 -> half(buffer.getShort(at));
            case 4 -> buffer.getFloat(at);
            case 8 -> buffer.getDouble(at);
            default -> longDouble(buffer.getLong(little ? at : at + 8), buffer.getLong(little ? at + 8 : at));
        };
    }

    private static double half(short bits) {
        int exponent = (bits >> 10) & 31;
        int fraction = bits & 1023;
        double size = exponent == 31
                ? Double.NaN
                : exponent == 0 ? Math.scalb((double) fraction, -24) : Math.scalb(1024.0 + fraction, exponent - 25);
        return bits < 0 ? -size : size;
    }

    /** The file does not say which long double it holds, so, like numpy, this takes the machine's own: x87's on x86, and IEEE's elsewhere. */
    private static double longDouble(long low, long high) {
        boolean x87 = List.of("amd64", "x86_64").contains(System.getProperty("os.arch", ""));
        short top = (short) (x87 ? high : high >>> 48);
        int exponent = top & 0x7fff;
        long mantissa = x87 ? low >>> 1 : (1L << 62) | (high << 16 >>> 2) | (low >>> 50);
        double size = Math.scalb((double) mantissa, exponent - 16_383 - 62);
        return exponent == 0x7fff ? Double.NaN : top < 0 ? -size : size;
    }
}
