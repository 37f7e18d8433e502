package dev.bitspike.internal.fixed;

/** What a neuron remembers between steps. */
public record State(long u, long v, int ref) {}
