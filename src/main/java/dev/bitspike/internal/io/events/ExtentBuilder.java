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

    void see(double value, long element, LongFunction<String> place) {
        magnitude = Math.max(magnitude, Math.abs(value));
        if (value != Math.rint(value) && fraction == null) {
            fraction = place.apply(element) + ": " + Decimals.show(value);
        }
    }

    Stimulus.Extent extent(OptionalInt samples, OptionalInt steps) {
        return new Stimulus.Extent(samples, steps, magnitude, Optional.ofNullable(fraction));
    }
}
