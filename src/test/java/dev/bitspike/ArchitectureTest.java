package dev.bitspike;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String ROOT = "dev.bitspike";
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(ROOT);

    /** A package may use those on earlier levels, and none on its own. The empty name is the public API. */
    private static final List<List<String>> LEVELS = List.of(
            List.of("model"),
            List.of("formats", "kernel"),
            List.of("fixed", "reference"),
            List.of("sim"),
            List.of("quantize", "core"),
            List.of("compare", "vectors", "cost"),
            List.of("check", "search"),
            List.of("report"),
            List.of("explore", ""),
            List.of("cli"));

    @Test
    void importsFlowOneWay() {
        for (JavaClass from : CLASSES) {
            assertThat(level(from)).as("the level of %s", from.getName()).isNotNegative();
            from.getDirectDependenciesFromSelf().forEach(use -> {
                JavaClass to = use.getTargetClass().getBaseComponentType();
                if (to.getPackageName().startsWith(ROOT) && !part(to).equals(part(from))) {
                    assertThat(level(to)).as(use.getDescription()).isLessThan(level(from));
                }
            });
        }
    }

    @Test
    void theModelAndTheEnginesDoNoInputOrOutput() {
        noClasses()
                .that()
                .resideInAnyPackage("..model..", "..fixed..", "..reference..", "..sim..", "..quantize..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.io..", "java.nio.file..", "..formats..")
                .check(CLASSES);
    }

    @Test
    void onlyTheLoopsAndTheProbeTouchTheVectorApi() {
        noClasses()
                .that()
                .haveNameNotMatching(".*(Loop|VectorPlatform\\$Hardware)")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator.vector")
                .check(CLASSES);
    }

    private static String part(JavaClass type) {
        return type.getPackageName().substring(ROOT.length()).replace(".internal.", "");
    }

    private static int level(JavaClass type) {
        return IntStream.range(0, LEVELS.size())
                .filter(level -> LEVELS.get(level).contains(part(type)))
                .findFirst()
                .orElse(-1);
    }
}
