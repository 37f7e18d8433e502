package dev.bitspike.internal.model.stimulus;

import java.util.function.DoubleUnaryOperator;

/** A function of time between -1 and 1. Times are in steps, or in seconds until {@link #inSteps} converts them. */
public sealed interface Waveform {
    double at(double time);

    double start();

    /** Infinite if it never ends. */
    double stop();

    /** How long after its start it has shown all that it does. */
    default double span() {
        return Double.isFinite(stop())
                ? stop() - start()
                : this instanceof Pulse pulse ? pulse.period() : this instanceof Sine sine ? sine.period() : 0;
    }

    /** The same waveform with every time passed through the function. */
    Waveform retimed(DoubleUnaryOperator time);

    /** Times that land on a step but for rounding, such as 50 ms / 0.1 ms, land on it exactly. */
    default Waveform inSteps(double dt) {
        return retimed(seconds -> {
            double steps = seconds / dt;
            return Math.abs(steps - Math.rint(steps)) < 1e-6 ? Math.rint(steps) : steps;
        });
    }

    /** 1 from start until stop. */
    record Step(double start, double stop) implements Waveform {
        @Override
        public double at(double time) {
            return time >= start && time < stop ? 1 : 0;
        }

        @Override
        public Waveform retimed(DoubleUnaryOperator time) {
            return new Step(time.applyAsDouble(start), time.applyAsDouble(stop));
        }
    }

    /** 1 for the first {@code width} of each period. */
    record Pulse(double start, double stop, double width, double period) implements Waveform {
        @Override
        public double at(double time) {
            return time >= start && time < stop && (time - start) % period < width ? 1 : 0;
        }

        @Override
        public Waveform retimed(DoubleUnaryOperator time) {
            return new Pulse(
                    time.applyAsDouble(start),
                    time.applyAsDouble(stop),
                    time.applyAsDouble(width),
                    time.applyAsDouble(period));
        }
    }

    /** Rises from 0 at start toward 1 at stop, and is 0 outside. */
    record Ramp(double start, double stop) implements Waveform {
        @Override
        public double at(double time) {
            return time >= start && time < stop ? (time - start) / (stop - start) : 0;
        }

        @Override
        public Waveform retimed(DoubleUnaryOperator time) {
            return new Ramp(time.applyAsDouble(start), time.applyAsDouble(stop));
        }
    }

    /** Starts at {@code phase} radians. */
    record Sine(double start, double stop, double period, double phase) implements Waveform {
        @Override
        public double at(double time) {
            return time >= start && time < stop ? StrictMath.sin(2 * Math.PI * (time - start) / period + phase) : 0;
        }

        @Override
        public Waveform retimed(DoubleUnaryOperator time) {
            return new Sine(time.applyAsDouble(start), time.applyAsDouble(stop), time.applyAsDouble(period), phase);
        }
    }
}
