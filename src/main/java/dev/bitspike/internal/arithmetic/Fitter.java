package dev.bitspike.internal.arithmetic;

import dev.bitspike.internal.support.Range;

/** The {@code fit} of one word. */
public record Fitter(Range rails, boolean wraps) {
    public static Fitter of(Word word) {
        return new Fitter(word.rails(), word.overflow().wraps());
    }

    public long fit(long sum) {
        if (rails.contains(sum)) {
            return sum;
        }
        return wraps ? wrap(sum) : rails.clamp(sum);
    }

    private long wrap(long sum) {
        return rails.min() + ((sum - rails.min()) & (rails.max() - rails.min()));
    }
}
