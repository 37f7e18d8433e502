package dev.bitspike.internal.io.events;

import dev.bitspike.internal.io.array.BinaryFile;
import dev.bitspike.internal.io.array.LabelFile;
import dev.bitspike.internal.io.array.MatrixCsv;
import dev.bitspike.internal.io.array.NpyFile;
import dev.bitspike.internal.io.array.NpzFile;
import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.io.array.NumberColumn;
import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Reads the stimulus of an input. */
public final class StimulusFiles {
    private static final String FORMATS =
            "CSV, .npy, .npz, HDF5 (.h5), N-MNIST's .bin, SLAYER's .bs2, AEDAT 3.1 (.aedat) and Prophesee's .dat with its % header";

    private StimulusFiles() {}

    /** For a stimulus that counts in steps. */
    public static Stimulus read(Path path, Input input) {
        return read(path, input, EventTiming.NONE);
    }

    /** A file of any format, or a folder of them. Each note is given once, however many samples it holds for. */
    public static Stimulus read(Path path, Input input, EventTiming given) {
        Set<String> said = new LinkedHashSet<>();
        EventTiming timing = given.withNotes(said::add);
        Stimulus stimulus =
                Files.isDirectory(path) ? RecordingFolder.read(path, input, timing) : file(path, input, timing);
        if (stimulus.extent().steps().orElse(0) == 1 && stimulus.extent().magnitude() > 0 && isRecorded(stimulus)) {
            said.add("every event falls into step 0. Check --time-unit, or give a shorter --bin.");
        }
        if (given.columns().filter(order -> !said.contains(order.note())).isPresent()) {
            said.add("--columns is not used, since it applies only to plain arrays.");
        }
        said.forEach(note -> given.notes().accept(path + ": " + note));
        return stimulus;
    }

    /** Whether a stimulus came from recordings, to which a timing applies. */
    public static boolean isRecorded(Stimulus stimulus) {
        return stimulus instanceof LabelledStimulus labelled
                ? isRecorded(labelled.samples())
                : stimulus instanceof EventRecording
                        || stimulus instanceof StreamedRecording
                        || stimulus instanceof SampleSet;
    }

    static Stimulus file(Path path, Input input, EventTiming timing) {
        String name = path.toString().toLowerCase(Locale.ROOT);
        if (name.matches("(?s).*\\.(h5|hdf5|bin|bs2|aedat|npy)\\.gz")) {
            throw new BadInput(path + ": only a CSV file can be read gzipped. Unpack it with gunzip.");
        }
        return switch (name.substring(name.lastIndexOf('.') + 1)) {
            case "npy" -> array(NpyFile.withRecords(path), input, timing);
            case "npz" -> archive(path, input, timing);
            case "bin" -> decoded(path, file -> new NmnistDecoder(file, true), input, timing);
            case "bs2" -> decoded(path, file -> new NmnistDecoder(file, false), input, timing);
            case "aedat", "aedat2", "aedat3", "aedat4" -> decoded(path, AedatDecoder::new, input, timing);
            case "dat" -> dat(path, input, timing);
            case "h5", "hdf5", "hdf", "nir" -> Hdf5Recordings.read(path, input, timing);
            default -> text(path, input, timing);
        };
    }

    private static Stimulus decoded(
            Path path, Function<BinaryFile, EventDecoder> format, Input input, EventTiming timing) {
        return EventDecoder.table(new BinaryFile(path), format, timing.notes()).binned(input, timing);
    }

    /** Prophesee, jAER and writers of text tables all use the ending .dat, so the content decides. */
    private static Stimulus dat(Path path, Input input, EventTiming timing) {
        if (Files.isRegularFile(path)) {
            BinaryFile file = new BinaryFile(path);
            if (file.hasText(0, AedatDecoder.MAGIC)) {
                return decoded(path, AedatDecoder::new, input, timing);
            }
            if (PropheseeDecoder.recognises(file)) {
                return decoded(path, PropheseeDecoder::new, input, timing);
            }
        }
        return text(path, input, timing);
    }

    private static Stimulus text(Path path, Input input, EventTiming timing) {
        try {
            List<List<String>> lines = EventTable.firstWords(path);
            boolean listed = lines.stream().anyMatch(words -> words.containsAll(List.of("step", "index")));
            if (!listed && lines.stream().anyMatch(EventTable::hasColumns)) {
                return EventTable.ofCsv(path).binned(input, timing);
            }
            return listed || timing.columns().isEmpty()
                    ? ListedStimulus.read(path, input.size())
                    : EventTable.ofBareCsv(path, timing.columns().get(), timing.notes())
                            .binned(input, timing);
        } catch (BadInput refused) {
            throw TextFile.isBinary(path)
                    ? new BadInput(
                            path + ": this is not text, nor a binary format that is known by this name. Bitspike reads "
                                    + FORMATS + ". Convert the file to one of them, or give it its format's ending.")
                    : refused;
        }
    }

