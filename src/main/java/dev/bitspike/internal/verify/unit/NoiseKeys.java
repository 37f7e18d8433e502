package dev.bitspike.internal.verify.unit;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.support.Threefry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The extension's rule takes the noise draw as an input, while a device takes the generator's key and counter. A generator cannot be solved backward, so vectors use only the draws of a fixed stock of keys.
 */
public final class NoiseKeys {
    /** They follow the rule's terms in a row. */
    public static final List<String> COLUMNS = List.of("noise_key0", "noise_key1", "noise_neuron", "noise_step");

    public static final Range WORD = Range.ofBits(Integer.SIZE, false);

    private static final int STOCK = 16_384;
    private static final Map<Long, List<long[]>> BY_DRAW = stock();

    private NoiseKeys() {}

    private static Map<Long, List<long[]>> stock() {
        CornerBiasedRandom random = new CornerBiasedRandom(0);
        Map<Long, List<long[]>> stock = new HashMap<>();
        for (int i = 0; i < STOCK; i++) {
            long[] keys = {random.pick(WORD), random.pick(WORD), random.pick(WORD), random.pick(WORD)};
            stock.computeIfAbsent(draw(keys, 0), draw -> new ArrayList<>()).add(keys);
        }
        return stock;
    }

    /** The draw of the four words that begin at an index. */
    public static long draw(long[] row, int first) {
        return new Threefry((int) row[first], (int) row[first + 1]).noise((int) row[first + 2], (int) row[first + 3]);
    }

    static ValueSet draws() {
        return ValueSet.of(BY_DRAW.keySet().stream().map(Range::of).toList());
    }

    /** The values, and after them some keys that give their draw. */
    static long[] append(long[] values, long draw) {
        List<long[]> keys = requireNonNull(BY_DRAW.get(draw));
        long[] row = Arrays.copyOf(values, values.length + COLUMNS.size());
        System.arraycopy(
                keys.get(Math.floorMod(Arrays.hashCode(values), keys.size())), 0, row, values.length, COLUMNS.size());
        return row;
    }
}
