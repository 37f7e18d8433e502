package dev.bitspike.internal.compare;

import dev.bitspike.internal.compare.metrics.Decisions;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Takes the output neuron with the highest score as the decision of each sample, and counts how often the engines agree. */
public final class ArgmaxReadout {
    private static final int MOST_LISTED = 20;

    final int population;
    final boolean byVoltage;
    private final Population output;
    private final List<Integer> labels;
    private final List<Decisions.SampleDecision> differing = new ArrayList<>();
    private int samples;
    private int agreed;
    private int silent;
    private int fixedRight;
    private int referenceRight;

    ArgmaxReadout(Run reference, CompareOptions options) {
        Network network = reference.lowered().network();
        population = outputOf(network, options);
        output = network.populations().get(population);
        byVoltage = !canFire(reference, population);
        labels = options.labels();
        if (!labels.isEmpty() && labels.size() != reference.samples()) {
            throw new BadInput("--labels: there " + (labels.size() == 1 ? "is " : "are ")
                    + Decimals.counted(labels.size(), "label") + " for "
                    + Decimals.counted(reference.samples(), "sample") + ". Give one for each sample.");
        }
        for (int sample = 0; sample < labels.size(); sample++) {
            if (labels.get(sample) < 0 || labels.get(sample) >= output.size()) {
                throw new BadInput("--labels: sample " + sample + " has the label " + labels.get(sample)
                        + ", and the output " + Names.quote(output.name()) + " has neurons 0 ... " + (output.size() - 1)
                        + ". Number the classes from 0, or name the output with --set output=NAME.");
            }
        }
    }

    /** The index of the model's own output. Without one it is the last reported population that feeds no other, or else the last. */
    public static int outputOf(Network network, CompareOptions options) {
        int[] reported = options.reported(network);
        return network.settings()
                .output()
                .map(network::populationIndex)
                .orElseGet(() -> Arrays.stream(reported)
                        .filter(p -> feedsNoOther(
                                network, network.populations().get(p).name()))
                        .max()
                        .orElse(reported[reported.length - 1]));
    }

    /** Registers say whether they are a read-out before they are lowered, and other neurons after. */
    public static boolean canFire(Run reference, int population) {
        Network network = reference.lowered().network();
        Population stated = reference.network().populations().get(population);
        return (stated.neurons().isInteger() ? stated : network.populations().get(population)).canFire();
    }

    private static boolean feedsNoOther(Network network, String name) {
        return network.connections().stream()
                .noneMatch(connection ->
                        connection.from().equals(name) && !connection.to().equals(name));
    }

    int size() {
        return output.size();
    }

    /** The neuron with the highest score, the first of equals; none if all scores are 0. */
    static int winner(double[] scores) {
        int best = 0;
        for (int i = 1; i < scores.length; i++) {
            best = scores[i] > scores[best] ? i : best;
        }
        return Arrays.stream(scores).allMatch(score -> score == 0) ? Decisions.NONE : best;
    }

    void add(Decisions.SampleDecision choice) {
        samples++;
        if (choice.fixed() != choice.reference()) {
            if (differing.size() < MOST_LISTED) {
                differing.add(choice);
            }
        } else if (choice.fixed() == Decisions.NONE) {
            silent++;
        } else {
            agreed++;
        }
        if (!labels.isEmpty()) {
            int label = labels.get(choice.sample());
            fixedRight += choice.fixed() == label ? 1 : 0;
            referenceRight += choice.reference() == label ? 1 : 0;
        }
    }

    Decisions result() {
        return new Decisions(
                output.name(),
                byVoltage,
                samples,
                agreed,
                silent,
                List.copyOf(differing),
                labels.isEmpty()
                        ? Optional.empty()
                        : Optional.of(new Decisions.Accuracy(
                                (double) fixedRight / samples, (double) referenceRight / samples)));
    }
}
