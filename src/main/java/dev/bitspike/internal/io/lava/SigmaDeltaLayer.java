package dev.bitspike.internal.io.lava;

import static dev.bitspike.internal.io.lava.LavaNet.mapping;
import static dev.bitspike.internal.io.lava.LavaNet.scalar;

import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.support.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** A sigma-delta layer as a population that follows a built-in rule. */
final class SigmaDeltaLayer {
    private static final List<String> UNIT_ACTIVATIONS = List.of("unit", "identity", "linear");

    private SigmaDeltaLayer() {}

    /** The population's keys, but for its shape. */
    static Map<String, Node> population(Node layer, Consumer<String> notes) {
        String type = layer.get("type").text();
        if (type.equals("input")) {
            return Map.of(
                    "rule",
                    scalar(layer, "rule:delta"),
                    "registers",
                    mapping(layer, Map.of("vth", layer.get("neuron").get("vThMant"))));
        }
        Map<String, Node> constants = new HashMap<>(Map.of("convolution", scalar(layer, type.equals("conv") ? 1 : 0)));
        if (!layer.has("neuron") || layer.get("neuron").has("sigma_output")) {
            layer.find("bias")
                    .ifPresent(bias -> notes.accept(
                            bias.place() + ": an output layer only sums, as in Lava, so its bias is not applied."));
            return Map.of("rule", scalar(layer, "rule:sigma"), "constants", mapping(layer, constants));
        }
        Node neuron = layer.get("neuron");
        Optional<Node> activation =
                neuron.find("activation").filter(name -> !name.text().equalsIgnoreCase("relu"));
        if (activation.isPresent()) {
            Node name = activation.get();
            if (!UNIT_ACTIVATIONS.contains(name.text().toLowerCase(Locale.ROOT))) {
                throw name.error("the activation " + Names.quote(name.text())
                        + " cannot run here. Train with relu, or with a function named identity.");
            }
            constants.put("relu", scalar(name, 0));
            notes.accept(name.place() + ": the layer runs with no ReLU, as in training; Lava's loader gives it one.");
        }
        Map<String, Node> registers = new HashMap<>(Map.of("vth", neuron.get("vThMant")));
        layer.find("bias").ifPresent(bias -> registers.put("bias", bias));
        return Map.of(
                "rule",
                scalar(layer, "rule:sigma-delta"),
                "registers",
                mapping(neuron, registers),
                "constants",
                mapping(layer, constants));
    }
}
