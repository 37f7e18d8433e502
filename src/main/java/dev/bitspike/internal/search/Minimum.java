package dev.bitspike.internal.search;

import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.PassCriteria;
import dev.bitspike.internal.evidence.Verdict;
import dev.bitspike.internal.sim.Run;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * What a search for the narrowest words found.
 *
 * @param start the widths from which each was narrowed alone
 * @param trials every simulation of the search, the fewest bits first
 * @param answer empty if nothing passed
 */
public record Minimum(Run run, PassCriteria gates, Widths start, List<Trial> trials, Optional<Answer> answer) {
    /**
     * One choice of widths, quantized and simulated. With no score, {@code refusal} says why the model does not fit it.
     *
     * @param memoryBits each neuron's u, v and two decays, and the synapses
     */
    public record Trial(Widths widths, Optional<Score> score, long memoryBits, String refusal) {
        /** Widths that silence the core are never an answer, however few spikes float has. */
        public boolean passed() {
            return score.map(Score::judgement)
                    .filter(judgement -> judgement.passed() && judgement.fixedFired() == judgement.floatFired())
                    .isPresent();
        }

        /** 1 less the worst population's F1; NaN if there is none. */
        public double error() {
            return 1 - score.map(Score::f1).orElse(Double.NaN);
        }
    }

    /** The passing trial with the fewest bits, and the separate run that confirmed it. */
    public record Answer(Trial trial, Comparison confirmation) {}

    public Verdict.Status status() {
        return answer.flatMap(found -> found.trial().score())
                .map(score -> score.judgement().status())
                .orElse(Verdict.Status.FAIL);
    }

    /** The trials that no other beats in both bits and error. */
    public List<Trial> front() {
        List<Trial> front = new ArrayList<>();
        trials.stream()
                .filter(trial -> !Double.isNaN(trial.error()))
                .sorted(Comparator.<Trial>comparingInt(trial -> trial.widths().total())
                        .thenComparingDouble(Trial::error))
                .forEach(trial -> {
                    if (front.isEmpty()
                            || trial.error() < front.get(front.size() - 1).error()) {
                        front.add(trial);
                    }
                });
        return front;
    }

    public Optional<Trial> trial(Widths widths) {
        return trials.stream().filter(trial -> trial.widths().equals(widths)).findFirst();
    }
}
