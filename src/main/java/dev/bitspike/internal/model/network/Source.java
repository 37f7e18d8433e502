package dev.bitspike.internal.model.network;

import dev.bitspike.internal.model.Shape;

/** Something that a connection can start from. */
public sealed interface Source permits Input, Population {
    String name();

    Shape shape();

    default int size() {
        return shape().size();
    }
}
