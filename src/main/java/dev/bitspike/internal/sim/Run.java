package dev.bitspike.internal.sim;

import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Lowering;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.support.BadInput;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;

/**
 * A network and everything else that decides its results.
 *
 * @param stimuli by input name; an input with none uses its generator, or stays silent
 * @param steps of each sample
 * @param resetEvery the period at which state is cleared; 0 for never
 * @param calibration by input name, the stimuli that the quantizer sees in place of the run's own
 */
public record Run(
        Network network,
        Map<String, Stimulus> stimuli,
        int steps,
        int resetEvery,
        Execution execution,
        Map<String, Stimulus> calibration) {
    public Run {
        calibration = Collections.unmodifiableMap(new TreeMap<>(calibration));
        stimuli = Collections.unmodifiableMap(new TreeMap<>(stimuli));
        stimuli.keySet().forEach(network::inputIndex);
        int[] sampleCounts = sampleCounts(stimuli);
        if (sampleCounts.length > 1) {
            throw new BadInput("the stimuli hold " + sampleCounts[0] + " and " + sampleCounts[1]
                    + " samples. Give every sample set the same number.");
        }
    }

    public Run(Network network, Map<String, Stimulus> stimuli, int steps, int resetEvery, Execution execution) {
        this(network, stimuli, steps, resetEvery, execution, Map.of());
    }

    /** A run with no stimulus files, on this machine's defaults. */
    public static Run of(Network network, int steps) {
        return new Run(network, Map.of(), steps, 0, Execution.automatic());
    }

    /** The model's own {@code steps}, or else the length of the longest stimulus. */
    public static OptionalInt defaultSteps(Network network, Map<String, Stimulus> stimuli) {
        return network.settings().steps().isPresent()
                ? network.settings().steps()
                : stimuli.values().stream()
                        .flatMapToInt(stimulus -> stimulus.extent().steps().stream())
                        .filter(length -> length > 0)
                        .max();
    }

    /** Whether a stimulus is a sample set, so that outputs carry a sample column. */
    public boolean hasSamples() {
        return sampleCounts(stimuli).length > 0;
    }

    public int samples() {
        return hasSamples() ? sampleCounts(stimuli)[0] : 1;
    }

    /** Neurons times steps times samples. */
    public long updates() {
        return network.neurons() * steps * samples();
    }

    /** How many samples a thread should take at once, of so many. Short ones would spend their time in being handed over. */
    public int samplesAtOnce(int count) {
        return (int) Math.max(
                1, Math.min(Math.min(16, count / 8 / execution.threads()), 50_000 / (network.neurons() * steps)));
    }

    /** What an input sends: its stimulus or its generator's events, after its gain. */
    public Stimulus stimulus(Input input) {
        Stimulus given = stimuli.get(input.name());
        Stimulus raw = given != null
                ? given
                : new GeneratedStimulus(input, network.settings().seed());
        return input.gain().isPresent() ? new RoundedStimulus(raw, input.gain().getAsDouble()) : raw;
    }

    /** The same run of the network as {@link Lowering#toFloat} gives it. */
    public Run lowered() {
        return with(Lowering.toFloat(network));
    }

    public Run with(Network other) {
        return new Run(other, stimuli, steps, resetEvery, execution, calibration);
    }

    public Run with(Execution other) {
        return new Run(network, stimuli, steps, resetEvery, other, calibration);
    }

    public Run withSteps(int count) {
        return new Run(network, stimuli, count, resetEvery, execution, calibration);
    }

    /** The run that the quantizer measures. */
    public Run calibrating() {
        Map<String, Stimulus> seen = new TreeMap<>(stimuli);
        seen.putAll(calibration);
        return new Run(network, seen, steps, resetEvery, execution);
    }

    /** The class of each sample, if a stimulus brings them; otherwise empty. */
    public List<Integer> labels() {
        List<List<Integer>> given = stimuli.values().stream()
                .map(Stimulus::labels)
                .filter(labels -> !labels.isEmpty())
                .distinct()
                .toList();
        if (given.size() > 1) {
            throw new BadInput(
                    "the stimuli label their samples differently. Give every input the same samples in the same order.");
        }
        return given.isEmpty() ? List.of() : given.get(0);
    }

    private static int[] sampleCounts(Map<String, Stimulus> stimuli) {
        return stimuli.values().stream()
                .flatMapToInt(stimulus -> stimulus.extent().samples().stream())
                .distinct()
                .toArray();
    }
}
