package dev.bitspike.internal.verify.proof;

import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Range;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Integers as arrays of an {@link Aig}'s literals, the least significant bit first. */
record Words(Aig aig) {
    /** Holds any signed or unsigned 64-bit value, so that words of different types can be compared. */
    private static final int WIDE = Long.SIZE + 1;

    static int[] constant(long value, int bits) {
        return IntStream.range(0, bits)
                .map(bit -> (int) (value >> Math.min(bit, Long.SIZE - 1)) & 1)
                .toArray();
    }

    /** The value of a word whose bits are all constants. */
    static long value(int[] word, boolean signed) {
        long value = 0;
        for (int bit = 0; bit < word.length; bit++) {
            value |= Bits.flag(word[bit] == Aig.TRUE) << bit;
        }
        return Bits.wrap(value, word.length, signed);
    }

    static int[] widened(int[] word, boolean signed) {
        int[] wide = Arrays.copyOf(word, WIDE);
        Arrays.fill(wide, word.length, WIDE, signed ? word[word.length - 1] : Aig.FALSE);
        return wide;
    }

    int[] mux(int select, int[] then, int[] otherwise) {
        return IntStream.range(0, then.length)
                .map(bit -> aig.mux(select, then[bit], otherwise[bit]))
                .toArray();
    }

    int differ(int[] one, int[] other) {
        return IntStream.range(0, one.length)
                .map(bit -> aig.xor(one[bit], other[bit]))
                .reduce(Aig.FALSE, aig::or);
    }

    /** The literal that is true if a {@link #widened} word lies in the range. */
    int within(int[] word, Range range) {
        return aig.and(atMost(constant(range.min(), WIDE), word), atMost(word, constant(range.max(), WIDE)));
    }

    private int atMost(int[] one, int[] other) {
        int result = Aig.TRUE;
        for (int bit = 0; bit < WIDE; bit++) {
            int sign = bit == WIDE - 1 ? 1 : 0;
            int lower = Aig.not(one[bit] ^ sign);
            int higher = other[bit] ^ sign;
            result = aig.mux(result, aig.or(lower, higher), aig.and(lower, higher));
        }
        return result;
    }
}
