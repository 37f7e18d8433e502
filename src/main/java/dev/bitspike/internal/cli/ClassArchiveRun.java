package dev.bitspike.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bitspike.internal.cli.options.Terminal;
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
