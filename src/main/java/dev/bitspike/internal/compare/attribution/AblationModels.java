package dev.bitspike.internal.compare.attribution;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Lowering;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.FloatEquivalent;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.model.neuron.Scale;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.WeightFormat;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.quantize.Compensation;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.Decimals;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Networks between the reference and the integer core, each with one more of the differences between them. */
public final class AblationModels {
    private static final int WIDEST = 32;

    private AblationModels() {}

    private static boolean truncates(Network network, Connection connection) {
        return connection.floatScale() < 1 && network.arithmetic().weightShift() == Arithmetic.WeightShift.PER_SYNAPSE;
    }

    /** Whether a negative exponent shifts a bit out of some weight. */
    public static boolean losesWeightBits(Network network) {
        return network.connections().stream()
                .filter(connection -> truncates(network, connection))
                .anyMatch(connection -> connection.delayGroups().stream()
                        .anyMatch(bundle -> IntStream.range(0, bundle.wiring().slots())
                                .anyMatch(slot ->
                                        !Decimals.isWhole(bundle.weights().get(slot) * connection.floatScale()))));
    }

    /** A register-level network whose float twin has the weights that the core really adds. */
    public static Network withEffectiveWeights(Network network) {
        return new Network(
                network.name(),
                network.settings(),
                network.inputs(),
                network.populations(),
                network.connections().stream()
                        .map(connection -> truncates(network, connection) ? shifted(connection) : connection)
                        .toList());
    }

    private static Connection shifted(Connection connection) {
        WeightFormat format = connection.weightFormat();
        return new Connection(
                connection.from(),
                connection.to(),
                connection.port(),
                new WeightFormat(format.sign(), format.bits(), 0),
                connection.delayGroups().stream()
                        .map(bundle -> {
                            short[] codes = new short[bundle.wiring().slots()];
                            for (int slot = 0; slot < codes.length; slot++) {
                                codes[slot] = (short)
                                        format.scaled((int) bundle.weights().get(slot));
                            }
                            return new DelayGroup(bundle.delay(), bundle.wiring(), new Weights.Mantissas(codes));
                        })
                        .toList());
    }

    /** How many of a population's connections round their sum down, each by less than 1, once the weights are effective. */
    public static int flooredSums(Network effective, String population) {
        return (int) effective.connectionsInto(population).stream()
                .filter(connection -> connection.port() == 0 && connection.floatScale() < 1)
                .count();
    }

    /** Whether a connection of the lowered or the integer network carries a physical neuron's own changing current. */
    public static boolean carriesCurrent(Quantized model, Connection connection) {
        return model.reference().network().sources().stream()
                .noneMatch(source -> source.name().equals(connection.from()));
    }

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
        Network integer = withEffectiveWeights(model.integer().network());
        List<Population> populations = IntStream.range(
                        0, reference.populations().size())
                .mapToObj(p -> {
                    Population population = reference.populations().get(p);
                    Dynamics twin =
                            FloatEquivalent.of(integer.populations().get(p).registers(), integer.arithmetic());
                    Dynamics weighted = weighted(
                            population.dynamics(),
                            twin,
                            model.toReference().get(p),
                            model.compensations().get(p));
                    return population.with(
                            levels
                                    ? withRoundedThresholds(
                                            weighted,
                                            twin,
                                            model.toReference().get(p),
                                            model.compensations().get(p))
                                    : weighted);
                })
                .toList();
        List<Connection> connections = integer.connections().stream()
                .map(connection -> {
                    int p = reference.populationIndex(connection.to());
                    if (connection.port() != 0
                            || !carriesCurrent(model, connection)
                            || !takesJumps(reference.populations().get(p).dynamics())) {
                        return connection;
                    }
                    // It shares its port with voltage jumps, but unlike them was scaled with the leak.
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

    private static Dynamics weighted(Dynamics reference, Dynamics twin, Scale scale, Compensation made) {
        Dynamics.Current current = reference.current();
        RealParameter inputGain = over(
                        twin.current().inputGain(), scale.uCounts().times(made.uFactor()))
                .times(takesJumps(reference) ? made.vFactor() : RealParameter.ONE);
        Dynamics.Extras extras = reference.extras();
        List<Dynamics.ChannelDynamics> channels = IntStream.range(
                        0, extras.channels().size())
                .mapToObj(k -> {
                    Dynamics.ChannelDynamics own = extras.channels().get(k);
                    Dynamics.ChannelDynamics coded = twin.extras().channels().get(k);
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

    private static Dynamics withRoundedThresholds(Dynamics base, Dynamics twin, Scale scale, Compensation made) {
        UnaryOperator<RealParameter> level = counts -> scale.origin().plus(over(counts, scale.vCounts()));
        Dynamics.Voltage coded = twin.membrane();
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
                        level.apply(twin.firing().threshold()),
                        twin.firing().inclusive(),
                        twin.firing().reset(),
                        level.apply(twin.firing().vReset()),
                        over(twin.firing().subtracted(), scale.vCounts()),
                        twin.firing().refractoryDelay()),
                base.extras(),
                base.units());
    }

    /** Every register as it is, in counts and with no rounding of state, so also without the bias that makes up for that. */
    static Run withRegisters(Quantized model) {
        Network twin = Lowering.toFloat(withEffectiveWeights(model.integer().network()));
        List<Population> populations = IntStream.range(0, twin.populations().size())
                .mapToObj(p -> {
                    Dynamics own = twin.populations().get(p).dynamics();
                    return twin.populations()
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
                .with(new Network(twin.name(), twin.settings(), twin.inputs(), populations, twin.connections()));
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

    /** In lock-step an exponential neuron that is ahead waits for its reset. It must wait at the threshold, or its upswing would wreck its other states. */
    static Run clampedAtThreshold(Run run, Engine engine) {
        Network lowered = run.lowered().network();
        Network network = engine == Engine.FLOAT ? lowered : run.network();
        List<Population> populations = IntStream.range(0, network.populations().size())
                .mapToObj(p -> {
                    Population population = network.populations().get(p);
                    Dynamics own = lowered.populations().get(p).dynamics();
                    if (own.extras().expGain().isAll(0)) {
                        return population;
                    }
                    Dynamics.Voltage membrane = own.membrane();
                    RealParameter top = own.firing()
                            .threshold()
                            .map(threshold -> engine == Engine.FLOAT ? Math.nextUp(threshold) : threshold + 1)
                            .zip(membrane.max(), Math::min)
                            .zip(membrane.min(), Math::max);
                    if (population.neurons() instanceof RegisterBank bank) {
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
