package dev.bitspike.internal.quantize;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Quantization;
import dev.bitspike.internal.model.synapse.WeightFormat;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A change that advice can name. Each factory is empty where its setting can go no further, or where it would alter the meaning of registers that the model gives.
 *
 * @param sets the same change as {@code PATH=VALUE} overrides
 */
public record ModelChange(List<String> sets, String words, UnaryOperator<Network> apply) {
    /** This change and then another, whose values replace this one's. */
    ModelChange and(ModelChange other) {
        Map<String, String> byPath = new LinkedHashMap<>();
        Stream.concat(sets.stream(), other.sets.stream())
                .forEach(set -> byPath.put(set.substring(0, set.lastIndexOf('=')), set));
        return new ModelChange(
                List.copyOf(byPath.values()),
                words.contains(other.words) ? words : words + ", then " + other.words,
                network -> other.apply.apply(apply.apply(network)));
    }

    /** Whether the quantizer chooses every register, so that it can recode them all for another arithmetic. */
    public static boolean isRecodable(Network network) {
        return network.populations().stream()
                .noneMatch(population -> population.neurons().isInteger());
    }

    public static Optional<ModelChange> widestWeights(Network network) {
        int bits = (int) WeightFormat.BITS.max();
        return quantization(
                network, "weight_bits=" + bits, "use " + bits + "-bit weights", own -> own.withWeightBits(bits));
    }

    public static Optional<ModelChange> scaleEachNeuron(Network network) {
        return quantization(
                network,
                "scale=neuron",
                "scale each neuron apart",
                own -> own.with(Quantization.Sharing.NEURON, own.groups()));
    }

    public static Optional<ModelChange> mostGroups(Network network) {
        int groups = (int) Quantization.GROUPS.max();
        return quantization(
                network,
                "groups=" + groups,
                "allow " + groups + " synapse groups",
                own -> own.with(own.scale(), groups));
    }

    public static Optional<ModelChange> moreHeadroom(Network network, int factor) {
        String headroom = Decimals.show(Math.min(
                Quantization.MOST_HEADROOM,
                Math.max(1, factor * network.settings().quantization().headroom())));
        return quantization(
                network,
                "headroom=" + headroom,
                "leave more room in each word",
                own -> new Quantization(own.weightBits(), own.scale(), own.groups(), Decimals.parse(headroom)));
    }

    public static Optional<ModelChange> shiftAfterSum(Network network) {
        return arithmetic(network, "shift sums, not weights", Map.of(Setting.WEIGHT_SHIFT, "after_sum"));
    }

    public static Optional<ModelChange> roundToNearest(Network network) {
        return arithmetic(network, "round to nearest", Map.of(Setting.ROUNDING, Names.key(Rounding.NEAREST)));
    }

    public static Optional<ModelChange> signed(Network network) {
        return arithmetic(network, "use signed words", Map.of(Setting.SIGNED, "true"));
    }

    public static Optional<ModelChange> widerDecays(Network network, int more) {
        String bits = moved(network, Setting.DECAY_BITS, more);
        return arithmetic(network, "use " + bits + "-bit decays", Map.of(Setting.DECAY_BITS, bits))
                .filter(change -> isRecodable(network));
    }

    /** The threshold's mantissa grows by what the shift loses, so that its range stays. */
    public static Optional<ModelChange> lessShift(Network network, int most) {
        int less = Math.min(most, network.arithmetic().shift());
        return arithmetic(
                        network,
                        "lower the shift",
                        Map.of(
                                Setting.SHIFT,
                                moved(network, Setting.SHIFT, -less),
                                Setting.VTH_BITS,
                                moved(network, Setting.VTH_BITS, less)))
                .filter(change -> isRecodable(network));
    }

    public static Optional<ModelChange> widerState(Network network, int more) {
        return wider(network, List.of(Setting.ACC_BITS, Setting.U_BITS, Setting.V_BITS), more, "acc, u and v");
    }

    public static Optional<ModelChange> wider(Network network, List<Setting> widths, int more, String what) {
        Map<Setting, String> values = new EnumMap<>(Setting.class);
        widths.forEach(width -> values.put(width, moved(network, width, more)));
        return arithmetic(network, "widen " + what, values);
    }

    private static String moved(Network network, Setting setting, int by) {
        return Long.toString(setting.range()
                .orElseThrow()
                .clamp(Long.parseLong(network.arithmetic().get(setting)) + by));
    }

    private static Optional<ModelChange> arithmetic(Network own, String words, Map<Setting, String> wanted) {
        Map<Setting, String> values = new EnumMap<>(Setting.class);
        values.putAll(wanted);
        values.entrySet()
                .removeIf(entry -> entry.getValue().equals(own.arithmetic().get(entry.getKey())));
        if (values.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new ModelChange(
                values.entrySet().stream()
                        .map(entry -> "arithmetic." + entry.getKey().key() + "=" + entry.getValue())
                        .toList(),
                words,
                network -> {
                    Arithmetic changed = network.arithmetic();
                    for (Map.Entry<Setting, String> entry : values.entrySet()) {
                        changed = changed.with(entry.getKey(), entry.getValue());
                    }
                    return network.with(changed);
                }));
    }

    private static Optional<ModelChange> quantization(
            Network own, String set, String words, UnaryOperator<Quantization> change) {
        Quantization options = own.settings().quantization();
        if (own.isRegisterLevel() || change.apply(options).equals(options)) {
            return Optional.empty();
        }
        return Optional.of(new ModelChange(
                List.of("quantize." + set),
                words,
                network -> network.with(
                        network.settings().with(change.apply(network.settings().quantization())))));
    }
}
