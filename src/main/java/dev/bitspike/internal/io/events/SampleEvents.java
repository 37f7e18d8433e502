package dev.bitspike.internal.io.events;

import dev.bitspike.internal.model.stimulus.Stimulus;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** The events of one sample, with repeats added up. A key is the step times 2^32 plus the index, and the keys rise. */
record SampleEvents(long[] keys, double[] values) {
    OptionalInt lastEvent() {
        return IntStream.range(0, keys.length)
                .filter(i -> values[i] != 0)
                .map(i -> (int) (keys[i] >> 32))
                .max();
    }

    Stimulus.Reader reader() {
        int[] next = {0};
        return (step, into) -> {
            for (; next[0] < keys.length && keys[next[0]] >> 32 <= step; next[0]++) {
                if (keys[next[0]] >> 32 == step) {
                    into.add((int) keys[next[0]], values[next[0]]);
                }
            }
        };
    }

    /** Takes events in any order. */
    static final class Unsorted {
        private static final int DIGIT = (1 << 8) - 1;

        private long[] keys = new long[16];
        private double[] values = new double[16];
        private int count;

        /** The most memory that so many events, in so many samples, take while they are gathered and sorted. */
        static double bytes(long events, int samples) {
            return 44.0 * (double) events + 512.0 * samples;
        }

        void add(long step, long index, double value) {
            if (count == keys.length) {
                keys = Arrays.copyOf(keys, count + count / 2);
                values = Arrays.copyOf(values, keys.length);
            }
            keys[count] = (step << 32) | index;
            values[count++] = value;
        }

        /** Call it once, last. It is a radix sort, which keeps the repeats of an event in their order, so that their sum is rounded as they came. */
        SampleEvents sorted() {
            long differing = 0;
            boolean isSorted = true;
            for (int i = 1; i < count; i++) {
                differing |= keys[i] ^ keys[0];
                isSorted &= keys[i] >= keys[i - 1];
            }
            while (differing != 0 && !isSorted) {
                long[] otherKeys = new long[count];
                double[] otherValues = new double[count];
                int shift = Long.numberOfTrailingZeros(differing);
                differing &= ~((long) DIGIT << shift);
                int[] next = new int[DIGIT + 2];
                for (int i = 0; i < count; i++) {
                    next[1 + ((int) (keys[i] >>> shift) & DIGIT)]++;
                }
                for (int digit = 0; digit <= DIGIT; digit++) {
                    next[digit + 1] += next[digit];
                }
                for (int i = 0; i < count; i++) {
                    int at = next[(int) (keys[i] >>> shift) & DIGIT]++;
                    otherKeys[at] = keys[i];
                    otherValues[at] = values[i];
                }
                keys = otherKeys;
                values = otherValues;
            }
            int length = 0;
            for (int i = 0; i < count; i++) {
                if (length == 0 || keys[i] != keys[length - 1]) {
                    keys[length] = keys[i];
                    values[length++] = values[i];
                } else {
                    values[length - 1] += values[i];
                }
            }
            return new SampleEvents(Arrays.copyOf(keys, length), Arrays.copyOf(values, length));
        }
    }
}
