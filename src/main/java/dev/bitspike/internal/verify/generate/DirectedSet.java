package dev.bitspike.internal.verify.generate;

import dev.bitspike.internal.verify.circuit.Domain;
import dev.bitspike.internal.verify.circuit.Transaction;
import dev.bitspike.internal.verify.coverage.CoverPlan;
import dev.bitspike.internal.verify.coverage.CoverPoint;
import dev.bitspike.internal.verify.coverage.Crosses;
import dev.bitspike.internal.verify.mutation.Mutant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Chooses the directed vectors: from many solved updates, the few that reach every bin, kill every mutant, and combine the most circumstances. */
final class DirectedSet {
    static final int MOST_ROWS = 1024;

    static final long SEED = 0x5EED;
    private static final int CANDIDATES = 16_000;
    /** Further updates to try, if a bin or a mutant is still open. */
    private static final int SEARCH = 150_000;
    /** The related crosses stop here, to leave room for the search. */
    private static final int ROWS_BEFORE_SEARCH = 800;
    /** What a new bin is worth: one of the plan, a related cross, any other pair. */
    private static final int[] WORTH = {64, 16, 1};

    private record Candidate(Transaction wires, char[] bins) {}

    private final List<CoverPoint> plan;
    private final Crosses crosses;
    /** Where the bins of each worth end. */
    private final int[] tierEnds;
    /** By bin; 0 once it is hit. */
    private final int[] worth;

    private final char[] scratch;
    private int filled;
    private final List<Mutant> alive;
    private final List<Transaction> rows = new ArrayList<>();

    private DirectedSet(Domain domain, List<Mutant> mutants) {

        plan = CoverPlan.of(domain);
        crosses = new Crosses(domain);
        int planned = plan.stream().mapToInt(point -> point.bins().size()).sum();
        tierEnds = new int[] {planned, planned + crosses.relatedBins(), planned + crosses.bins()};
        worth = new int[tierEnds[2]];
        Arrays.setAll(worth, bin -> WORTH[bin < tierEnds[0] ? 0 : bin < tierEnds[1] ? 1 : 2]);
        scratch = new char[worth.length];
        alive = new ArrayList<>(mutants);
    }

    static List<Transaction> of(Domain domain, List<Mutant> mutants) {
        DirectedSet set = new DirectedSet(domain, mutants);
        Solver solver = new Solver(domain, SEED);
        List<Candidate> pool = Stream.generate(solver::next)
                .limit(CANDIDATES)
                .map(set::candidate)
                .toList();
        set.cover(pool, 0, MOST_ROWS);
        set.cover(pool, 1, ROWS_BEFORE_SEARCH);
        set.search(solver);
        set.cover(pool, 2, MOST_ROWS);
        return set.rows;
    }

    private Candidate candidate(Transaction wires) {
        markPlanned(wires);
        crosses.forEachBin(wires, bin -> scratch[filled++] = (char) (tierEnds[0] + bin));
        return new Candidate(wires, Arrays.copyOf(scratch, filled));
    }

    private void markPlanned(Transaction wires) {
        filled = 0;
        int first = 0;
        for (CoverPoint point : plan) {
            int bin = point.binOf().applyAsInt(wires);
            if (bin >= 0) {
                scratch[filled++] = (char) (first + bin);
            }
            first += point.bins().size();
        }
    }

    /** Greedy set cover, until the tier is done. A gain only ever falls, so a candidate is weighed again only when its turn comes. */
    private void cover(List<Candidate> pool, int tier, int mostRows) {
        TreeMap<Integer, List<Candidate>> byGain = new TreeMap<>(Map.of(Integer.MAX_VALUE, pool));
        while (!byGain.isEmpty() && rows.size() < mostRows) {
            Map.Entry<Integer, List<Candidate>> best = byGain.pollLastEntry();
            for (Candidate candidate : best.getValue()) {
                int gain = gain(candidate.bins(), candidate.bins().length, tier);
                // Taking one that is nearly the best saves most of the weighing.
                if (gain > 0 && gain >= best.getKey() - best.getKey() / 16 && rows.size() < mostRows) {
                    take(candidate);
                } else if (gain > 0) {
                    byGain.computeIfAbsent(gain, key -> new ArrayList<>()).add(candidate);
                }
            }
        }
    }

    /** 0 unless a bin of the tier is new. */
    private int gain(char[] bins, int count, int tier) {
        int gain = 0;
        for (int i = 0; i < count && (gain > 0 || bins[i] < tierEnds[tier]); i++) {
            gain += worth[bins[i]];
        }
        return gain;
    }

    private void search(Solver solver) {
        boolean binsOpen = hasOpenBins();
        for (int i = 0; i < SEARCH && rows.size() < MOST_ROWS && (binsOpen || !alive.isEmpty()); i++) {
            Transaction wires = solver.next();
            if (binsOpen) {
                markPlanned(wires);
            }
            if ((binsOpen && gain(scratch, filled, 0) > 0) || killsAny(wires)) {
                take(candidate(wires));
                binsOpen = hasOpenBins();
            }
        }
    }

    private boolean hasOpenBins() {
        return Arrays.stream(worth, 0, tierEnds[0]).anyMatch(each -> each > 0);
    }

    private boolean killsAny(Transaction wires) {
        for (Mutant mutant : alive) {
            if (mutant.isKilledBy(wires)) {
                return true;
            }
        }
        return false;
    }

    private void take(Candidate candidate) {
        rows.add(candidate.wires());
        for (char bin : candidate.bins()) {
            worth[bin] = 0;
        }
        alive.removeIf(mutant -> mutant.isKilledBy(candidate.wires()));
    }
}
