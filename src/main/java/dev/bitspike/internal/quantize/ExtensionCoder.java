package dev.bitspike.internal.quantize;

import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Quantization;
import dev.bitspike.internal.model.neuron.ChannelKind;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.quantize.weights.WeightFormatSet;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Threefry;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The extension registers of one population, once its voltage scale is known. */
final class ExtensionCoder {
    /** A channel has room for so many times what calibration, or a single event, put into it. */
    private static final double HEADROOM = 64;

    private final PopulationPlan plan;
    private final RealParameter scale;
    private final RoundingLog log;
    private final int size;
    private final List<RealParameter> weightFactors = new ArrayList<>();
    private final Extension extension;

    ExtensionCoder(PopulationPlan plan, RealParameter scale, Quantization options, RoundingLog log) {
        this.plan = plan;
        this.scale = scale;
        this.log = log;
        size = plan.population.size();
        Dynamics.Extras extras = plan.dynamics.extras();
        if (!extras.isEmpty() && !plan.arithmetic.signed()) {
            throw new BadInput(Names.quote(plan.population.name())
                    + " needs extension registers, which need signed state. Set arithmetic.signed to true.");
        }
        List<Extension.Channel> channels = IntStream.range(0, extras.channels().size())
                .mapToObj(k -> channel(k, extras.channels().get(k), options))
                .toList();
        String volts = plan.dynamics.units().v();
        RealParameter slopeCounts =
                scale.map(counts -> Math.scalb(1.0, Extension.SLOPE_BITS) / StrictMath.log(2) / counts);
        IntParameter slope = log.code(
                "exponential slope",
                volts.isEmpty() ? "" : "/" + volts,
                extras.expSlope(),
                RealParameter.ZERO,
                slopeCounts,
                Extension.GAIN);
        // The exponential has no gain register, so its gain is folded into the voltage at which the term is one count.
        RealParameter foot = RealParameter.of(
                size,
                i -> slope.get(i) == 0
                        ? 0
                        : extras.expV().get(i)
                                - StrictMath.log(extras.expGain().get(i)
                                                * scale.get(i)
                                                * plan.decays.vFactor().get(i))
                                        * slopeCounts.get(i)
                                        / (double) slope.get(i));
        IntParameter expV = slope.isAll(0)
                ? IntParameter.ZERO
                : log.code("exponential foot", volts, foot, plan.origin, scale, Extension.WORD);
        RealParameter noiseCounts = RealParameter.of(
                size,
                i -> scale.get(i)
                        * Math.sqrt(plan.decays.vFactor().get(i))
                        * Math.scalb(1.0, Extension.NOISE_BITS)
                        / Threefry.NOISE_DEVIATION);
        extension = new Extension(
                channels,
                expV,
                slope,
                log.code("noise each step", volts, extras.noise(), RealParameter.ZERO, noiseCounts, Extension.GAIN));
    }

    Extension extension() {
        return extension;
    }

    /** From a weight on a channel's port to units of 2^shift. */
    RealParameter weightFactor(int port) {
        return weightFactors.get(port - 1);
    }

    private Extension.Channel channel(int k, Dynamics.ChannelDynamics channel, Quantization options) {
        RealParameter effect = RealParameter.of(
                size,
                i -> channel.gain().get(i)
                        * switch (channel.kind()) {
                            case CURRENT -> scale.get(i) * plan.decays.vFactor().get(i);
                            case CONDUCTANCE -> plan.decays.vFactor().get(i);
                            case THRESHOLD, JUMP -> scale.get(i);
                        });
        IntParameter fraction = IntParameter.of(
                size,
                i -> Extension.FRACTION_BITS.clamp(
                        Math.getExponent(mostCounts(k, channel, i) / Math.abs(effect.get(i)))));
        RealParameter counts = RealParameter.of(size, i -> Math.scalb(effect.get(i), (int) fraction.get(i)));
        double unit = Math.scalb(1.0, plan.arithmetic.shift());
        double room = Math.min(
                (double) plan.arithmetic.accWord().values().max() * 0.98,
                WeightFormatSet.ceiling(options.weightBits(), options.groups() == 1) * unit);
        IntParameter inputShift = IntParameter.of(
                size,
                i -> Extension.INPUT_SHIFT.clamp(1L
                        + Math.getExponent(plan.sums[k + 1][i]
                                * Math.abs(channel.inputGain().get(i) * counts.get(i))
                                / room)));
        weightFactors.add(RealParameter.of(
                size, i -> Math.scalb(channel.inputGain().get(i) * counts.get(i) / unit, -(int) inputShift.get(i))));
        String volts = plan.dynamics.units().v();
        String own = !volts.equals("V")
                ? volts
                : channel.kind() == ChannelKind.CONDUCTANCE ? "S" : channel.kind() == ChannelKind.CURRENT ? "A" : volts;
        boolean relative =
                channel.kind() == ChannelKind.CONDUCTANCE || !channel.coupling().isAll(0);
        return new Extension.Channel(
                channel.name(),
                channel.kind(),
                log.code(
                        channel.name() + " decay",
                        "",
                        channel.keep().map(keep -> 1 - keep),
                        RealParameter.ZERO,
                        RealParameter.of(Math.scalb(1.0, Extension.DECAY_BITS)),
                        Extension.DECAY),
                log.code(channel.name() + " jump", own, channel.jump(), RealParameter.ZERO, counts, Extension.WORD),
                relative
                        ? log.code(
                                channel.name() + " e_rev",
                                volts,
                                channel.reversal(),
                                plan.origin,
                                scale,
                                Extension.WORD)
                        : IntParameter.ZERO,
                log.code(
                        channel.name() + " coupling",
                        volts.equals("V") ? "S" : "",
                        channel.coupling(),
                        RealParameter.ZERO,
                        counts.zip(scale, (state, voltage) -> Math.scalb(state / voltage, Extension.COUPLING_BITS)),
                        Extension.WORD),
                fraction,
                inputShift);
    }

    /** The most counts per unit of a channel's state at which it, and its coupling, fit their words. */
    private double mostCounts(int k, Dynamics.ChannelDynamics channel, int i) {
        double coupling = Math.abs(channel.coupling().get(i));
        double swing = (double) plan.arithmetic.vWord().rails().max() / scale.get(i)
                + Math.abs(channel.reversal().get(i) - plan.origin.get(i));
        double event = Math.abs(channel.jump().get(i))
                + plan.sums[k + 1][i] * Math.abs(channel.inputGain().get(i));
        double lost = channel.kind() == ChannelKind.THRESHOLD
                ? 1
                : Math.max(1 - channel.keep().get(i), 1e-9);
        double state =
                Math.min(2 * event / lost, HEADROOM * Math.max(event, plan.seen.channels()[k][i]))
                        + 2 * coupling * swing / lost;
        return (double) Extension.WORD.max()
                * Math.min(1 / state, Math.scalb(scale.get(i) / coupling, -Extension.COUPLING_BITS));
    }
}
