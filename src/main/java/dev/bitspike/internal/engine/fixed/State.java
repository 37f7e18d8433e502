package dev.bitspike.internal.engine.fixed;

/** What a neuron remembers between steps. */
public record State(long u, long v, int ref) {}
