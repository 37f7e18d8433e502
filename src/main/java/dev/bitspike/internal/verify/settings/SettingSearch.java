package dev.bitspike.internal.verify.settings;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.verify.check.Diagnosis;
import dev.bitspike.internal.verify.mutation.DiagnosisBudget;
import dev.bitspike.internal.verify.mutation.DiagnosisPhase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Searches for the fewest changes to the settings, the model and the timing that account for every row. */
public final class SettingSearch {
    /** A longer shift in time is tried only on its own. */
    private static final int COMBINED_SHIFT = 4;

    /** By the number of changes, from 1. */
    private static final List<DiagnosisPhase> ROUNDS =
            List.of(DiagnosisPhase.SINGLES, DiagnosisPhase.PAIRS, DiagnosisPhase.TRIPLES);

    private static final int BATCH = 32;

    /** The work of each phase: some seconds. */
    private static final long ALLOWANCE = 3_000_000_000L;

    private SettingSearch() {}

    /** Hears how many of a round's hypotheses are done. */
    public interface Progress {
        void report(int changes, long done, long total);
    }

    public static Diagnosis<Hypothesis> of(DeviceCheck subject, int threads, Progress progress) {
        return of(subject, threads, progress, new DiagnosisBudget(ALLOWANCE));
    }

    static Diagnosis<Hypothesis> of(DeviceCheck subject, int threads, Progress progress, DiagnosisBudget budget) {
        List<Change> singles = Stream.concat(
                        subject.otherChanges().stream(),
                        settingChanges(subject.arithmetic()).filter(change -> subject.hasSettings()))
                .toList();
        List<Change> combined = singles.stream()
                .filter(change ->
                        !(change instanceof Change.TimeShift shift) || Math.abs(shift.steps()) <= COMBINED_SHIFT)
                .toList();
        List<Change> tripled = subject.isCheap()
                ? combined
                : combined.stream()
                        .filter(change -> distance(change, subject.arithmetic()) <= 1)
                        .toList();
        List<Hypothesis> found = List.of();
        long tried = 0;
        int size = 0;
        // The search ends once the budget cuts a round short: a larger set of changes could not be called the smallest
        // while a smaller one is untried.
        while (found.isEmpty() && size < ROUNDS.size() && budget.stopped().isEmpty()) {
            int changes = ++size;
            List<List<Change>> sets = new ArrayList<>();
            combinations(size == 1 ? singles : size == 2 ? combined : tripled, 0, size, List.of(), sets);
            if (size == 1) {
                subject.modelChanges(budget).forEach(change -> sets.add(List.of(change)));
            }
            // The likeliest come first, so that the budget cuts off the others.
            IdentityHashMap<Change, Integer> distances = new IdentityHashMap<>();
            List<List<Change>> ordered = sets.stream()
                    .collect(Collectors.groupingBy(
                            set -> set.stream()
                                    .mapToInt(change -> distances.computeIfAbsent(
                                            change, each -> distance(each, subject.arithmetic())))
                                    .sum(),
                            TreeMap::new,
                            Collectors.toList()))
                    .values()
                    .stream()
                    .flatMap(List::stream)
                    .toList();
            Sieve sieve = new Sieve(
                    budget,
                    threads,
                    subject.isCheap() ? BATCH : 1,
                    (done, total) -> progress.report(changes, done, total));
            Sieve.Result screened = sieve.run(
                    ROUNDS.get(size - 1),
                    ordered,
                    batch -> subject.screen(batch.stream()
                            .map(set -> Hypothesis.of(subject.arithmetic(), set))
                            .toList()));
            tried += screened.tried();
            found = sieve.run(DiagnosisPhase.CONFIRMATION, screened.passed(), subject::confirm)
                    .passed();
        }
        return new Diagnosis<>(
                found,
                tried,
                budget.stopped().isEmpty()
                        ? "every change and pair of changes, and every triple"
                                + (subject.isCheap() ? "" : " of modes and near widths")
                        : "the likelier sets of up to " + Decimals.counted(size, "change"),
                subject.rails(found.isEmpty() ? Hypothesis.none(subject.arithmetic()) : found.get(0))
                        .untouched(),
                found.isEmpty() ? subject.patterns() : List.of(),
                budget.stopped());
    }

    /** The widths of the threshold and refractory registers only limit what a model may hold, so they explain nothing. */
    private static Stream<Change> settingChanges(Arithmetic arithmetic) {
        return Arrays.stream(Setting.values())
                .filter(setting -> setting != Setting.VTH_BITS && setting != Setting.REFRACTORY_BITS)
                .flatMap(setting -> setting.choices().stream()
                        .filter(value -> !value.equals(arithmetic.get(setting)))
                        .map(value -> new Change.OfSetting(setting, value)));
    }

    /** How far a change goes; of two that fit, the nearer is the likelier mistake. */
    private static int distance(Change change, Arithmetic arithmetic) {
        if (change instanceof Change.OfSetting each && each.setting().range().isPresent()) {
            return Math.abs(Integer.parseInt(each.value()) - Integer.parseInt(arithmetic.get(each.setting())));
        }
        return change instanceof Change.TimeShift shift ? Math.abs(shift.steps()) : 1;
    }

    private static void combinations(
            List<Change> changes, int from, int size, List<Change> begun, List<List<Change>> into) {
        for (int k = from; k < changes.size(); k++) {
            Change change = changes.get(k);
            if (begun.stream().noneMatch(earlier -> earlier.group().equals(change.group()))) {
                List<Change> longer =
                        Stream.concat(begun.stream(), Stream.of(change)).toList();
                if (longer.size() == size) {
                    into.add(longer);
                } else {
                    combinations(changes, k + 1, size, longer, into);
                }
            }
        }
    }
}
