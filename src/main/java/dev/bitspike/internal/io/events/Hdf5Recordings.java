package dev.bitspike.internal.io.events;

import dev.bitspike.internal.io.array.Hdf5;
import dev.bitspike.internal.io.array.LabelFile;
import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** Sample sets in HDF5: the layout of the Heidelberg data sets, and NIR's data files. Only one sample's row is read at a time. */
final class Hdf5Recordings {
    private final Path path;
    private final Input input;

    private Hdf5Recordings(Path path, Input input) {
        this.path = path;
        this.input = input;
    }

    static Stimulus read(Path path, Input input, EventTiming timing) {
        Hdf5Recordings file = new Hdf5Recordings(path, input);
        return Hdf5.open(path, root -> {
            if (root.getChildren().get("spikes") instanceof Group spikes) {
                return file.heidelberg(root, spikes, timing);
            }
            if (root.getChildren().get("nodes") instanceof Group nodes) {
                return file.nir(nodes, timing);
            }
            throw new BadInput(
                    path
                            + ": it has neither Heidelberg's spikes/times and spikes/units, nor the nodes of NIR's write_data. Convert it to one of those, or to a table of x,y,t,p.");
        });
    }

    private Stimulus heidelberg(Group root, Group spikes, EventTiming timing) {
        int count = rows(spikes, "times", "units");
        List<Integer> labels = root.getChildren().get("labels") instanceof Dataset given && count > 0
                ? LabelFile.of(
                        new NumberArray(
                                given.getDimensions(),
                                Hdf5.numbers(given.getData()),
                                sample -> path + ": labels[" + sample + "]"),
                        path,
                        count)
                : List.of();
        return samples(
                spikes,
                count,
                labels,
                timing,
                (group, sample, each) ->
                        listed(group, sample, "times", "units", each).finish());
    }

    private Stimulus nir(Group nodes, EventTiming timing) {
        Group node = choose(nodes, input.name());
        if (!(node.getChildren().get("observables") instanceof Group observables)) {
            throw new BadInput(place(node) + ": it has no observables. Write the input's spikes with nir.write_data.");
        }
        Group data = choose(observables, "spikes");
        timing.notes().accept("the stimulus is " + data.getPath() + ".");
        if (data.getChildren().containsKey("data")) {
            return gridded(data, timing);
        }
        requireLines(data, attribute(data, "n_neurons"));
        double duration = attribute(data, "t_max");
        return samples(data, rows(data, "time", "idx"), List.of(), timing, (group, sample, each) -> {
            EventRecording.Binner binner = listed(group, sample, "time", "idx", each);
            if (binner.isOnEdges()) {
                each.notes()
                        .accept(
                                "its events lie on the edges of steps, and each falls into the step that begins there. Newer releases of NIR stamp an event with the end of its step; such data runs one step late.");
            }
            if (Double.isFinite(duration)) {
                binner.lastUntil(duration);
            }
            return binner.finish();
        });
    }

    private Stimulus gridded(Group data, EventTiming timing) {
        int[] shape = dataset(data, "data").getDimensions();
        double dt = attribute(data, "dt");
        if (shape.length != 3 || !(dt > 0)) {
            throw new BadInput(place(data) + ": the data has shape " + NumberArray.describe(shape) + " and a dt of "
                    + Decimals.show(dt) + ". Give samples x steps x neurons, and a positive dt.");
        }
        requireLines(data, shape[2]);
        // NIR has written both orders, and write_data records neither.
        Attribute stated = data.getAttributes().get("dimension_order");
        String order = stated == null
                ? "batch time neuron"
                : (stated.getData() instanceof Object[] words
                                ? Arrays.toString(words)
                                : String.valueOf(stated.getData()))
                        .replaceAll("\\W+", " ")
                        .strip();
        if (!List.of("batch time neuron", "time batch neuron").contains(order)) {
            throw new BadInput(place(data) + ": its dimension_order is " + Names.quote(order)
                    + ". Put the neurons last, after batch and time.");
        }
        int axis = order.startsWith("batch") ? 0 : 1;
        int rows = shape[1 - axis];
        if (stated == null) {
            timing.notes()
                    .accept(
                            "the file does not record its axes, so it is taken as "
                                    + Decimals.counted(shape[0], "sample") + " of " + Decimals.counted(rows, "row")
                                    + ". Newer releases of NIR put time first: if this one does, give the group the attribute dimension_order = 'time,batch,neuron'.");
        }
        timing.notes()
                .accept("its rows are " + Dimension.TIME.show(dt * timing.unit().orElse(1))
                        + " apart; rows that fall into one step add up.");
        return samples(
                data,
                shape[axis],
                List.of(),
                timing.withDefaultStep(dt * timing.unit().orElse(1)),
                (group, sample, each) -> {
                    double[] values = slice(group, "data", axis, sample);
                    // Counting time in rows keeps them off the edges of steps when dt went through a float32.
                    double rowsPerStep = each.ticksPerStep(path, 1) / dt;
                    double whole = Math.rint(rowsPerStep);
                    String place = place(group);
                    EventRecording.Binner binner = new EventRecording.Binner(
                            Math.abs(rowsPerStep - whole) < 1e-6 * whole ? whole : rowsPerStep,
                            at -> place + ": sample " + sample + ", row " + at / shape[2] + ", neuron "
                                    + at % shape[2]);
                    for (int at = 0; at < values.length; at++) {
                        if (values[at] != 0) {
                            int row = at / shape[2];
                            binner.add(at, row, at % shape[2], values[at]);
                        }
                    }
                    binner.lastUntil(rows);
                    return binner.finish();
                });
    }

