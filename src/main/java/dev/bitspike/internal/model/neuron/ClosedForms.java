package dev.bitspike.internal.model.neuron;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Dimension;

/** What theory says of one leaky integrate-and-fire neuron under a constant current, in SI units. */
public record ClosedForms(
        double tau, double resistance, double rest, double threshold, double reset, double refractory) {
    private static final double GAS_OVER_FARADAY = 8.314462618 / 96485.33212;

    /** Exact for a neuron that {@link PhysicalNeuron#isPlainLif} and resets to a value. */
    public static ClosedForms of(PhysicalNeuron neuron, int index) {
        PhysicalNeuron.Membrane membrane = neuron.membrane();
        PhysicalNeuron.Firing firing = neuron.firing();
        double leak = membrane.leak().get(index);
        return new ClosedForms(
                membrane.capacitance().get(index) / leak,
                1 / leak,
                membrane.rest().get(index),
                firing.threshold().get(index),
                firing.vReset().get(index),
                firing.refractory().get(index));
    }

    /** The reversal potential of an ion, by Nernst's equation. */
    public static double nernst(int valence, double inside, double outside, double kelvin) {
        return GAS_OVER_FARADAY * kelvin / valence * StrictMath.log(outside / inside);
    }

    public double steadyState(double current) {
        return rest + resistance * current;
    }

    public double rheobase() {
        return (threshold - rest) / resistance;
    }

    /** The time from rest to the first spike; infinite at or below the rheobase. */
    public double firstSpike(double current) {
        return rise(rest, current);
    }

    public double interval(double current) {
        return refractory + rise(reset, current);
    }

    public double rate(double current) {
        return 1 / interval(current);
    }

    /** The voltage averaged over time, with the refractory period spent at the reset. */
    public double meanVoltage(double current) {
        double rise = rise(reset, current);
        return Double.isInfinite(rise)
                ? steadyState(current)
                : (refractory * reset + rise * steadyState(current) - tau * (threshold - reset)) / (refractory + rise);
    }

    /** The reset voltage that gives a rate at a current; refused where none does. */
    public double resetFor(double rate, double current) {
        double steady = steadyState(current);
        if (steady <= threshold || !(rate > 0) || 1 / rate <= refractory) {
            throw new BadInput("no reset voltage gives " + Dimension.FREQUENCY.show(rate) + " at "
                    + Dimension.CURRENT.show(current) + ". Use a current above the rheobase of "
                    + Dimension.CURRENT.show(rheobase()) + " and a positive rate below 1 / t_ref.");
        }
        return steady - (steady - threshold) * StrictMath.exp((1 / rate - refractory) / tau);
    }

    private double rise(double from, double current) {
        double steady = steadyState(current);
        return steady <= threshold
                ? Double.POSITIVE_INFINITY
                : from >= threshold ? 0 : tau * StrictMath.log((steady - from) / (steady - threshold));
    }
}
