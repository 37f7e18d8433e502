package dev.bitspike.internal.explore;

import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.model.network.Quantization;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import org.jspecify.annotations.Nullable;

/** A number on the page. The slider spans the usual values; the field takes any up to the hard ends. */
enum Knob {
    CURRENT("Current", Dimension.CURRENT, "pA", -200, 1000, 1, -1e5, 1e5),
    R_M("Resistance R", Dimension.RESISTANCE, "M\u03a9", 10, 400, 1, 0.1, 1e4),
    C_M("Capacitance C", Dimension.CAPACITANCE, "pF", 20, 500, 1, 0.1, 1e5),
    V_THRESHOLD("Threshold", Dimension.VOLTAGE, "mV", -60, -20, 0.5, -1000, 1000),
    V_RESET("Reset", Dimension.VOLTAGE, "mV", -90, -40, 0.5, -1000, 1000),
    V_REST("Rest", Dimension.VOLTAGE, "mV", -90, -55, 0.5, -1000, 1000),
    T_REF("Refractory period", Dimension.TIME, "ms", 0, 20, 0.1, 0, 1000),
    ADAPTATION("Adaptation per spike", Dimension.CURRENT, "pA", 0, 200, 1, 0, 1e5),
    TAU_ADAPTATION("Adaptation time", Dimension.TIME, "ms", 10, 500, 5, 0.01, 1e5),
    NOISE("Noise", Dimension.VOLTAGE, "mV", 0, 10, 0.1, 0, 100),
    STATE_BITS("State width", null, "bits", 6, 32, 1, 4, 32),
    DECAY_BITS("Decay width", null, "bits", 2, 24, 1, 1, 24),
    HEADROOM("Headroom", null, "\u00d7", 0.25, 4, 0.05, Quantization.LEAST_HEADROOM, Quantization.MOST_HEADROOM);

    private final String label;
    private final @Nullable Dimension dimension;
    private final String unit;
    private final double min;
    private final double max;
    private final double step;
    private final double least;
    private final double most;

    Knob(
            String label,
            @Nullable Dimension dimension,
            String unit,
            double min,
            double max,
            double step,
            double least,
            double most) {
        this.label = label;
        this.dimension = dimension;
        this.unit = unit;
        this.min = min;
        this.max = max;
        this.step = step;
        this.least = least;
        this.most = most;
    }

    String key() {
        return Names.key(this);
    }

    /** A bare number is in the knob's own unit, and so is the result. */
    double parse(String text) {
        double bare = Decimals.parse(text.strip());
        double value = Double.isNaN(bare) && dimension != null ? fromSi(dimension.parse(text)) : bare;
        if (Double.isNaN(value) || value < least || value > most || (unit.equals("bits") && !Decimals.isWhole(value))) {
            throw new BadInput("Use a " + (unit.equals("bits") ? "whole " : "") + "number from " + Decimals.show(least)
                    + " to " + Decimals.show(most) + " " + unit + ".");
        }
        return Decimals.parse(Decimals.show(value));
    }

    double fromSi(double value) {
        return value / toSi(1);
    }

    double toSi(double value) {
        return dimension == null ? value : value * StrictMath.pow(10, dimension.exponent(unit));
    }

    /** As a model file spells it. */
    String quantity(double value) {
        return Decimals.show(value) + " " + unit.replace("\u03a9", "Ohm");
    }

    void describe(Json json) {
        json.put("key", key())
                .put("label", label)
                .put("unit", unit)
                .put("min", min)
                .put("max", max)
                .put("step", step)
                .put("hardware", dimension == null);
    }
}
