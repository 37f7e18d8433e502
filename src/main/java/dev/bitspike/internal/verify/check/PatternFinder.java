package dev.bitspike.internal.verify.check;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.engine.fixed.UpdateTrace;
import dev.bitspike.internal.support.Decimals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the fewest conditions that all of a signal's failing rows share, and how the wrong values lie. A row counts against its first wrong signal only. */
final class PatternFinder {
    private static final int MOST_CONDITIONS = 3;

    private final Function<Signal, String> name;
    private final Map<Signal, SignalTally> tallies = new EnumMap<>(Signal.class);

    PatternFinder(Function<Signal, String> name) {
        this.name = name;
    }

    void add(UpdateTrace step, List<Signal> signals, double[] readings, Supplier<String> place) {
        long mask = Condition.mask(step);
        // A wrong spike makes v wrong through the reset, so it is judged before v.
        for (Signal signal : List.of(Signal.U, Signal.SPIKE, Signal.V, Signal.REF)) {
            if (signals.contains(signal)
                    && !tallies.computeIfAbsent(signal, SignalTally::new)
                            .add(step, mask, readings[signal.ordinal()], place)) {
                return;
            }
        }
    }

    List<String> sentences() {
        return tallies.values().stream()
                .flatMap(tally -> tally.sentences().stream())
                .toList();
    }

    private final class SignalTally {
        private final Signal signal;
        private final Map<Long, Long> rightByMask = new HashMap<>();
        private long shared = -1;
        private long wrong;
        private long unknown;
        private long least = Long.MAX_VALUE;
        private long greatest = Long.MIN_VALUE;
        private long differingBits;
        private long errorBits;
        private final Set<Long> readings = new HashSet<>();
        private boolean alwaysInward = true;
        private boolean alwaysOutward = true;
        private @Nullable UpdateTrace example;
        private String examplePlace = "";
        private long exampleError;

        SignalTally(Signal signal) {
            this.signal = signal;
        }

        /** Returns whether the reading is right. */
        boolean add(UpdateTrace step, long mask, double reading, Supplier<String> place) {
            long expected = signal.of(step.update());
            if (reading == (double) expected) {
                rightByMask.merge(mask, 1L, Long::sum);
                return true;
            }
            wrong++;
            shared &= mask;
            if (Double.isNaN(reading)) {
                unknown++;
                return false;
            }
            long error = (long) reading - expected;
            least = Math.min(least, error);
            greatest = Math.max(greatest, error);
            differingBits |= (long) reading ^ expected;
            errorBits |= error;
            long state = signal == Signal.U ? step.before().u() : step.before().v();
            alwaysInward &= Long.signum(error) == -Long.signum(state);
            alwaysOutward &= Long.signum(error) == Long.signum(state);
            if (readings.size() < 2) {
                readings.add((long) reading);
            }
            if (example == null) {
                example = step;
                examplePlace = place.get();
                exampleError = error;
            }
            return false;
        }

        List<String> sentences() {
            if (wrong == 0) {
                return List.of();
            }
            List<Condition> chosen = new ArrayList<>();
            long mask = 0;
            while (chosen.size() < MOST_CONDITIONS) {
                long base = mask;
                OptionalInt best = IntStream.range(0, Condition.ALL.size())
                        .filter(k -> ((shared >>> k) & 1) == 1)
                        .reduce((a, b) -> right(base | (1L << b)) < right(base | (1L << a)) ? b : a);
                // A condition is reported only if it rules out so many right rows that chance is unlikely.
                if (best.isEmpty()
                        || Math.pow(
                                        (double) (right(mask | (1L << best.getAsInt())) + wrong)
                                                / (double) (right(mask) + wrong),
                                        (double) wrong)
                                > 0.01) {
                    break;
                }
                mask |= 1L << best.getAsInt();
                chosen.add(Condition.ALL.get(best.getAsInt()));
            }
            chosen.sort(Comparator.comparingInt(Condition.ALL::indexOf));
            String when = chosen.isEmpty()
                    ? "of " + Decimals.grouped(wrong + right(0)) + ", with no condition in common"
                    : "and only when " + chosen.stream().map(Condition::text).collect(Collectors.joining(" and "))
                            + " ("
                            + (right(mask) == 0
                                    ? "every such row"
                                    : "of " + Decimals.grouped(wrong + right(mask)) + " such rows")
                            + ")";
            List<String> lines =
                    new ArrayList<>(List.of(name.apply(signal) + " is wrong in " + Decimals.counted(wrong, "row")
                            + (chosen.isEmpty() ? " " : ", ") + when + "; " + direction() + "."));
            suspicion(chosen).ifPresent(lines::add);
            return lines;
        }

        private long right(long mask) {
            return rightByMask.entrySet().stream()
                    .filter(entry -> (entry.getKey() & mask) == mask)
                    .mapToLong(Map.Entry::getValue)
                    .sum();
        }

        private String direction() {
            if (unknown > 0) {
                return "it is X or Z in " + (unknown == wrong ? "all" : Decimals.grouped(unknown)) + " of them";
            }
            if (signal == Signal.SPIKE) {
                return least > 0
                        ? "always an extra spike"
                        : greatest < 0 ? "always a missed spike" : "both extra and missed spikes";
            }
            if (least == greatest) {
                return "always " + (Math.abs(least) == 1 ? "one count" : Decimals.counted(Math.abs(least), "count"))
                        + (least > 0 ? " high" : " low");
            }
            if (readings.size() == 1) {
                return "the device always gives " + readings.iterator().next();
            }
            if (Long.bitCount(differingBits) == 1) {
                return "only bit " + Long.numberOfTrailingZeros(differingBits) + " differs";
            }
            String lean = least > 0
                    ? "always high"
                    : greatest < 0
                            ? "always low"
                            : alwaysInward
                                    ? "always toward zero"
                                    : alwaysOutward ? "always away from zero" : "both high and low";
            int zeros = Long.numberOfTrailingZeros(errorBits);
            return lean + ", by " + least + " to " + greatest + " counts"
                    + (zeros >= 4 ? ", and always by a multiple of 2^" + zeros : "");
        }

        private Optional<String> suspicion(List<Condition> chosen) {
            UpdateTrace step = example;
            Condition inexact = signal == Signal.U ? Condition.U_INEXACT : Condition.V_INEXACT;
            boolean rounds = (signal == Signal.U || signal == Signal.V)
                    && least >= -2
                    && greatest <= 2
                    && ((shared >>> Condition.ALL.indexOf(inexact)) & 1) == 1;
            if (rounds && step != null && step.datapath().arithmetic().leak() == Arithmetic.Leak.MULTIPLY) {
                long kept = signal == Signal.U ? step.keptU() : step.keptV();
                String exact = signal == Signal.U
                        ? step.exact(step.before().u(), step.keepU())
                        : step.exact(step.before().v(), step.keepV());
                return Optional.of("Look at " + inexact.suspect() + ": in " + examplePlace + " it is exactly " + exact
                        + ", the model keeps " + kept + ", and the device acts as if it kept " + (kept + exampleError)
                        + ".");
            }
            return chosen.stream()
                    .map(Condition::suspect)
                    .filter(suspect -> !suspect.isEmpty())
                    .findFirst()
                    .map(suspect -> "Look at " + suspect + ".");
        }
    }
}
