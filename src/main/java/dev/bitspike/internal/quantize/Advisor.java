package dev.bitspike.internal.quantize;

import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.support.BadInput;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Adds advice to the quantizer's findings. The scale moves with every setting, so only a change that was tried, and removed the finding, is named. */
final class Advisor {
    /** Quantizes a changed model. */
    interface Reviewer {
        List<Finding> review(Network changed, boolean byRunning);
    }

    private record Attempt(Optional<ModelChange> change, List<Finding> left) {
        double severity() {
            return left.stream().mapToDouble(Finding::severity).sum();
        }
    }

    /** A step is kept if it leaves at most this share of the severity. */
    private static final double WORTH_KEEPING = 0.9;

    private final Network given;
    private final Reviewer reviewer;

    Advisor(Network given, Reviewer reviewer) {
        this.given = given;
        this.reviewer = reviewer;
    }

    List<String> advise(List<Finding> findings) {
        Map<Finding.Topic, Attempt> attempts = new EnumMap<>(Finding.Topic.class);
        return findings.stream()
                .map(finding -> finding.topic() == Finding.Topic.REMARK
                        ? finding.text()
                        : finding.text() + " "
                                + advice(
                                        finding,
                                        attempts.computeIfAbsent(finding.topic(), topic -> search(topic, findings))))
                .toList();
    }

    private static String advice(Finding finding, Attempt attempt) {
        return attempt.change()
                .filter(change ->
                        attempt.left().stream().noneMatch(left -> left.subject().equals(finding.subject())))
                .map(change -> "To cure it, " + change.words() + ": set " + String.join(" ", change.sets()) + ".")
                .orElse("No change that was tried cures it.");
    }

    /** Takes the steps one after another, and keeps each that helps, until nothing of the topic is left. */
    private Attempt search(Finding.Topic topic, List<Finding> findings) {
        Attempt best = new Attempt(Optional.empty(), about(topic, findings));
        for (Function<Network, Optional<ModelChange>> step : steps(topic)) {
            Optional<ModelChange> kept = best.change();
            Optional<ModelChange> next = step.apply(
                            kept.map(change -> change.apply().apply(given)).orElse(given))
                    .map(more -> kept.map(change -> change.and(more)).orElse(more));
            if (!best.left().isEmpty() && next.isPresent()) {
                double before = best.severity();
                best = attempt(topic, next.get())
                        .filter(attempt -> attempt.severity() <= WORTH_KEEPING * before)
                        .orElse(best);
            }
        }
        return best;
    }

    private Optional<Attempt> attempt(Finding.Topic topic, ModelChange change) {
        try {
            return Optional.of(new Attempt(
                    Optional.of(change),
                    about(topic, reviewer.review(change.apply().apply(given), topic == Finding.Topic.OVERFLOW))));
        } catch (BadInput notForThisModel) {
            return Optional.empty();
        }
    }

    private static List<Finding> about(Finding.Topic topic, List<Finding> findings) {
        return findings.stream().filter(finding -> finding.topic() == topic).toList();
    }

    /** The cheapest first. */
    private static List<Function<Network, Optional<ModelChange>>> steps(Finding.Topic topic) {
        List<Function<Network, Optional<ModelChange>>> finerScale = List.of(
                ModelChange::scaleEachNeuron,
                network -> ModelChange.widerState(network, 4),
                network -> ModelChange.lessShift(network, 6),
                network -> ModelChange.wider(network, List.of(Setting.VTH_BITS), 8, "the threshold"),
                network -> ModelChange.widerState(network, 12));
        return switch (topic) {
            case THRESHOLD -> finerScale;
            case WEIGHTS ->
                Stream.concat(
                                Stream.<Function<Network, Optional<ModelChange>>>of(
                                        ModelChange::widestWeights, ModelChange::mostGroups),
                                finerScale.stream())
                        .toList();
            case OVERFLOW ->
                List.of(
                        CutOff::lowered,
                        ModelChange::signed,
                        network -> ModelChange.moreHeadroom(network, 2),
                        network -> ModelChange.moreHeadroom(network, 8),
                        network -> ModelChange.widerState(network, 4),
                        network -> ModelChange.widerState(network, 32));
            case REMARK -> List.of();
        };
    }
}
