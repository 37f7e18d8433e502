package dev.bitspike.internal.io.modelfile;

import dev.bitspike.internal.io.array.ArrayReader;
import dev.bitspike.internal.io.array.NumberArray;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.model.stimulus.Waveform;
import dev.bitspike.internal.support.Dimension;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Values that change with time: a neuron's {@code current} in physical units, or an input's {@code wave} in steps and plain numbers. */
record WaveReader(ArrayReader arrays, Shape shape, boolean physical) {
    static final List<String> KINDS = List.of("step", "pulse", "ramp", "sine", "file");

    /** The generator that a mapping names, if it names one. */
    Optional<Generator> read(Node node) {
        List<String> kinds = KINDS.stream().filter(node::has).toList();
        if (kinds.size() > 1) {
            throw node.error("both " + kinds.get(0) + " and " + kinds.get(1) + " are given. Keep one.");
        }
        if (node.has("unit") && !node.has("file")) {
            throw node.error("unit goes only with file. Write the unit after each value.");
        }
        return kinds.stream()
                .findFirst()
                .map(kind -> kind.equals("file") ? recorded(node) : wave(kind, node.get(kind)));
    }

    private Generator wave(String kind, Node node) {
        List<String> own = kind.equals("pulse")
                ? List.of("width", "period", "frequency")
                : kind.equals("sine") ? List.of("period", "frequency", "phase") : List.of();
        node.allow(Stream.concat(Stream.of("amplitude", "start", "stop"), own.stream())
                .toList());
        double start = node.has("start") ? time(node.get("start")) : 0;
        double stop = node.has("stop") || kind.equals("ramp") ? time(node.get("stop")) : Double.POSITIVE_INFINITY;
        if (stop <= start) {
            throw node.error("stop is not after start. Make it later.");
        }
        Waveform waveform = switch (kind) {
            case "step" -> new Waveform.Step(start, stop);
            case "ramp" -> new Waveform.Ramp(start, stop);
            case "pulse" ->
                node.has("period") || node.has("frequency")
                        ? new Waveform.Pulse(start, stop, time(node.get("width")), period(node))
                        : new Waveform.Step(start, Math.min(stop, start + time(node.get("width"))));
            default ->
                new Waveform.Sine(
                        start,
                        stop,
                        period(node),
                        node.has("phase") ? node.get("phase").number() : 0);
        };
        return new Generator.Wave(
                arrays.perNeuron(node.get("amplitude"), shape, physical ? Dimension.CURRENT : null), waveform);
    }

    private double period(Node node) {
        if (node.has("period") == node.has("frequency")) {
            throw node.error("give either period or frequency.");
        }
        if (node.has("frequency") && !physical) {
            throw node.error("an input's wave counts in steps. Give period in place of frequency.");
        }
        double period = node.has("period")
                ? time(node.get("period"))
                : 1 / SettingsReader.positive(node.get("frequency"), Dimension.FREQUENCY);
        return node.located(() -> ArrayReader.positive(period));
    }

    private double time(Node node) {
        double time = physical ? node.quantity(Dimension.TIME) : node.number();
        return node.located(() -> ArrayReader.notNegative(time));
    }

    /** A row for each step, with one column for all or one for each line. */
    private Generator recorded(Node node) {
        Predicate<int[]> fits =
                sides -> sides.length == 1 || (sides.length == 2 && (sides[1] == 1 || sides[1] == shape.size()));
        boolean scaled = physical && node.has("unit");
        NumberArray read = arrays.read(node.get("file"), physical && !scaled ? Dimension.CURRENT : null, fits);
        if (!fits.test(read.shape())) {
            throw node.get("file")
                    .error("the array has shape " + NumberArray.describe(read.shape())
                            + ". Give a row for each step, with 1 or " + shape.size() + " columns.");
        }
        NumberArray table = scaled ? read.map(ArrayReader.inUnit(node, Dimension.CURRENT)) : read;
        int width = table.shape().length == 1 ? 1 : table.shape()[1];
        return new Generator.Recorded(IntStream.range(0, table.shape()[0])
                .mapToObj(step -> RealParameter.of(width, i -> table.values()[step * width + i]))
                .toList());
    }
}
