package dev.bitspike.internal.verify.check;

import java.util.List;
import java.util.OptionalLong;

/**
 * One place where the device and the core differ.
 *
 * @param line in the device's file; 0 if the row is not there
 * @param actual a number, "x" for an unknown value, or "missing"
 * @param working the step's arithmetic, a line for each stage
 */
public record Mismatch(
        Where where, long line, String signal, OptionalLong expected, String actual, List<String> working) {
    public static final String UNKNOWN = "x";
    public static final String MISSING = "missing";

    public sealed interface Where {}

    /** A row of unit vectors, from 0. */
    public record AtRow(long row) implements Where {}

    public record AtNeuron(int sample, int step, String population, int neuron) implements Where {}

    /** A step of one neuron. */
    public record AtStep(long step) implements Where {}

    /** A row whose own step or neuron is unknown. */
    public record Unplaced() implements Where {}
}
