package dev.bitspike.internal.quantize;

import dev.bitspike.internal.model.network.Lowering;
import dev.bitspike.internal.model.neuron.Scale;
import dev.bitspike.internal.quantize.weights.WeightCoding;
import dev.bitspike.internal.sim.Run;
import java.util.List;
import java.util.Optional;

/**
 * A model ready for both engines. The two networks have the same populations in the same order; the integer one may have more inputs after the reference's, and other connections.
 *
 * @param reference the run as it was given, for the float engine
 * @param integer the register-level run
 * @param toReference for each population, how counts map to the float engine's values
 * @param warnings what the quantizer could not keep
 * @param compensations one for each population
 * @param calibration what the ranges were measured on; empty if nothing was quantized
 * @param ranges what was measured, for quantizing the model again with other settings
 */
public record Quantized(
        Run reference,
        Run integer,
        List<Scale> toReference,
        List<String> warnings,
        List<RoundedParameter> decisions,
        List<WeightCoding> weights,
        List<Compensation> compensations,
        String calibration,
        Optional<Calibration> ranges) {
    /** Whether the model was register-level already, so that the reference is its float equivalent. */
    public boolean isAsGiven() {
        return calibration.isEmpty();
    }

    /** The same reference beside another integer run, whose counts must mean the same. */
    public Quantized with(Run other) {
        return new Quantized(
                reference, other, toReference, warnings, decisions, weights, compensations, calibration, ranges);
    }

    /** The same integer run beside the nearest reference whose form the core has. */
    public Quantized inCoreForm() {
        return new Quantized(
                reference.with(Lowering.toCoreForm(reference.network())),
                integer,
                toReference,
                warnings,
                decisions,
                weights,
                compensations,
                calibration,
                ranges);
    }

    public long synapseBits() {
        return weights.stream().mapToLong(WeightCoding::memoryBits).sum();
    }
}
