package dev.bitspike.internal.model.network;

import dev.bitspike.internal.arithmetic.Arithmetic;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * What a model says beside its populations and connections.
 *
 * @param dt the length of a step in seconds
 * @param steps the default length of a run
 * @param output the population that decides a sample, if the model names one
 */
public record Settings(
        Arithmetic arithmetic,
        OptionalDouble dt,
        OptionalInt steps,
        long seed,
        Method method,
        Quantization quantization,
        Optional<String> output,
        Provenance provenance) {
    public static final Settings DEFAULT = new Settings(
            Arithmetic.LOIHI,
            OptionalDouble.empty(),
            OptionalInt.empty(),
            0,
            Method.EULER,
            Quantization.DEFAULT,
            Optional.empty(),
            Provenance.NONE);

    /** How physical neurons are stepped. */
    public enum Method {
        EULER,
        EXACT
    }

    public Settings with(Arithmetic other) {
        return new Settings(other, dt, steps, seed, method, quantization, output, provenance);
    }

    public Settings with(Quantization other) {
        return new Settings(arithmetic, dt, steps, seed, method, other, output, provenance);
    }

    public Settings withDt(double seconds) {
        return new Settings(
                arithmetic, OptionalDouble.of(seconds), steps, seed, method, quantization, output, provenance);
    }

    public Settings withSteps(int count) {
        return new Settings(arithmetic, dt, OptionalInt.of(count), seed, method, quantization, output, provenance);
    }

    public Settings with(Provenance other) {
        return new Settings(arithmetic, dt, steps, seed, method, quantization, output, other);
    }

    public Settings withOutput(Optional<String> population) {
        return new Settings(arithmetic, dt, steps, seed, method, quantization, population, provenance);
    }
}
