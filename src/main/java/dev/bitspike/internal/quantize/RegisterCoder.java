package dev.bitspike.internal.quantize;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Range;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The base registers of one population, once its scale and weights are known. */
final class RegisterCoder {
    private final PopulationPlan plan;
    private final RealParameter scale;
    private final RoundingLog log;
    private final Arithmetic arithmetic;
    private final int size;
    private final String volts;
    private final Map<Register, IntParameter> given = new EnumMap<>(Register.class);

    /** With exact weights, a voltage often equals the threshold. Where a trained neuron then fires and the core would not, this one count of bias settles it. */
    private final int tieBreak;

    RegisterCoder(PopulationPlan plan, RealParameter scale, RoundingLog log, boolean exactWeights) {
        tieBreak = exactWeights
                        && plan.dynamics.units().equals(Dynamics.Units.NONE)
                        && plan.dynamics.firing().inclusive()
                        && plan.arithmetic.thresholdRule() == Arithmetic.ThresholdRule.GT
                ? 1
                : 0;
        this.plan = plan;
        this.scale = scale;
        this.log = log;
        arithmetic = plan.arithmetic;
        size = plan.population.size();
        volts = plan.dynamics.units().v();
    }

    /**
     * Rounds every register.
     *
     * @param shortfall for each neuron, the mean drive in units of v that its rounded weights fail to give
     * @param watched the number of steps of the calibration
     */
    RegisterBank bank(Extension extension, double[] shortfall, double watched) {
        Dynamics dynamics = plan.dynamics;
        decays();
        threshold();
        List<BiasRegisters> biases = IntStream.range(0, size)
                .mapToObj(i -> bias(i, shortfall, watched))
                .toList();
        given.put(Register.BIAS_MANT, IntParameter.of(size, i -> biases.get(i).mantissa()));
        given.put(Register.BIAS_EXP, IntParameter.of(size, i -> biases.get(i).exponent()));
        RealParameter bias = RealParameter.of(size, i -> biases.get(i).value());
        log.add(
                "bias each step",
                volts,
                RealParameter.of(size, plan::askedBias),
                bias,
                RealParameter.of(
                        size,
                        i -> bias.get(i) / scale.get(i) / plan.decays.vFactor().get(i)));
        given.put(Register.REFRACTORY_DELAY, dynamics.firing().refractoryDelay());
        given.put(Register.RESET, dynamics.firing().reset());
        given.put(Register.V_RESET, voltage("v_reset", dynamics.firing().vReset()));
        if (!dynamics.membrane().min().isAll(Double.NEGATIVE_INFINITY)) {
            given.put(Register.V_MIN, voltage("v_min", dynamics.membrane().min()));
        }
        if (!dynamics.membrane().max().isAll(Double.POSITIVE_INFINITY)) {
            given.put(Register.V_MAX, voltage("v_max", dynamics.membrane().max()));
        } else if (Double.isInfinite(dynamics.firing().threshold().max())) {
            given.put(Register.V_MAX, IntParameter.of(plan.silentCeiling()));
        }
        given.entrySet()
                .removeIf(entry ->
                        entry.getKey().defaultValue(arithmetic).stream().anyMatch(entry.getValue()::isAll));
        return new RegisterBank(given, voltage("v_init", dynamics.membrane().initial()), extension);
    }

    /** The corrections that are in the registers. A correction to the bias counts only as far as it survived the rounding of the bias. */
    Compensation compensation(double[] shortfall, double watched) {
        RealParameter plain = RealParameter.of(
                size, i -> BiasRegisters.nearest(plan.bias(i) * scale.get(i)).value());
        RealParameter weighted = RealParameter.of(
                size,
                i -> BiasRegisters.nearest((plan.bias(i) + shortfall[i]) * scale.get(i))
                        .value());
        return new Compensation(
                plan.decays.uFactor(),
                plan.decays.vFactor(),
                RealParameter.of(
                        size,
                        i -> (plan.bias(i)
                                        - plan.askedBias(i)
                                                * plan.decays.vFactor().get(i))
                                * scale.get(i)),
                RealParameter.of(size, i -> weighted.get(i) - plain.get(i)),
                RealParameter.of(size, i -> bias(i, shortfall, watched).value() - weighted.get(i)));
    }

