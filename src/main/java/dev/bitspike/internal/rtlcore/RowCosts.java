package dev.bitspike.internal.rtlcore;

import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.Sparse;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.model.synapse.Wiring;
import java.util.Arrays;
import java.util.stream.IntStream;

/** For each source of a group, the size of its row of synapses, so that a spike is costed without walking the row. */
public final class RowCosts {
    /** Sums over some rows. Its owner reuses it. */
    public static final class Sum {
        private int events;
        private long nonZero;
        private long stored;
        private long words;

        public int events() {
            return events;
        }

        public long nonZero() {
            return nonZero;
        }

        public long zeros() {
            return stored - nonZero;
        }

        /** Words of sparse storage: a row takes as many as its fullest lane has non-zero weights. */
        public long words() {
            return words;
        }
    }

    private static final int NON_ZERO = 0;
    private static final int STORED = 1;
    private static final int WORDS = 2;
    private static final int FIELDS = 3;

    /** The fields of each row side by side; of one row only, if all are alike. */
    private final int[] table;

    /** By row, its one size if its fields are all equal, as those of sparse rows in one lane are; otherwise empty. */
    private final int[] sizes;

    private final int sources;

    RowCosts(DelayGroup group, int lanes) {
        Wiring wiring = group.wiring();
        sources = wiring.sources();
        int[] all = new int[sources * FIELDS];
        RowCounter walk = new RowCounter(((Weights.Mantissas) group.weights()).codes(), lanes);
        boolean alike = true;
        for (int pre = 0, at = 0; pre < sources; pre++, at += FIELDS) {
            walk.measure(wiring, pre, all, at);
            alike = alike && Arrays.equals(all, 0, FIELDS, all, at, at + FIELDS);
        }
        table = alike ? Arrays.copyOf(all, FIELDS) : all;
        sizes = !alike && IntStream.range(0, all.length).allMatch(at -> all[at] == all[at - at % FIELDS])
                ? IntStream.range(0, sources).map(pre -> all[pre * FIELDS]).toArray()
                : new int[0];
    }

    private static final class RowCounter implements Wiring.Visitor {
        private final short[] mantissas;
        private final int[] byLane;
        private int stored;

        RowCounter(short[] mantissas, int lanes) {
            this.mantissas = mantissas;
            byLane = new int[lanes];
        }

        void measure(Wiring wiring, int pre, int[] into, int at) {
            stored = 0;
            if (byLane.length == 1 && wiring instanceof Sparse sparse) {
                slots(sparse.rowStart()[pre], sparse.rowStart()[pre + 1]);
            } else if (byLane.length == 1 && wiring instanceof Wiring.Dense dense) {
                slots(pre * dense.targets(), (pre + 1) * dense.targets());
            } else {
                wiring.forEachFrom(pre, this);
            }
            into[at + STORED] = stored;
            for (int lane = 0; lane < byLane.length; lane++) {
                into[at + NON_ZERO] += byLane[lane];
                into[at + WORDS] = Math.max(into[at + WORDS], byLane[lane]);
                byLane[lane] = 0;
            }
        }

        /** Counts the weights in a range of slots. With one lane, their targets need not be looked up. */
        private void slots(int from, int to) {
            int count = 0;
            for (int slot = from; slot < to; slot++) {
                count += (mantissas[slot] | -mantissas[slot]) >>> 31;
            }
            byLane[0] = count;
            stored = to - from;
        }

        @Override
        public void synapse(int pre, int post, int slot) {
            stored++;
            byLane[post & (byLane.length - 1)] += mantissas[slot] == 0 ? 0 : 1;
        }
    }

    /** Replaces the sum with that of the rows of these events. */
    public void sum(Events events, Sum into) {
        int count = events.count();
        long nonZero = 0;
        long stored = 0;
        long words = 0;
        if (table.length == FIELDS) {
            nonZero = (long) count * table[NON_ZERO];
            stored = (long) count * table[STORED];
            words = (long) count * table[WORDS];
        } else if (sizes.length > 0) {
            for (int event = 0; event < count; event++) {
                nonZero += sizes[events.index(event)];
            }
            stored = nonZero;
            words = nonZero;
        } else {
            for (int event = 0; event < count; event++) {
                int at = events.index(event) * FIELDS;
                nonZero += table[at + NON_ZERO];
                stored += table[at + STORED];
                words += table[at + WORDS];
            }
        }
        into.events = count;
        into.nonZero = nonZero;
        into.stored = stored;
        into.words = words;
    }

    int words(int pre) {
        return field(pre, WORDS);
    }

    long words() {
        return total(WORDS);
    }

    int longestRow() {
        return IntStream.range(0, table.length / FIELDS).map(this::words).max().orElse(0);
    }

    /** Non-zero synapses, with a convolution's kernel counted at every place. */
    public long nonZero() {
        return total(NON_ZERO);
    }

    private long total(int field) {
        long total = 0;
        for (int at = field; at < table.length; at += FIELDS) {
            total += table[at];
        }
        return table.length == FIELDS ? total * sources : total;
    }

    private int field(int pre, int field) {
        return table[table.length == FIELDS ? field : pre * FIELDS + field];
    }
}
