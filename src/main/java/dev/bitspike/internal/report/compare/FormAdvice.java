package dev.bitspike.internal.report.compare;

import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.attribution.Explanation;
import dev.bitspike.internal.compare.metrics.SpikeMatch;
import dev.bitspike.internal.io.events.StimulusFiles;
import dev.bitspike.internal.model.network.Lowering;
import dev.bitspike.internal.report.Format;
import dev.bitspike.internal.sim.Totals;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Percent;
import java.util.Comparator;
import java.util.Optional;

/** What a core cannot follow in the float neurons' way of firing, and the cure. */
record FormAdvice(Comparison comparison) {
    /** Whether the float neurons fire in a way that the core lacks. */
    boolean applies() {
        return !Lowering.beyondTheCore(comparison.model().reference().network()).isEmpty();
    }

    /** A sentence, if float fired a neuron more than once in a step. */
    Optional<String> surplus() {
        Totals reference = comparison.reference();
        long surplus = reference.populations().stream()
                .mapToLong(Totals.Activity::surplus)
                .sum();
        return reference.populations().stream()
                .filter(each -> each.surplus() > 0)
                .max(Comparator.comparingLong(Totals.Activity::mostAtOnce))
                .map(most -> "The core fires once a step, and float up to "
                        + Decimals.counted(most.mostAtOnce(), "time") + " (in " + Format.name(most.name()) + "). "
                        + Percent.of((double) surplus / (double) reference.spikes())
                        + " of float's spikes are not a neuron's first in their step."
                        + (comparison.options().lockStep()
                                ? " In lock-step the core is reset once for them all, so its figures are not the arithmetic's alone."
                                : ""));
    }

    /** What the form loses, with the evidence that the arithmetic is not to blame. */
    String mainCause(Explanation found) {
        SpikeMatch rest = found.free().spikes();
        return "Main cause of error: the neuron's form, "
                + (surplus().isPresent()
                        ? "with its one spike a step."
                        : doublesThreshold()
                                ? "which cannot double its threshold as snnTorch does without reset_delay."
                                : "which cannot subtract a threshold below 0.")
                + (rest.isSilent()
                        ? ""
                        : " Held to that form, float agrees with the core on " + Percent.of(rest.f1()) + " of spikes.")
                + " " + cure();
    }

    private boolean doublesThreshold() {
        return Lowering.beyondTheCore(comparison.model().reference().network()).stream()
                .anyMatch(
                        population -> population.dynamics().firing().overshoot().doublesThreshold());
    }

    String cure() {
        if (surplus().isEmpty()) {
            return "To cure it, train with "
                    + (doublesThreshold()
                            ? "reset_delay=True, which the core follows."
                            : "the thresholds held above 0.");
        }
        return "To cure it, "
                + (comparison.model().reference().stimuli().values().stream().anyMatch(StimulusFiles::isRecorded)
                        ? "give a shorter --bin if the neurons have no leak or bias, or "
                        : "")
                + "train with one spike a step (SingleSpike in Sinabs, max_spikes_per_dt=1 in Rockpool) and give --set 'nodes.*.max_spikes=1'.";
    }
}
