package dev.bitspike.internal.io.modelfile;

import dev.bitspike.internal.io.text.TextFile;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The JSON Schema of model files. It holds each value to its own limits; what depends on another value or on a file is left to the reader. */
public final class ModelSchema {
    private static final Pattern WORDS = Pattern.compile("\\{\"enum\": \\[([^\\]]*)]}");

    private ModelSchema() {}

    /** The reader takes a word in any letter case. JSON Schema has no flag for that, so each list of words gets a pattern beside it. */
    public static String text() {
        return WORDS.matcher(TextFile.resource("model.schema.json"))
                .replaceAll(words -> Matcher.quoteReplacement(
                        "{\"anyOf\": [" + words.group() + ", {\"type\": \"string\", \"pattern\": \"^("
                                + anyCase(words.group(1).replace("\"", "").replace(", ", "|")) + ")$\"}]}"));
    }

    private static String anyCase(String words) {
        return Pattern.compile("[a-z]")
                .matcher(words)
                .replaceAll(letter -> "[" + letter.group() + letter.group().toUpperCase(Locale.ROOT) + "]");
    }
}
