package dev.bitspike.internal.quantize;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Lowering;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.Quantization;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.model.neuron.PhysicalNeuron;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.model.neuron.Scale;
import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.WeightFormat;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.quantize.weights.Projection;
import dev.bitspike.internal.quantize.weights.WeightCoder;
import dev.bitspike.internal.quantize.weights.WeightCoding;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.SumBounds;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses registers and weights for float neurons; docs/quantize.md gives the method. */
public final class Quantizer {
    /** Loihi's shift of 6 goes with its 24-bit state. */
    private static final int BITS_ABOVE_SHIFT = 18;

    private final Run given;
    private final Run lowered;
    private final Quantization options;
    private final Calibration calibration;
    private final List<Input> inputs;
    private final List<Population> populations;
    private final List<Scale> toReference;
    private final List<Compensation> compensations;
    private final List<Connection> connections = new ArrayList<>();
    private final List<RoundedParameter> decisions = new ArrayList<>();
    private final List<WeightCoding> weights = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final Map<Integer, Double> inputGains = new HashMap<>();

    /** Hears the share done of the two runs that take the time: the calibration, and the review of the result. */
    private final DoubleConsumer progress;

    private Quantizer(Run given, Quantization options, @Nullable Calibration known, DoubleConsumer progress) {
        this.progress = progress;
        this.given = given;
        this.options = options;
        lowered = withSilentReadouts(given.calibrating());
        calibration = known != null ? known : new Calibration(lowered, share -> progress.accept(share / 2));
        inputs = new ArrayList<>(lowered.network().inputs());
        populations = new ArrayList<>(given.network().populations());
        toReference = new ArrayList<>(Collections.nCopies(populations.size(), Scale.COUNTS));
        compensations = new ArrayList<>(Collections.nCopies(populations.size(), Compensation.NONE));
    }

    /** The lowered run in the core's form. In it a read-out has no threshold: a scale that had to hold so high a one would leave its weights no bits. */
    private static Run withSilentReadouts(Run run) {
        Network network = Lowering.toFloat(Lowering.toCoreForm(run.network()));
        List<Population> populations = new ArrayList<>(network.populations());
        for (int p = 0; p < populations.size(); p++) {
            if (run.network().populations().get(p).neurons() instanceof IntegerNeurons given
                    && !given.canFire()
                    && populations.get(p).neurons() instanceof Dynamics own) {
                populations.set(p, populations.get(p).with(own.withoutSpikes()));
            }
        }
        return run.with(
                new Network(network.name(), network.settings(), network.inputs(), populations, network.connections()));
    }

    /** Register-level populations stay as they are. */
    public static Quantized quantize(Run run) {
        return quantize(run, share -> {});
    }

    /** {@code progress} hears the share done, on any thread. */
    public static Quantized quantize(Run run, DoubleConsumer progress) {
        return quantize(run, true, null, progress);
    }

    /** The same registers, without the trials behind some warnings and the advice: for a caller that measures the result itself. */
    public static Quantized quantizeUntried(Run run) {
        return quantize(run, false, null, share -> {});
    }

    /** As {@link #quantizeUntried}, for a run that differs from an earlier one only in its settings or its neurons. */
    public static Quantized quantizeChanged(Quantized earlier, Run run) {
        Network network = run.network();
        boolean isSameFloatRun =
                network.populations().equals(earlier.reference().network().populations())
                        && network.populations().stream()
                                .noneMatch(population -> population.neurons().isInteger());
        return quantize(run, false, isSameFloatRun ? earlier.ranges().orElse(null) : null, share -> {});
    }

    private static Quantized quantize(Run run, boolean tried, @Nullable Calibration known, DoubleConsumer progress) {
        Network network = run.network();
        if (network.isRegisterLevel()) {
            Optional<FractionalInputs> carried = FractionalInputs.of(run);
            return new Quantized(
                    run,
                    carried.map(each -> run.with(each.network())).orElse(run),
                    Collections.nCopies(network.populations().size(), Scale.COUNTS),
                    carried.map(FractionalInputs::notes).orElse(List.of()),
                    List.of(),
                    List.of(),
                    Collections.nCopies(network.populations().size(), Compensation.NONE),
                    carried.isPresent() ? "the input's values alone" : "",
                    Optional.empty());
        }
        Quantizer quantizer = new Quantizer(run, network.settings().quantization(), known, progress);
        return quantizer.result(quantizer.convert(network.arithmetic(), false), tried);
    }

