package dev.bitspike.internal.model.neuron;

import dev.bitspike.internal.model.RealParameter;

/** How a quantized population's counts map to the float model: {@code v = origin + counts / vCounts}, {@code u = counts / uCounts}. */
public record Scale(RealParameter origin, RealParameter vCounts, RealParameter uCounts, Dynamics.Units units) {
    public static final Scale COUNTS =
            new Scale(RealParameter.ZERO, RealParameter.ONE, RealParameter.ONE, Dynamics.Units.COUNTS);

    public double v(int neuron, double counts) {
        return origin.get(neuron) + counts / vCounts.get(neuron);
    }

    public double u(int neuron, double counts) {
        return counts / uCounts.get(neuron);
    }

    public boolean isCounts() {
        return origin.isAll(0) && vCounts.isAll(1) && uCounts.isAll(1) && units.equals(Dynamics.Units.COUNTS);
    }
}
