package dev.bitspike.internal.rule;

import dev.bitspike.internal.support.Range;
import java.util.OptionalLong;

/**
 * A value that a step is given.
 *
 * @param initial where a state starts, or a register's default if it has one
 */
public record Port(String name, Role role, Range type, OptionalLong initial) {
    public enum Role {
        INPUT,
        REGISTER,
        STATE
    }

    /** A state's value after a reset. */
    public long start() {
        return initial.orElse(0);
    }
}
