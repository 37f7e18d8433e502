package dev.bitspike.internal.cli.options;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.events.EventTiming;
import dev.bitspike.internal.io.events.StimulusFiles;
import dev.bitspike.internal.io.modelfile.SettingsReader;
import dev.bitspike.internal.io.nir.Framework;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.StimulusNotes;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that turn a model into a run. */
public final class RunOptions {
    @Option(
            names = "--steps",
            paramLabel = "N",
            description = "Steps to run. Default: the model's steps, else the stimulus's length.")
    @Nullable
    public Integer steps;

    @Option(
            names = "--input",
            paramLabel = "NAME=FILE",
            description =
                    "Stimulus for an input: CSV (step,index[,value]), .npy, an event recording, or a folder of them.")
    List<String> inputs = new ArrayList<>();

    @Option(
            names = "--hold",
            paramLabel = "NAME=FILE",
            description = "One row of values for an input, applied at every step.")
    List<String> holds = new ArrayList<>();

    @Option(
            names = "--reset-every",
            paramLabel = "N",
            description = "Clear each population's state every N steps, offset by its delay from the input.")
    @Nullable
    Integer resetEvery;

    @Option(
            names = "--set",
            paramLabel = "PATH=VALUE",
            description = "Override the model, as in arithmetic.decay_bits=16.")
    public List<String> sets = new ArrayList<>();

    @Option(
            names = "--from",
            paramLabel = "NAME",
            description =
                    "The framework that trained a NIR graph, whose step float then takes: snntorch, sinabs, norse, rockpool, spikingjelly, or nir for none.")
    @Nullable
    Framework from;

    @Option(
            names = "--dt",
            paramLabel = "TIME",
            description = "The length of a step, such as 0.1ms. A NIR graph needs it, unless --from brings one.")
    @Nullable
    String dt;

    @Option(
            names = "--reset-mode",
            paramLabel = "MODE",
            description =
                    "The reset of a NIR graph's neurons: value, subtract or none. Default: the framework's, else value.")
    @Nullable
    Reset resetMode;

    @Mixin
    RecordingOptions recordings = new RecordingOptions();

    @Option(
            names = "--calibrate",
            paramLabel = "[NAME=]FILE",
            description = "Other samples for the quantizer to measure. Default: those of --input.")
    List<String> calibrations = new ArrayList<>();

    @Option(names = "--record", paramLabel = "POP,POP", description = "The populations written out. Default: all.")
    public List<String> recorded = new ArrayList<>();

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Threads to use; never changes a result. Default: one a core.")
    @Nullable
    Integer threads;

    @Option(names = "--kernel", paramLabel = "KIND", description = "auto, scalar or vector; never changes a result.")
    Kernel.Choice kernel = Kernel.Choice.AUTO;

    private @Nullable ModelSource loaded;
    private DoubleConsumer reading = share -> {};
    private Consumer<String> notes = note -> {};

    /** The run of the model as it is written: float models are not yet quantized. */
    public Run load(String model, Terminal terminal, Outputs outputs) {
        return run(network(model, terminal, outputs), terminal::note);
    }

    /** For a command that can do without a length. */
    public Run loadWithAnyLength(String model, Terminal terminal, Outputs outputs) {
        return run(network(model, terminal, outputs), terminal::note, OptionalInt.of(1));
    }

    private Network network(String model, Terminal terminal, Outputs outputs) {
        reading = terminal.share("Reading");
        return source(model, outputs).network(overrides(), terminal::note);
    }

    /** Opens a model, and keeps the outputs off its files and the stimuli. */
    public ModelSource source(String model, Outputs outputs) {
        Stream.of(inputs, holds, calibrations)
                .flatMap(List::stream)
                .forEach(given -> outputs.protect(Path.of(given.substring(given.indexOf('=') + 1))));
        loaded = ModelSource.open(model, outputs::protect);
        return loaded;
    }

    /** The model that was opened last. */
    ModelSource loaded() {
        return requireNonNull(loaded);
    }

    /** The arithmetic of a name or a file, under {@code --set}. */
    public Arithmetic arithmetic(String nameOrFile, Outputs outputs) {
        return arithmetic(nameOrFile, overrides(), outputs);
    }

    public static Arithmetic arithmetic(String nameOrFile, List<Assignment> overrides, Outputs outputs) {
        if (!Arithmetic.NAMES.contains(nameOrFile)) {
            outputs.protect(Path.of(nameOrFile));
        }
        return SettingsReader.arithmetic(nameOrFile, overrides);
    }

    /** The run on both engines, with the quantizer's progress and warnings shown. */
    public static Quantized quantized(Run given, Terminal terminal) {
        Quantized quantized = Quantizer.quantize(given, terminal.share("Quantizing"));
        quantized.warnings().forEach(terminal::note);
        return quantized;
    }

