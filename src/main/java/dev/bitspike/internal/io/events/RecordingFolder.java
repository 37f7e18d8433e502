package dev.bitspike.internal.io.events;

import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A folder of recordings as a sample set, in the order of their names. Subfolders are the classes. */
final class RecordingFolder {
    private static final Pattern RECORDING = Pattern.compile(
            "(?is)(?!labels?\\.).*\\.(bin|bs2|aedat[234]?|dat|npy|npz|h5|hdf5|csv|tsv|csv\\.gz)|(?!readme|licen[cs]e|labels?\\.).*\\.txt");

    private RecordingFolder() {}

    static Stimulus read(Path folder, Input input, EventTiming timing) {
        List<Path> top = list(folder);
        List<Path> classes = top.stream().filter(Files::isDirectory).toList();
        boolean numbered = classes.stream().allMatch(each -> name(each).matches("\\d{1,7}"));
        if (numbered) {
            classes = classes.stream()
                    .sorted(Comparator.comparingInt(each -> Integer.parseInt(name(each))))
                    .toList();
        }
        List<Path> files = new ArrayList<>();
        List<Integer> labels = new ArrayList<>();
        List<Path> skipped = new ArrayList<>();
        for (Path each : top) {
            if (!Files.isDirectory(each)) {
                (classes.isEmpty() && isRecording(each) ? files : skipped).add(each);
            }
        }
        for (int k = 0; k < classes.size(); k++) {
            for (Path each : list(classes.get(k))) {
                if (Files.isDirectory(each)) {
                    throw new BadInput(each
                            + ": a class's folder holds another folder. Give the folder whose subfolders are the classes, such as "
                            + classes.get(k) + ".");
                }
                if (isRecording(each)) {
                    files.add(each);
                    labels.add(numbered ? Integer.parseInt(name(classes.get(k))) : k);
                } else {
                    skipped.add(each);
                }
            }
        }
        timing.notes()
                .accept(Decimals.counted(files.size(), "recording") + " in the order of their names, "
                        + (classes.isEmpty()
                                ? "with no labels."
                                : numbered
                                        ? "labelled by the numbers of their folders."
                                        : "labelled from 0 by their folders: "
                                                + classes.stream()
                                                        .map(RecordingFolder::name)
                                                        .collect(Collectors.joining(", "))
                                                + "."));
        if (!skipped.isEmpty()) {
            timing.notes()
                    .accept(Decimals.counted(skipped.size(), "other file") + " left out; the first is "
                            + folder.relativize(skipped.get(0)) + ".");
        }
        return SampleSet.survey(folder, files.size(), List.copyOf(labels), timing, (sample, each) -> {
            Stimulus one = StimulusFiles.file(files.get(sample), input, each);
            if (one.extent().samples().orElse(1) > 1) {
                throw new BadInput(files.get(sample)
                        + ": it holds several samples, and a file in a folder is one. Give this file alone.");
            }
            return one;
        });
    }

    private static boolean isRecording(Path file) {
        return RECORDING.matcher(name(file)).matches();
    }

    private static String name(Path path) {
        return String.valueOf(path.getFileName());
    }

    /** Hidden files are what an operating system leaves behind. */
    private static List<Path> list(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(
                            each -> !name(each).startsWith(".") && !name(each).equals("__MACOSX"))
                    .sorted(Comparator.comparing(RecordingFolder::name))
                    .toList();
        } catch (IOException e) {
            throw TextFile.unreadable(folder, e);
        }
    }
}
