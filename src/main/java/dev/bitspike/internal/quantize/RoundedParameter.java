package dev.bitspike.internal.quantize;

import dev.bitspike.internal.model.RealParameter;
import java.util.stream.IntStream;

/**
 * What became of one parameter of a population, for each neuron.
 *
 * @param unit of the value asked for and the value obtained; empty for a pure number
 * @param code what the registers hold; for the bias, the mantissa times its power of two
 */
public record RoundedParameter(
        String population,
        int size,
        String parameter,
        String unit,
        RealParameter asked,
        RealParameter code,
        RealParameter obtained) {
    /** Obtained less asked for; 0 where both are the same infinity. */
    public double error(int neuron) {
        return obtained.get(neuron) == asked.get(neuron) ? 0 : obtained.get(neuron) - asked.get(neuron);
    }

    public int worstNeuron() {
        return IntStream.range(0, size)
                .reduce((a, b) -> Math.abs(error(b)) > Math.abs(error(a)) ? b : a)
                .orElseThrow();
    }
}
