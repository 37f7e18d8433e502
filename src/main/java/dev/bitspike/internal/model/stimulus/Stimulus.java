package dev.bitspike.internal.model.stimulus;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** The events of one input. Any number of readers may be open at once, on any threads. */
public interface Stimulus {
    /**
     * What is known of a stimulus before it is read.
     *
     * @param samples present for a sample set; any other stimulus is the same in every sample
     * @param steps absent when it goes on for ever
     * @param magnitude no value is larger, whatever its sign
     * @param fraction the place and value of the first value that is not a whole number
     */
    record Extent(OptionalInt samples, OptionalInt steps, double magnitude, Optional<String> fraction) {}

    /** Reads one sample. */
    interface Reader {
        /** Adds a step's events to an empty list. Steps come in rising order; past the end there are no events. */
        void read(int step, Events into);
    }

    Extent extent();

    Reader open(int sample);

    /** The step of the last event in any sample, if a file gives the events and there is one. */
    default OptionalInt lastEvent() {
        return OptionalInt.empty();
    }

    /** The class of each sample, if the files say it; otherwise empty. */
    default List<Integer> labels() {
        return List.of();
    }
}
