package dev.bitspike.internal.cost;

import java.util.function.DoubleUnaryOperator;

/** How a cost is spread over the steps of a run. Every figure is NaN where the table cannot give it. */
public record Distribution(double total, double mean, double least, double p50, double p90, double p99, double worst) {
    public static final Distribution UNKNOWN =
            new Distribution(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

    public boolean isKnown() {
        return !Double.isNaN(total);
    }

    Distribution map(DoubleUnaryOperator unit) {
        return new Distribution(
                unit.applyAsDouble(total),
                unit.applyAsDouble(mean),
                unit.applyAsDouble(least),
                unit.applyAsDouble(p50),
                unit.applyAsDouble(p90),
                unit.applyAsDouble(p99),
                unit.applyAsDouble(worst));
    }
}