    /**
     * Quantizes every population afresh for other widths, a register-level one from its float equivalent. The shift falls with the state's width, so that weights and thresholds keep their resolution.
     */
    public static Quantized rescale(Run run, Arithmetic arithmetic, Quantization options) {
        if (run.network().populations().stream()
                .anyMatch(population ->
                        population.neurons().isInteger() && population.origin().isEmpty())) {
            throw new BadInput(
                    run.network().name()
                            + ": a rule states its own widths, so it cannot be recoded for others. Write a rule for each, and compare them with sweep.");
        }
        Quantizer quantizer = new Quantizer(run, options, null, share -> {});
        return quantizer.result(quantizer.convert(withFittingShift(arithmetic), true), false);
    }

    /** The arithmetic with no more shift than its state leaves room for. */
    public static Arithmetic withFittingShift(Arithmetic arithmetic) {
        return arithmetic.with(
                Setting.SHIFT,
                Math.max(
                        0,
                        Math.min(
                                arithmetic.shift(),
                                Math.min(arithmetic.uBits(), arithmetic.vBits()) - BITS_ABOVE_SHIFT)));
    }

    private Network convert(Arithmetic asked, boolean all) {
        Network network = lowered.network();
        Arithmetic arithmetic = withRoomForRefractory(asked);
        Map<Integer, PopulationPlan> plans = new TreeMap<>();
        for (int p = 0; p < populations.size(); p++) {
            if (all || !populations.get(p).neurons().isInteger()) {
                plans.put(
                        p,
                        new PopulationPlan(
                                lowered,
                                p,
                                arithmetic,
                                calibration,
                                projections(populations.get(p)),
                                options.headroom()));
            } else {
                connections.addAll(network.connectionsInto(populations.get(p).name()));
            }
        }
        for (int input = 0; input < given.network().inputs().size(); input++) {
            prepareInput(input, plans.values());
        }
        plans.forEach(this::code);
        return new Network(
                network.name(), network.settings().with(arithmetic).with(options), inputs, populations, connections);
    }

    private List<Finding> review(Network integer, boolean byRunning) {
        List<Finding> findings = new ArrayList<>(QuantizationReview.of(decisions, weights, integer.arithmetic()));
        findings.addAll(
                byRunning
                        ? QuantizationReview.byRunning(integer, calibration, share -> progress.accept((1 + share) / 2))
                        : List.of());
        return findings;
    }

    /** What is found in a changed model. The float run is the same, and is not repeated, unless the neurons changed. */
    private List<Finding> reviewChanged(Network changed, boolean byRunning) {
        Quantizer other = new Quantizer(
                given.with(changed),
                changed.settings().quantization(),
                changed.populations().equals(given.network().populations()) ? calibration : null,
                share -> {});
        return other.review(other.convert(changed.arithmetic(), false), byRunning);
    }

    private Quantized result(Network integer, boolean tried) {
        given.calibration().forEach((name, stimulus) -> {
            Stimulus tested = given.stimuli().get(name);
            if (tested != null
                    && tested.extent().magnitude() > stimulus.extent().magnitude()) {
                warnings.add(name + ": its values reach "
                        + Decimals.show(tested.extent().magnitude()) + ", and those of --calibrate only "
                        + Decimals.show(stimulus.extent().magnitude())
                        + ", so a word may overflow. If one does, raise quantize.headroom.");
            }
        });
        List<String> beyond = Lowering.beyondTheCore(given.network()).stream()
                .map(Population::name)
                .toList();
        if (!beyond.isEmpty()) {
            warnings.add(
                    Names.some(beyond)
                            + ": the core cannot follow all of the framework's firing. It fires once a step, at a fixed threshold, and its reset never raises v; compare measures what that loses.");
        }
        List<Finding> findings = review(integer, tried);
        warnings.addAll(
                tried
                        ? new Advisor(given.network(), this::reviewChanged).advise(findings)
                        : findings.stream().map(Finding::text).toList());
        return new Quantized(
                given,
                given.with(integer),
                List.copyOf(toReference),
                List.copyOf(warnings),
                List.copyOf(decisions),
                List.copyOf(weights),
                List.copyOf(compensations),
                calibration.describe(),
                Optional.of(calibration));
    }

