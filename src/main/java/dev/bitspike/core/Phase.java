package dev.bitspike.core;

import java.util.List;

/** What a core spends a step on. The first five ordinals are the codes of the RTL's {@code phase_o}. */
public enum Phase {
    FETCH("spike fetch"),
    ACCUMULATE("synapse accumulation"),
    UPDATE("neuron update"),
    OUTPUT("spike output"),
    STALL("stalls"),
    /** A table's fixed cost of a step, or a chip's barrier. The reference core has none. */
    OVERHEAD("step overhead");

    public static final List<Phase> ALL = List.of(values());
    public static final List<Phase> IN_RTL = ALL.subList(0, OVERHEAD.ordinal());

    private final String label;

    Phase(String label) {
        this.label = label;
    }

    public String label() {
        return label;
    }
}
