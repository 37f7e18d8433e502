package dev.bitspike.internal.verify.export;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.verify.coverage.CoverPlan;
import dev.bitspike.internal.verify.coverage.Observability;
import dev.bitspike.internal.verify.generate.DirectedSet;
import dev.bitspike.internal.verify.unit.LoihiUnit;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the tests of vectors share. */
public final class Benches {
    private Benches() {}

    public static Exit make(Path folder, String simulator, String... variables) {
        Needs.tool("make");
        Needs.tool(simulator.equals("icarus") ? "iverilog" : simulator);
        return Exit.of(
                folder,
                Stream.concat(Stream.of("make", "SIM=" + simulator), Stream.of(variables))
                        .toArray(String[]::new));
    }

    public static void passes(Exit exit) {
        assertThat(exit.expect(0).out())
                .containsPattern("(?m)^PASS( IN PART .*)?: ")
                .doesNotContain("FAIL");
    }

    public static void fails(Exit exit, String pattern) {
        assertThat(exit.expect(2).out()).containsPattern(pattern).doesNotContain("PASS");
    }

    /** A set of solved rows with its bench: far quicker to make than a directed one. */
    static Path smallSet(UnitUnderTest subject, int rows, Path folder) {
        return setOf(subject, steps(subject, 1).limit(rows), folder);
    }

    /** The bench expects the outputs that the steps hold. */
    public static Path setOf(UnitUnderTest subject, Stream<long[]> steps, Path folder) {
        try (Outputs outputs = new Outputs()) {
            Folder out = outputs.folder(folder);
            SetWriter writer = new SetWriter(Bench.of(subject), out, SetWriter.VECTORS, "");
            steps.map(subject::row).forEach(writer::add);
            writer.finish();
            Bench.of(subject).writeShared(out);
            outputs.commit();
        }
        return folder;
    }

    public static UnitUnderTest neuron(Arithmetic arithmetic) {
        return LoihiUnit.of(arithmetic, 0);
    }

    /** Endless steps that favour the boundaries. */
    public static Stream<long[]> steps(UnitUnderTest unit, long seed) {
        Observability observability = new Observability(unit.domain());
        return Stream.generate(DirectedSet.random(observability, CoverPlan.of(observability), seed));
    }

    /** Every setting at random, with the ends of the widths as likely as the rest. */
    public static Arithmetic arithmetic(int seed) {
        Random random = new Random(1_000_003L * seed);
        Arithmetic arithmetic = Arithmetic.LOIHI;
        for (Setting setting : Setting.values()) {
            List<String> choices = setting.choices();
            boolean atEnd = setting.range().isPresent() && random.nextInt(3) == 0;
            arithmetic = arithmetic.with(
                    setting,
                    choices.get(atEnd ? random.nextInt(2) * (choices.size() - 1) : random.nextInt(choices.size())));
        }
        return arithmetic;
    }

    /** Runs the action with the file changed, and puts the file back. */
    public static void withEdit(Path file, UnaryOperator<String> edit, Runnable action) throws IOException {
        String original = Files.readString(file);
        String edited = edit.apply(original);
        assertThat(edited).as("the edit of %s", file).isNotEqualTo(original);
        Files.writeString(file, edited);
        try {
            action.run();
        } finally {
            Files.writeString(file, original);
        }
    }

    public static List<Map<String, String>> csv(Path file) throws IOException {
        List<String> lines = Files.readAllLines(file);
        List<String> names = List.of(lines.get(0).split(",", -1));
        return lines.stream()
                .skip(1)
                .map(line -> {
                    List<String> cells = List.of(line.split(",", -1));
                    return IntStream.range(0, names.size()).boxed().collect(Collectors.toMap(names::get, cells::get));
                })
                .toList();
    }

    /** The text of each file under the folder, by its name there. */
    static Map<String, String> files(Path folder) throws IOException {
        Map<String, String> files = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path path : paths.filter(Files::isRegularFile).toList()) {
                files.put(folder.relativize(path).toString(), Files.readString(path));
            }
        }
        files.remove(".bitspike-files");
        return files;
    }
}
