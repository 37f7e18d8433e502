package dev.bitspike.internal.verify.circuit;

import static dev.bitspike.internal.verify.circuit.Wire.ACC;
import static dev.bitspike.internal.verify.circuit.Wire.DECAY_U;
import static dev.bitspike.internal.verify.circuit.Wire.DECAY_V;
import static dev.bitspike.internal.verify.circuit.Wire.DRIVE;
import static dev.bitspike.internal.verify.circuit.Wire.U;
import static dev.bitspike.internal.verify.circuit.Wire.U_KEEP;
import static dev.bitspike.internal.verify.circuit.Wire.U_KEPT;
import static dev.bitspike.internal.verify.circuit.Wire.U_PRODUCT;
import static dev.bitspike.internal.verify.circuit.Wire.U_SUM;
import static dev.bitspike.internal.verify.circuit.Wire.V;
import static dev.bitspike.internal.verify.circuit.Wire.V_KEEP;
import static dev.bitspike.internal.verify.circuit.Wire.V_KEPT;
import static dev.bitspike.internal.verify.circuit.Wire.V_PRODUCT;
import static dev.bitspike.internal.verify.circuit.Wire.V_SUM;

import java.util.List;

/** The signals of one of the two decays, with the term that joins it and their sum. */
public record Decay(Wire state, Wire register, Wire keep, Wire product, Wire kept, Wire addend, Wire sum) {
    public static final Decay CURRENT = new Decay(U, DECAY_U, U_KEEP, U_PRODUCT, U_KEPT, ACC, U_SUM);
    public static final Decay VOLTAGE = new Decay(V, DECAY_V, V_KEEP, V_PRODUCT, V_KEPT, DRIVE, V_SUM);
    public static final List<Decay> BOTH = List.of(CURRENT, VOLTAGE);
}
