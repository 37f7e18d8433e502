package dev.bitspike.internal.quantize;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.quantize.weights.WeightCoding;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.sim.Totals;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Percent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/** Says what a quantization could not keep, from its decisions and from running its result on the calibration's stimulus. */
final class QuantizationReview {
    private static final double NOTABLE_DECAY_ERROR = 0.02;
    private static final double NOTABLE_WEIGHT_ERROR = 0.02;

    private QuantizationReview() {}

    static List<Finding> of(List<RoundedParameter> decisions, List<WeightCoding> weights, Arithmetic arithmetic) {
        List<Finding> findings = new ArrayList<>();
        for (RoundedParameter decision : decisions) {
            if (decision.parameter().startsWith("decay of")) {
                decay(decision, arithmetic).ifPresent(findings::add);
            } else if (decision.parameter().equals("threshold")
                    && decision.code().min() < 2
                    && !decision.obtained()
                            .zip(decision.asked(), (a, b) -> a - b)
                            .isAll(0)) {
                findings.add(new Finding(
                        Finding.Topic.THRESHOLD,
                        decision.population(),
                        1,
                        "the threshold is under two steps of 2^" + arithmetic.shift() + " counts."));
            }
        }
        for (WeightCoding coding : weights) {
            if (coding.lost() > 0) {
                findings.add(Finding.remark(
                        coding.label(),
                        Decimals.grouped(coding.lost()) + " of " + Decimals.counted(coding.weights(), "weight")
                                + " became zero."));
            }
            if (coding.relativeError() > NOTABLE_WEIGHT_ERROR) {
                findings.add(new Finding(
                        Finding.Topic.WEIGHTS,
                        coding.label(),
                        coding.relativeError(),
                        "the weights are off by " + Percent.digits(coding.relativeError(), 2) + " %."));
            }
        }
        return findings;
    }

    /** The width that a decay needs follows from its value alone, so this advice needs no trial. */
    private static Optional<Finding> decay(RoundedParameter decision, Arithmetic arithmetic) {
        int offset = decision.parameter().equals("decay of u") ? arithmetic.decayUOffset() : 0;
        RealParameter asked = decision.asked();
        int widest = (int) Setting.DECAY_BITS.range().orElseThrow().max();
        return IntStream.range(0, decision.size())
                .filter(i -> isOff(asked.get(i), arithmetic.decayBits(), offset))
                .boxed()
                .max(Comparator.comparingDouble(i -> Math.abs(decision.error(i)) / asked.get(i)))
                .map(i -> {
                    int bits = widest + 1;
                    while (bits > arithmetic.decayBits() && holds(asked, bits - 1, offset)) {
                        bits--;
                    }
                    String advice = bits <= widest
                            ? "Raise arithmetic.decay_bits to " + bits + " or more."
                            : holds(asked, arithmetic.decayBits(), 0)
                                    ? "Set arithmetic.decay_u_offset to 0."
                                    : "Not even " + widest + " bits hold so slow a decay.";
                    return Finding.remark(
                            decision.population(),
                            "the " + decision.parameter() + " is "
                                    + Decimals.significant(decision.obtained().get(i), 3) + " a step for "
                                    + Decimals.significant(asked.get(i), 3) + ", which changes its speed. " + advice);
                });
    }

    private static boolean holds(RealParameter decays, int bits, int offset) {
        return decays.map(lost -> isOff(lost, bits, offset) ? 1 : 0).isAll(0);
    }

    private static boolean isOff(double lost, int bits, int offset) {
        return Math.abs(Math.scalb(DecayRegisters.code(lost, bits, offset), -bits) - lost) > NOTABLE_DECAY_ERROR * lost;
    }

    /** Notes which neurons have fired. */
    private static final class FiredOnce implements Observer {
        private final boolean[][] fired;

        FiredOnce(Network network) {
            fired = network.populations().stream()
                    .map(population -> new boolean[population.size()])
                    .toArray(boolean[][]::new);
        }

        @Override
        public void step(Simulation simulation) {
            for (int p = 0; p < fired.length; p++) {
                Events spikes = simulation.spikes(p);
                for (int event = 0; event < spikes.count(); event++) {
                    fired[p][spikes.index(event)] = true;
                }
            }
        }
    }

    static List<Finding> byRunning(Network integer, Calibration calibration, DoubleConsumer progress) {
        Calibration.Replayed<FiredOnce> replayed =
                calibration.replay(calibration.runOf(integer), Engine.FIXED, () -> new FiredOnce(integer), progress);
        List<Finding> findings = new ArrayList<>();
        for (int p = 0; p < integer.populations().size(); p++) {
            Totals.Activity activity = replayed.totals().populations().get(p);
            int source = integer.inputs().size() + p;
            int population = p;
            int[] silenced = IntStream.range(0, activity.size())
                    .filter(i -> calibration.mean(source, i) > 0
                            && replayed.observers().stream().noneMatch(each -> each.fired[population][i]))
                    .toArray();
            if (silenced.length > 0) {
                findings.add(Finding.remark(
                        activity.name(),
                        Decimals.counted(silenced.length, "neuron")
                                + " fired in float and not in integers during calibration (the first is " + silenced[0]
                                + ")."));
            }
            long count = activity.overflows().total();
            activity.overflows()
                    .first()
                    .ifPresent(first -> findings.add(new Finding(
                            Finding.Topic.OVERFLOW,
                            activity.name(),
                            (double) count,
                            Names.key(first.fit()) + " overflowed during calibration ("
                                    + Decimals.counted(count, "overflow") + " in all).")));
        }
        return findings;
    }
}
