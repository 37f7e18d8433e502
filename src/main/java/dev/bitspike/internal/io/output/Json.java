package dev.bitspike.internal.io.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.support.Decimals;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes the members of one JSON object. Keys are spelt out where they are written, because programs depend on them. A number that is not finite is null. */
public final class Json {
    private interface Write {
        void run() throws IOException;
    }

    private final JsonGenerator out;

    private Json(JsonGenerator out) {
        this.out = out;
    }

    /** An indented document with a final newline. */
    public static String document(Consumer<Json> members) {
        return render(members, true) + "\n";
    }

    public static String compact(Consumer<Json> members) {
        return render(members, false);
    }

    private static String render(Consumer<Json> members, boolean indented) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = new JsonFactory().createGenerator(text)) {
            if (indented) {
                out.setPrettyPrinter(new DefaultPrettyPrinter(Separators.createDefaultInstance()
                                .withObjectFieldValueSpacing(Separators.Spacing.AFTER))
                        .withObjectIndenter(new DefaultIndenter("  ", "\n")));
            }
            new Json(out).braces(members);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    public Json put(String key, @Nullable String value) {
        return write(() -> out.writeStringField(key, value));
    }

    public Json put(String key, long value) {
        return write(() -> out.writeNumberField(key, value));
    }

    public Json put(String key, boolean value) {
        return write(() -> out.writeBooleanField(key, value));
    }

    public Json put(String key, double value) {
        return name(key).write(() -> number(value));
    }

    public Json put(String key, OptionalInt value) {
        return value.isPresent() ? put(key, value.getAsInt()) : putNull(key);
    }

    public Json putNull(String key) {
        return write(() -> out.writeNullField(key));
    }

    /** A setting as the number, truth value or word that it is. */
    public Json put(Setting setting, String value) {
        return setting.range().isPresent()
                ? put(setting.key(), Long.parseLong(value))
                : setting == Setting.SIGNED
                        ? put(setting.key(), Boolean.parseBoolean(value))
                        : put(setting.key(), value);
    }

    /** Every setting. */
    public Json put(String key, Arithmetic arithmetic) {
        return object(
                key,
                json -> Arrays.stream(Setting.values()).forEach(setting -> json.put(setting, arithmetic.get(setting))));
    }

    public Json object(String key, Consumer<Json> members) {
        return name(key).braces(members);
    }

    /** An object, or null if there is no value. */
    public <T> Json object(String key, Optional<T> value, BiConsumer<Json, T> members) {
        return value.isPresent() ? object(key, json -> members.accept(json, value.get())) : putNull(key);
    }

    /** An object with a member for each value, under its name. */
    public <T> Json named(String key, Iterable<T> values, Function<T, String> name, BiConsumer<Json, T> members) {
        return object(
                key,
                outer -> values.forEach(
                        value -> outer.object(name.apply(value), inner -> members.accept(inner, value))));
    }

    /** An array with an object for each value. */
    public <T> Json objects(String key, Iterable<T> values, BiConsumer<Json, T> members) {
        return array(key, () -> values.forEach(value -> braces(json -> members.accept(json, value))));
    }

    public Json strings(String key, Iterable<String> values) {
        return array(key, () -> values.forEach(value -> write(() -> out.writeString(value))));
    }

    public Json numbers(String key, double... values) {
        return array(key, () -> Arrays.stream(values).forEach(value -> write(() -> number(value))));
    }

    /** An array of arrays. */
    public Json rows(String key, List<double[]> rows) {
        return array(
                key,
                () -> rows.forEach(row -> write(() -> {
                    out.writeStartArray();
                    for (double value : row) {
                        number(value);
                    }
                    out.writeEndArray();
                })));
    }

    private void number(double value) throws IOException {
        if (Decimals.isWhole(value)) {
            out.writeNumber((long) value);
        } else if (Double.isFinite(value)) {
            out.writeNumber(ByteWriter.shortest(value));
        } else {
            out.writeNull();
        }
    }

    private Json name(String key) {
        return write(() -> out.writeFieldName(key));
    }

    private Json array(String key, Runnable items) {
        name(key).write(out::writeStartArray);
        items.run();
        return write(out::writeEndArray);
    }

    private Json braces(Consumer<Json> members) {
        write(out::writeStartObject);
        members.accept(this);
        return write(out::writeEndObject);
    }

    private Json write(Write action) {
        try {
            action.run();
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
