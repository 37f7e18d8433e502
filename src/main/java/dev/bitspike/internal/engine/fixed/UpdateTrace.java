package dev.bitspike.internal.engine.fixed;

import dev.bitspike.internal.arithmetic.Registers;

/** One update, with the registers and the state that it began from. */
public record UpdateTrace(Registers registers, State before, Update update) {}
