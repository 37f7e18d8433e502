package dev.bitspike.internal.engine.fixed;

import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.arithmetic.Fitter;
import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.ForcedSpikes;
import dev.bitspike.internal.engine.NeuronState;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.shared.LockStep;
import dev.bitspike.internal.engine.shared.StepClock;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.engine.simd.VectorKernels;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.Settings;
import dev.bitspike.internal.model.neuron.ChannelKind;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.model.neuron.NeuronInput;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.support.Threefry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The state of a population on the integer core. The vector step updates the neurons that it can, and the scalar step the rest. */
public final class IntegerState implements NeuronState {
    private final Population population;
    private final IntegerNeurons neurons;
    private final long seed;
    private final NeuronInput.WeightSum[] inputs;
    private final @Nullable Fitter[] fitters;
    private final Accumulators[] sums;

    private final boolean sendsValues;

    private final CoreLanes lanes;
    private final ScalarStep scalar;
    private @Nullable LockStep lockStep;
    private OverflowCounts overflows = new OverflowCounts();
    private Threefry noise = new Threefry(0, 0);
    private int sample;

    /** {@code sumBounds} holds, for each input port, a bound on the magnitude of its sum of weights. */
    public IntegerState(Population population, Settings settings, Kernel asked, double[] sumBounds) {
        this.population = population;
        neurons = population.integer();
        seed = settings.seed();
        int size = population.size();
        RegisterBank bank = neurons.origin().orElse(null);
        Kernel kernel = asked.isVector() && bank != null && hasCoupledJump(bank)
                ? Kernel.scalar("a jump channel has a coupling")
                : asked;
        boolean generated = kernel.isVector() && !neurons.isPlain();
        inputs = neurons.sums().toArray(NeuronInput.WeightSum[]::new);
        fitters = new Fitter[inputs.length];
        Arrays.stream(inputs)
                .forEach(input -> input.fit().ifPresent(fit -> fitters[input.port()] = Fitter.of(fit.word())));
        int shift = inputs.length == 0 ? 0 : inputs[0].shift();
        sums = Arrays.stream(sumBounds)
                .mapToObj(bound -> (!generated || bound == 0) && sumsInInts(bound, shift)
                        ? Accumulators.ofInts(size)
                        : Accumulators.ofReals(size))
                .toArray(Accumulators[]::new);
        sendsValues = neurons.sendsValues();
        lanes = bank == null || generated
                ? new NetlistLanes(neurons, size, kernel, sums, sumBounds)
                : new PlainLanes(bank, size, settings.arithmetic(), kernel, sums[0], sumBounds[0]);
        scalar = bank == null
                ? new NetlistStep(population, sums, lanes)
                : new DatapathStep(bank, size, settings.arithmetic(), sums, lanes);
    }

    /** Whether sums up to this bound, before their shift, can be kept in ints. */
    public static boolean sumsInInts(double bound, int shift) {
        return Math.scalb(bound, shift) < PlainLanes.LANE_SUM;
    }

    /** Such a population runs on the scalar step: a saturation of that channel's next state counts as an overflow, but the netlist never computes that state. */
    private static boolean hasCoupledJump(RegisterBank bank) {
        return bank.extension().channels().stream()
                .anyMatch(channel -> channel.kind() == ChannelKind.JUMP
                        && !channel.coupling().isAll(0));
    }

    @Override
    public String whyScalar() {
        return lanes.whyScalar();
    }

    @Override
    public void clear() {
        for (int index = 0; index < neurons.states().size(); index++) {
            IntParameter start = neurons.states().get(index).start();
            lanes.fill(index, start.isShared() ? start.get(0) : 0);
            for (int i = 0; !start.isShared() && i < population.size(); i++) {
                lanes.set(index, i, start.get(i));
            }
        }
    }

    @Override
    public void beginSample(int index) {
        sample = index;
        noise = Threefry.of(seed, "noise", population.name(), index);
    }

    @Override
    public void update(int step, int from, int to, boolean arrived) {
        update(new StepClock(sample, step, noise), from, to, arrived, null, overflows);
    }

    private void update(
            StepClock clock, int from, int to, boolean arrived, @Nullable ForcedSpikes fired, OverflowCounts into) {
        if (!lanes.isOnVectors()) {
            updateScalar(clock, to - from, k -> from + k, fired, into, fit -> true);
            return;
        }
        int[] left = lanes.update(clock, from, to, arrived, into);
        if (left.length > 0) {
            updateScalar(clock, left.length, k -> left[k], fired, into, fit -> true);
        }
    }

