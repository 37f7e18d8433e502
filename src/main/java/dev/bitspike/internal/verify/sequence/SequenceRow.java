package dev.bitspike.internal.verify.sequence;

/** A reset, or a step with its values worked out. A reset's values hold the inputs and the registers that are applied during it. */
public record SequenceRow(boolean reset, long[] values) {}
