package dev.bitspike.internal.engine.fixed;

import dev.bitspike.internal.support.Threefry;

/** Which step is being taken, with the noise of its sample. */
record StepClock(int sample, int step, Threefry noise) {}
