package dev.bitspike.internal.compare.expected;

import dev.bitspike.internal.io.array.NpyFile;
import dev.bitspike.internal.io.array.NpzFile;
import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * What a framework gave for a run's input, streamed from its file.
 *
 * @param everyStep whether it has a row for each step, and not only their sums
 * @param spikes whether it holds spikes, and not voltages
 */
public record ExpectedOutput(Path path, NpyFile file, boolean everyStep, boolean spikes) {
    /** Refuses a file that does not fit the run's output population, which {@code fires} or is a read-out. */
    public static ExpectedOutput read(Path path, Run run, int output, boolean fires) {
        NpyFile file = open(path);
        Population population = run.network().populations().get(output);
        int[] leading = leadingAxes(file.shape(), population);
        // A sample set may not leave out its first axis, or its sums could pass for the steps of one sample.
        boolean alone = run.samples() == 1;
        boolean everyStep = Arrays.equals(leading, new int[] {run.samples(), run.steps()})
                || (alone && Arrays.equals(leading, new int[] {run.steps()}));
        if (!everyStep && !Arrays.equals(leading, new int[] {run.samples()}) && !(alone && leading.length == 0)) {
            throw new BadInput(
                    path + ": the array has shape " + NumberArray.describe(file.shape()) + ", and the output "
                            + Names.quote(population.name()) + " gives "
                            + NumberArray.describe(new int[] {run.samples(), run.steps(), population.size()})
                            + " (samples x steps x outputs). "
                            + (Arrays.equals(leading, new int[] {run.steps(), run.samples()})
                                    ? "Put the samples first, as with transpose(0, 1)."
                                    : "Save that, or its sums as samples x outputs; --set output=NAME chooses another population."));
        }

        boolean counts = !file.column(0, 1).anyMatch(value -> value < 0 || value != Math.rint(value));
        if (!fires && !file.column(0, 1).anyMatch(value -> value != 0)) {
            throw new BadInput(path + ": it holds only zeros, and " + Names.quote(population.name())
                    + " is a read-out that never fires. Save its voltages, not its spikes.");
        }
        if (fires && !counts && !everyStep) {
            throw new BadInput(
                    path + ": it holds a value that is no count of spikes, and " + Names.quote(population.name())
                            + " fires. Save the sum over the steps, not the mean; for voltages, save every step.");
        }
        return new ExpectedOutput(path, file, everyStep, fires && counts);
    }

    private static NpyFile open(Path path) {
        if (NpyFile.isNpy(path)) {
            return new NpyFile(path);
        }
        Collection<NpyFile> arrays = path.toString().toLowerCase(Locale.ROOT).endsWith(".npz")
                ? NpzFile.read(path).values()
                : List.of();
        if (arrays.size() != 1 || arrays.iterator().next().isStructured()) {
            throw new BadInput(
                    path + ": --expect takes one array of numbers, as .npy or .npz. Write it with numpy.save.");
        }
        return arrays.iterator().next();
    }

    /** The axes before those of the output, which may be flat or in its own shape; all of them, and a 0, if the last axes are neither. */
    private static int[] leadingAxes(int[] shape, Population output) {
        int[] sides = {
            output.shape().channels(), output.shape().rows(), output.shape().columns()
        };
        return Stream.of(new int[] {output.size()}, sides, NumberArray.squeezed(sides))
                .filter(own -> own.length <= shape.length
                        && Arrays.equals(shape, shape.length - own.length, shape.length, own, 0, own.length))
                .map(own -> Arrays.copyOf(shape, shape.length - own.length))
                .findFirst()
                .orElse(Arrays.copyOf(shape, shape.length + 1));
    }
}
