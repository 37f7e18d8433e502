package dev.bitspike.internal.compare;

import dev.bitspike.internal.model.Arithmetic;
import dev.bitspike.internal.model.Decimals;
import dev.bitspike.internal.model.Fit;
import dev.bitspike.internal.model.Quantization;
import dev.bitspike.internal.model.RegisterBank;
import dev.bitspike.internal.model.Rounding;
import dev.bitspike.internal.model.Setting;
import dev.bitspike.internal.model.Settings;
import dev.bitspike.internal.model.WeightFormat;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.sim.Run;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The changes to a model that are worth trying against a cause. */
final class Changes {
    private static final int MORE_BITS = 4;
    private static final int WIDEST = 32;

    /** {@code parts} is how many of the changed run's steps make one of the given run's. */
    record Change(List<String> sets, String words, UnaryOperator<Run> apply, int parts) {
        Change and(Change other, String both) {
            return new Change(
                    Stream.concat(sets.stream(), other.sets.stream()).toList(),
                    both,
                    run -> other.apply.apply(apply.apply(run)),
                    parts * other.parts);
        }
    }

    private Changes() {}

    /** The cheapest first. Registers that the model gives are never recoded, so only the datapath changes for them. */
    static List<Change> against(Cause cause, Comparison comparison) {
        Quantized model = comparison.model();
        Settings settings = model.reference().network().settings();
        Arithmetic own = settings.arithmetic();
        Quantization options = settings.quantization();
        boolean free = model.reference().network().populations().stream()
                .noneMatch(population -> population.neurons() instanceof RegisterBank);
        List<Change> changes = new ArrayList<>();
        switch (cause) {
            case WEIGHTS -> {
                if (Hybrids.losesWeightBits(model.integer().network())) {
                    changes.add(arithmetic("shift sums, not weights", Map.of(Setting.WEIGHT_SHIFT, "after_sum")));
                }
                if (!model.isAsGiven()) {
                    changes.addAll(weights(options));
                }
            }
            case DECAYS -> {
                int bits = (int) Setting.DECAY_BITS.range().orElseThrow().clamp(own.decayBits() + MORE_BITS);
                if (free && bits > own.decayBits()) {
                    changes.add(arithmetic(
                            "use " + bits + "-bit decays", Map.of(Setting.DECAY_BITS, Integer.toString(bits))));
                }
            }
            case ROUNDING -> {
                if (own.rounding() != Rounding.NEAREST) {
                    changes.add(arithmetic("round to nearest", Map.of(Setting.ROUNDING, "nearest")));
                }
            }
            case THRESHOLD_AND_BIAS -> {
                if (free && own.shift() > 0) {
                    changes.add(arithmetic(
                            "halve the threshold's step",
                            Map.of(
                                    Setting.SHIFT,
                                    Integer.toString(own.shift() - 1),
                                    Setting.VTH_BITS,
                                    Integer.toString(Math.min(31, own.vthBits() + 1)))));
                }
            }
            case OVERFLOW -> {
                double headroom = Math.min(Quantization.MOST_HEADROOM, Math.max(1, 2 * options.headroom()));
                if (!model.isAsGiven() && headroom > options.headroom()) {
                    changes.add(settings(
                            "quantize.headroom=" + Decimals.show(headroom),
                            "leave more room in each word",
                            all -> all.with(new Quantization(
                                    options.weightBits(), options.scale(), options.groups(), headroom))));
                }
                if (!own.signed()) {
                    changes.add(arithmetic("use signed words", Map.of(Setting.SIGNED, "true")));
                }
                IntStream.of(2, MORE_BITS, 2 * MORE_BITS, WIDEST)
                        .forEach(more -> changes.addAll(wider(own, overflowed(comparison), more, "what overflows")));
            }
            case TIME_STEP -> {
                changes.addAll(timeStep(settings));
                // Another step has other decays, whose rounding can undo the gain.
                against(Cause.DECAYS, comparison)
                        .forEach(finer -> timeStep(settings)
                                .forEach(step -> changes.add(step.and(finer, step.words() + ", " + finer.words()))));
            }
        }
        if (free && cause.compareTo(Cause.OVERFLOW) < 0 && cause != Cause.DECAYS) {
            changes.addAll(
                    wider(own, List.of(Setting.ACC_BITS, Setting.U_BITS, Setting.V_BITS), MORE_BITS, "acc, u and v"));
        }
        return changes;
    }

    private static List<Change> weights(Quantization own) {
        List<Change> changes = new ArrayList<>();
        int bits = (int) WeightFormat.BITS.max();
        int groups = (int) Quantization.GROUPS.max();
        if (own.weightBits() < bits) {
            changes.add(settings(
                    "quantize.weight_bits=" + bits,
                    "use " + bits + "-bit weights",
                    all -> all.with(own.withWeightBits(bits))));
        }
        if (own.scale() != Quantization.Sharing.NEURON) {
            changes.add(settings(
                    "quantize.scale=neuron",
                    "scale each neuron apart",
                    all -> all.with(own.with(Quantization.Sharing.NEURON, own.groups()))));
        }
        if (own.groups() < groups) {
            changes.add(settings(
                    "quantize.groups=" + groups,
                    "allow " + groups + " synapse groups",
                    all -> all.with(own.with(own.scale(), groups))));
        }
        return changes;
    }

    private static List<Change> timeStep(Settings own) {
        Change halved = new Change(
                List.of("dt=" + Decimals.significant(own.dt().orElseThrow() * 1e6 / 2, 12) + "us"),
                "halve dt",
                run -> Retiming.finer(run, 2, false),
                2);
        return own.method() == Settings.Method.EXACT
                ? List.of(halved)
                : List.of(
                        settings(
                                "method=exact",
                                "step exactly",
                                all -> new Settings(
                                        all.arithmetic(),
                                        all.dt(),
                                        all.steps(),
                                        all.seed(),
                                        Settings.Method.EXACT,
                                        all.quantization())),
                        halved);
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

    private static List<Change> wider(Arithmetic own, List<Setting> widths, int more, String what) {
        Map<Setting, String> values = new EnumMap<>(Setting.class);
        widths.forEach(width ->
                values.put(width, Integer.toString(Math.min(WIDEST, Integer.parseInt(own.get(width)) + more))));
        values.entrySet().removeIf(entry -> entry.getValue().equals(own.get(entry.getKey())));
        return values.isEmpty() ? List.of() : List.of(arithmetic("widen " + what, values));
    }

    private static Change arithmetic(String words, Map<Setting, String> given) {
        Map<Setting, String> values = new EnumMap<>(given);
        return new Change(
                values.entrySet().stream()
                        .map(entry -> "arithmetic." + entry.getKey().key() + "=" + entry.getValue())
                        .toList(),
                words,
                run -> {
                    Arithmetic changed = run.network().arithmetic();
                    for (Map.Entry<Setting, String> entry : values.entrySet()) {
                        changed = changed.with(entry.getKey(), entry.getValue());
                    }
                    return run.with(run.network().with(changed));
                },
                1);
    }

    private static Change settings(String set, String words, UnaryOperator<Settings> change) {
        return new Change(
                List.of(set),
                words,
                run -> run.with(run.network().with(change.apply(run.network().settings()))),
                1);
    }
}
