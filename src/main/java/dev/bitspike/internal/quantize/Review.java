package dev.bitspike.internal.quantize;

import dev.bitspike.internal.model.Arithmetic;
import dev.bitspike.internal.model.Decimals;
import dev.bitspike.internal.model.Events;
import dev.bitspike.internal.model.Names;
import dev.bitspike.internal.model.Network;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Totals;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Says what a quantization could not keep, from its decisions and from running its result on the calibration's stimulus. */
final class Review {
    private static final double NOTABLE_DECAY_ERROR = 0.02;
    private static final double NOTABLE_WEIGHT_ERROR = 0.02;

    private Review() {}

    static List<String> of(List<Decision> decisions, List<WeightCoding> weights, Arithmetic arithmetic) {
        List<String> warnings = new ArrayList<>();
        for (Decision decision : decisions) {
            int i = decision.worstNeuron();
            boolean decay = decision.parameter().startsWith("decay of");
            if (decay
                    && Math.abs(decision.error(i))
                            > NOTABLE_DECAY_ERROR * decision.asked().get(i)) {
                warnings.add(decision.population() + ": the " + decision.parameter() + " is "
                        + Decimals.significant(decision.obtained().get(i), 3) + " a step for "
                        + Decimals.significant(decision.asked().get(i), 3)
                        + ", which changes its speed. Raise arithmetic.decay_bits, or use a longer dt.");
            } else if (decision.parameter().equals("threshold")
                    && decision.code().min() < 2
                    && !decision.obtained()
                            .zip(decision.asked(), (a, b) -> a - b)
                            .isAll(0)) {
                warnings.add(decision.population() + ": the threshold is under two steps of 2^" + arithmetic.shift()
                        + " counts. Lower arithmetic.shift, or widen the state.");
            }
        }
        for (WeightCoding coding : weights) {
            if (coding.lost() > 0) {
                warnings.add(coding.label() + ": " + Decimals.grouped(coding.lost()) + " of "
                        + Decimals.counted(coding.weights(), "weight") + " became zero.");
            }
            if (coding.relativeError() > NOTABLE_WEIGHT_ERROR) {
                warnings.add(
                        coding.label() + ": the weights are off by "
                                + Decimals.significant(100 * coding.relativeError(), 2)
                                + " %. Raise quantize.weight_bits or quantize.groups, lower arithmetic.shift, or widen the state.");
            }
        }
        return warnings;
    }

    static List<String> byRunning(Network integer, Calibration calibration) {
        List<BitSet> fired =
                integer.populations().stream().map(population -> new BitSet()).toList();
        Totals totals = calibration.replay(calibration.runOf(integer), Engine.FIXED, simulation -> {
            for (int p = 0; p < fired.size(); p++) {
                Events spikes = simulation.spikes(p);
                for (int event = 0; event < spikes.count(); event++) {
                    fired.get(p).set(spikes.index(event));
                }
            }
        });
        List<String> warnings = new ArrayList<>();
        for (int p = 0; p < fired.size(); p++) {
            Totals.Activity activity = totals.populations().get(p);
            int source = integer.inputs().size() + p;
            BitSet seen = fired.get(p);
            int[] silenced = IntStream.range(0, activity.size())
                    .filter(i -> calibration.mean(source, i) > 0 && !seen.get(i))
                    .toArray();
            if (silenced.length > 0) {
                warnings.add(activity.name() + ": " + Decimals.counted(silenced.length, "neuron")
                        + " fired in float and not in integers during calibration (the first is " + silenced[0] + ").");
            }
            activity.overflows()
                    .first()
                    .ifPresent(first -> warnings.add(
                            activity.name() + ": " + Names.key(first.fit()) + " overflowed during calibration ("
                                    + Decimals.counted(activity.overflows().total(), "overflow")
                                    + " in all). Widen the state."));
        }
        return warnings;
    }
}