    @Override
    public void follow(int step, ForcedSpikes fired) {
        StepClock clock = new StepClock(sample, step, noise);
        int size = population.size();
        if (!lanes.isOnVectors()) {
            update(clock, 0, size, true, fired, overflows);
            return;
        }
        lockStep = lockStep != null ? lockStep : lanes.beginLockStep();
        // Only one overflow depends on the spike: that of adding to a channel when the neuron fires. The free step,
        // which uses the neurons' own spikes, may count one that the forced spikes would not cause. So its counts are
        // kept apart.
        OverflowCounts free = neurons.isPlain() ? overflows : new OverflowCounts();
        int[] forced =
                lockStep.putBackForced(() -> update(clock, 0, size, true, fired, free), spikes(), fired.fired(), size);
        if (forced.length > 0 && free.count(Fit.EXTENSION) > 0) {
            lockStep.putBack(0, size);
            updateScalar(clock, size, IntUnaryOperator.identity(), fired, overflows, fit -> true);
        } else {
            if (!neurons.isPlain() && free.first().isPresent()) {
                overflows.addAll(free);
            }
            updateScalar(clock, forced.length, k -> forced[k], fired, overflows, fit -> fit == Fit.EXTENSION);
        }
        lanes.forced(forced);
    }

    private void updateScalar(
            StepClock clock,
            int count,
            IntUnaryOperator chosen,
            @Nullable ForcedSpikes fired,
            OverflowCounts into,
            Predicate<Fit> counted) {
        if (count == 0) {
            return;
        }
        long[] counts = new long[Fit.values().length];
        List<OverflowCounts.First> first = new ArrayList<>(0);
        scalar.update(clock, count, chosen, fired, (fit, neuron) -> {
            if (counted.test(fit) && counts[fit.ordinal()]++ == 0) {
                first.add(new OverflowCounts.First(clock.sample(), clock.step(), neuron, fit));
            }
        });
        if (!first.isEmpty()) {
            into.add(counts, first.get(0));
        }
    }

    /** A neuron's update in the last step, on the {@link Datapath}, given its states before it; empty for a rule. */
    public Optional<UpdateTrace> replay(int step, int neuron, IntToLongFunction before) {
        return scalar.replay(new StepClock(sample, step, noise), neuron, before);
    }

    /** The exact, shifted sum that arrived at a port in the last step, before its fit. */
    public long sum(int port, int neuron) {
        return (long) sums[port].get(neuron) << inputs[port].shift();
    }

    /** What the last update took from a port. */
    public long input(int port, int neuron) {
        Fitter fitter = fitters[port];
        return fitter == null ? sum(port, neuron) : fitter.fit(sum(port, neuron));
    }

    /** The noise of this sample. */
    public Threefry noise() {
        return noise;
    }

    /** {@link #state} with all of its bits. */
    public long variable(int index, int neuron) {
        return lanes.get(index, neuron);
    }

    /** {@link #spike} with all of its bits. */
    public long sent(int neuron) {
        return !spikes().get(neuron)
                ? 0
                : sendsValues() ? lanes.get(neurons.states().size(), neuron) : 1;
    }

    /** The low 32 bits of a state of every neuron, for bulk reading until the next call. */
    public int[] ints(int index) {
        return lanes.ints(index);
    }

    /** The arrays of the hand-written vector loop; empty unless the states are in {@link PlainLanes}. */
    public Optional<VectorKernels.IntegerBuffers> buffers() {
        return lanes instanceof PlainLanes plain ? Optional.of(plain.buffers()) : Optional.empty();
    }

    /** The overflows since the last call. */
    public OverflowCounts takeOverflows() {
        OverflowCounts taken = overflows;
        overflows = new OverflowCounts();
        return taken;
    }

    @Override
    public Accumulators sums(int port) {
        return sums[port];
    }

    @Override
    public SpikeMask spikes() {
        return lanes.spikes();
    }

    @Override
    public boolean sendsValues() {
        return sendsValues;
    }

    @Override
    public double spike(int neuron) {
        return (double) sent(neuron);
    }

    @Override
    public double state(int index, int neuron) {
        return (double) variable(index, neuron);
    }
}
