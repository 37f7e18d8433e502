package dev.bitspike.internal.io.array;

import dev.bitspike.internal.support.BadInput;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One field of a structured array's record. Padding has an empty name. */
record NpyField(String name, NpyType type, int offset) {
    private static final Pattern LIST = Pattern.compile("['\"]descr['\"]\\s*:\\s*\\[([^\\]]*)]");
    private static final Pattern FIELD =
            Pattern.compile("\\(\\s*['\"]([^'\"]*)['\"]\\s*,\\s*['\"]([^'\"]*)['\"]\\s*\\)");

    static List<NpyField> parse(String header) {
        Matcher list = LIST.matcher(header);
        if (!list.find() || !FIELD.matcher(list.group(1)).replaceAll("").matches("[\\s,]*")) {
            throw new BadInput(
                    "a field of the structured array is not a single number. Save fields such as x, y, t and p.");
        }
        List<NpyField> fields = new ArrayList<>();
        for (Matcher field = FIELD.matcher(list.group(1)); field.find(); ) {
            boolean padding = field.group(1).isEmpty() && field.group(2).matches("\\|V[1-9]\\d?");
            fields.add(new NpyField(
                    field.group(1),
                    padding
                            ? new NpyType('V', Integer.parseInt(field.group(2).substring(2)), ByteOrder.LITTLE_ENDIAN)
                            : NpyType.parse(field.group(2)),
                    fields.isEmpty() ? 0 : fields.get(fields.size() - 1).end()));
        }
        return fields;
    }

    int end() {
        return offset + type.bytes();
    }
}
