package dev.bitspike.internal.support;

/** A mistake in what the user gave. The message names the file, the place, the value and the remedy. */
public final class BadInput extends IllegalArgumentException {
    public BadInput(String message) {
        super(message);
    }

    /** The same mistake, with the place that the thrower could not know. */
    public BadInput at(String place) {
        return new BadInput(place + ": " + getMessage());
    }
}
