package dev.bitspike.internal.io.nir;

import dev.bitspike.internal.io.Hdf5Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;

/** Writes small NIR graphs. */
public final class Graphs {
    private Graphs() {}

    public static Map<String, Object> input(long... shape) {
        return Map.of("type", "Input", "shape", shape);
    }

    /** The edges are written as {@code a>b b>c}. */
    public static Map<String, Object> graph(Map<String, Object> nodes, String edges) {
        return Map.of(
                "type",
                "NIRGraph",
                "nodes",
                nodes,
                "edges",
                Pattern.compile(" ")
                        .splitAsStream(edges)
                        .map(edge -> edge.split(">", -1))
                        .toArray(String[][]::new));
    }

    public static Path write(Path file, Map<String, Object> graph) {
        return Hdf5Files.write(file, Map.of("node", graph));
    }
}
