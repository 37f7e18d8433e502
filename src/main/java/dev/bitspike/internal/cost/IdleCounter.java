package dev.bitspike.internal.cost;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.engine.simd.VectorKernels;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.sim.Simulation;
import org.jspecify.annotations.Nullable;

/** Counts, step by step through one sample, the neurons of a range that are idle: all state is zero before the update, nothing sums at their ports, and they have no bias. */
public final class IdleCounter {

    private final IntegerState neurons;
    private final RegisterBank bank;
    private final VectorKernels.@Nullable IntegerBuffers buffers;
    private final int states;
    private final IntParameter bias;
    private final VectorKernels.@Nullable IdleStep loop;
    private final int lanes;
    private final int from;
    /** Vectors end here, which may be past {@link #to}; scalar code takes any rest. */
    private final int middle;

    private final int to;
    /** Masks laid out as {@link VectorKernels.IdleStep} says. */
    private final int[] driven;

    private final int[] awake;
    private final boolean[] restDriven;
    private final boolean[] restAwake;

    IdleCounter(Simulation simulation, int population, RegisterBank bank, int from, int to) {
        neurons = simulation.integerState(population);
        this.bank = bank;
        buffers = neurons.buffers().orElse(null);
        states = simulation
                .network()
                .populations()
                .get(population)
                .integer()
                .states()
                .size();
        Arithmetic arithmetic = simulation.network().arithmetic();
        bias = bank.get(Register.BIAS_MANT, arithmetic);
        Kernel kernel = simulation.run().execution().kernel();
        boolean vector = kernel.isVector()
                && neurons.sums(0).isInts()
                && bank.extension().isEmpty();
        loop = vector
                ? VectorKernels.ofWidth(kernel.bits())
                        .idleCount(requireNonNull(buffers).ref().length > 0, rests(bank, arithmetic))
                : null;
        lanes = vector ? kernel.bits() / Integer.SIZE : 1;
        this.from = from;
        this.to = bias.range().contains(0) ? to : from;
        middle = vector
                ? from
                        + (Math.min(
                                        this.to - from + lanes - 1,
                                        requireNonNull(buffers).u().length - from)
                                & -lanes)
                : from;
        driven = new int[((middle - from) / lanes + Integer.SIZE - 1) / Integer.SIZE * lanes];
        awake = new int[driven.length];
        restDriven = new boolean[Math.max(0, this.to - middle)];
        restAwake = new boolean[restDriven.length];
        mask(bias, driven);
        for (int i = middle; i < this.to; i++) {
            restDriven[i - middle] = bias.get(i) != 0
                    || bank.extension().noiseGain().get(i) != 0
                    || bank.extension().expSlope().get(i) != 0;
        }
        clear();
    }

    private static boolean rests(RegisterBank bank, Arithmetic arithmetic) {
        return bank.get(Register.V_MIN, arithmetic).range().max() <= 0
                && bank.get(Register.V_MAX, arithmetic).range().min() >= 0
                && (arithmetic.thresholdRule() == Arithmetic.ThresholdRule.GT
                        || bank.get(Register.VTH_MANT, arithmetic).range().min() > 0);
    }

    /** Whether there is anything to count: a neuron with a bias is never idle. */
    boolean canIdle() {
        return to > from;
    }

    /** The state was cleared before the coming step. */
    void clear() {
        mask(bank.vInit(), awake);
        for (int i = middle; i < to; i++) {
            restAwake[i - middle] = bank.vInit().get(i) != 0;
        }
    }

    /** Sets every bit but those of the range's neurons whose code is zero. */
    private void mask(IntParameter codes, int[] into) {
        for (int first = from, word = 0; first < middle; first += Integer.SIZE * lanes) {
            int vectors = Math.min(Integer.SIZE, (middle - first) / lanes);
            for (int lane = 0; lane < lanes; lane++) {
                int bits = -1;
                if (codes.isAll(0) && first + vectors * lanes <= to) {
                    bits = (int) (-1L << vectors);
                } else {
                    for (int i = first + lane; i < first + vectors * lanes; i += lanes) {
                        bits = (bits << 1) | (i < to && codes.get(i) == 0 ? 0 : 1);
                    }
                }
                into[word++] = bits;
            }
        }
    }

    /** Call once after each step. */
    int count() {
        int idle = loop == null || middle == from ? 0 : loop.run(requireNonNull(buffers), from, middle, driven, awake);
        return middle < to ? idle + countRest() : idle;
    }

    private int countRest() {
        int idle = 0;

        int channels = bank.extension().channels().size();
        Accumulators sums = neurons.sums(0);
        for (int i = middle; i < to; i++) {
            boolean busy = restDriven[i - middle] || restAwake[i - middle] || sums.get(i) != 0;
            boolean stirred = false;
            for (int state = 0; state < states && !stirred; state++) {
                stirred = neurons.variable(state, i) != 0;
            }
            for (int channel = 0; channel < channels; channel++) {
                busy |= neurons.sums(channel + 1).get(i) != 0;
            }
            restAwake[i - middle] = stirred;
            idle += busy ? 0 : 1;
        }
        return idle;
    }
}
