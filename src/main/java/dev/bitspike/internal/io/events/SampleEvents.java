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

        SampleEvents sorted() {
            long[] distinct = Arrays.copyOf(keys, count);
            Arrays.sort(distinct);
            int length = 0;
            for (long key : distinct) {
                if (length == 0 || key != distinct[length - 1]) {
                    distinct[length++] = key;
                }
            }
            distinct = Arrays.copyOf(distinct, length);
            double[] sums = new double[length];
            for (int i = 0; i < count; i++) {
                sums[Arrays.binarySearch(distinct, keys[i])] += values[i];
            }
            return new SampleEvents(distinct, sums);
        }
    }
}
