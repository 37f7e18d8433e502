package dev.bitspike.internal.verify.check;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.rule.WorkedStep;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.coverage.Circumstance;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the fewest circumstances that all of an output's failing rows share, and how the wrong values lie. A row counts against its first wrong output only. */
public final class PatternFinder {
    private static final int MOST_CIRCUMSTANCES = 3;

    /** An output that a device shows, under the name that its file gives it. */
    public record ShownOutput(String column, int slot) {}

    /** Takes one step, worked from the device's own state.  */
    public interface RowSink {
        void add(long[] values, Readings readings, Supplier<String> place);
    }

    private final Netlist netlist;
    private final List<Circumstance> circumstances;
    private final List<OutputTally> tallies = new ArrayList<>();

    private PatternFinder(Netlist netlist, List<ShownOutput> shown) {
        this.netlist = netlist;
        circumstances = Circumstance.of(Domain.of(netlist));
        IntStream.range(0, shown.size()).forEach(index -> tallies.add(new OutputTally(shown.get(index), index)));
        // A wrong spike makes the states after it wrong too, so the outputs are judged in the order of the rule.
        tallies.sort(Comparator.comparingInt(tally -> tally.output.slot()));
    }

    /** {@code rows} is called twice: for what the wrong rows share, and then for how many right rows share it too. */
    public static List<String> sentences(Netlist netlist, List<ShownOutput> shown, Consumer<RowSink> rows) {
        PatternFinder finder = new PatternFinder(netlist, shown);
        rows.accept((values, readings, place) -> finder.tallies.stream()
                .filter(tally -> tally.isWrong(values, readings))
                .findFirst()
                .ifPresent(tally -> tally.addWrong(values, readings, place)));
        rows.accept((values, readings, place) -> finder.tallies.stream()
                .takeWhile(tally -> !tally.isWrong(values, readings))
                .filter(tally -> tally.errors.count() > 0 && readings.isCompared(tally.index))
                .forEach(tally -> tally.addRight(values)));
        return finder.tallies.stream()
                .flatMap(tally -> tally.sentences().stream())
                .toList();
    }

    private final class OutputTally {
        private final ShownOutput output;
        private final int index;
        private final ErrorShape errors = new ErrorShape();
        private final List<Circumstance> shared;

        /** By a bit for each of the first 64 shared circumstances. */
        private final Map<Long, Long> rightByMask = new HashMap<>();

        private long[] example = {};
        private String examplePlace = "";
        private long exampleReading;

        OutputTally(ShownOutput output, int index) {
            this.output = output;
            this.index = index;
            shared = new ArrayList<>(circumstances);
            // Of two that pick out the same rows, "ref == 0" is plainer than "(ref - 1) one below 0".
            shared.sort(Comparator.comparing(each -> each.kind() == Circumstance.Kind.MARGIN));
        }

        boolean isWrong(long[] values, Readings readings) {
            return readings.isWrong(index, values[output.slot()]);
        }

        void addWrong(long[] values, Readings readings, Supplier<String> place) {
            if (errors.count() == 0) {
                example = values.clone();
                examplePlace = place.get();
                exampleReading = readings.value(index);
            }
            errors.add(values[output.slot()], readings, index);
            shared.removeIf(circumstance -> !circumstance.occurs(values));
        }

        void addRight(long[] values) {
            long mask = 0;
            for (int k = 0; k < Math.min(shared.size(), Long.SIZE); k++) {
                mask |= Bits.flag(shared.get(k).occurs(values)) << k;
            }
            rightByMask.merge(mask, 1L, Long::sum);
        }

        private long right(long mask) {
            return rightByMask.entrySet().stream()
                    .filter(entry -> (entry.getKey() & mask) == mask)
                    .mapToLong(Map.Entry::getValue)
                    .sum();
        }

        List<String> sentences() {
            long wrong = errors.count();
            if (wrong == 0) {
                return List.of();
            }
            long mask = 0;
            while (Long.bitCount(mask) < MOST_CIRCUMSTANCES) {
                long base = mask;
                OptionalInt best = IntStream.range(0, Math.min(shared.size(), Long.SIZE))
                        .reduce((a, b) -> right(base | (1L << b)) < right(base | (1L << a)) ? b : a);
                // A circumstance is reported only if it rules out so many right rows that chance is unlikely.
                if (best.isEmpty()
                        || Math.pow(
                                        (double) (right(mask | (1L << best.getAsInt())) + wrong)
                                                / (double) (right(mask) + wrong),
                                        (double) wrong)
                                > 0.01) {
                    break;
                }
                mask |= 1L << best.getAsInt();
            }
            List<Circumstance> chosen = BitSet.valueOf(new long[] {mask}).stream()
                    .mapToObj(shared::get)
                    .toList();
            String when = chosen.isEmpty()
                    ? " of " + Decimals.grouped(wrong + right(0)) + ", with nothing in common"
                    : ", and only with "
                            + chosen.stream().map(Circumstance::name).collect(Collectors.joining(" and ")) + " ("
                            + (right(mask) == 0
                                    ? "every such row"
                                    : "of " + Decimals.grouped(wrong + right(mask)) + " such rows")
                            + ")";
            boolean isFlag = output.slot() == netlist.spike().slot()
                    && netlist.spike().type().equals(Range.FLAG);
            return Stream.concat(
                            Stream.of(output.column() + " is wrong in " + Decimals.counted(wrong, "row") + when + "; "
                                    + errors.describe(isFlag) + "."),
                            rounding().or(() -> suspect(chosen)).stream())
                    .toList();
        }

        /** An error of a count or two, in rows that all have something to round, points to that rounding. */
        private Optional<String> rounding() {
            BitSet behind = netlist.dependencies(output.slot());
            return shared.stream()
                    .filter(each -> each.kind() == Circumstance.Kind.ROUNDING
                            && behind.get(each.term().slot())
                            && errors.isWithin(2)
                            && output.slot() != netlist.spike().slot())
                    .reduce((earlier, later) -> later)
                    .map(each -> {
                        Term term = each.term();
                        long kept = example[term.slot()];
                        return "Look at the " + each.name() + ": in " + examplePlace + " it is exactly "
                                + WorkedStep.exact(example[term.a()], example[term.b()]) + ", the model keeps " + kept
                                + ", and the device's " + output.column() + " is " + exampleReading + " for "
                                + example[output.slot()] + ".";
                    });
        }

        /** What happens at a spike is the business of the wrong output's own line. */
        private Optional<String> suspect(List<Circumstance> chosen) {
            return chosen.stream()
                    .findFirst()
                    .map(first -> first.kind() == Circumstance.Kind.SPIKE
                                    || first.term().line() < 0
                            ? netlist.term(output.slot())
                            : first.term())
                    .map(term ->
                            "Look at " + netlist.rule().lines().get(term.line()).text());
        }
    }
}
