package dev.bitspike.internal.engine;

import dev.bitspike.internal.model.stimulus.Events;
import java.util.Arrays;

/**
 * One bit for each neuron, laid out so that a vector kernel writes it with no step across lanes: in a group of 32 vectors, word {@code lane} holds in bit {@code k} that lane of vector {@code k}. With one lane this is an ordinary bit set.
 */
public final class SpikeMask {
    /** Ranges start on a multiple of this, so that no two share a word at any lane count. */
    public static final int BLOCK = 512;

    private static final int MOST_LANES = 16;
    private static final int[] NO_NEURONS = {};

    /** For each power of two as the lane count: the bits of a byte, moved that many places apart. It puts a lane's bits of several vectors in the neurons' order. */
    private static final long[][] SPREAD = new long[Integer.numberOfTrailingZeros(MOST_LANES) + 1][1 << Byte.SIZE];

    static {
        for (int power = 0; power < SPREAD.length; power++) {
            for (int bits = 1; bits < SPREAD[power].length; bits++) {
                SPREAD[power][bits] = (SPREAD[power][bits >> 1] << (1 << power)) | (bits & 1);
            }
        }
    }

    private final int lanes;
    private final int laneBits;
    private final int[] words;

    public SpikeMask(int size, int lanes) {
        this.lanes = lanes;
        laneBits = Integer.numberOfTrailingZeros(lanes);
        words = new int[(size + BLOCK - 1) / BLOCK * BLOCK / Integer.SIZE];
    }

    /** The length of an array that whole vectors cover. */
    public static int padded(int size) {
        return (size + MOST_LANES - 1) & -MOST_LANES;
    }

    /** For kernels to write. */
    public int[] words() {
        return words;
    }

    public boolean get(int neuron) {
        return (words[word(neuron)] & bit(neuron)) != 0;
    }

    public void set(int neuron, boolean spike) {
        words[word(neuron)] = spike ? words[word(neuron)] | bit(neuron) : words[word(neuron)] & ~bit(neuron);
    }

    /** Clears the bits of the neurons past the last, up to a whole vector. */
    public void clearPadding(int size) {
        for (int neuron = size; (neuron & (lanes - 1)) != 0; neuron++) {
            set(neuron, false);
        }
    }

    public int count(int from, int to) {
        int count = 0;
        for (int word = from / Integer.SIZE, end = word(to - 1) | (lanes - 1); word <= end; word++) {
            count += Integer.bitCount(words[word]);
        }
        return count;
    }

    /** How many groups of {@code size} neighbours hold a spike; the size is a power of two up to 32. */
    public int countGroups(int size) {
        int wordsEach = Math.min(size, lanes);
        int bitsEach = size / wordsEach;
        int firstBits = (int) (0xffffffffL / ((1L << bitsEach) - 1));
        int count = 0;
        for (int word = 0; word < words.length; word += wordsEach) {
            int fired = 0;
            for (int lane = 0; lane < wordsEach; lane++) {
                fired |= words[word + lane];
            }
            for (int shift = 1; shift < bitsEach; shift *= 2) {
                fired |= fired >>> shift;
            }
            count += Integer.bitCount(fired & firstBits);
        }
        return count;
    }

    /** Appends the spikes of a range in rising order. */
    public void list(int from, int to, Events into) {
        long[] spread = SPREAD[laneBits];
        int atOnce = Math.min(Byte.SIZE, Long.SIZE / lanes);
        for (int first = from; first < to; first += Integer.SIZE * lanes) {
            int group = first / Integer.SIZE;
            int vectors = 0;
            for (int lane = 0; lane < lanes; lane++) {
                vectors |= words[group + lane];
            }
            while (vectors != 0) {
                int vector = Integer.numberOfTrailingZeros(vectors) & -atOnce;
                int chosen = (1 << atOnce) - 1;
                long fired = 0;
                for (int lane = 0; lane < lanes; lane++) {
                    fired |= spread[(words[group + lane] >>> vector) & chosen] << lane;
                }
                into.addSpikes(first + (vector << laneBits), fired);
                vectors &= ~(chosen << vector);
            }
        }
    }

    private int word(int neuron) {
        return (neuron >>> (laneBits + 5) << laneBits) | (neuron & (lanes - 1));
    }

    private int bit(int neuron) {
        return 1 << ((neuron >>> laneBits) & 31);
    }

    /** The neurons of a range whose bits are set, in rising order. */
    public int[] neurons(int from, int to) {
        Events set = new Events();
        list(from, to, set);
        int[] neurons = new int[set.count()];
        Arrays.setAll(neurons, set::index);
        return neurons;
    }

    /** The neurons that are set in only one of two masks, in rising order. The masks may have different lane counts. */
    public int[] differences(SpikeMask other, int size) {
        if (lanes == other.lanes && Arrays.equals(words, other.words)) {
            return NO_NEURONS;
        }
        Events either = new Events();
        list(0, size, either);
        other.list(0, size, either);
        int[] found = new int[either.count()];
        int count = 0;
        for (int event = 0; event < either.count(); event++) {
            if (get(either.index(event)) != other.get(either.index(event))) {
                found[count++] = either.index(event);
            }
        }
        Arrays.sort(found, 0, count);
        return Arrays.copyOf(found, count);
    }
}
