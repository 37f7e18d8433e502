package dev.bitspike.internal.rtlcore;

import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.stimulus.Stimulus;
import java.io.Reader;
import java.util.Optional;
import java.util.OptionalInt;

/** An input of the directed model, with a table of its values. Steps count on from one sample into the next. */
final class DirectedStimulus implements Stimulus {
    static final int SAMPLES = 3;

    private final Input input;
    private final int sampleSteps;
    private final long[][] values;
    private long magnitude = 1;

    DirectedStimulus(String name, int size, int sampleSteps) {
        input = new Input(name, Shape.flat(size), null);
        this.sampleSteps = sampleSteps;
        values = new long[SAMPLES * sampleSteps][size];
    }

    Input input() {
        return input;
    }

    void set(int step, int index, long value) {
        values[step][index] = value;
        magnitude = Math.max(magnitude, Math.abs(value));
    }

    @Override
    public Extent extent() {
        return new Extent(OptionalInt.of(SAMPLES), OptionalInt.of(sampleSteps), (double) magnitude, Optional.empty());
    }

    @Override
    public Reader open(int sample) {
        return (step, into) -> {
            long[] row = values[sample * sampleSteps + step];
            for (int index = 0; index < row.length; index++) {
                into.add(index, (double) row[index]);
            }
        };
    }
}