    private static Stimulus array(NpyFile file, Input input, EventTiming timing) {
        int[] shape = file.shape();
        if (file.isStructured()) {
            if (NumberArray.squeezed(shape).length > 1) {
                throw new BadInput(file.path() + ": the structured array has shape " + NumberArray.describe(shape)
                        + ". Save each recording as a list of events, in a file of its own.");
            }
            return EventTable.of(file.path(), file.columns(), timing.notes()).binned(input, timing);
        }
        // Without a step there is no telling events from a stimulus of the wrong width, and the second is the likelier.
        boolean events = ColumnOrder.DEFAULT.fits(shape)
                && ArrayStimulus.leadingAxes(shape, input.shape()) < 0
                && timing.step().isPresent()
                && looksLikeEvents(file);
        return events || timing.columns().isPresent()
                ? EventTable.ofRows(file, timing.columns().orElse(ColumnOrder.DEFAULT), timing.notes())
                        .binned(input, timing)
                : ArrayStimulus.read(file, input.shape(), timing);
    }

    /** Whether the last of four columns holds only polarities, and the third holds more than spikes. */
    private static boolean looksLikeEvents(NpyFile file) {
        return !file.column(3, 4).anyMatch(polarity -> Math.abs(polarity) > 1)
                && file.column(2, 4).anyMatch(time -> time != 0 && time != 1);
    }

    /** The columns of one recording, or one array with any labels beside it. */
    private static Stimulus archive(Path path, Input input, EventTiming timing) {
        Map<String, NpyFile> arrays = new TreeMap<>(NpzFile.read(path));
        if (EventTable.hasColumns(arrays.keySet())
                && arrays.values().stream()
                        .allMatch(array -> !array.isStructured() && NumberArray.squeezed(array.shape()).length <= 1)) {
            Map<String, NumberColumn> columns = new TreeMap<>();
            arrays.forEach((name, array) -> columns.put(name, array.column(0, 1)));
            return EventTable.of(path, columns, timing.notes()).binned(input, timing);
        }
        String names = String.join(", ", arrays.keySet());
        Optional<NpyFile> labels = Stream.of("labels", "label", "y")
                .filter(name -> arrays.size() == 2 && arrays.containsKey(name))
                .findFirst()
                .map(arrays::remove)
                .filter(array -> !array.isStructured());
        if (arrays.size() != 1) {
            throw new BadInput(path + ": it holds " + Names.quote(names)
                    + ". Save the arrays x, y, t and p, or one array and, if wanted, labels.");
        }
        Stimulus stimulus = array(arrays.values().iterator().next(), input, timing);
        return labels.isEmpty()
                ? stimulus
                : new LabelledStimulus(
                        stimulus,
                        LabelFile.of(
                                labels.get().readAll(),
                                path,
                                stimulus.extent().samples().orElse(1)));
    }

    private record LabelledStimulus(Stimulus samples, List<Integer> labels) implements Stimulus {
        @Override
        public Extent extent() {
            return samples.extent();
        }

        @Override
        public Reader open(int sample) {
            return samples.open(sample);
        }

        @Override
        public OptionalInt lastEvent() {
            return samples.lastEvent();
        }
    }

    /** One row of values, applied at every step. */
    public static Stimulus hold(Path path, Input input) {
        Predicate<int[]> fits = shape -> Arrays.stream(shape).asLongStream().reduce(1, (a, b) -> a * b) == input.size()
                && ArrayStimulus.leadingAxes(shape, input.shape()) >= 0;
        NumberArray row = NpyFile.isNpy(path)
                ? new NpyFile(path).readAll()
                : MatrixCsv.read(path, null, shape -> fits.test(NumberArray.squeezed(shape)));
        if (!fits.test(NumberArray.squeezed(row.shape()))) {
            throw new BadInput(path + ": the array has shape " + NumberArray.describe(row.shape())
                    + ". Give one row of " + input.size() + " values for " + Names.quote(input.name()) + ".");
        }
        ExtentBuilder survey = new ExtentBuilder();
        Events events = new Events();
        for (int i = 0; i < row.size(); i++) {
            survey.see(row.values()[i], i, at -> row.place().apply((int) at));
            events.add(i, row.values()[i]);
        }
        Stimulus.Extent extent = survey.extent(OptionalInt.empty(), OptionalInt.empty());
        return new Stimulus() {
            @Override
            public Extent extent() {
                return extent;
            }

            @Override
            public Reader open(int sample) {
                return (step, into) -> into.addAll(events);
            }
        };
    }
}