    private interface GroupReader {
        Stimulus read(Group group, int sample, EventTiming timing);
    }

    /** The file is opened for each sample, so that readers on different threads share nothing. */
    private Stimulus samples(Group group, int count, List<Integer> labels, EventTiming timing, GroupReader reader) {
        String inner = group.getPath().replaceAll("^/|/$", "");
        Function<Function<Group, Stimulus>, Stimulus> opener = Hdf5.opener(path);
        return SampleSet.survey(
                path,
                count,
                labels,
                timing,
                (sample, each) -> opener.apply(root -> reader.read((Group) root.getByPath(inner), sample, each)));
    }

    private EventRecording.Binner listed(Group group, int sample, String timeKey, String lineKey, EventTiming timing) {
        double[] times = row(group, timeKey, sample);
        double[] lines = row(group, lineKey, sample);
        double[] values = group.getChildren().containsKey("value")
                ? row(group, "value", sample)
                : DoubleStream.generate(() -> 1).limit(times.length).toArray();
        String place = place(group) + ": sample " + sample;
        if (times.length != lines.length || times.length != values.length) {
            throw new BadInput(place + " has " + times.length + " " + timeKey + " for " + lines.length + " " + lineKey
                    + ". Give every array one value for each event.");
        }
        EventRecording.Binner binner =
                new EventRecording.Binner(timing.ticksPerStep(path, 1), event -> place + ", event " + event);
        String described = "the input " + Names.quote(input.name());
        for (int event = 0; event < times.length; event++) {
            // NIR pads a row with the index -1 and an infinite time.
            if (!lineKey.equals("idx") || (lines[event] != -1 && times[event] != Double.POSITIVE_INFINITY)) {
                binner.add(
                        event,
                        times[event],
                        binner.within(event, lineKey, lines[event], input.size(), described),
                        values[event]);
            }
        }
        return binner;
    }

    private int rows(Group group, String timeKey, String lineKey) {
        Dataset times = dataset(group, timeKey);
        int[] shape = times.getDimensions();
        if (shape.length != (times.isVariableLength() ? 1 : 2)
                || !Arrays.equals(shape, dataset(group, lineKey).getDimensions())) {
            throw new BadInput(
                    place(group) + ": " + timeKey + " has shape " + NumberArray.describe(shape) + " and " + lineKey
                            + " " + NumberArray.describe(dataset(group, lineKey).getDimensions())
                            + ". Give each a row of events for each sample.");
        }
        return shape[0];
    }

    private double[] row(Group group, String key, int sample) {
        return slice(group, key, 0, sample);
    }

    private double[] slice(Group group, String key, int axis, int sample) {
        Dataset dataset = dataset(group, key);
        int[] shape = dataset.getDimensions().clone();
        long[] offset = new long[shape.length];
        offset[axis] = sample;
        shape[axis] = 1;
        double size = Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
        Limits.requireHeap(place(group) + ": one sample", 40 * size);
        return size == 0 ? new double[0] : Hdf5.numbers(dataset.getData(offset, shape));
    }

    private void requireLines(Group data, double lines) {
        if (lines != input.size()) {
            throw new BadInput(place(data) + ": it has " + Decimals.show(lines) + " neurons, and the input "
                    + Names.quote(input.name()) + " has " + input.size() + ". Give the data of that input.");
        }
    }

    /** The child of a name, or the only one. */
    private Group choose(Group parent, String wanted) {
        Set<String> names = new TreeSet<>(parent.getChildren().keySet());
        if (parent.getChildren().get(names.size() == 1 ? names.iterator().next() : wanted) instanceof Group chosen) {
            return chosen;
        }
        throw new BadInput(place(parent) + ": it holds " + Names.quote(String.join(", ", names))
                + ". Keep one, or name the stimulus " + Names.quote(wanted) + ".");
    }

    private Dataset dataset(Group group, String key) {
        if (group.getChildren().get(key) instanceof Dataset dataset) {
            return dataset;
        }
        throw missing(group, key);
    }

    private double attribute(Group group, String key) {
        Attribute attribute = group.getAttributes().get(key);
        if (attribute == null) {
            throw missing(group, key);
        }
        return Hdf5.numbers(attribute.getData())[0];
    }

    private BadInput missing(Group group, String key) {
        return new BadInput(
                place(group) + ": " + key + " is missing, so the file may be half-written. Write it again.");
    }

    private String place(Group group) {
        return path + ": " + Names.printable(group.getPath());
    }
}
