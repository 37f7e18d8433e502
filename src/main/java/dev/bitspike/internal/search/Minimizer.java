package dev.bitspike.internal.search;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.compare.Comparer;
import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.PassCriteria;
import dev.bitspike.internal.model.network.StorageBits;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Parallel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;

/**
 * Searches for the fewest bits that pass the gates. Error is not monotonic in width, so nothing is inferred: each candidate is quantized afresh and simulated. Which
 * candidates run never depends on the threads.
 */
public final class Minimizer {
    /** A width is narrowed until so many in a row have failed. */
    private static final int FAILURES = 3;
    /** Up to so many bits are shared out in every way among the widths that passed alone. */
    private static final int SHARED_BITS = 2;

    private static final int FRONT_STEPS = 6;
    private static final List<Integer> PARTS = List.of(0, 1, 2);
    private static final Comparator<Minimum.Trial> FEWEST = Comparator.<Minimum.Trial>comparingInt(
                    trial -> trial.widths().total())
            .thenComparingLong(Minimum.Trial::memoryBits);

    private final Run run;
    private final CompareOptions options;
    private final PassCriteria gates;
    private final IntConsumer progress;
    private final Map<Widths, Minimum.Trial> trials = new LinkedHashMap<>();

    private Minimizer(Run run, CompareOptions options, PassCriteria gates, IntConsumer progress) {
        this.run = run;
        this.options = options;
        this.gates = gates;
        this.progress = progress;
    }

    /** {@code progress} hears the number of trials done. */
    public static Minimum minimize(Run run, CompareOptions options, PassCriteria gates, IntConsumer progress) {
        return new Minimizer(run, options, gates, progress).search();
    }

    private Minimum search() {
        Widths own = Widths.of(run.network().settings());
        Widths start = passes(own) ? own : Widths.WIDEST;
        if (passes(start)) {
            climb(narrowAlone(start), start);
            descend(start);
            fillFront(start);
        } else if (trials.values().stream().allMatch(trial -> trial.score().isEmpty())) {
            throw new BadInput(requireNonNull(trials.get(own)).refusal());
        }
        return new Minimum(
                run, gates, start, trials.values().stream().sorted(FEWEST).toList(), best().map(this::confirm));
    }

    /** The narrowest that each width passes at while the others stay wide. */
    private Widths narrowAlone(Widths start) {
        Widths least = start;
        for (int less = 1; ; less++) {
            List<Widths> round = new ArrayList<>();
            for (int part : PARTS) {
                int bits = start.get(part) - less;
                if (bits >= Math.max(Widths.NARROWEST.get(part), least.get(part) - FAILURES)) {
                    round.add(start.with(part, bits));
                }
            }
            if (round.isEmpty()) {
                return least;
            }
            simulate(round);
            for (int part : PARTS) {
                Widths tried = start.with(part, start.get(part) - less);
                least = round.contains(tried) && passes(tried) ? least.with(part, tried.get(part)) : least;
            }
        }
    }

    /** Widens the three narrowest widths until they pass together, which they seldom do at first because their errors add up. */
    private void climb(Widths corner, Widths start) {
        for (int more = 0; more <= SHARED_BITS; more++) {
            List<Widths> level = around(corner, 0, more, more, start);
            simulate(level);
            if (level.stream().anyMatch(this::passes)) {
                return;
            }
        }
        Widths widths = corner;
        while (!passes(widths)) {
            for (int part : PARTS) {
                widths = widths.with(part, Math.min(start.get(part), widths.get(part) + 1));
            }
        }
    }

    /** Moves to a passing neighbour with one bit fewer in all, until there is none. A neighbour may widen one word to narrow the others. */
    private void descend(Widths start) {
        for (Widths last = null, now = best().orElseThrow().widths();
                !now.equals(last);
                last = now, now = best().orElseThrow().widths()) {
            simulate(around(now, -1, 0, -1, start));
            if (best().orElseThrow().widths().equals(now)) {
                simulate(around(now, -2, 1, -1, start));
            }
        }
    }

    /** A few steps from the answer back toward the start, so that the front shows what more bits would buy. */
    private void fillFront(Widths start) {
        List<Widths> path = new ArrayList<>(List.of(best().orElseThrow().widths()));
        for (int step = 0; step < FRONT_STEPS; step++) {
            Widths last = path.get(path.size() - 1);
            int part = step % PARTS.size();
            if (last.get(part) < start.get(part)) {
                path.add(last.with(part, last.get(part) + 1));
            }
        }
        simulate(path);
    }

    /** Those whose widths each differ from the centre's by {@code low} to {@code high}, and in total by {@code change}. */
    private static List<Widths> around(Widths centre, int low, int high, int change, Widths widest) {
        List<Widths> near = new ArrayList<>();
        for (int state = low; state <= high; state++) {
            for (int decay = low; decay <= high; decay++) {
                int weight = change - state - decay;
                Widths widths = new Widths(centre.state() + state, centre.decay() + decay, centre.weight() + weight);
                if (weight >= low && weight <= high && widths.isWithin(widest)) {
                    near.add(widths);
                }
            }
        }
        return near;
    }

    private Optional<Minimum.Trial> best() {
        return trials.values().stream().filter(Minimum.Trial::passed).min(FEWEST);
    }

    private boolean passes(Widths widths) {
        simulate(List.of(widths));
        return requireNonNull(trials.get(widths)).passed();
    }

    private void simulate(List<Widths> wanted) {
        List<Widths> fresh =
                wanted.stream().filter(widths -> !trials.containsKey(widths)).toList();
        int threads = run.execution().threads();
        Run each = run.with(new Execution(run.execution().kernel(), Math.max(1, threads / Math.max(1, fresh.size()))));
        Parallel.inOrder(fresh.size(), threads, i -> trial(fresh.get(i), each), trial -> {
            trials.put(trial.widths(), trial);
            progress.accept(trials.size());
        });
    }

    private Minimum.Trial trial(Widths widths, Run each) {
        Quantized model;
        try {
            model = widths.quantize(each);
        } catch (BadInput refused) {
            return new Minimum.Trial(widths, Optional.empty(), 0, String.valueOf(refused.getMessage()));
        }
        return new Minimum.Trial(
                widths,
                Optional.of(Score.of(Comparer.compare(model, options), gates)),
                run.network().neurons()
                                * StorageBits.ofStateAndDecays(
                                        model.integer().network().arithmetic())
                        + model.synapseBits(),
                "");
    }

    /** Runs the answer again from the start, on the run's own kernel and threads. */
    private Minimum.Answer confirm(Minimum.Trial trial) {
        Comparison again = Comparer.compare(trial.widths().quantize(run), options);
        if (!Score.of(again, gates).equals(trial.score().orElseThrow())) {
            throw new IllegalStateException("a second run of " + trial.widths().describe() + " gave another result");
        }
        return new Minimum.Answer(trial, again);
    }
}
