package dev.bitspike.internal.model.stimulus;

import dev.bitspike.internal.model.RealParameter;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Input that a model makes for itself. */
public sealed interface Generator {
    /** Each line fires with its own probability in each step, drawn from the model's seed. */
    record Poisson(RealParameter probability) implements Generator {}

    /** Each line carries its amplitude times the waveform. */
    record Wave(RealParameter amplitude, Waveform waveform) implements Generator {
        public static final Wave ONE = new Wave(RealParameter.ONE, new Waveform.Step(0, Double.POSITIVE_INFINITY));
    }

    /** Each line carries its column of a table with a row for each step, and 0 after the last. */
    record Recorded(List<RealParameter> rows) implements Generator {
        /** The last step whose row is not all 0. */
        public OptionalInt lastEvent() {
            return IntStream.range(0, rows.size())
                    .filter(step -> !rows.get(step).isAll(0))
                    .max();
        }
    }
}
