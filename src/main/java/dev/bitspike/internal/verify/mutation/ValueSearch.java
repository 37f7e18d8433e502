package dev.bitspike.internal.verify.mutation;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.Range;
import java.util.Collections;
import java.util.Comparator;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;

/**
 * Searches for the value of one constant with which a model agrees with a device. A value that is too low and one that is too high usually fail in opposite directions, so it steps outward by powers of two and bisects wherever the direction turns.
 */
public final class ValueSearch {
    private static final int MOST_BISECTIONS = 4;

    /** How far a run came before its first mismatch, and whether the model was then above (1) or below (-1) the device. */
    public record Probe(long reached, int direction) {
        public static final Probe FITS = new Probe(Long.MAX_VALUE, 0);
        public static final Probe REFUSED = new Probe(-1, 0);

        public boolean fits() {
            return reached == Long.MAX_VALUE;
        }
    }

    /** The fitting value nearest to the stated one, and the run of values around it that fit too. */
    public record Found(long nearest, Range fitting) {}

    private final LongFunction<Probe> run;
    private final long stated;
    private final Range range;
    private final TreeMap<Long, Probe> probes = new TreeMap<>();

    public ValueSearch(LongFunction<Probe> run, long stated, Range range) {
        this.run = run;
        this.stated = stated;
        this.range = range.hull(Range.of(stated));
    }

    /** The values that are worth trying for a constant of a rule. */
    public static Range reach(Netlist netlist) {
        return Range.ofBits(Math.min(netlist.ranges().signedBits() + 1, Long.SIZE - 2), true);
    }

    /** {@code near} values on each side are tried one by one first, since a wrap can hide the direction. */
    public Optional<Found> find(int near) {
        LongStream close =
                LongStream.rangeClosed(1, near).flatMap(offset -> LongStream.of(stated + offset, stated - offset));
        LongStream far = LongStream.range(0, Math.min(range.bits() + 1, Long.SIZE - 2))
                .flatMap(bit -> LongStream.of(stated + (1L << bit), stated - (1L << bit)));
        for (long value : LongStream.concat(LongStream.concat(close, LongStream.of(0, -stated)), far)
                .map(range::clamp)
                .toArray()) {
            if (probe(value).fits()) {
                return Optional.of(around(value));
            }
        }
        probe(stated);
        return probes.keySet().stream()
                .filter(value -> probes.higherKey(value) != null
                        && probe(value).direction()
                                        * probe(requireNonNull(probes.higherKey(value)))
                                                .direction()
                                < 0)
                .map(value -> new Range(value, requireNonNull(probes.higherKey(value))))
                .sorted(Comparator.comparingLong(turn ->
                        -Math.max(probe(turn.min()).reached(), probe(turn.max()).reached())))
                .limit(MOST_BISECTIONS)
                .toList()
                .stream()
                .map(turn -> bisect(
                        turn.min(),
                        turn.max(),
                        value -> probe(value).direction() == probe(turn.min()).direction()))
                .filter(value -> probe(value).fits())
                .findFirst()
                .map(this::around);
    }

    /** After a search that failed, the value that came furthest. */
    public long best() {
        return Collections.max(
                        probes.entrySet(),
                        Comparator.comparingLong(each -> each.getValue().reached()))
                .getKey();
    }

    private Probe probe(long value) {
        return probes.computeIfAbsent(value, run::apply);
    }

    /** The first value on the way to {@code to} of which the test is false, as it is of {@code to}. */
    private static long bisect(long from, long to, LongPredicate test) {
        long passing = from;
        long failing = to;
        while (Math.abs(passing - failing) > 1) {
            long middle = passing + (failing - passing) / 2;
            if (test.test(middle)) {
                passing = middle;
            } else {
                failing = middle;
            }
        }
        return failing;
    }

    private Found around(long value) {
        long nearest = bisect(stated, value, each -> !probe(each).fits());
        long end = value > stated ? range.max() : range.min();
        long furthest =
                probe(end).fits() ? end : bisect(value, end, each -> probe(each).fits()) - Long.signum(value - stated);
        return new Found(nearest, Range.of(nearest).hull(Range.of(furthest)));
    }
}
