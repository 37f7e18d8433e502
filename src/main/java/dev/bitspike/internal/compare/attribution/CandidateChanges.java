package dev.bitspike.internal.compare.attribution;

import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.bounds.EffectiveWeights;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.quantize.CutOff;
import dev.bitspike.internal.quantize.ModelChange;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The changes to a model that are worth trying against a cause. */
final class CandidateChanges {
    static final int FEW_BITS = 4;
    static final int MANY_BITS = 12;
    private static final int WIDEST = 32;

    private CandidateChanges() {}

    /** The cheapest first; words grow by {@code more} bits. */
    static List<ModelChange> against(Cause cause, Comparison comparison, int more) {
        Network network = comparison.model().reference().network();
        // Given registers keep their scale, so a wider word gives them no finer resolution.
        Optional<ModelChange> finerScale =
                ModelChange.widerState(network, more).filter(change -> ModelChange.isRecodable(network));
        IntFunction<Optional<ModelChange>> wider =
                bits -> ModelChange.wider(network, overflowed(comparison), bits, "what overflows");
        Stream<Optional<ModelChange>> changes = switch (cause) {
            case NEURON_FORM -> Stream.of();
            case WEIGHTS ->
                Stream.of(
                        ModelChange.shiftAfterSum(network)
                                .filter(change -> EffectiveWeights.loseBits(
                                        comparison.model().integer().network())),
                        ModelChange.widestWeights(network),
                        ModelChange.scaleEachNeuron(network),
                        ModelChange.mostGroups(network),
                        finerScale);
            case THRESHOLD_AND_BIAS -> Stream.of(ModelChange.lessShift(network, more / 4), finerScale);
            case DECAYS -> Stream.of(ModelChange.widerDecays(network, more));
            case ROUNDING -> Stream.of(ModelChange.roundToNearest(network), finerScale);
            case OVERFLOW ->
                Stream.of(
                        CutOff.lowered(network),
                        ModelChange.moreHeadroom(network, more / 2),
                        ModelChange.signed(network),
                        wider.apply(more / 2),
                        wider.apply(more),
                        wider.apply(2 * more),
                        wider.apply(WIDEST),
                        // A narrow word hides the overflow of the words that it feeds.
                        ModelChange.widerState(network, 2 * more).filter(change -> more > FEW_BITS));
        };
        // A narrow threshold register limits the scale, and so coarsens all but the decays.
        Optional<ModelChange> threshold = ModelChange.wider(network, List.of(Setting.VTH_BITS), more, "the threshold")
                .filter(change -> more > FEW_BITS
                        && ModelChange.isRecodable(network)
                        && cause != Cause.DECAYS
                        && cause != Cause.OVERFLOW);
        return Stream.concat(changes, Stream.of(threshold))
                .flatMap(Optional::stream)
                .toList();
    }

    private static List<Setting> overflowed(Comparison comparison) {
        Predicate<Fit> did = fit -> comparison.fixed().populations().stream()
                .anyMatch(each -> each.overflows().count(fit) > 0);
        return Stream.of(Fit.ACC, Fit.U, Fit.DRIVE, Fit.V)
                .filter(did)
                .map(fit -> fit == Fit.ACC ? Setting.ACC_BITS : fit == Fit.V ? Setting.V_BITS : Setting.U_BITS)
                .distinct()
                .toList();
    }
}
