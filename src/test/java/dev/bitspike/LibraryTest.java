package dev.bitspike;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryTest {
    @TempDir
    Path folder;

    private static Model chain() {
        return Model.builder()
                .input("in", 2)
                .population("cell", 1, Map.of("vth_mant", 10, "decay_v", 2048))
                .connect("in", "cell", new int[][] {{4, 16}}, -1, 1)
                .build();
    }

    @Test
    void aBuiltModelStepsAsWorkedByHand() {
        for (Simulator core :
                List.of(chain().run(4).startFixed(), chain().run(4).startFloat())) {
            List<Double> voltages = new ArrayList<>();
            for (int step = 0; step < 3; step++) {
                core.send("in", 1, 1);
                core.send("in", 0, step);
                core.step();
                voltages.add(core.v("cell", 0));
            }
            assertThat(voltages).containsExactly(0.0, 512.0, 0.0);
            assertThat(core.spikes("cell")).containsExactly(0);
            assertThat(core.u("cell", 0)).isEqualTo(640);
        }
    }

    @Test
    void theThreeJobsRunOnAStimulus() {
        Experiment experiment = chain().with("arithmetic.rounding", "floor")
                .run(4)
                .input("in", new Scratch(folder).write("in.csv", "step,index,value\n0,1,2\n2,0,1\n3,0,1\n"));
        ComparisonResult comparison = experiment.compare();
        assertThat(List.of(comparison.spikesFixed("cell"), comparison.spikesFloat("cell")))
                .containsExactly(1L, 1L);
        assertThat(comparison.firstDivergenceStep()).isEmpty();
        assertThat(comparison.exactF1("cell")).isEqualTo(1);
        assertThat(new Exit(0, comparison.json(), "")
                        .json()
                        .at("/arithmetic/rounding")
                        .asText())
                .isEqualTo("floor");
        assertThat(experiment.profile("reference").synapticOps()).isEqualTo(2);
        experiment.export(folder.resolve("vectors"));
        assertThat(folder.resolve("vectors/Makefile")).exists();
    }

    @Test
    void aStimulusThatIsMissingOrCutShortGetsANote() {
        Path file = new Scratch(folder).write("in.csv", "step,index\n0,1\n9,0\n");
        assertThat(chain().run(4).notes()).singleElement().asString().contains("'in' has no stimulus");
        assertThat(chain().run(4).input("in", file).notes())
                .singleElement()
                .asString()
                .contains("goes on to step 9");
        assertThat(chain().run(10).input("in", file).notes()).isEmpty();
    }

    @Test
    void aPhysicalModelHasItsTheory() {
        assertThat(Model.example("lif").theory("cell", 0).interval(220e-12))
                .isCloseTo(0.010 * Math.log(8.5), within(1e-12));
    }

    @Test
    void mistakesAreIllegalArguments() {
        assertThatThrownBy(() -> chain().with("populations.cell.registers.decay_v", "5000"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("0 ... 4096");
        assertThatThrownBy(() -> chain().run(1).startFixed().send("in", 0, 0.5))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("whole numbers");
        assertThatThrownBy(() -> chain().run(1).startFixed().v("cel", 0)).hasMessageContaining("Did you mean 'cell'");
    }

    /** Programs depend on every line of the file: lines may be added, and none may change or go. */
    @Test
    void thePublicApiIsAsRecorded() throws IOException {
        List<String> members = new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("dev.bitspike").stream()
                        .filter(type -> type.getPackageName().equals("dev.bitspike"))
                        .flatMap(type -> Stream.of(
                                        type.reflect().getDeclaredMethods(),
                                        type.reflect().getDeclaredConstructors())
                                .<Executable>flatMap(Arrays::stream))
                        .filter(member -> Modifier.isPublic(member.getModifiers()))
                        .map(member -> member.toGenericString()
                                .replaceAll("java\\.([a-z]+\\.)+|dev\\.bitspike\\.(?=[A-Z])|public ", ""))
                        .sorted()
                        .toList();
        assertThat(members).noneMatch(member -> member.contains("dev.bitspike"));
        assertThat(String.join("\n", members) + "\n")
                .isEqualTo(Files.readString(Path.of("src/test/resources/public-api.txt")));
    }
}
