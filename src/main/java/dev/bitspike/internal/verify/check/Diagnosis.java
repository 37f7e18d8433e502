package dev.bitspike.internal.verify.check;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.support.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Why a device disagrees.
 *
 * @param explanations every smallest set of changes that accounts for all rows, the likeliest first
 * @param searched what was tried
 * @param untouchedRails those that no row passes under the first explanation, or under none if there is none
 * @param patterns what the failing rows share, when nothing explains them
 */
public record Diagnosis(
        List<Hypothesis> explanations,
        long tried,
        String searched,
        List<String> untouchedRails,
        List<String> patterns) {
    /** A longer shift in time is tried only on its own. */
    private static final int COMBINED_SHIFT = 4;

    private static final int MOST_CHANGES = 3;
    private static final int BATCH = 64;

    /** Hears how many of a round's hypotheses are done. */
    public interface Progress {
        void report(int changes, long done, long total);
    }

    public static Diagnosis of(DeviceCheck subject, int threads, Progress progress) {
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
        String searched = "every change and pair of changes, and every triple"
                + (subject.isCheap() ? "" : " of modes and near widths");
        long tried = 0;
        for (int size = 1; size <= MOST_CHANGES; size++) {
            List<List<Change>> sets = new ArrayList<>();
            combinations(size == 1 ? singles : size == 2 ? combined : tripled, 0, size, List.of(), sets);
            if (size == 1) {
                subject.modelChanges().forEach(change -> sets.add(List.of(change)));
            }
            List<Hypothesis> found = search(subject, sets, threads, progress);
            tried += sets.size();
            if (!found.isEmpty()) {
                found.sort(Comparator.comparingInt(each -> each.changes().stream()
                        .mapToInt(change -> distance(change, subject.arithmetic()))
                        .sum()));
                return new Diagnosis(
                        found, tried, searched, subject.rails(found.get(0)).untouched(), List.of());
            }
        }
        return new Diagnosis(
                List.of(),
                tried,
                searched,
                subject.rails(Hypothesis.none(subject.arithmetic())).untouched(),
                subject.patterns());
    }

    private static List<Hypothesis> search(
            DeviceCheck subject, List<List<Change>> sets, int threads, Progress progress) {
        List<Hypothesis> found = new ArrayList<>();
        long[] done = {0};
        int batch = subject.isCheap() ? BATCH : 1;
        Parallel.inOrder(
                (sets.size() + batch - 1) / batch,
                threads,
                index -> sets.subList(index * batch, Math.min(sets.size(), (index + 1) * batch)).stream()
                        .map(changes -> {
                            Hypothesis hypothesis = Hypothesis.none(subject.arithmetic());
                            for (Change change : changes) {
                                hypothesis = hypothesis.and(change);
                            }
                            return hypothesis;
                        })
                        .filter(subject::isExplainedBy)
                        .toList(),
                explained -> {
                    found.addAll(explained);
                    done[0] += batch;
                    progress.report(sets.get(0).size(), done[0], sets.size());
                });
        return found;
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
