package dev.bitspike.internal.cost;

import java.util.function.DoubleUnaryOperator;

/** How a cost is spread over the steps of a run. Every figure is NaN where the table cannot give it. */
public record Spread(double total, double mean, double least, double p50, double p90, double p99, double worst) {
    public static final Spread UNKNOWN =
            new Spread(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

    public boolean isKnown() {
        return !Double.isNaN(total);
    }

    Spread map(DoubleUnaryOperator unit) {
        return new Spread(
                unit.applyAsDouble(total),
                unit.applyAsDouble(mean),
                unit.applyAsDouble(least),
                unit.applyAsDouble(p50),
                unit.applyAsDouble(p90),
                unit.applyAsDouble(p99),
                unit.applyAsDouble(worst));
    }
}