    private BiasRegisters bias(int i, double[] shortfall, double watched) {
        return BiasRegisters.nearest((plan.bias(i) + shortfall[i]) * scale.get(i) + truncation(i, watched) + tieBreak);
    }

    private void decays() {
        DecayRegisters decays = plan.decays;
        given.put(Register.DECAY_U, decays.u());
        if (!plan.dynamics.current().keep().isAll(0)) {
            log.add(
                    "decay of u",
                    "",
                    plan.dynamics.current().keep().map(keep -> 1 - keep),
                    decays.u().toReals(),
                    decays.lostU());
        }
        if (arithmetic.leak() == Arithmetic.Leak.LINEAR) {
            given.put(
                    Register.DECAY_V,
                    log.code(
                            "leak of v",
                            volts,
                            plan.dynamics.membrane().linearLeak(),
                            RealParameter.ZERO,
                            scale,
                            Register.DECAY_V.range(arithmetic)));
        } else {
            given.put(Register.DECAY_V, decays.v());
            log.add(
                    "decay of v",
                    "",
                    plan.dynamics.membrane().keep().map(keep -> 1 - keep),
                    decays.v().toReals(),
                    decays.lostV());
        }
    }

    private void threshold() {
        RealParameter asked = plan.dynamics.firing().threshold();
        Range range = Register.VTH_MANT.range(arithmetic);
        RealParameter counts = scale.map(each -> Math.scalb(each, -arithmetic.shift()));
        for (int i = 0; i < size; i++) {
            if (plan.span(i) > 0 && plan.span(i) * counts.get(i) < 0.5) {
                throw new BadInput("populations." + plan.population.name() + ": at the scale that neuron " + i
                        + "'s input and voltage allow, its v_threshold rounds down to its reset. "
                        + plan.waysToAFinerThreshold(i));
            }
        }
        given.put(
                Register.VTH_MANT,
                Double.isInfinite(asked.min())
                        ? IntParameter.of(range.max())
                        : log.code("threshold", volts, asked, plan.origin, counts, range));
    }

    private IntParameter voltage(String name, RealParameter asked) {
        return log.code(
                name, volts, asked, plan.origin, scale, arithmetic.vWord().rails());
    }

    /** The counts that the rounding of u and v loses in an average step. What decides a spike is the way up from the origin, where v is positive; but a channel can hold v below it for most of an interval. */
    private double truncation(int i, double watched) {
        double lostU = plan.decays.lostU().get(i);
        double lostV = plan.decays.lostV().get(i);
        double vSign = Double.isFinite(plan.span(i))
                        && plan.dynamics.extras().channels().isEmpty()
                ? 1
                : plan.seen.vSign()[i] / watched;
        double uSign = Math.signum(plan.currentGain(i)) * plan.seen.uSign()[i] / watched;
        // With no leak, any correction that is not exactly right would pile up without end.
        return lostV == 0
                ? 0
                : loss(lostV, vSign, 1) + (plan.decays.uSettles(i) ? loss(lostU, uSign, Math.abs(uSign)) / lostU : 0);
    }

    /** A kept share of k / 2^b in lowest terms leaves remainders 0 to 2^b - 1 equally often. */
    private double loss(double lost, double meanSign, double active) {
        int bits = arithmetic.decayBits()
                - Math.min(arithmetic.decayBits(), Long.numberOfTrailingZeros((long)
                        Math.scalb(1 - lost, arithmetic.decayBits())));
        double floor = (1 - Math.scalb(1.0, -bits)) / 2;
        return switch (arithmetic.rounding()) {
            case FLOOR -> floor * active;
            case CEIL -> -floor * active;
            case TOWARD_ZERO -> floor * meanSign;
            case AWAY_FROM_ZERO -> -floor * meanSign;
            case NEAREST -> bits == 0 ? 0 : -Math.scalb(0.5, -bits) * active;
        };
    }
}
