package dev.bitspike.internal.verify.coverage;

import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.support.Names;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a set of vectors is proven to test.
 *
 * @param scoredRows the rows that were measured: all, unless the set is large, and then the figures are lower bounds
 * @param coverage the bins hit, by group
 * @param mutation the mutants killed, by family
 * @param equivalent the mutants that a rule shows to change no output, which are not counted
 * @param stopped the phases that the {@link WorkBudget} cut short. What they did not try counts as missed.
 */
public record CoverageReport(
        long scoredRows,
        List<GroupScore> coverage,
        List<GroupScore> mutation,
        int equivalent,
        List<WorkBudget.SearchPhase> stopped) {
    public CoverageReport {
        stopped = stopped.stream().distinct().sorted().toList();
    }

    /** Whether the search stopped at its budget, so that more of the missed bins and mutants may be within reach. */
    public boolean stoppedAtBudget() {
        return !stopped.isEmpty();
    }

    /** {@code missed} names what was not reached. */
    public record GroupScore(String name, int total, List<String> missed) {
        public int reached() {
            return total - missed.size();
        }

        /** What either of two sets reaches, of the same goals. */
        GroupScore union(GroupScore other) {
            return new GroupScore(
                    name,
                    total,
                    missed.stream().filter(Set.copyOf(other.missed())::contains).toList());
        }

        static GroupScore sum(List<GroupScore> parts) {
            return new GroupScore(
                    "all",
                    parts.stream().mapToInt(GroupScore::total).sum(),
                    parts.stream().flatMap(part -> part.missed().stream()).toList());
        }
    }

    /** Of two sets that were measured against the same bins and mutants. */
    public CoverageReport union(CoverageReport other) {
        return new CoverageReport(
                scoredRows + other.scoredRows(),
                union(coverage, other.coverage()),
                union(mutation, other.mutation()),
                equivalent,
                Stream.concat(stopped.stream(), other.stopped().stream()).toList());
    }

    private static List<GroupScore> union(List<GroupScore> one, List<GroupScore> other) {
        return IntStream.range(0, one.size())
                .mapToObj(group -> one.get(group).union(other.get(group)))
                .toList();
    }

    public GroupScore bins() {
        return GroupScore.sum(coverage);
    }

    public GroupScore mutants() {
        return GroupScore.sum(mutation);
    }

    /** The members {@code scored_rows}, {@code coverage} and {@code mutation}, and {@code stopped_at_budget} if the search stopped there. {@code naming} adds the names of all that was missed. */
    public void json(Json json, boolean naming) {
        json.put("scored_rows", scoredRows);
        json.object("coverage", all -> scores(all, coverage, "hit", "missed", naming));
        json.object(
                "mutation", all -> scores(all.put("equivalent", equivalent), mutation, "killed", "survivors", naming));
        if (stoppedAtBudget()) {
            json.object(
                    "stopped_at_budget",
                    left -> left.strings(
                                    "phases", stopped.stream().map(Names::key).toList())
                            .put("open_bins", bins().missed().size())
                            .put("open_mutants", mutants().missed().size()));
        }
    }

    private static void scores(Json json, List<GroupScore> groups, String reached, String missed, boolean naming) {
        GroupScore all = GroupScore.sum(groups);
        json.put(reached, all.reached()).put("total", all.total());
        if (naming) {
            json.named(
                    "groups",
                    groups,
                    GroupScore::name,
                    (group, score) -> group.put(reached, score.reached())
                            .put("total", score.total())
                            .strings(missed, score.missed()));
        }
    }
}
