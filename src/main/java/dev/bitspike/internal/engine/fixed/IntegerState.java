package dev.bitspike.internal.engine.fixed;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.arithmetic.Fitter;
import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.FixedState;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.shared.LockStep;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.engine.simd.VectorKernels;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.Settings;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.support.Threefry;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A population on the integer core. The vector kernel takes what it can, and the scalar {@link Datapath} the rest. */
public final class IntegerState implements FixedState {
    /** Up to this size, a neuron's registers are gathered when they are first needed, and not in every scalar step. */
    private static final int CACHED_NEURONS = 4096;

    private static final int ALL_FITS = -1;

    /** The variables before the channels: u, v and ref. */
    public static final int BASE_VARIABLES = 3;

    static final int U = 0;
    static final int V = 1;
    static final int REF = 2;

    private final Population population;
    private final Fitter accWord;
    private final RegisterBank bank;
    private final long seed;
    private final Datapath datapath;
    private final IntFunction<Registers> reader;
    private final @Nullable Registers[] gathered;
    private final long vMin;
    private final Accumulators[] sums;
    private final CoreLanes lanes;
    private final SpikeMask spikes;
    private @Nullable LockStep lockStep;
    private OverflowCounts overflows = new OverflowCounts();
    private Threefry noise = new Threefry(0, 0);
    private int sample;

    /** {@code sumBounds} holds, for each port, a size that its sum never passes. */
    public IntegerState(Population population, Settings settings, Kernel kernel, double[] sumBounds) {
        this.population = population;
        Arithmetic arithmetic = settings.arithmetic();
        int size = population.size();
        bank = population.registers();
        seed = settings.seed();
        datapath = new Datapath(arithmetic);
        accWord = Fitter.of(arithmetic.accWord());
        reader = bank.byNeuron(arithmetic);
        boolean generated = kernel.isVector() && !bank.extension().isEmpty();
        gathered = new Registers[size > CACHED_NEURONS ? 0 : size];
        vMin = arithmetic.vWord().values().min();
        sums = Arrays.stream(sumBounds)
                .mapToObj(bound ->
                        ((!generated || bound == 0) && Math.scalb(bound, arithmetic.shift()) < PlainLanes.LANE_SUM)
                                ? Accumulators.ofInts(size)
                                : Accumulators.ofReals(size))
                .toArray(Accumulators[]::new);
        lanes = generated
                ? new ExtensionLanes(bank, size, arithmetic, kernel, sums, sumBounds)
                : new PlainLanes(bank, size, arithmetic, kernel, sums[0], sumBounds[0]);
        spikes = lanes.spikes();
    }

    @Override
    public String whyScalar() {
        return lanes.whyScalar();
    }

    @Override
    public void clear() {
        lanes.clear();
        for (int i = 0; i < population.size(); i++) {
            lanes.set(V, i, bank.vInit().get(i));
        }
    }

    @Override
    public void beginSample(int index) {
        sample = index;
        noise = Threefry.of(seed, "noise", population.name(), index);
    }

    @Override
    public void update(int step, int from, int to, boolean arrived) {
        update(step, from, to, arrived, overflows);
    }

    private void update(int step, int from, int to, boolean arrived, OverflowCounts onVectors) {
        int done = lanes.isOnVectors() ? lanes.update(noise, sample, step, from, to, arrived, onVectors) : from;
        if (done < to) {
            updateScalar(step, to - done, k -> done + k, null, ALL_FITS);
        }
    }

    @Override
    public void follow(int step, SpikeMask fired) {
        int size = population.size();
        if (!lanes.isOnVectors()) {
            updateScalar(step, size, IntUnaryOperator.identity(), fired, ALL_FITS);
            return;
        }
        lockStep = lockStep != null ? lockStep : lanes.beginLockStep();
        // What a spike adds to a channel is the one overflow that depends on the spike, so the free step may count one
        // too many.
        OverflowCounts doubtful = new OverflowCounts();
        int[] forced = lockStep.putBackForced(
                () -> update(step, 0, size, true, bank.extension().isEmpty() ? overflows : doubtful),
                spikes,
                fired,
                size);
        if (forced.length > 0 && doubtful.count(Fit.EXTENSION) > 0) {
            lockStep.putBack(0, size);
            updateScalar(step, size, IntUnaryOperator.identity(), fired, ALL_FITS);
        } else {
            if (doubtful.first().isPresent()) {
                overflows.addAll(doubtful);
            }
            updateScalar(step, forced.length, k -> forced[k], fired, 1 << Fit.EXTENSION.ordinal());
        }
        lanes.forced(forced);
    }

