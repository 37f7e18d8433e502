package dev.bitspike.internal.io.text;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** A value of a parsed file that knows where it stood, so that every refusal can say so. */
public sealed interface Node {
    /** A file, a line (0 if it has none) and the keys that lead to a value. */
    record Place(String file, int line, String path) {
        public Place key(String key, int atLine) {
            return new Place(file, atLine, path.isEmpty() ? key : path + "." + key);
        }

        Place item(int index, int atLine) {
            return new Place(file, atLine, path + "[" + index + "]");
        }

        @Override
        public String toString() {
            return Names.printable(file + (line > 0 ? ":" + line : "") + (path.isEmpty() ? "" : ": " + path));
        }
    }

    record Scalar(Place place, String value) implements Node {}

    record Sequence(Place place, List<Node> values) implements Node {}

    record Mapping(Place place, Map<String, Node> values) implements Node {}

    /** A numeric dataset of an HDF5 file. */
    record Numbers(Place place, int[] shape, double[] values) implements Node {}

    Place place();

    default BadInput error(String message) {
        return new BadInput(place() + ": " + message);
    }

    /** Runs a check or a constructor, and gives its refusal this place. */
    default <T> T located(Supplier<T> action) {
        try {
            return action.get();
        } catch (BadInput refused) {
            throw refused.at(place().toString());
        }
    }

    default Map<String, Node> entries() {
        if (this instanceof Mapping mapping) {
            return mapping.values();
        }
        if (this instanceof Scalar scalar && scalar.value().isEmpty()) {
            return Map.of();
        }
        throw error("expected keys and values, but found " + found() + ". Write key: value pairs.");
    }

    default List<Node> items() {
        if (this instanceof Sequence sequence) {
            return sequence.values();
        }
        if (this instanceof Scalar scalar && scalar.value().isEmpty()) {
            return List.of();
        }
        throw error("expected a list, but found " + found() + ". Begin each item with a dash, or put them in [ ].");
    }

    /** Refuses any other key, naming the nearest known one. */
    default void allow(Collection<String> keys) {
        entries().forEach((key, value) -> {
            if (!keys.contains(key)) {
                throw Names.unknown("key", key, keys)
                        .at(new Place(value.place().file(), value.place().line(), place().path()).toString());
            }
        });
    }

    default void allow(String... keys) {
        allow(List.of(keys));
    }

    /** Refuses a file that says it is of another format than the one that this release reads. */
    default void requireFormat(int known) {
        find("format").filter(format -> format.number() != known).ifPresent(format -> {
            throw format.error("format " + Names.quote(format.text()) + " is not known; this Bitspike reads format "
                    + known + ". Write format: " + known + ", or upgrade Bitspike.");
        });
    }

    default Optional<Node> find(String key) {
        return Optional.ofNullable(entries().get(key));
    }

    default boolean has(String key) {
        return entries().containsKey(key);
    }

    default Node get(String key) {
        return find(key).orElseThrow(() -> error(key + " is missing. Add it."));
    }

    default String text() {
        if (this instanceof Scalar scalar) {
            return scalar.value();
        }
        if (this instanceof Sequence sequence && sequence.values().size() == 1 && place().line() == 0) {
            return sequence.values().get(0).text();
        }
        throw error("expected one value, but found " + found() + ". Write a single value.");
    }

    default double number() {
        if (this instanceof Numbers numbers && numbers.values().length == 1) {
            return numbers.values()[0];
        }
        double value = Decimals.parse(text());
        if (Double.isNaN(value)) {
            throw error((text().isEmpty() ? "the value is missing" : Names.quote(text()) + " is not a number")
                    + ". Write a plain number, such as 12 or -0.5.");
        }
        return value;
    }

    default long integer(Range range) {
        double value = number();
        return located(() -> range.require(value));
    }

    default int integer(int min, int max) {
        return (int) integer(new Range(min, max));
    }

    /** A value with its unit, in the SI unit. */
    default double quantity(Dimension dimension) {
        String text = text();
        return located(() -> dimension.parse(text));
    }

    default <E extends Enum<E>> E choice(Class<E> type) {
        String text = text();
        return located(() -> Names.parse(type, "value", text));
    }

    private String found() {
        if (this instanceof Scalar scalar) {
            return Names.quote(scalar.value());
        }
        return this instanceof Mapping ? "keys and values" : "a list";
    }
}
