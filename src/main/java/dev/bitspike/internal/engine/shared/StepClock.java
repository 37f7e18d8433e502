package dev.bitspike.internal.engine.shared;

import dev.bitspike.internal.support.Threefry;

/** Which step is being taken, with the noise of its sample. */
public record StepClock(int sample, int step, Threefry noise) {}
