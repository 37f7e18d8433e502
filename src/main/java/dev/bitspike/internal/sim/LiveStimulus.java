package dev.bitspike.internal.sim;

import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import java.io.Reader;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.TreeMap;

/** An input's own events, plus those that a program adds between steps. It serves one simulation. */
public final class LiveStimulus implements Stimulus {
    private static final double MOST_ADDED = 1 << 20;

    private final Input input;
    private final Stimulus own;
    private final boolean wholeOnly;
    private final NavigableMap<Integer, Double> added = new TreeMap<>();

    public LiveStimulus(Run run, Input input, Engine engine) {
        this.input = input;
        own = run.stimuli()
                .getOrDefault(
                        input.name(),
                        new GeneratedStimulus(input, run.network().settings().seed()));
        wholeOnly = engine == Engine.FIXED && input.gain().isEmpty();
    }

    public void add(int index, double value) {
        double sum = added.getOrDefault(Objects.checkIndex(index, input.size()), 0.0) + value;
        if (!(Math.abs(sum) <= MOST_ADDED) || (wholeOnly && !Decimals.isWhole(sum))) {
            throw new BadInput(Names.quote(input.name()) + ": line " + index + " cannot carry " + Decimals.show(sum)
                    + ". Send " + (wholeOnly ? "whole numbers" : "values") + " that add up to at most "
                    + Decimals.show(MOST_ADDED) + " in size.");
        }
        added.put(index, sum);
    }

    @Override
    public Extent extent() {
        return new Extent(
                OptionalInt.empty(),
                OptionalInt.empty(),
                own.extent().magnitude() + MOST_ADDED,
                own.extent().fraction());
    }

    @Override
    public Reader open(int sample) {
        Reader reader = own.open(sample);
        Events events = new Events();
        return (step, into) -> {
            events.clear();
            reader.read(step, events);
            for (int event = 0; event < events.count(); event++) {
                added.merge(events.index(event), events.value(event), Double::sum);
            }
            added.forEach(into::add);
            added.clear();
        };
    }
}
