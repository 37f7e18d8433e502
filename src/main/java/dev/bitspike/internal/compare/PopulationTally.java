package dev.bitspike.internal.compare;

import dev.bitspike.internal.compare.metrics.ErrorSums;
import dev.bitspike.internal.compare.metrics.Errors;
import dev.bitspike.internal.compare.metrics.SpikeMatch;
import dev.bitspike.internal.compare.metrics.SpikeMatcher;
import dev.bitspike.internal.compare.metrics.SpikeTally;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.engine.reference.FloatState;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.Scale;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Everything that is summed for one population over one sample, or over several once it has absorbed them. */
final class PopulationTally {
    static final int WORST_NEURONS = 5;
    /** Past both of these, only the RMS error of v is kept for each neuron. */
    private static final int POOLED_SIZE = 16_384;

    private static final long POOLED_UPDATES = 100_000_000;
    /** A shorter run ends before the vector loop has paid for its compilation. */
    private static final long VECTOR_UPDATES = 15_000_000;

    private final int index;
    private final Population population;
    private final Scale toReference;
    private final int current;
    private final int voltage;
    private final boolean fitsInts;
    private final boolean firesSeveral;
    /** With nothing connected to it, the u of registers stays 0 on both engines. */
    private final boolean hasCurrent;

    private final ErrorSums u;
    private final ErrorSums v;
    private final SpikeTally spikes;
    private final WorstStretches stretches;

    PopulationTally(
            Quantized model, int index, CompareOptions options, SpikeMatcher.ExponentialKernel fading, long updates) {
        this.index = index;

        population = model.integer().network().populations().get(index);
        toReference = model.toReference().get(index);
        firesSeveral =
                model.reference().network().populations().get(index).neurons().firesSeveral();
        current = population.neurons().shownAs("u");
        voltage = population.neurons().shownAs("v");
        fitsInts = IntStream.of(current, voltage)
                .allMatch(state -> state >= 0
                        && Range.ofBits(Integer.SIZE, true)
                                .contains(
                                        population.integer().states().get(state).type()));
        hasCurrent = population.integer().takesPlainSums()
                || Stream.of(model.integer(), model.reference())
                        .flatMap(run -> run.network().connections().stream())
                        .anyMatch(connection -> connection.to().equals(population.name()));
        int size = population.size();
        boolean pooled = size > POOLED_SIZE
                && updates > POOLED_UPDATES
                && options.effort() != CompareOptions.Effort.ALL
                && Stream.of(toReference, population.scale())
                        .allMatch(scale ->
                                scale.uCounts().isShared() && scale.vCounts().isShared());
        int bits =
                updates > VECTOR_UPDATES ? model.integer().execution().kernel().bits() : 0;
        u = new ErrorSums(size, RealParameter.ZERO, toReference.uCounts(), pooled, false, bits);
        v = new ErrorSums(size, toReference.origin(), toReference.vCounts(), pooled, true, bits);
        spikes = new SpikeTally(size, options.window(), fading);
        stretches = new WorstStretches(size);
    }

    void addErrors(EnginePair pair, boolean isLast) {
        if (fitsInts) {
            IntegerState fixed = pair.fixed.integerState(index);
            FloatState reference = pair.reference.floatState(index);
            v.add(fixed.ints(voltage), reference.values(voltage));
            if (hasCurrent) {
                u.add(fixed.ints(current), reference.values(current));
            }
        } else {

            for (int i = 0; i < v.size; i++) {
                u.add(i, pair.fixed.current(index, i), pair.reference.current(index, i));
                v.add(i, pair.fixed.voltage(index, i), pair.reference.voltage(index, i));
            }
        }
        if (isLast || (pair.fixed.step() + 1) % WorstStretches.STEPS == 0) {
            stretches.close(pair.fixed.sample(), pair.fixed.step(), v::squares);
        }
    }

    /** Returns whether both engines fired the same spikes. */
    boolean addSpikes(EnginePair pair) {
        boolean same = spikes.add(pair.fixed.step(), pair.fixed.spikes(index), pair.reference.spikes(index));
        return (!firesSeveral || spikes.addSurplus(pair.fixed.step(), pair.reference.spikes(index))) && same;
    }

    SpikeTally spikes() {
        return spikes;
    }

    void absorb(PopulationTally other) {
        u.absorb(other.u);
        v.absorb(other.v);
        spikes.absorb(other.spikes);
        stretches.absorb(other.stretches);
    }

    Comparison.PopulationResult result(long steps, OverflowCounts overflows) {
        List<Comparison.NeuronResult> worst = worst().stream()
                .map(i -> new Comparison.NeuronResult(
                        i, measures((sums, unit) -> sums.of(i, steps, unit), spikes.of(i)), stretches.of(i)))
                .toList();
        return new Comparison.PopulationResult(
                index,
                population.name(),
                population.size(),
                measures((sums, unit) -> sums.total(steps, unit), spikes.total()),
                worst,
                u.range(),
                v.range(),
                overflows);
    }

    private Comparison.Measures measures(BiFunction<ErrorSums, RealParameter, Errors> errors, SpikeMatch match) {
        Function<Scale, Errors.Both> in = scale ->
                new Errors.Both(errors.apply(u, scale.uCounts()), errors.apply(v, scale.vCounts()), scale.units());
        return new Comparison.Measures(
                in.apply(toReference),
                in.apply(Scale.COUNTS),
                population.scale().units().equals(Dynamics.Units.COUNTS)
                        ? Optional.empty()
                        : Optional.of(in.apply(population.scale())),
                match);
    }

    /** By the RMS error of v in the reference's units; the lower index first among equals. */
    private List<Integer> worst() {
        IntToDoubleFunction badness = i -> v.of(i, 1, toReference.vCounts()).rms();
        List<Integer> worst = new ArrayList<>();
        for (int i = 0; i < v.size; i++) {
            int place = worst.size();
            while (place > 0 && badness.applyAsDouble(i) > badness.applyAsDouble(worst.get(place - 1))) {
                place--;
            }
            if (place < WORST_NEURONS) {
                worst.add(place, i);
                worst.subList(Math.min(worst.size(), WORST_NEURONS), worst.size())
                        .clear();
            }
        }
        return worst;
    }
}
