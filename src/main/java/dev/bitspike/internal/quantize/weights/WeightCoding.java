package dev.bitspike.internal.quantize.weights;

import dev.bitspike.internal.model.synapse.WeightFormat;
import java.util.List;

/**
 * What became of one float connection's weights.
 *
 * @param weights those that are not zero
 * @param lost how many of them became zero
 * @param groups the connections, each with one sign mode and exponent, that hold them
 * @param relativeError the root of the squared errors over the squared weights
 * @param worstAsked the weight with the greatest error, in the float model's unit
 * @param memoryBits mantissas, and a target index for each listed synapse
 */
public record WeightCoding(
        String label,
        long weights,
        long lost,
        List<WeightFormat> groups,
        double relativeError,
        double worstAsked,
        double worstObtained,
        long memoryBits) {}
