package dev.bitspike.internal.io.nir;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** NIR cannot say which framework made a graph, or how its neurons reset, so every run says what was assumed. */
final class NirAssumptions {
    /** The nodes that fire, by the words for their reset. */
    private final Map<String, List<String>> resets = new LinkedHashMap<>();

    private final Node tree;
    private final Framework framework;
    private final Consumer<String> notes;

    NirAssumptions(Node tree, Consumer<String> notes) {
        this.tree = tree;
        this.notes = notes;
        framework = tree.find("from").map(name -> name.choice(Framework.class)).orElse(Framework.NIR);
        if (!tree.has("from")) {
            notes.accept(tree.place()
                    + ": it is stepped by NIR's own equations, which no framework follows for all its neurons. Name the one that trained it: --from "
                    + Stream.of(Framework.values())
                            .filter(each -> each != Framework.NIR)
                            .map(Names::key)
                            .collect(Collectors.joining(", "))
                    + ", or nir for none.");
        }
    }

    Framework framework() {
        return framework;
    }

    /** The node's own reset, or else the graph's, or else the framework's. */
    Reset resetOf(Node node) {
        return node.find("reset")
                .or(() -> tree.find("reset"))
                .map(mode -> mode.choice(Reset.class))
                .orElse(framework.reset());
    }

    void add(String name, NirFiring firing) {
        resets.computeIfAbsent(firing.words(), words -> new ArrayList<>()).add(name);
        Stream.of(firing.node(), tree)
                .flatMap(node -> node.find("metadata").stream())
                .flatMap(metadata -> metadata.entries().entrySet().stream())
                .filter(entry -> entry.getKey().contains("reset")
                        && entry.getValue().text().toLowerCase(Locale.ROOT).contains("subtract")
                        && firing.reset() != Reset.SUBTRACT)
                .forEach(
                        entry -> notes.accept(
                                entry.getValue().place()
                                        + ": the metadata names a reset by subtraction, which is no part of NIR and is not applied. To apply it, give --reset-mode subtract."));
    }

    /** One line, or none if there is nothing to say. */
    List<String> assumed() {
        String modes = resets.entrySet().stream()
                .map(entry -> entry.getKey() + (resets.size() > 1 ? " in " + String.join(", ", entry.getValue()) : ""))
                .collect(Collectors.joining("; "));
        boolean open =
                !tree.has("reset") && !tree.has("from") && resets.keySet().equals(Set.of(NirFiring.TO_VALUE));
        String line = (framework == Framework.NIR ? "" : "Stepped as " + framework.title() + " does. ")
                + (resets.isEmpty() ? "" : "Assumed reset: " + modes + ".")
                + (open ? " If the network was trained otherwise, give --from or --reset-mode." : "");
        return line.isEmpty() ? List.of() : List.of(line.strip());
    }
}
