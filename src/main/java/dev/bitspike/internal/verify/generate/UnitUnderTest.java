package dev.bitspike.internal.verify.generate;

import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.verify.circuit.Transaction;
import dev.bitspike.internal.verify.coverage.Behaviour;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** A datapath that vectors test: its columns, its reference RTL, and its arithmetic. */
public sealed interface UnitUnderTest permits NeuronUnit, ExtensionUnit {
    String name();

    /** The inputs, then the outputs. */
    List<VectorColumn> fields();

    /** Of its Verilog module. */
    Map<String, Integer> parameters();

    /** The files of the reference RTL. */
    List<String> sources();

    /** For each adapter that users get, the file that it starts from. */
    Map<String, String> adapters();

    /** At most 64, and the first is the spike. */
    List<Behaviour> behaviours();

    Transaction blank();

    /** Fills in the outputs, and what lies between, from the inputs. */
    Transaction evaluate(Transaction row);

    Scorer scorer();

    List<Transaction> directed();

    /** Endless rows that favour the boundaries. */
    Supplier<Transaction> random(long seed);
}
