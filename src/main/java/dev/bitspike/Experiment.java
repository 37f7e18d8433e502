package dev.bitspike;

import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.compare.Comparer;
import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.Judgement;
import dev.bitspike.internal.compare.PassCriteria;
import dev.bitspike.internal.cost.Profiler;
import dev.bitspike.internal.cost.target.Targets;
import dev.bitspike.internal.io.events.StimulusFiles;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.report.compare.CompareReport;
import dev.bitspike.internal.report.export.ExportReport;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.StimulusNotes;
import dev.bitspike.internal.sim.Totals;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.export.ExportResult;
import dev.bitspike.internal.verify.export.RunExport;
import dev.bitspike.internal.verify.export.Selection;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A model with its stimuli and its length. It is immutable. A float model is quantized on its way to the integer core. */
public final class Experiment {
    private final Run run;
    private volatile @Nullable Quantized quantized;

    Experiment(Run run) {
        this.run = run;
    }

    /** A copy with a CSV or {@code .npy} stimulus for an input. */
    public Experiment input(String name, Path file) {
        return with(name, StimulusFiles::read, file);
    }

    /** A copy in which an input carries a file's one row of values at every step. */
    public Experiment hold(String name, Path file) {
        return with(name, StimulusFiles::hold, file);
    }

    /** A copy that clears each population's state at this period, as {@code --reset-every} does. */
    public Experiment resetEvery(int steps) {
        return new Experiment(new Run(
                run.network(),
                run.stimuli(),
                run.steps(),
                (int) new Range(1, Limits.STEPS).require(steps),
                run.execution()));
    }

    /** Starts the integer core, to be stepped by hand. */
    public Simulator startFixed() {
        return new Simulator(quantized().integer(), Engine.FIXED);
    }

    /** Starts the double-precision reference, to be stepped by hand. */
    public Simulator startFloat() {
        return new Simulator(run, Engine.FLOAT);
    }

    /** The stimuli that send nothing or that the run cuts short, in the command line's words. */
    public List<String> notes() {
        return Stream.concat(StimulusNotes.ofSilence(run).stream(), StimulusNotes.ofEventsPastTheEnd(run).stream())
                .toList();
    }

    /** What the quantizer could not keep; empty for a register-level model. */
    public List<String> warnings() {
        return quantized().warnings();
    }

    /** Runs both engines, and measures and explains their difference. */
    public ComparisonResult compare() {
        Comparison comparison = Comparer.compare(quantized(), CompareOptions.defaults(run.network()));
        return new ComparisonResult(CompareReport.of(
                comparison, Judgement.of(comparison, PassCriteria.NONE), Optional.empty(), share -> {}));
    }

    /**
     * Writes the run's vectors, reference RTL and testbench, whole or not at all.
     *
     * @return what was written, in words
     */
    public String export(Path folder) {
        try (Outputs outputs = new Outputs()) {
            Run integer = quantized().integer();
            ExportResult exported = RunExport.write(integer, Selection.of(integer), outputs.folder(folder));
            return ExportReport.text(exported, folder.toString())
                    + outputs.commit().stream()
                            .map(note -> "Note: " + note + "\n")
                            .collect(Collectors.joining());
        }
    }

    /** Counts the run's events and prices them on a target: {@code "reference"}, another built-in table's name, or a file. */
    public ProfileResult profile(String target) {
        Run integer = quantized().integer();
        Profiler profiler = new Profiler(integer, Targets.load(target, List.of()));
        Totals totals = profiler.run(simulation -> {});
        return new ProfileResult(integer, totals, profiler.result());
    }

    private Experiment with(String name, BiFunction<Path, Input, Stimulus> reader, Path file) {
        Map<String, Stimulus> stimuli = new HashMap<>(run.stimuli());
        stimuli.put(
                name,
                reader.apply(file, run.network().inputs().get(run.network().inputIndex(name))));
        return new Experiment(new Run(run.network(), stimuli, run.steps(), run.resetEvery(), run.execution()));
    }

    private Quantized quantized() {
        Quantized result = quantized;
        if (result == null) {
            result = Quantizer.quantize(run);
            quantized = result;
        }
        return result;
    }
}
