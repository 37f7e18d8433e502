package dev.bitspike.internal.compare.attribution;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.compare.bounds.EffectiveWeights;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Lowering;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.model.neuron.Scale;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.quantize.Compensation;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Networks between the reference and the integer core, each with one more of the differences between them. */
public final class AblationModels {
    private static final int WIDEST = 32;

    private AblationModels() {}

    /** The reference with the rounded weights and input values, and the bias that makes up for them. */
    static Run withWeights(Quantized model) {
        return ablation(model, false);
    }

    /** As {@link #withWeights}, with the rounded threshold, bias, reset and limits too. */
    static Run withThresholds(Quantized model) {
        return ablation(model, true);
    }

    private static Run ablation(Quantized model, boolean levels) {
        Network reference = model.reference().lowered().network();
        Network integer = EffectiveWeights.of(model.integer().network());
        List<Population> populations = IntStream.range(
                        0, reference.populations().size())
                .mapToObj(p -> {
                    Population population = reference.populations().get(p);
                    if (!(integer.populations().get(p).integer().toFloat() instanceof Dynamics equivalent)) {
                        return integer.populations().get(p);
                    }
                    Dynamics weighted = weighted(
                            population.dynamics(),
                            equivalent,
                            model.toReference().get(p),
                            model.compensations().get(p));
                    return population.with(
                            levels
                                    ? withRoundedThresholds(
                                            weighted,
                                            equivalent,
                                            model.toReference().get(p),
                                            model.compensations().get(p))
                                    : weighted);
                })
                .toList();
        List<Connection> connections = integer.connections().stream()
                .map(connection -> {
                    int p = reference.populationIndex(connection.to());
                    if (connection.port() != 0
                            || !EffectiveWeights.carriesCurrent(model, connection)
                            || !(reference.populations().get(p).neurons() instanceof Dynamics dynamics
                                    && takesJumps(dynamics))) {
                        return connection;
                    }
                    // This current shares its port with voltage jumps, but the quantizer scaled only the current with
                    // the leak, so that is undone here.
                    Wiring lines = connection.delayGroups().get(0).wiring();
                    return new Connection(
                            connection.from(),
                            connection.to(),
                            0,
                            null,
                            List.of(new DelayGroup(
                                    0,
                                    lines,
                                    Weights.Values.of(
                                            lines.slots(),
                                            i -> 1
                                                    / model.compensations()
                                                            .get(p)
                                                            .vFactor()
                                                            .get(i)))));
                })
                .toList();
        return model.integer()
                .with(new Network(reference.name(), integer.settings(), integer.inputs(), populations, connections));
    }

    private static boolean takesJumps(Dynamics dynamics) {
        return dynamics.units().u().equals("V");
    }

    private static Dynamics weighted(Dynamics reference, Dynamics equivalent, Scale scale, Compensation made) {
        Dynamics.Current current = reference.current();
        RealParameter inputGain = over(
                        equivalent.current().inputGain(), scale.uCounts().times(made.uFactor()))
                .times(takesJumps(reference) ? made.vFactor() : RealParameter.ONE);
        Dynamics.Extras extras = reference.extras();
        List<Dynamics.ChannelDynamics> channels = IntStream.range(
                        0, extras.channels().size())
                .mapToObj(k -> {
                    Dynamics.ChannelDynamics own = extras.channels().get(k);
                    Dynamics.ChannelDynamics coded =
                            equivalent.extras().channels().get(k);
                    RealParameter counts = switch (own.kind()) {
                        case CURRENT -> scale.vCounts().times(made.vFactor());
                        case CONDUCTANCE -> made.vFactor();
                        case THRESHOLD, JUMP -> scale.vCounts();
                    };
                    return new Dynamics.ChannelDynamics(
                            own.name(),
                            own.kind(),
                            own.keep(),
                            own.jump(),
                            own.reversal(),
                            own.coupling(),
                            own.gain(),
                            over(
                                    coded.inputGain().times(coded.gain()),
                                    own.gain().times(counts)));
                })
                .toList();
        return new Dynamics(
                new Dynamics.Current(current.keep(), inputGain, current.gain(), current.old()),
                withBias(
                        reference.membrane(),
                        reference
                                .membrane()
                                .bias()
                                .plus(over(made.forWeights(), scale.vCounts().times(made.vFactor())))),
                reference.firing(),
                new Dynamics.Extras(channels, extras.expGain(), extras.expV(), extras.expSlope(), extras.noise()),
                reference.units());
    }

