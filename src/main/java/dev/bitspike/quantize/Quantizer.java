package dev.bitspike.quantize;

import dev.bitspike.model.BadInput;
import dev.bitspike.model.Scale;
import dev.bitspike.sim.Run;
import java.util.Collections;
import java.util.List;

/** Chooses registers and weights for float neurons. */
public final class Quantizer {
    private Quantizer() {}

    /** Register-level populations stay as they are. */
    public static Quantized quantize(Run run) {
        if (!run.network().isRegisterLevel()) {
            throw new BadInput("float models cannot be quantized yet");
        }
        return new Quantized(
                run, run, Collections.nCopies(run.network().populations().size(), Scale.COUNTS), List.of());
    }
}
