package dev.bitspike.internal.compare.metrics;

import dev.bitspike.internal.engine.simd.VectorKernels;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.support.Range;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Running sums of one signal's error in counts. A neuron adds to the slot {@code neuron & mask}, in the order of neurons and steps, so the bits do not depend on a
 * kernel's lanes. With few slots, the sums of a large population stay in the cache.
 */
public final class ErrorSums {
    /** A multiple of every lane count. */
    static final int POOLED_SLOTS = 256;

    private static final int CHUNK = VectorKernels.ERROR_CHUNK;
    private static final int MOST_LANES = 8;

    public final int size;
    private final int mask;
    /** All ones if {@link #squares} has a slot for each neuron, even though the other sums share slots. */
    private final int squaresMask;

    final double[] sums;
    final double[] squares;
    final double[] largest;
    /** A float value in counts is {@code (value - origin) * gain}, both read at {@code neuron & scaleMask}. */
    private final double[] origin;

    private final double[] gain;
    private final int scaleMask;
    /** The least and greatest integer state, for each lane. */
    private final double[] lows = new double[MOST_LANES];

    private final double[] highs = new double[MOST_LANES];
    private final VectorKernels.@Nullable ErrorStep loop;
    private final VectorKernels.ErrorBuffers buffers;
    private final double[] chunk;

    /** {@code bits} is the vector width, or 0 for the scalar form. */
    public ErrorSums(int size, RealParameter origin, RealParameter gain, boolean pooled, boolean ranked, int bits) {
        this.size = size;
        mask = pooled ? POOLED_SLOTS - 1 : -1;
        squaresMask = ranked ? -1 : mask;
        sums = new double[pooled ? POOLED_SLOTS : size];
        squares = new double[ranked ? size : sums.length];
        largest = new double[sums.length];
        boolean shared = origin.isShared() && gain.isShared();
        scaleMask = shared ? 0 : -1;
        this.origin = IntStream.range(0, shared ? MOST_LANES : size)
                .mapToDouble(origin::get)
                .toArray();
        this.gain =
                IntStream.range(0, this.origin.length).mapToDouble(gain::get).toArray();
        chunk = new double[bits == 0 || size < MOST_LANES ? 0 : CHUNK];
        loop = chunk.length == 0 ? null : VectorKernels.ofWidth(bits).errorSums(!origin.isAll(0) || !gain.isAll(1));
        buffers = new VectorKernels.ErrorBuffers(
                sums, largest, mask, squares, squaresMask, this.origin, this.gain, scaleMask, lows, highs);
    }

    /** For a state that fits an int. */
    public void add(int[] fixed, double[] reference) {
        int i = 0;
        while (loop != null && i + MOST_LANES <= size) {
            int count = Math.min(CHUNK, (size - i) & -MOST_LANES);
            widen(fixed, i, count, chunk);
            loop.add(buffers, chunk, reference, i, count);
            i += count;
        }
        for (; i < size; i++) {
            add(i, fixed[i], reference[i]);
        }
    }

    private static void widen(int[] fixed, int from, int count, double[] into) {
        for (int at = 0; at < count; at++) {
            into[at] = fixed[from + at];
        }
    }

    public void add(int neuron, double fixed, double reference) {
        double error = fixed - (reference - origin[neuron & scaleMask]) * gain[neuron & scaleMask];
        sums[neuron & mask] += error;
        squares[neuron & squaresMask] += error * error;
        if (Math.abs(error) > largest[neuron & mask]) {
            largest[neuron & mask] = Math.abs(error);
        }
        if (fixed < lows[0]) {
            lows[0] = fixed;
        }
        if (fixed > highs[0]) {
            highs[0] = fixed;
        }
    }

    public void absorb(ErrorSums other) {
        Arrays.setAll(sums, slot -> sums[slot] + other.sums[slot]);
        Arrays.setAll(squares, slot -> squares[slot] + other.squares[slot]);
        Arrays.setAll(largest, slot -> Math.max(largest[slot], other.largest[slot]));
        Arrays.setAll(lows, lane -> Math.min(lows[lane], other.lows[lane]));
        Arrays.setAll(highs, lane -> Math.max(highs[lane], other.highs[lane]));
    }

    /** Only if the sums are ranked. */
    public double squares(int neuron) {
        return squares[neuron];
    }

    public Range range() {
        return new Range((long) Arrays.stream(lows).min().orElseThrow(), (long)
                Arrays.stream(highs).max().orElseThrow());
    }

    /** The population's errors in a unit of so many counts, which must be shared if the sums are pooled. */
    public Errors total(long steps, RealParameter counts) {
        double sum = 0;
        double square = 0;
        double most = 0;
        for (int slot = 0; slot < sums.length; slot++) {
            sum += sums[slot] / counts.get(slot);
            most = Math.max(most, largest[slot] / Math.abs(counts.get(slot)));
        }
        for (int slot = 0; slot < squares.length; slot++) {
            square += squares[slot] / counts.get(slot) / counts.get(slot);
        }
        double count = (double) steps * size;
        return new Errors(sum / count, Math.sqrt(square / count), most);
    }

    /** One neuron's errors, as far as they were kept apart. */
    public Errors of(int neuron, long steps, RealParameter counts) {
        double unit = counts.get(neuron);
        double rms = squaresMask == -1 ? Math.sqrt(squares[neuron] / (double) steps) / Math.abs(unit) : Double.NaN;
        return mask == -1
                ? new Errors(sums[neuron] / (double) steps / unit, rms, largest[neuron] / Math.abs(unit))
                : new Errors(Double.NaN, rms, Double.NaN);
    }
}
