package dev.bitspike.internal.quantize;

import dev.bitspike.internal.model.BadInput;
import dev.bitspike.internal.model.ChannelKind;
import dev.bitspike.internal.model.Codes;
import dev.bitspike.internal.model.Draws;
import dev.bitspike.internal.model.Dynamics;
import dev.bitspike.internal.model.Extension;
import dev.bitspike.internal.model.Names;
import dev.bitspike.internal.model.Quantization;
import dev.bitspike.internal.model.Reals;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The extension registers of one population, once its voltage scale is known. */
final class ExtensionCoder {
    /** A channel has room for so many times what calibration, or a single event, put into it. */
    private static final double HEADROOM = 64;

    private final Plan plan;
    private final Reals scale;
    private final Ledger ledger;
    private final int size;
    private final List<Reals> weightFactors = new ArrayList<>();
    private final Extension extension;

    ExtensionCoder(Plan plan, Reals scale, Quantization options, Ledger ledger) {
        this.plan = plan;
        this.scale = scale;
        this.ledger = ledger;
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
        Reals slopeCounts = scale.map(counts -> Math.scalb(1.0, Extension.SLOPE_BITS) / StrictMath.log(2) / counts);
        Codes slope = ledger.code(
                "exponential slope",
                volts.isEmpty() ? "" : "/" + volts,
                extras.expSlope(),
                Reals.ZERO,
                slopeCounts,
                Extension.GAIN);
        // The term's size goes into the voltage at which it is one count.
        Reals foot = Reals.of(
                size,
                i -> slope.get(i) == 0
                        ? 0
                        : extras.expV().get(i)
                                - StrictMath.log(extras.expGain().get(i)
                                                * scale.get(i)
                                                * plan.decays.vFactor().get(i))
                                        * slopeCounts.get(i)
                                        / (double) slope.get(i));
        Codes expV = slope.isAll(0)
                ? Codes.ZERO
                : ledger.code("exponential foot", volts, foot, plan.origin, scale, Extension.WORD);
        Reals noiseCounts = Reals.of(
                size,
                i -> scale.get(i)
                        * Math.sqrt(plan.decays.vFactor().get(i))
                        * Math.scalb(1.0, Extension.NOISE_BITS)
                        / Draws.NOISE_DEVIATION);
        extension = new Extension(
                channels,
                expV,
                slope,
                ledger.code("noise each step", volts, extras.noise(), Reals.ZERO, noiseCounts, Extension.GAIN));
    }

    Extension extension() {
        return extension;
    }

    /** From a weight on a channel's port to units of 2^shift. */
    Reals weightFactor(int port) {
        return weightFactors.get(port - 1);
    }

    private Extension.Channel channel(int k, Dynamics.Channel channel, Quantization options) {
        Reals effect = Reals.of(
                size,
                i -> channel.gain().get(i)
                        * switch (channel.kind()) {
                            case CURRENT -> scale.get(i) * plan.decays.vFactor().get(i);
                            case CONDUCTANCE -> plan.decays.vFactor().get(i);
                            case THRESHOLD, JUMP -> scale.get(i);
                        });
        Codes fraction = Codes.of(
                size,
                i -> Extension.FRACTION_BITS.clamp(
                        Math.getExponent(mostCounts(k, channel, i) / Math.abs(effect.get(i)))));
        Reals counts = Reals.of(size, i -> Math.scalb(effect.get(i), (int) fraction.get(i)));
        double unit = Math.scalb(1.0, plan.arithmetic.shift());
        double room = Math.min(
                (double) plan.arithmetic.accWord().values().max() * 0.98,
                Palette.ceiling(options.weightBits(), options.groups() == 1) * unit);
        Codes inputShift = Codes.of(
                size,
                i -> Extension.INPUT_SHIFT.clamp(1L
                        + Math.getExponent(plan.sums[k + 1][i]
                                * Math.abs(channel.inputGain().get(i) * counts.get(i))
                                / room)));
        weightFactors.add(Reals.of(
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
                ledger.code(
                        channel.name() + " decay",
                        "",
                        channel.keep().map(keep -> 1 - keep),
                        Reals.ZERO,
                        Reals.of(Math.scalb(1.0, Extension.DECAY_BITS)),
                        Extension.DECAY),
                ledger.code(channel.name() + " jump", own, channel.jump(), Reals.ZERO, counts, Extension.WORD),
                relative
                        ? ledger.code(
                                channel.name() + " e_rev",
                                volts,
                                channel.reversal(),
                                plan.origin,
                                scale,
                                Extension.WORD)
                        : Codes.ZERO,
                ledger.code(
                        channel.name() + " coupling",
                        volts.equals("V") ? "S" : "",
                        channel.coupling(),
                        Reals.ZERO,
                        counts.zip(scale, (state, voltage) -> Math.scalb(state / voltage, Extension.COUPLING_BITS)),
                        Extension.WORD),
                fraction,
                inputShift);
    }

    /** The most counts per unit of a channel's state at which it, and its coupling, fit their words. */
    private double mostCounts(int k, Dynamics.Channel channel, int i) {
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
