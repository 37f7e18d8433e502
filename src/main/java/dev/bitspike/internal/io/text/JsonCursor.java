package dev.bitspike.internal.io.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Function;

/** Walks a JSON file that another program wrote, without holding it. A value that a visitor leaves unread is skipped. */
public final class JsonCursor {
    private final JsonParser parser;

    private JsonCursor(JsonParser parser) {
        this.parser = parser;
    }

    /** Hands the reader a cursor at the file's outermost value. */
    public static <T> T read(Path file, Function<JsonCursor, T> reader) {
        JsonFactory factory = JsonFactory.builder()
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(Integer.MAX_VALUE)
                        .maxNameLength(Integer.MAX_VALUE)
                        .build())
                .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                .build();
        try (JsonParser parser = factory.createParser(Files.newBufferedReader(file, StandardCharsets.ISO_8859_1))) {
            parser.nextToken();
            return reader.apply(new JsonCursor(parser));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Visits an object's members by name, with the cursor at each one's value. */
    public void members(Consumer<String> visitor) {
        try {
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                parser.nextToken();
                visitor.accept(name);
                parser.skipChildren();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Visits one member of an object. */
    public void member(String wanted, Runnable visitor) {
        members(name -> {
            if (name.equals(wanted)) {
                visitor.run();
            }
        });
    }

    /** Visits an array, with the cursor at each element. */
    public void elements(Runnable visitor) {
        try {
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                visitor.run();
                parser.skipChildren();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public boolean isNumber() {
        return parser.currentToken().isNumeric();
    }

    public boolean isArray() {
        return parser.currentToken() == JsonToken.START_ARRAY;
    }

    /** A string, a number or a truth value, as it is written. */
    public String text() {
        try {
            return parser.getText();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
