package dev.bitspike.internal.io.events;

import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.support.Decimals;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Builds the {@link Stimulus.Extent} of a stimulus from its values, one at a time. */
final class ExtentBuilder {
    private double magnitude;
    private @Nullable String fraction;
    private boolean onlyOnes = true;
    private int lastEvent = -1;

    void see(double value, long element, LongFunction<String> place) {
        magnitude = Math.max(magnitude, Math.abs(value));
        onlyOnes &= value == 1;
        if (value != Math.rint(value) && fraction == null) {
            fraction = place.apply(element) + ": " + Decimals.show(value);
        }
    }

    void seeEventAt(int step) {
        lastEvent = Math.max(lastEvent, step);
    }

    /** Takes in what another has seen of later values. */
    void add(ExtentBuilder later) {
        magnitude = Math.max(magnitude, later.magnitude);
        fraction = fraction != null ? fraction : later.fraction;
        onlyOnes &= later.onlyOnes;
        seeEventAt(later.lastEvent);
    }

    boolean hasOnlyOnes() {
        return onlyOnes;
    }

    OptionalInt lastEvent() {
        return lastEvent < 0 ? OptionalInt.empty() : OptionalInt.of(lastEvent);
    }

    Stimulus.Extent extent(OptionalInt samples, OptionalInt steps) {
        return new Stimulus.Extent(samples, steps, magnitude, Optional.ofNullable(fraction));
    }
}
