package dev.bitspike.internal.vectors;

import static dev.bitspike.internal.vectors.Signal.ACC;
import static dev.bitspike.internal.vectors.Signal.DECAY_U;
import static dev.bitspike.internal.vectors.Signal.DECAY_V;
import static dev.bitspike.internal.vectors.Signal.DRIVE;
import static dev.bitspike.internal.vectors.Signal.U;
import static dev.bitspike.internal.vectors.Signal.U_KEEP;
import static dev.bitspike.internal.vectors.Signal.U_KEPT;
import static dev.bitspike.internal.vectors.Signal.U_PRODUCT;
import static dev.bitspike.internal.vectors.Signal.U_SUM;
import static dev.bitspike.internal.vectors.Signal.V;
import static dev.bitspike.internal.vectors.Signal.V_KEEP;
import static dev.bitspike.internal.vectors.Signal.V_KEPT;
import static dev.bitspike.internal.vectors.Signal.V_PRODUCT;
import static dev.bitspike.internal.vectors.Signal.V_SUM;

import java.util.List;

/** The signals of one of the two decays, with the term that joins it and their sum. */
record Decay(Signal state, Signal register, Signal keep, Signal product, Signal kept, Signal addend, Signal sum) {
    static final Decay CURRENT = new Decay(U, DECAY_U, U_KEEP, U_PRODUCT, U_KEPT, ACC, U_SUM);
    static final Decay VOLTAGE = new Decay(V, DECAY_V, V_KEEP, V_PRODUCT, V_KEPT, DRIVE, V_SUM);
    static final List<Decay> BOTH = List.of(CURRENT, VOLTAGE);
}
