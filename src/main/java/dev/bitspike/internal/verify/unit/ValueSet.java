package dev.bitspike.internal.verify.unit;

import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** The values that a port may take: those of some ranges, in rising order, whose low {@code zeroBits} are 0. */
public record ValueSet(List<Range> parts, int zeroBits) {
    public static ValueSet of(Range range) {
        return new ValueSet(List.of(range), 0);
    }

    /** The ranges may come in any order, and overlap. */
    public static ValueSet of(Collection<Range> ranges) {
        List<Range> parts = new ArrayList<>();
        for (Range next :
                ranges.stream().sorted(Comparator.comparingLong(Range::min)).toList()) {
            int last = parts.size() - 1;
            if (last >= 0 && parts.get(last).plus(Range.FLAG).contains(next.min())) {
                parts.set(last, parts.get(last).hull(next));
            } else {
                parts.add(next);
            }
        }
        int zeros = parts.stream()
                .mapToInt(part -> part.isSingle() ? Long.numberOfTrailingZeros(part.min()) : 0)
                .min()
                .orElse(0);
        return new ValueSet(parts, zeros % Long.SIZE);
    }

    /** Those that lie in the range; there may be none. */
    public ValueSet within(Range range) {
        return new ValueSet(parts.stream().map(range::intersect).toList(), zeroBits).multiplesOf(zeroBits);
    }

    /** Those that are multiples of 2^bits; there may be none. */
    public ValueSet multiplesOf(int bits) {
        return new ValueSet(
                parts.stream()
                        .map(part ->
                                new Range(Op.ROUND_CEIL.apply(part.min(), bits, 0) << bits, part.max() >> bits << bits))
                        .filter(part -> !part.isEmpty())
                        .toList(),
                Math.max(bits, zeroBits));
    }

    public boolean isEmpty() {
        return parts.isEmpty();
    }

    public Range hull() {
        return parts.get(0).hull(parts.get(parts.size() - 1));
    }

    public double size() {
        return parts.stream().mapToDouble(this::size).sum();
    }

    private double size(Range part) {
        return new Range(part.min() >> zeroBits, part.max() >> zeroBits).size();
    }

    /** The values in rising order, counted from 0. */
    public long get(long index) {
        long rest = index;
        int part = 0;
        for (; (double) rest >= size(parts.get(part)); part++) {
            rest -= (long) size(parts.get(part));
        }
        return parts.get(part).min() + (rest << zeroBits);
    }

    /** The greatest that is not above the value, or else the least. */
    public long floor(long value) {
        int part = parts.size() - 1;
        while (part > 0 && parts.get(part).min() > value) {
            part--;
        }
        return parts.get(part).clamp(value >> zeroBits << zeroBits);
    }

    public boolean contains(long value) {
        return floor(value) == value;
    }

    /** As {@code --fix} spells it. */
    public String text() {
        return parts.stream()
                .map(part -> part.min() + (part.isSingle() ? "" : ":" + part.max()))
                .collect(Collectors.joining(","));
    }

    /** Such as "threshold in 20 ... 100". */
    public String describe(String name) {
        return name + " in " + text().replace(":", " ... ");
    }
}
