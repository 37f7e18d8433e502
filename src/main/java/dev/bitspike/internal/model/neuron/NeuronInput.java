package dev.bitspike.internal.model.neuron;

import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.arithmetic.Word;
import dev.bitspike.internal.model.IntParameter;
import java.util.Optional;

/** Where an input of a population's netlist gets its value in each step. */
public sealed interface NeuronInput {
    /** That of the netlist's port. */
    String name();

    /** The weights that arrive at a port, summed, shifted left, and then fitted if there is a {@code fit}. */
    record WeightSum(String name, int port, int shift, Optional<SumFit> fit) implements NeuronInput {}

    /** An overflow of the word counts as {@code label}. */
    record SumFit(Word word, Fit label) {}

    /** The generator's draw, which the netlist multiplies by {@code gain}. */
    record NoiseDraw(String name, IntParameter gain) implements NeuronInput {}
}
