package dev.bitspike.internal.verify.generate;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.verify.coverage.Circumstance;
import dev.bitspike.internal.verify.coverage.Constraint;
import dev.bitspike.internal.verify.coverage.Observability;
import dev.bitspike.internal.verify.coverage.WorkBudget;
import dev.bitspike.internal.verify.unit.CornerBiasedRandom;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Which pairs of circumstances some rows have shown together, for mistakes that need two things at once. Many pairs cannot occur, so they guide the choice of vectors and are not reported as coverage.
 */
public final class Crosses {
    private final Observability observability;
    private final WorkBudget budget;
    private final Circumstance[] circumstances;

    /** For each circumstance, a bit for each circumstance that has occurred in the same row. */
    private final long[][] met;

    /** The same for each path through the rule's branches, and each pattern of zeros in its inputs and states. */
    private final Map<Long, long[]> metInContext = new HashMap<>();

    private final int[] conditions;
    private final int[] data;

    private final boolean[] visible;
    private final long[] shown;
    private final long[] nothing;

    public Crosses(Observability observability, WorkBudget budget) {
        this.budget = budget;
        this.observability = observability;
        Netlist netlist = observability.domain().netlist();
        circumstances = Circumstance.of(observability.domain()).toArray(Circumstance[]::new);
        shown = new long[circumstances.length / Long.SIZE + 1];
        nothing = shown.clone();
        met = new long[circumstances.length][shown.length];
        visible = new boolean[netlist.size()];
        conditions = netlist.operations().stream()
                .filter(term -> term.op() == Op.SELECT)
                .mapToInt(Term::a)
                .distinct()
                .toArray();

        data = IntStream.range(0, netlist.ports())
                .filter(slot -> netlist.port(slot).role() != Port.Role.REGISTER)
                .toArray();
    }

    /** Whether a circumstance counts only where its term reaches an output, as a size does. A decision counts even where it is hidden, since a wrong design may let it through. */
    private static boolean needsToShow(Circumstance circumstance) {
        return circumstance.kind().compareTo(Circumstance.Kind.SIZE) >= 0
                || circumstance.kind() == Circumstance.Kind.ROUNDING;
    }

    /** A weighted count of the pairs in the row that no earlier row had. */
    public int gain(long[] row) {
        return count(row, false);
    }

    public void add(long[] row) {
        count(row, true);
    }

    private int count(long[] row, boolean remember) {
        budget.spend(row.length + 2L * circumstances.length);
        observability.visible(row, visible);
        Arrays.fill(shown, 0);
        for (int i = 0; i < circumstances.length; i++) {
            Circumstance each = circumstances[i];
            if ((visible[each.term().slot()] || !needsToShow(each)) && Constraint.allHold(each.constraints(), row)) {
                shown[i / Long.SIZE] |= 1L << i;
            }
        }
        int gain = 0;
        for (int i = 0; i < circumstances.length; i++) {
            if ((shown[i / Long.SIZE] >> i & 1) == 1) {
                gain += countNew(met[i], remember) * (circumstances[i].isNotable() ? 4 : 1);
            }
        }
        for (long context : new long[] {zeros(row, conditions), ~zeros(row, data)}) {
            gain += 2
                    * countNew(
                            remember
                                    ? metInContext.computeIfAbsent(context, key -> nothing.clone())
                                    : metInContext.getOrDefault(context, nothing),
                            remember);
        }
        return gain;
    }

    private int countNew(long[] seen, boolean remember) {
        budget.spend(1 + seen.length / 3);
        int count = 0;
        for (int word = 0; word < shown.length; word++) {
            count += Long.bitCount(shown[word] & ~seen[word]);
            seen[word] |= remember ? shown[word] : 0;
        }
        return count;
    }

    private static long zeros(long[] row, int[] slots) {
        long pattern = 0;
        for (int slot : slots) {
            pattern = 3 * pattern + Bits.flag(row[slot] == 0);
        }
        return pattern;
    }

    /** Two circumstances that no row has had together, if a few draws find such a pair. The more important ones come first in the list, and are drawn more often. */
    public List<Aim> unmetPair(CornerBiasedRandom random) {
        if (circumstances.length == 0) {
            return List.of();
        }
        int one = random.below(1 + random.below(circumstances.length));
        int other = random.below(circumstances.length);
        for (int again = 0; again < 8 && (met[one][other / Long.SIZE] >> other & 1) == 1; again++) {
            other = random.below(circumstances.length);
        }
        return List.of(aim(circumstances[one]), aim(circumstances[other]));
    }

    private static Aim aim(Circumstance each) {
        return new Aim(needsToShow(each) ? each.term().slot() : Constraint.NO_TERM, each.constraints());
    }
}
