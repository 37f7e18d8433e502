package dev.bitspike.internal.io.events;

import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;
import java.io.Reader;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.LongFunction;

/** One sample that is held in memory. */
record EventRecording(SampleEvents events, Stimulus.Extent extent) implements Stimulus {
    /** Fills a recording from events in physical time. */
    static final class Binner {
        /** A time that is on a step's edge but for the rounding of a double belongs to the later step. */
        private static final double EDGE = 1e-9;

        private final SampleEvents.Unsorted events = new SampleEvents.Unsorted();
        private final ExtentBuilder survey = new ExtentBuilder();
        private final double ticksPerStep;
        private final LongFunction<String> place;
        private int steps;
        private boolean onEdges = true;

        /** {@code place} says where the event of a number stands. */
        Binner(double ticksPerStep, LongFunction<String> place) {
            this.ticksPerStep = ticksPerStep;
            this.place = place;
        }

        /** The step in which a time falls, refused if no run has it. */
        int step(long event, double time) {
            double step = Math.floor(time / ticksPerStep + EDGE);
            if (!(time >= 0 && step < Limits.STEPS)) {
                throw new BadInput(place.apply(event) + ": the time " + Decimals.show(time)
                        + (time >= 0 ? " is past the last step that a run can have" : " is not 0 or later")
                        + ". Count time from the start of the recording, and check --time-unit.");
            }
            return (int) step;
        }

        void add(long event, double time, int line, double value) {
            int step = step(event, time);
            if (!Double.isFinite(value)) {
                throw new BadInput(
                        place.apply(event) + ": the value is NaN or infinite. Replace it with a real number.");
            }
            survey.see(value, event, place);
            onEdges &= step > 0 && time / ticksPerStep - step < EDGE;
            events.add(step, line, value);
            steps = Math.max(steps, step + 1);
        }

        /** Whether there are events, and all lie on an edge between two steps. */
        boolean isOnEdges() {
            return onEdges && steps > 0;
        }

        /** For a format that states how long its recordings last. */
        void lastUntil(double time) {
            steps = Math.max(
                    steps,
                    Limits.require("steps in " + place.apply(0), Math.ceil(time / ticksPerStep - EDGE), Limits.STEPS));
        }

        /** A coordinate of an event, refused if it is outside the input. */
        int within(long event, String name, double value, int side, String input) {
            if (!(value >= 0 && value < side && value == Math.rint(value))) {
                throw new BadInput(place.apply(event) + ": " + name + " is " + Decimals.show(value) + ", and " + input
                        + " has " + name + " 0 ... " + (side - 1)
                        + ". Crop the recording, or give the input the sensor's shape.");
            }
            return (int) value;
        }

        EventRecording finish() {
            SampleEvents sorted = events.sorted();
            Arrays.stream(sorted.values()).forEach(sum -> survey.see(sum, 0, place));
            return new EventRecording(sorted, survey.extent(OptionalInt.empty(), OptionalInt.of(steps)));
        }
    }

    @Override
    public Reader open(int sample) {
        return events.reader();
    }

    @Override
    public OptionalInt lastEvent() {
        return events.lastEvent();
    }
}
