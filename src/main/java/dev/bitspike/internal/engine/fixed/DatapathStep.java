package dev.bitspike.internal.engine.fixed;

import static dev.bitspike.internal.model.neuron.LoihiRule.CHANNELS;
import static dev.bitspike.internal.model.neuron.LoihiRule.REF;
import static dev.bitspike.internal.model.neuron.LoihiRule.U;
import static dev.bitspike.internal.model.neuron.LoihiRule.V;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.ForcedSpikes;
import dev.bitspike.internal.engine.shared.StepClock;
import dev.bitspike.internal.model.neuron.RegisterBank;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The scalar step of Loihi registers, on {@link Datapath} and {@link ExtensionPath}. */
final class DatapathStep implements ScalarStep {

    /** Up to this size, a neuron's registers are gathered when they are first needed, and not in every step. */
    private static final int CACHED_NEURONS = 4096;

    private final RegisterBank bank;
    private final Datapath datapath;
    private final IntFunction<Registers> reader;
    private final @Nullable Registers[] gathered;
    private final long vMin;
    private final Accumulators[] sums;
    private final CoreLanes lanes;

    DatapathStep(RegisterBank bank, int size, Arithmetic arithmetic, Accumulators[] sums, CoreLanes lanes) {
        this.bank = bank;
        this.sums = sums;
        this.lanes = lanes;
        datapath = new Datapath(arithmetic);
        reader = bank.byNeuron(arithmetic);
        gathered = new Registers[size > CACHED_NEURONS ? 0 : size];
        vMin = arithmetic.vWord().values().min();
    }

    @Override
    public void update(
            StepClock clock,
            int count,
            IntUnaryOperator neurons,
            @Nullable ForcedSpikes fired,
            OverflowSink overflows) {
        Extended extended = bank.extension().isEmpty() ? null : new Extended();
        for (int n = 0; n < count; n++) {
            int i = neurons.applyAsInt(n);
            for (int fits = updateOne(clock, i, extended, fired); fits != 0; fits &= fits - 1) {
                overflows.add(Fit.values()[Integer.numberOfTrailingZeros(fits)], i);
            }
        }
    }

    /** Returns a bit for each {@link Fit} that overflowed. */
    private int updateOne(StepClock clock, int i, @Nullable Extended extended, @Nullable ForcedSpikes fired) {
        Registers own = registers(i);
        State state = new State(lanes.get(U, i), lanes.get(V, i), (int) lanes.get(REF, i));
        Update update = extended == null
                ? datapath.update(own, state, sum(0, i))
                : extended.update(clock, i, own, state, index -> lanes.get(index, i));
        boolean resets = fired == null ? update.spike() : fired.get(i);
        lanes.spikes().set(i, update.spike());
        lanes.set(U, i, update.u());
        // A forced spike may subtract the threshold from a v that is below it, and so pass the lower rail. A real spike
        // cannot.
        lanes.set(
                V,
                i,
                resets == update.spike()
                        ? update.v()
                        : Math.max(vMin, datapath.nextV(own, state, update.clamped(), resets)));
        lanes.set(REF, i, Datapath.nextRef(own, state, resets));
        return update.overflows() | (extended != null && extended.finish(i, resets) ? 1 << Fit.EXTENSION.ordinal() : 0);
    }

    @Override
    public Optional<UpdateTrace> replay(StepClock clock, int neuron, IntToLongFunction before) {
        Registers own = registers(neuron);
        State state = new State(before.applyAsLong(U), before.applyAsLong(V), (int) before.applyAsLong(REF));
        return Optional.of(new UpdateTrace(
                own,
                state,
                bank.extension().isEmpty()
                        ? datapath.update(own, state, sum(0, neuron))
                        : new Extended().update(clock, neuron, own, state, before)));
    }

    /** Carries one neuron's channels through its step. */
    private final class Extended {
        private final ExtensionPath path = new ExtensionPath(datapath, bank.extension());
        private final long[] channels = new long[sums.length - 1];
        private final long[] arriving = new long[sums.length - 1];
        private boolean saturated;

        Update update(StepClock clock, int i, Registers own, State state, IntToLongFunction before) {
            for (int k = 0; k < channels.length; k++) {
                channels[k] = before.applyAsLong(CHANNELS + k);
                arriving[k] = sum(k + 1, i);
            }
            int draw =
                    bank.extension().noiseGain().get(i) == 0 ? 0 : clock.noise().noise(i, clock.step());
            ExtensionPath.Terms terms = path.advance(i, own.decayV(), state.v(), channels, arriving, draw);
            saturated = terms.saturated();
            return datapath.update(own, state, sum(0, i), terms.extra(), terms.raise());
        }

        /** Returns whether anything saturated in the step. */
        boolean finish(int i, boolean spike) {
            saturated |= spike && path.fire(i, channels);
            for (int k = 0; k < channels.length; k++) {
                lanes.set(CHANNELS + k, i, channels[k]);
            }
            return saturated;
        }
    }

    private Registers registers(int neuron) {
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

    private long sum(int port, int neuron) {
        return (long) sums[port].get(neuron) << datapath.arithmetic().shift();
    }
}
