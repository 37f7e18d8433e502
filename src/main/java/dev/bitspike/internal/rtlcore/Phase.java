package dev.bitspike.internal.rtlcore;

import java.util.List;

/** What a core spends a step on. The ordinals are the codes of the RTL's {@code phase_o}. */
public enum Phase {
    FETCH("spike fetch"),
    ACCUMULATE("synapse accumulation"),
    UPDATE("neuron update"),
    OUTPUT("spike output"),
    STALL("stalls"),
    /** The fixed cost of a step: starting it, or a chip's barrier. */
    OVERHEAD("step overhead");

    public static final List<Phase> ALL = List.of(values());

    private final String label;

    Phase(String label) {
        this.label = label;
    }

    public String label() {
        return label;
    }
}
