package dev.bitspike.internal.cli.options;

import dev.bitspike.internal.io.array.ArrayReader;
import dev.bitspike.internal.io.events.ColumnOrder;
import dev.bitspike.internal.io.events.EventTiming;
import dev.bitspike.internal.io.events.StimulusFiles;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Dimension;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how event recordings are read. */
final class RecordingOptions {
    @Option(
            names = "--bin",
            paramLabel = "TIME",
            description = "The time of a recording that makes one step. Default: the model's dt.")
    @Nullable
    String bin;

    @Option(
            names = "--time-unit",
            paramLabel = "UNIT",
            description = "The unit of a recording's times: s, ms, us or ns. Default: the format's own.")
    @Nullable
    String timeUnit;

    @Option(
            names = "--columns",
            paramLabel = "NAMES",
            description = "The columns of a plain array of events, such as x,y,p,t. Default: x,y,t,p.")
    @Nullable
    String columns;

    boolean isGiven() {
        return bin != null || timeUnit != null || columns != null;
    }

    EventTiming timing(Network network, int threads, Consumer<String> notes, DoubleConsumer progress) {
        return new EventTiming(
                bin == null ? network.settings().dt() : seconds("--bin", bin),
                timeUnit == null
                        ? OptionalDouble.empty()
                        : seconds("--time-unit", timeUnit.matches("[\\d.].*") ? timeUnit : "1 " + timeUnit),
                Optional.ofNullable(columns).map(RecordingOptions::order),
                threads,
                notes,
                progress);
    }

    void noteIfUnused(Stream<Stimulus> stimuli, Consumer<String> notes) {
        if (isGiven() && stimuli.noneMatch(StimulusFiles::isRecorded)) {
            notes.accept("--bin, --time-unit and --columns apply to event recordings, and no stimulus is one.");
        }
    }

    private static ColumnOrder order(String text) {
        try {
            return ColumnOrder.parse(text);
        } catch (BadInput refused) {
            throw refused.at("--columns");
        }
    }

    private static OptionalDouble seconds(String option, String text) {
        try {
            return OptionalDouble.of(ArrayReader.positive(Dimension.TIME.parse(text)));
        } catch (BadInput refused) {
            throw refused.at(option);
        }
    }
}
