package dev.bitspike.internal.verify.check;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * A file that a device or its testbench wrote, and how to read it.
 *
 * @param hex the columns printed in hexadecimal, or {@link #ALL}
 * @param ignored the columns that the user says hold no signal
 */
public record DeviceFile(Path path, List<String> hex, List<String> ignored) {
    public static final String ALL = "all";

    public DeviceFile {
        hex = lowerCase(hex);
        ignored = lowerCase(ignored);
    }

    private static List<String> lowerCase(List<String> names) {
        return names.stream()
                .map(name -> name.strip().toLowerCase(Locale.ROOT).replaceAll("[\\s-]+", "_"))
                .toList();
    }
}