    private Arithmetic withRoomForRefractory(Arithmetic arithmetic) {
        long longest = lowered.network().populations().stream()
                .mapToLong(population -> population.neurons() instanceof Dynamics dynamics
                        ? dynamics.firing().refractoryDelay().range().max()
                        : 1)
                .max()
                .orElse(1);
        Arithmetic roomy = arithmetic.withRoomForRefractory(longest);
        if (!roomy.equals(arithmetic)) {
            warnings.add("a refractory period of " + longest
                    + " steps needs a wider counter, so arithmetic.refractory_bits is " + roomy.refractoryBits() + ".");
        }
        return roomy;
    }

    private List<Projection> projections(Population population) {
        Network network = lowered.network();
        return network.connectionsInto(population.name()).stream()
                .map(connection -> {
                    int source = network.sourceIndex(connection.from());
                    double largest = source < inputs.size() && Calibration.isUnfed(lowered, inputs.get(source))
                            ? 1
                            : SumBounds.largestValue(lowered, connection);
                    return new Projection(
                            connection,
                            source,
                            largest,
                            source >= given.network().inputs().size() && source < inputs.size());
                })
                .toList();
    }

    /** A value times a weight is one product, so an input of real values shares the available bits evenly with its weights. */
    private void prepareInput(int index, Collection<PopulationPlan> plans) {
        Input input = inputs.get(index);
        if (Calibration.isUnfed(lowered, input)) {
            warnings.add(input.name() + ": with no stimulus, ranges assume that "
                    + Decimals.show(100 * Calibration.ASSUMED_ACTIVITY)
                    + " % of its lines fire in each step, and stronger input risks overflow. Calibrate with --input "
                    + input.name() + "=FILE.");
        }
        Stimulus.Extent extent = lowered.stimulus(input).extent();
        Stimulus tested = given.stimuli().get(input.name());
        if (extent.fraction().isEmpty()
                && (tested == null || given.stimulus(input).extent().fraction().isEmpty())) {
            return;
        }
        double[] product = {0, 0};
        for (PopulationPlan plan : plans) {
            plan.projections.stream()
                    .filter(each -> each.source() == index && each.connection().port() == 0)
                    .forEach(each -> each.forEachWeight((pre, post, value) -> {
                        product[0] += Math.abs(value * plan.weightGain(each, post))
                                * Math.scalb(plan.limit[post], -plan.arithmetic.shift())
                                * extent.magnitude();
                        product[1] += value == 0 ? 0 : 1;
                    }));
        }
        double levels = Math.max(4, Math.sqrt(product[1] == 0 ? 1 << 12 : product[0] / product[1]));
        double gain = Math.scalb(1.0, Math.getExponent(levels / (extent.magnitude() > 0 ? extent.magnitude() : 1)) + 1);
        if (connections.stream().anyMatch(connection -> connection.from().equals(input.name()))) {
            return;
        }
        inputGains.put(index, gain);
        inputs.set(index, new Input(input.name(), input.shape(), input.generator(), OptionalDouble.of(gain)));
        warnings.add(input.name() + ": its real values are rounded to steps of " + Decimals.show(1 / gain) + ".");
    }

    private double inputGain(Projection projection) {
        return inputGains.getOrDefault(projection.source(), 1.0);
    }

