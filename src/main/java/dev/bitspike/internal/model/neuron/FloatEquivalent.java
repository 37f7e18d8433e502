package dev.bitspike.internal.model.neuron;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.support.Threefry;
import java.util.List;
import java.util.function.Function;

/** The float equivalent of registers: the same step in the same units, with no rounding and no overflow. */
public final class FloatEquivalent {
    private FloatEquivalent() {}

    public static Dynamics of(RegisterBank bank, Arithmetic arithmetic) {
        Function<Register, RealParameter> register =
                each -> bank.get(each, arithmetic).toReals();
        double one = Math.scalb(1.0, arithmetic.decayBits());
        RealParameter counts = RealParameter.of(Math.scalb(1.0, arithmetic.shift()));
        boolean linear = arithmetic.leak() == Arithmetic.Leak.LINEAR;
        RealParameter decayV = register.apply(Register.DECAY_V);
        RealParameter threshold = register.apply(Register.VTH_MANT).times(counts);
        return new Dynamics(
                new Dynamics.Current(
                        register.apply(Register.DECAY_U).map(decay -> (one - decay - arithmetic.decayUOffset()) / one),
                        counts,
                        RealParameter.ONE,
                        arithmetic.currentTiming() == Arithmetic.CurrentTiming.OLD),
                new Dynamics.Voltage(
                        linear ? RealParameter.ONE : decayV.map(decay -> (one - decay) / one),
                        linear ? decayV : RealParameter.ZERO,
                        register.apply(Register.BIAS_MANT)
                                .zip(
                                        register.apply(Register.BIAS_EXP),
                                        (mantissa, exponent) -> Math.scalb(mantissa, (int) exponent)),
                        bank.given().containsKey(Register.V_MIN)
                                ? register.apply(Register.V_MIN)
                                : RealParameter.of(Double.NEGATIVE_INFINITY),
                        bank.given().containsKey(Register.V_MAX)
                                ? register.apply(Register.V_MAX)
                                : RealParameter.of(Double.POSITIVE_INFINITY),
                        bank.vInit().toReals()),
                new Dynamics.SpikeRule(
                        threshold,
                        arithmetic.thresholdRule() == Arithmetic.ThresholdRule.GE,
                        bank.get(Register.RESET, arithmetic),
                        register.apply(Register.V_RESET),
                        threshold,
                        bank.get(Register.REFRACTORY_DELAY, arithmetic)),
                extras(bank.extension(), counts),
                Dynamics.Units.COUNTS);
    }

    private static Dynamics.Extras extras(Extension extension, RealParameter counts) {
        List<Dynamics.ChannelDynamics> channels = extension.channels().stream()
                .map(channel -> new Dynamics.ChannelDynamics(
                        channel.name(),
                        channel.kind(),
                        channel.decay().toReals().map(decay -> 1 - Math.scalb(decay, -Extension.DECAY_BITS)),
                        channel.jump().toReals(),
                        channel.eRev().toReals(),
                        channel.coupling().toReals().map(coupling -> Math.scalb(coupling, -Extension.COUPLING_BITS)),
                        channel.fractionBits().toReals().map(bits -> Math.scalb(1.0, -(int) bits)),
                        counts.zip(channel.inputShift().toReals(), (unit, shift) -> Math.scalb(unit, (int) shift))))
                .toList();
        RealParameter slope = extension.expSlope().toReals();
        return new Dynamics.Extras(
                channels,
                slope.map(code -> code == 0 ? 0 : 1),
                extension.expV().toReals(),
                slope.map(code -> Math.scalb(code, -Extension.SLOPE_BITS) * StrictMath.log(2)),
                extension
                        .noiseGain()
                        .toReals()
                        .map(gain -> Math.scalb(gain, -Extension.NOISE_BITS) * Threefry.NOISE_DEVIATION));
    }
}
