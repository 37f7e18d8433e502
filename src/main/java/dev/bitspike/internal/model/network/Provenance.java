package dev.bitspike.internal.model.network;

import java.util.List;

/**
 * What an importer knows of a network that a model file cannot say.
 *
 * @param assumptions sentences on what the file leaves open, which every summary repeats
 * @param realInputs whether it was trained on real input values, so that the integer core carries a fraction instead of refusing it
 * @param exported whether its float side is our reading of a framework's export, which only that framework's own output can confirm
 */
public record Provenance(List<String> assumptions, boolean realInputs, boolean exported) {
    public static final Provenance NONE = new Provenance(List.of(), false, false);

    public Provenance {
        assumptions = List.copyOf(assumptions);
    }
}