    private void code(int index, PopulationPlan plan) {
        RealParameter scale = ScaleSearch.choose(
                plan, options, calibration, this::inputGain, given.execution().threads());
        RoundingLog log = new RoundingLog(plan.population, decisions);
        int first = decisions.size();
        ExtensionCoder extension = new ExtensionCoder(plan, scale, options, log);
        int afterExtension = decisions.size();
        int size = plan.population.size();
        double[] shortfall = new double[size];
        int firstCoding = weights.size();
        for (Projection projection : plan.projections) {
            int port = projection.connection().port();
            RealParameter factor = RealParameter.of(
                    size,
                    i -> (port == 0
                                    ? Math.scalb(
                                            plan.weightGain(projection, i) * scale.get(i), -plan.arithmetic.shift())
                                    : extension.weightFactor(port).get(i))
                            / inputGain(projection));
            if (projection.ownLines()) {
                codeCurrent(projection, factor);
            } else {
                codeWeights(plan, projection, factor, shortfall);
            }
        }
        List<WeightCoding> coded = weights.subList(firstCoding, weights.size());
        RegisterCoder coder = new RegisterCoder(
                plan, scale, log, !coded.isEmpty() && coded.stream().allMatch(coding -> coding.relativeError() < 1e-9));
        RegisterBank bank = coder.bank(extension.extension(), shortfall, calibration.steps());
        compensations.set(index, coder.compensation(shortfall, calibration.steps()));
        Collections.rotate(decisions.subList(first, decisions.size()), first - afterExtension);
        Population before = populations.get(index);
        Scale own = new Scale(
                plan.origin,
                scale,
                RealParameter.of(size, i -> plan.currentGain(i) == 0 ? 1 : plan.currentGain(i) * scale.get(i)),
                plan.dynamics.units());
        if (before.neurons() instanceof PhysicalNeuron neuron) {
            decisions.addAll(
                    first,
                    PhysicalParameters.of(
                            plan, neuron, bank, scale, given.network().settings()));
        }
        toReference.set(index, own);
        Scale earlier = before.scale();
        Scale physical = earlier.isCounts()
                ? own
                : new Scale(
                        RealParameter.of(size, i -> earlier.v(i, own.origin().get(i))),
                        earlier.vCounts().times(scale),
                        earlier.uCounts().times(own.uCounts()),
                        earlier.units());
        populations.set(
                index,
                new Population(before.name(), before.shape(), new IntegerNeurons(bank, plan.arithmetic), physical));
    }

    private void codeWeights(PopulationPlan plan, Projection projection, RealParameter factor, double[] shortfall) {
        WeightCoder coder = new WeightCoder(
                projection,
                IntStream.range(0, shortfall.length).mapToDouble(factor::get).toArray(),
                options);
        if (!plan.arithmetic.signed()
                && plan.arithmetic.accOverflow() != Overflow.NONE
                && coder.coding().groups().stream().anyMatch(format -> format.sign() != WeightFormat.Sign.EXCITATORY)) {
            throw new BadInput(
                    projection.connection().label()
                            + " has negative weights, which an unsigned accumulator cannot hold. Set arithmetic.signed to true.");
        }
        connections.addAll(coder.connections());
        weights.add(coder.coding());
        if (projection.connection().port() == 0 && !projection.isConvolution()) {
            double[] gains = IntStream.range(0, shortfall.length)
                    .mapToDouble(i -> plan.weightGain(projection, i))
                    .toArray();
            projection.forEachWeight((pre, post, value) -> {
                boolean forgets =
                        plan.decays.uSettles(post) && plan.decays.lostV().get(post) > 0;
                shortfall[post] += forgets
                        ? (value - coder.obtained(post, value))
                                * gains[post]
                                * calibration.mean(projection.source(), pre)
                                / plan.decays.lostU().get(post)
                        : 0;
            });
        }
    }

    /** Each neuron has a line of its own, so the scale goes into the line's values and every weight is 1. */
    private void codeCurrent(Projection projection, RealParameter factor) {
        Connection connection = projection.connection();
        DelayGroup group = connection.delayGroups().get(0);
        Input input = inputs.get(projection.source());
        RealParameter counts = RealParameter.of(
                input.size(), i -> factor.get(i) * group.weights().get(i));
        Generator generator = input.generator() instanceof Generator.Wave wave
                ? new Generator.Wave(wave.amplitude().times(counts), wave.waveform())
                : new Generator.Recorded(((Generator.Recorded) requireNonNull(input.generator()))
                        .rows().stream().map(counts::times).toList());
        inputs.set(projection.source(), new Input(input.name(), input.shape(), generator, OptionalDouble.of(1)));
        short[] ones = new short[input.size()];
        Arrays.fill(ones, (short) 1);
        connections.add(new Connection(
                connection.from(),
                connection.to(),
                connection.port(),
                new WeightFormat(WeightFormat.Sign.EXCITATORY, 8, 0),
                List.of(new DelayGroup(0, group.wiring(), new Weights.Mantissas(ones)))));
    }
}