    private static Dynamics withRoundedThresholds(Dynamics base, Dynamics equivalent, Scale scale, Compensation made) {
        UnaryOperator<RealParameter> level = counts -> scale.origin().plus(over(counts, scale.vCounts()));
        Dynamics.Voltage coded = equivalent.membrane();
        RealParameter pull = base.membrane().keep().zip(scale.origin(), (keep, origin) -> (1 - keep) * origin);
        RealParameter bias = pull.plus(over(
                withoutRoundingBias(coded, made).bias().zip(made.forDecays(), (own, added) -> own - added),
                scale.vCounts().times(made.vFactor())));
        return new Dynamics(
                base.current(),
                new Dynamics.Voltage(
                        base.membrane().keep(),
                        base.membrane().linearLeak(),
                        bias,
                        level.apply(coded.min()),
                        level.apply(coded.max()),
                        level.apply(coded.initial())),
                new Dynamics.SpikeRule(
                        level.apply(equivalent.firing().threshold()),
                        equivalent.firing().inclusive(),
                        equivalent.firing().reset(),
                        level.apply(equivalent.firing().vReset()),
                        over(equivalent.firing().subtracted(), scale.vCounts()),
                        equivalent.firing().refractoryDelay()),
                base.extras(),
                base.units());
    }

    /** The float equivalent of the chosen registers. It does not round its state, so it also lacks the bias that makes up for that rounding. */
    static Run withRegisters(Quantized model) {
        Network equivalent =
                Lowering.toFloat(EffectiveWeights.of(model.integer().network()));
        List<Population> populations = IntStream.range(
                        0, equivalent.populations().size())
                .mapToObj(p -> {
                    if (!(equivalent.populations().get(p).neurons() instanceof Dynamics own)) {
                        return equivalent.populations().get(p);
                    }
                    return equivalent
                            .populations()
                            .get(p)
                            .with(new Dynamics(
                                    own.current(),
                                    withoutRoundingBias(
                                            own.membrane(),
                                            model.compensations().get(p)),
                                    own.firing(),
                                    own.extras(),
                                    own.units()));
                })
                .toList();
        return model.integer()
                .with(new Network(
                        equivalent.name(),
                        equivalent.settings(),
                        equivalent.inputs(),
                        populations,
                        equivalent.connections()));
    }

    /** The integer core with the widest signed words, which saturate. Unsigned words stay so if a register needs all 32 bits. */
    static Run withoutOverflow(Run integer) {
        Arithmetic own = integer.network().arithmetic();
        boolean signed = own.signed() || Math.max(own.uBits(), own.vBits()) < WIDEST;
        return integer.with(integer.network()
                .with(own.with(Setting.SIGNED, Boolean.toString(signed))
                        .with(Setting.U_BITS, WIDEST)
                        .with(Setting.V_BITS, WIDEST)
                        .with(Setting.ACC_OVERFLOW, "none")
                        .with(Setting.DRIVE_OVERFLOW, "none")
                        .with(Setting.U_OVERFLOW, "saturate")
                        .with(
                                Setting.V_OVERFLOW,
                                own.vWord().rails().max() > Integer.MAX_VALUE && signed
                                        ? own.get(Setting.V_OVERFLOW)
                                        : "saturate")));
    }

    /** Clamps each exponential neuron just above its threshold. In lock-step, one that is early must wait for the reset, and an upswing that went on meanwhile would wreck its other states. */
    static Run clampedAtThreshold(Run run, Engine engine) {
        Network lowered = run.lowered().network();
        Network network = engine == Engine.FLOAT ? lowered : run.network();
        List<Population> populations = IntStream.range(0, network.populations().size())
                .mapToObj(p -> {
                    Population population = network.populations().get(p);
                    if (!(lowered.populations().get(p).neurons() instanceof Dynamics own)
                            || own.extras().expGain().isAll(0)) {
                        return population;
                    }
                    Dynamics.Voltage membrane = own.membrane();
                    RealParameter top = own.firing()
                            .threshold()
                            .map(threshold -> engine == Engine.FLOAT ? Math.nextUp(threshold) : threshold + 1)
                            .zip(membrane.max(), Math::min)
                            .zip(membrane.min(), Math::max);
                    RegisterBank bank = population.origin().orElse(null);
                    if (bank != null) {
                        Map<Register, IntParameter> given = new EnumMap<>(bank.given());
                        given.put(
                                Register.V_MAX,
                                IntParameter.of(
                                        population.size(),
                                        i -> network.arithmetic()
                                                .vWord()
                                                .rails()
                                                .clamp((long) top.get(i))));
                        return population.with(new RegisterBank(given, bank.vInit(), bank.extension()));
                    }
                    return population.with(new Dynamics(
                            own.current(),
                            new Dynamics.Voltage(
                                    membrane.keep(),
                                    membrane.linearLeak(),
                                    membrane.bias(),
                                    membrane.min(),
                                    top,
                                    membrane.initial()),
                            own.firing(),
                            own.extras(),
                            own.units()));
                })
                .toList();
        return run.with(
                new Network(network.name(), network.settings(), network.inputs(), populations, network.connections()));
    }

    private static Dynamics.Voltage withoutRoundingBias(Dynamics.Voltage coded, Compensation made) {
        return withBias(coded, coded.bias().zip(made.forRounding(), (bias, added) -> bias - added));
    }

    private static Dynamics.Voltage withBias(Dynamics.Voltage own, RealParameter bias) {
        return new Dynamics.Voltage(own.keep(), own.linearLeak(), bias, own.min(), own.max(), own.initial());
    }

    private static RealParameter over(RealParameter above, RealParameter below) {
        return above.zip(below, (a, b) -> b == 0 ? 0 : a / b);
    }
}