    /** {@code counted} has a bit for each {@link Fit} whose overflows are still to be counted. */
    private void updateScalar(int step, int count, IntUnaryOperator neurons, @Nullable SpikeMask fired, int counted) {
        long[] counts = null;
        OverflowCounts.First first = null;
        Extended extended = bank.extension().isEmpty() ? null : new Extended();
        for (int n = 0; n < count; n++) {
            int i = neurons.applyAsInt(n);
            int overflowed = updateOne(step, i, extended, fired) & counted;
            if (overflowed != 0) {
                if (counts == null) {
                    counts = new long[Fit.values().length];
                    first = new OverflowCounts.First(
                            sample, step, i, Fit.values()[Integer.numberOfTrailingZeros(overflowed)]);
                }
                for (int fit = 0; fit < counts.length; fit++) {
                    counts[fit] += (overflowed >> fit) & 1;
                }
            }
        }
        if (counts != null) {
            overflows.add(counts, first);
        }
    }

    /** Returns a bit for each {@link Fit} that overflowed. */
    private int updateOne(int step, int i, @Nullable Extended extended, @Nullable SpikeMask fired) {
        Registers own = registers(i);
        State state = state(i);
        ExtensionPath.Terms terms = extended == null ? null : extended.advance(step, i, own, state);
        Update update = datapath.update(
                own, state, accSum(0, i), terms == null ? 0 : terms.extra(), terms == null ? 0 : terms.raise());
        boolean resets = fired == null ? update.spike() : fired.get(i);
        spikes.set(i, update.spike());
        lanes.set(U, i, update.u());
        // A forced subtraction can pass the lower rail, which a real spike's cannot.
        lanes.set(
                V,
                i,
                resets == update.spike()
                        ? update.v()
                        : Math.max(vMin, datapath.nextV(own, state, update.clamped(), resets)));
        lanes.set(REF, i, Datapath.nextRef(own, state, resets));
        boolean saturated = extended != null && terms != null && (extended.finish(i, resets) || terms.saturated());
        return update.overflows() | (saturated ? 1 << Fit.EXTENSION.ordinal() : 0);
    }

    /** Carries one neuron's channels through its step. */
    private final class Extended {
        private final ExtensionPath path = new ExtensionPath(datapath, bank.extension());
        private final long[] states = new long[sums.length - 1];
        private final long[] arriving = new long[sums.length - 1];

        ExtensionPath.Terms advance(int step, int i, Registers own, State state) {
            for (int k = 0; k < states.length; k++) {
                states[k] = variable(BASE_VARIABLES + k, i);
                arriving[k] = accSum(k + 1, i);
            }
            return path.advance(i, own.decayV(), state.v(), states, arriving, draw(step, i));
        }

        boolean finish(int i, boolean spike) {
            boolean saturated = spike && path.fire(i, states);
            for (int k = 0; k < states.length; k++) {
                lanes.set(BASE_VARIABLES + k, i, states[k]);
            }
            return saturated;
        }
    }

    /** The noise draw of a neuron in a step of this sample; 0 without noise. */
    public int draw(int step, int neuron) {
        return bank.extension().noiseGain().get(neuron) == 0 ? 0 : noise.noise(neuron, step);
    }

    public Registers registers(int neuron) {
        if (gathered.length == 0) {
            return reader.apply(neuron);
        }
        Registers own = gathered[neuron];
        if (own == null) {
            own = reader.apply(neuron);
            gathered[neuron] = own;
        }
        return own;
    }

    public State state(int neuron) {
        return new State(variable(U, neuron), variable(V, neuron), ref(neuron));
    }

    /** The exact, shifted sum that arrived at a port in the last step, before its fit. */
    public long accSum(int port, int neuron) {
        return (long) sums[port].get(neuron) << datapath.arithmetic().shift();
    }

    @Override
    public long input(int port, int neuron) {
        return accWord.fit(accSum(port, neuron));
    }

    @Override
    public long variable(int index, int neuron) {
        return lanes.get(index, neuron);
    }

    @Override
    public long start(int index, int neuron) {
        return index == V ? bank.vInit().get(neuron) : 0;
    }

    @Override
    public OverflowCounts takeOverflows() {
        OverflowCounts taken = overflows;
        overflows = new OverflowCounts();
        return taken;
    }

    /** The arrays, for bulk reading. They hold the low 32 bits of u and v, which are the values if {@link Arithmetic#stateFitsInt}. The counters are empty when no neuron is ever held, and may be with extension registers. */
    public VectorKernels.IntegerBuffers buffers() {
        return lanes.buffers();
    }

    @Override
    public Accumulators sums(int port) {
        return sums[port];
    }

    @Override
    public SpikeMask spikes() {
        return spikes;
    }

    @Override
    public double u(int neuron) {
        return (double) variable(U, neuron);
    }

    @Override
    public double v(int neuron) {
        return (double) variable(V, neuron);
    }

    @Override
    public int ref(int neuron) {
        return (int) variable(REF, neuron);
    }

    @Override
    public double channel(int channel, int neuron) {
        return (double) variable(BASE_VARIABLES + channel, neuron);
    }
}