    /** For a form of a command that has no model, where these options would be dropped. */
    public void refuseThoseOfARun(String form) {
        if (steps != null
                || resetEvery != null
                || dt != null
                || from != null
                || resetMode != null
                || recordings.isGiven()
                || !calibrations.isEmpty()
                || !inputs.isEmpty()
                || !holds.isEmpty()
                || !recorded.isEmpty()) {
            throw new BadInput(
                    form
                            + " runs no model, so --steps, --input, --hold, --reset-every, --dt, --record and the other options of a run have no meaning. Remove them.");
        }
    }

    public List<Assignment> overrides() {
        List<Assignment> overrides = overrides(sets, dt);
        if (from != null) {
            overrides.add(new Assignment("from", Names.key(from)));
        }
        if (resetMode != null) {
            overrides.add(new Assignment("reset", Names.key(resetMode)));
        }
        return overrides;
    }

    public static List<Assignment> overrides(List<String> sets, @Nullable String dt) {
        List<Assignment> overrides =
                new ArrayList<>(sets.stream().map(Assignment::parse).toList());
        if (dt != null) {
            overrides.add(new Assignment("dt", dt));
        }
        return overrides;
    }

    public Run run(Network network, Consumer<String> notes) {
        return run(network, notes, OptionalInt.empty());
    }

    private Run run(Network network, Consumer<String> notes, OptionalInt anyLength) {
        this.notes = notes;
        EventTiming timing = recordings.timing(network, execution().threads(), notes, reading);
        BiFunction<Path, Input, Stimulus> reader = (path, input) -> StimulusFiles.read(path, input, timing);
        Map<String, Stimulus> stimuli = new HashMap<>();
        Map<String, Stimulus> calibration = new HashMap<>();
        inputs.forEach(given -> bind("--input", given, network, reader, stimuli));
        calibrations.forEach(given -> bind("--calibrate", given, network, reader, calibration));
        recordings.noteIfUnused(Stream.concat(stimuli.values().stream(), calibration.values().stream()), notes);
        if (!calibration.isEmpty() && network.isRegisterLevel()) {
            notes.accept("--calibrate matters only where registers are chosen, and this model gives its own.");
        }
        holds.forEach(given -> bind("--hold", given, network, StimulusFiles::hold, stimuli));
        int count = steps != null
                ? within("--steps", steps, Limits.STEPS)
                : IntStream.concat(
                                Run.defaultSteps(network, stimuli.isEmpty() ? calibration : stimuli).stream(),
                                anyLength.stream())
                        .findFirst()
                        .orElseThrow(
                                () -> new BadInput(
                                        network.name()
                                                + ": nothing says how long to run. Give --steps N, a stimulus with --input, or steps: in the model."));
        Run run = new Run(
                network,
                stimuli,
                count,
                resetEvery == null ? 0 : within("--reset-every", resetEvery, Limits.STEPS),
                execution(),
                calibration);
        StimulusNotes.ofSilence(run).forEach(notes);
        if (steps != null || Run.defaultSteps(network, stimuli).isPresent()) {
            StimulusNotes.ofEventsPastTheEnd(run).forEach(notes);
        }
        return run;
    }

    /** Says something of the run that was made last. */
    void note(String message) {
        notes.accept(message);
    }

    public Execution execution() {
        Kernel chosen = Kernel.choose(kernel);
        return new Execution(
                chosen, threads == null ? Execution.defaultThreads() : within("--threads", threads, Limits.THREADS));
    }

    /** The indices of the recorded populations, in the model's order. */
    public int[] recorded(Network network) {
        try {
            return recorded.isEmpty()
                    ? IntStream.range(0, network.populations().size()).toArray()
                    : recorded.stream()
                            .flatMap(names -> network.populations().stream()
                                            .anyMatch(population ->
                                                    population.name().equals(names))
                                    ? Stream.of(names)
                                    : Arrays.stream(names.split(",", -1)))
                            .mapToInt(name -> network.populationIndex(name.strip()))
                            .distinct()
                            .sorted()
                            .toArray();
        } catch (BadInput refused) {
            throw refused.at("--record");
        }
    }

    public static int within(String option, int value, int max) {
        try {
            return (int) new Range(1, max).require(value);
        } catch (BadInput refused) {
            throw refused.at(option);
        }
    }

    /** A model with one input that needs a stimulus may leave out the name. */
    private static void bind(
            String option,
            String given,
            Network network,
            BiFunction<Path, Input, Stimulus> reader,
            Map<String, Stimulus> stimuli) {
        int equals = given.indexOf('=');
        List<Input> open = network.inputs().stream()
                .filter(input -> input.generator() == null)
                .toList();
        if ((equals < 0 && open.size() != 1) || given.endsWith("=")) {
            throw new BadInput(option + " " + Names.quote(given) + " lacks a name or a file. Write NAME=FILE.");
        }
        Input input;
        try {
            input = equals < 0 ? open.get(0) : network.inputs().get(network.inputIndex(given.substring(0, equals)));
        } catch (BadInput refused) {
            throw refused.at(option);
        }
        if (stimuli.put(input.name(), reader.apply(Path.of(given.substring(equals + 1)), input)) != null) {
            throw new BadInput(option + ": the input " + Names.quote(input.name()) + " has two stimuli. Give one.");
        }
    }
}
