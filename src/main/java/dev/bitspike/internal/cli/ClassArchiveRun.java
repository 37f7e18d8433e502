package dev.bitspike.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.io.array.NpyWriter;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A short run of the main commands. The build records the classes that it loads in an archive, from which later runs start faster. */
final class ClassArchiveRun {
    private ClassArchiveRun() {}

    /** The argument is a scratch folder. */
    public static void main(String[] args) throws IOException {
        VectorModule.loadIfAsked();
        Path folder = Files.createDirectories(Path.of(args[0]));
        Path net = folder.resolve("layer.net");
        try (WritableHdfFile file = HdfFile.write(net)) {
            WritableGroup layer = file.putGroup("layer").putGroup("0");
            Map.of("type", "dense", "shape", new long[] {1}, "weight", new float[][] {{2, 4}})
                    .forEach(layer::putDataset);
            Map.of("type", "CUBA", "iDecay", 4096L, "vDecay", 100L, "vThMant", 3L)
                    .forEach(layer.putGroup("neuron")::putDataset);
        }
        Path graph = folder.resolve("graph.nir");
        try (WritableHdfFile file = HdfFile.write(graph)) {
            WritableGroup root = file.putGroup("node");
            Map.of("type", "NIRGraph", "edges", new String[][] {{"in", "fc"}, {"fc", "lif"}, {"lif", "out"}})
                    .forEach(root::putDataset);
            WritableGroup nodes = root.putGroup("nodes");
            double[] one = {1};
            Map.of(
                            "in",
                            Map.of("type", "Input", "shape", new long[] {2}),
                            "fc",
                            Map.of("type", "Affine", "weight", new float[][] {{0.9f, -0.01f}}, "bias", one),
                            "lif",
                            Map.of(
                                    "type",
                                    "LIF",
                                    "tau",
                                    new double[] {1e-3},
                                    "r",
                                    new double[] {10},
                                    "v_leak",
                                    new double[1],
                                    "v_threshold",
                                    one),
                            "out",
                            Map.of("type", "Output", "shape", new long[] {1}))
                    .forEach((name, keys) -> keys.forEach(nodes.putGroup(name)::putDataset));
        }
        Path samples = folder.resolve("samples.npy");
        try (NpyWriter out = new NpyWriter(Files.newOutputStream(samples), true, 2, 3, 2)) {
            IntStream.range(0, 12).forEach(element -> out.add(1));
        }
        Path events = Files.writeString(folder.resolve("events.csv"), "step,index\n0,1\n");
        PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
        for (List<?> command : List.of(
                List.of(
                        "run",
                        net,
                        "--steps",
                        3,
                        "--input",
                        events,
                        "--spikes",
                        folder.resolve("spikes.csv"),
                        "--json",
                        "-"),
                List.of("run", net, "--steps", 3, "--input", events, "--kernel", "vector"),
                List.of("check", net, "--steps", 3, "--input", events, "--against", folder.resolve("spikes.csv")),
                List.of(
                        "signoff",
                        net,
                        "--steps",
                        3,
                        "--input",
                        events,
                        "--kernel",
                        "vector",
                        "--out",
                        folder.resolve("signoff")),
                List.of(
                        "export",
                        "--sequence",
                        "--rule",
                        "rule:lif",
                        "--rows",
                        100,
                        "--out",
                        folder.resolve("sequence")),
                List.of("check", "--rule", "rule:lif", "--against", folder.resolve("sequence/sequence.csv")),
                List.of(
                        "signoff",
                        graph,
                        "--from",
                        "snntorch",
                        "--input",
                        samples,
                        "--kernel",
                        "vector",
                        "--threads",
                        2,
                        "--out",
                        folder.resolve("trained")),
                List.of("run", graph, "--dt", "1ms", "--input", samples, "--threads", 2, "--json", "-"),
                List.of("run", "example:network", "--steps", 3),
                List.of("compare", "example:bursting", "--set", "steps=3", "--kernel", "vector"),
                List.of("quantize", "example:shunting", "--set", "steps=3", "--out", folder.resolve("quantized")),
                List.of("run", folder.resolve("quantized/model.yaml"), "--steps", 3))) {
            if (Main.execute(
                            new Terminal(nowhere, System.err, false),
                            command.stream().map(Object::toString).toArray(String[]::new))
                    != Job.DONE) {
                throw new IllegalStateException("failed: " + command);
            }
        }
    }
}
