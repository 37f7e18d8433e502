package dev.bitspike.internal.engine.fixed;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.arithmetic.Fitter;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.FixedState;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.shared.StateBackup;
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
    /** Shifted sums below this leave an int lane room for the state. */
    private static final double LANE_SUM = 0x1p29;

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
    private final long uMin;
    private final long vMin;
    private final int[] u;
    private final int[] v;
    private final int[] ref;
    private final int[][] channels;
    private final Accumulators[] sums;
    private final int[] laneSums;
    private final SpikeMask spikes;
    private VectorKernels.IntegerBuffers buffers;
    private final String whyScalar;

    /** If present, it holds the state, and {@link #buffers} has only copies, once someone has asked for them. */
    private final @Nullable ExtensionLanes extension;

    private volatile boolean copiesAreStale;
    /** Whether a forced spike took a state where the extension's vector step was shown never to see it. */
    private boolean leftVectors;

    private @Nullable StateBackup backup;
    private final int laneBits;
    private VectorKernels.@Nullable IntegerKernel lanes;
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
        uMin = arithmetic.uWord().values().min();
        vMin = arithmetic.vWord().values().min();
        u = new int[generated ? 0 : SpikeMask.padded(size)];
        v = new int[u.length];
        ref = new int
                [(generated || bank.get(Register.REFRACTORY_DELAY, arithmetic).isAll(1)) ? 0 : u.length];
        channels = new int[bank.extension().channels().size()][generated ? 0 : size];
        sums = Arrays.stream(sumBounds)
                .mapToObj(bound -> ((!generated || bound == 0) && Math.scalb(bound, arithmetic.shift()) < LANE_SUM)
                        ? Accumulators.ofInts(size)
                        : Accumulators.ofReals(size))
                .toArray(Accumulators[]::new);
        extension = generated ? new ExtensionLanes(bank, size, arithmetic, kernel, sums, sumBounds) : null;
        whyScalar = extension != null
                ? extension.exact.vectors.whyScalar()
                : (!kernel.isVector() || arithmetic.stateFitsInt())
                        ? kernel.reason()
                        : "the state does not fit signed 32-bit lanes";
        boolean vector = kernel.isVector() && !generated && arithmetic.stateFitsInt();
        laneBits = kernel.bits();
        laneSums = vector && !sums[0].isInts() ? new int[u.length] : sums[0].ints();
        spikes = extension != null
                ? extension.exact.vectors.spikes()
                : new SpikeMask(size, vector ? kernel.bits() / Integer.SIZE : 1);
        buffers = new VectorKernels.IntegerBuffers(u, v, ref, laneSums, spikes.words());
        lanes = vector
                ? VectorKernels.ofWidth(kernel.bits())
                        .integerUpdate(
                                bank,
                                size,
                                arithmetic,
                                OverflowProof.provenFits(
                                        bank, size, arithmetic, Math.scalb(sumBounds[0], arithmetic.shift())),
                                buffers)
                : null;
    }

    @Override
    public String whyScalar() {
        return whyScalar;
    }

    @Override
    public void clear() {
        Arrays.fill(u, 0);
        Arrays.fill(ref, 0);
        for (int[] channel : channels) {
            Arrays.fill(channel, 0);
        }
        if (extension != null) {
            Arrays.stream(extension.variables).forEach(variable -> Arrays.fill(variable, 0));
        }
        for (int i = 0; i < population.size(); i++) {
            set(V, i, bank.vInit().get(i));
        }
        copiesAreStale = extension != null;
    }

    @Override
    public void beginSample(int index) {
        sample = index;
        noise = Threefry.of(seed, "noise", population.name(), index);
    }

    @Override
    public void update(int step, int from, int to, boolean arrived) {
        if (extension != null) {
            copiesAreStale = true;
        }
        if (extension != null && onVectors()) {
            extension.update(noise, sample, step, from, to, overflows);
            return;
        }
        int done = from;
        if (lanes != null && (sums[0].isInts() || !arrived || narrowSums(from, to))) {
            done = lanes.update(from, to, arrived, overflows.beganBefore(sample, step) ? overflows : null);
            spikes.clearPadding(to);
            // The padding shares the registers, and a reset or a clamp could leave it where it overflows.
            Arrays.fill(v, to, SpikeMask.padded(to), 0);
        }
        if (done < to) {
            int first = done;
            updateScalar(step, to - first, k -> first + k, null, ALL_FITS);
        }
    }

    private boolean onVectors() {
        return extension == null ? lanes != null : extension.exact.vectors.exists() && !leftVectors;
    }

    @Override
    public void follow(int step, SpikeMask fired) {
        int size = population.size();
        copiesAreStale = extension != null;
        if (!onVectors()) {
            updateScalar(step, size, IntUnaryOperator.identity(), fired, ALL_FITS);
            return;
        }
        StateBackup saved = backup != null ? backup : beginFollowing();
        saved.save();
        OverflowCounts free = new OverflowCounts();
        if (extension != null) {
            extension.update(noise, sample, step, 0, size, free);
        } else {
            update(step, 0, size, true);
        }
        int[] forced = spikes.differences(fired, size);
        // What a spike adds to a channel is the one overflow that depends on the spike, and the free step may have
        // counted one too many.
        if (forced.length > 0 && free.count(Fit.EXTENSION) > 0) {
            saved.restore(0, size);
            updateScalar(step, size, IntUnaryOperator.identity(), fired, ALL_FITS);
        } else {
            if (free.first().isPresent()) {
                overflows.addAll(free);
            }
            for (int i : forced) {
                saved.restore(i, i + 1);
            }
            updateScalar(step, forced.length, k -> forced[k], fired, 1 << Fit.EXTENSION.ordinal());
        }
        for (int i = 0; extension != null && i < forced.length; i++) {
            leftVectors |= !extension.covers(forced[i]);
        }
    }

    private StateBackup beginFollowing() {
        if (extension == null) {
            // Forced spikes can break the StateInvariants, so no fit is proven any more.
            lanes = VectorKernels.ofWidth(laneBits)
                    .integerUpdate(bank, population.size(), datapath.arithmetic(), 0, buffers);
        }
        backup = extension == null ? new StateBackup().with(u, v, ref) : new StateBackup().with(extension.variables);
        return backup;
    }

    /** Copies the wide sums into int lanes, and returns whether they all fit. The bound says that they might not, but in most steps they do. */
    private boolean narrowSums(int from, int to) {
        double[] wide = sums[0].reals();
        double limit = Math.scalb(LANE_SUM, -datapath.arithmetic().shift());
        boolean fit = true;
        for (int i = from; i < to; i++) {
            laneSums[i] = (int) wide[i];
            fit &= Math.abs(wide[i]) < limit;
        }
        return fit;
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
        set(U, i, update.u());
        // A forced subtraction can pass the lower rail, which a real spike's cannot.
        set(
                V,
                i,
                resets == update.spike()
                        ? update.v()
                        : Math.max(vMin, datapath.nextV(own, state, update.clamped(), resets)));
        set(REF, i, Datapath.nextRef(own, state, resets));
        boolean saturated = extended != null && terms != null && (extended.finish(i, resets) || terms.saturated());
        return update.overflows() | (saturated ? 1 << Fit.EXTENSION.ordinal() : 0);
    }

    /** Carries one neuron's channels through its step. */
    private final class Extended {
        private final ExtensionPath path = new ExtensionPath(datapath, bank.extension());
        private final long[] states = new long[channels.length];
        private final long[] arriving = new long[channels.length];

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
                set(BASE_VARIABLES + k, i, states[k]);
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
        if (extension != null) {
            long[] values = extension.variables[index];
            return values.length == 0 ? 0 : values[neuron];
        }
        return switch (index) {
            case U -> widen(u[neuron], uMin);
            case V -> widen(v[neuron], vMin);
            case REF -> ref.length == 0 ? 0 : ref[neuron];
            default -> channels[index - BASE_VARIABLES][neuron];
        };
    }

    /** A variable that is not stored is always 0. */
    private void set(int index, int neuron, long value) {
        if (extension != null) {
            long[] values = extension.variables[index];
            if (values.length > 0) {
                values[neuron] = value;
            }
            return;
        }
        int[] values = switch (index) {
            case U -> u;
            case V -> v;
            case REF -> ref;
            default -> channels[index - BASE_VARIABLES];
        };
        if (values.length > 0) {
            values[neuron] = (int) value;
        }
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
        if (copiesAreStale) {
            copy();
        }
        return buffers;
    }

    private synchronized void copy() {
        int length = SpikeMask.padded(population.size());
        if (buffers.u().length == 0) {
            buffers = new VectorKernels.IntegerBuffers(new int[length], new int[length], ref, laneSums, spikes.words());
        }
        for (int i = 0; copiesAreStale && i < population.size(); i++) {
            buffers.u()[i] = (int) variable(U, i);
            buffers.v()[i] = (int) variable(V, i);
        }
        copiesAreStale = false;
    }

    /** Restores a value from its low 32 bits. A word has at most 2^32 values, so its least value settles the rest. */
    private static long widen(int stored, long least) {
        return least + Integer.toUnsignedLong(stored - (int) least);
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
