package dev.bitspike.internal.vectors;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** A datapath that vectors test: its columns, its reference RTL, and its arithmetic. */
sealed interface Subject permits NeuronSubject, ExtensionSubject {
    String name();

    /** The inputs, then the outputs. */
    List<Field> fields();

    /** Of its Verilog module. */
    Map<String, Integer> parameters();

    /** The files of the reference RTL. */
    List<String> sources();

    /** For each adapter that users get, the file that it starts from. */
    Map<String, String> adapters();

    /** At most 64, and the first is the spike. */
    List<Behaviour> behaviours();

    Wires blank();

    /** Fills in the outputs, and what lies between, from the inputs. */
    Wires evaluate(Wires row);

    Scorer scorer();

    List<Wires> directed();

    /** Endless rows that favour the boundaries. */
    Supplier<Wires> random(long seed);
}
