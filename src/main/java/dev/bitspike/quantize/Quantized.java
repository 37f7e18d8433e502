package dev.bitspike.quantize;

import dev.bitspike.model.Scale;
import dev.bitspike.sim.Run;
import java.util.List;

/**
 * A model ready for both engines. The two networks have the same populations in the same order; the integer one may have more inputs after the reference's, and other connections.
 *
 * @param reference the run as it was given, for the float engine
 * @param integer the register-level run
 * @param toReference for each population, how counts map to the float engine's values
 * @param warnings what the quantizer could not keep
 */
public record Quantized(Run reference, Run integer, List<Scale> toReference, List<String> warnings) {
    /** Whether the model was register-level already, so that the reference is its twin. */
    public boolean isAsGiven() {
        return reference.network().isRegisterLevel()
                && toReference.stream().allMatch(Scale::isCounts)
                && reference.network().arithmetic().equals(integer.network().arithmetic());
    }

    /** How a population's counts map to physical units, where those are known. */
    public Scale toPhysical(int population) {
        return integer.network().populations().get(population).scale();
    }
}
