package dev.bitspike.internal.model.network;

import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.stimulus.Generator;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * A source of events from outside the network.
 *
 * @param generator makes the events when no stimulus is given
 * @param gain if present, each value is multiplied by it and rounded, so that real values can feed the integer core
 */
public record Input(String name, Shape shape, @Nullable Generator generator, OptionalDouble gain) implements Source {
    public Input(String name, Shape shape, @Nullable Generator generator) {
        this(name, shape, generator, OptionalDouble.empty());
    }
}
