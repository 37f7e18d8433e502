package dev.bitspike.internal.io.nir;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.io.text.Node;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** NIR cannot say how a neuron resets, so every run says what was assumed. */
final class NirResets {
    private final Map<Reset, List<String>> nodes = new EnumMap<>(Reset.class);
    private final Node tree;
    private final Consumer<String> notes;

    NirResets(Node tree, Consumer<String> notes) {
        this.tree = tree;
        this.notes = notes;
    }

    /** The reset of a node that names none. */
    Reset ofGraph() {
        return tree.find("reset").map(mode -> mode.choice(Reset.class)).orElse(Reset.VALUE);
    }

    void add(String name, NirNeuron neuron) {
        nodes.computeIfAbsent(neuron.reset(), mode -> new ArrayList<>()).add(name);
        Stream.of(neuron.node(), tree)
                .flatMap(node -> node.find("metadata").stream())
                .flatMap(metadata -> metadata.entries().entrySet().stream())
                .filter(entry -> entry.getKey().contains("reset")
                        && entry.getValue().text().toLowerCase(Locale.ROOT).contains("subtract")
                        && neuron.reset() != Reset.SUBTRACT)
                .forEach(
                        entry -> notes.accept(
                                entry.getValue().place()
                                        + ": the metadata names a reset by subtraction, which is no part of NIR and is not applied. To apply it, give --reset-mode subtract."));
    }

    /** One sentence, or none if nothing fires. */
    List<String> assumed() {
        if (nodes.isEmpty()) {
            return List.of();
        }
        String modes = nodes.entrySet().stream()
                .map(entry ->
                        words(entry.getKey()) + (nodes.size() > 1 ? " in " + String.join(", ", entry.getValue()) : ""))
                .collect(Collectors.joining("; "));
        boolean open = !tree.has("reset") && nodes.keySet().equals(Set.of(Reset.VALUE));
        return List.of("Assumed reset: " + modes + "."
                + (open ? " If the network was trained to subtract, give --reset-mode subtract." : ""));
    }

    private static String words(Reset reset) {
        return switch (reset) {
            case VALUE -> "to the value v_reset";
            case SUBTRACT -> "subtract the threshold";
            case NONE -> "none";
        };
    }
}
