package dev.bitspike.internal.engine.fixed;

import dev.bitspike.internal.arithmetic.Registers;

/** One update with what it began from. */
public record UpdateTrace(Registers registers, State before, Update update) {
    public static UpdateTrace of(Datapath datapath, Registers registers, State before, long accSum) {
        return new UpdateTrace(registers, before, datapath.update(registers, before, accSum));
    }
}
