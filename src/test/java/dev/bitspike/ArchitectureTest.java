package dev.bitspike;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String ROOT = "dev.bitspike";
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(ROOT);

    /** A package may use only those before it. The empty name is the public API. */
    private static final List<String> ORDER = List.of(
            "support",
            "arithmetic",
            "rule",
            "model",
            "model.stimulus",
            "model.synapse",
            "model.neuron",
            "model.network",
            "io.text",
            "io.output",
            "evidence",
            "io.array",
            "io.events",
            "io.rulefile",
            "io.modelfile",
            "io.nir",
            "io.lava",
            "io",
            "engine",
            "engine.lanes",
            "engine.simd",
            "engine.shared",
            "engine.fixed",
            "engine.reference",
            "sim.delivery",
            "sim",
            "quantize.weights",
            "quantize",
            "hdl",
            "hdl.emit",
            "rtlcore",
            "verify.unit",
            "verify.coverage",
            "verify.mutation",
            "verify.generate",
            "verify.sequence",
            "verify.export",
            "verify.check",
            "verify.design",
            "verify.trace",
            "verify.settings",
            "verify.simulator",
            "verify.proof",
            "verify",
            "compare.metrics",
            "compare.expected",
            "compare",
            "compare.bounds",
            "compare.attribution",
            "cost.target",
            "cost.mesh",
            "cost",
            "search",
            "report",
            "report.html",
            "report.run",
            "report.compare",
            "report.export",
            "report.check",
            "report.profile",
            "report.quantize",
            "report.search",
            "report.signoff",
            "explore",
            "",
            "cli.options",
            "cli");

    private static final int MOST_FILES = 22;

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
                .resideInAnyPackage(
                        "..model..",
                        "..arithmetic..",
                        "..internal.rule..",
                        "..engine.fixed..",
                        "..engine.reference..",
                        "..sim..",
                        "..internal.quantize..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.io..", "java.nio.file..", "..internal.io..")
                .check(CLASSES);
    }

    @Test
    void theVectorApiStaysInOnePackageBehindOneInterface() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..engine.simd")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator.vector")
                .check(CLASSES);
        assertThat(CLASSES.stream()
                        .filter(type -> part(type).equals("engine.simd")
                                && type.isTopLevelClass()
                                && type.getModifiers().contains(JavaModifier.PUBLIC))
                        .map(JavaClass::getSimpleName))
                .containsExactlyInAnyOrder("Kernel", "VectorKernels");
    }

    @Test
    void eachPackageIsSmallAndSaysItsJob() throws IOException {
        for (String part : ORDER) {
            try (Stream<Path> files = Files.list(folder("main", part))) {
                assertThat(files.map(file -> file.getFileName().toString()).filter(name -> name.endsWith(".java")))
                        .as(part)
                        .contains("package-info.java")
                        .hasSizeLessThanOrEqualTo(MOST_FILES + 1);
            }
        }
    }

    @Test
    void eachPackageHasTestsOfItsOwn() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src/test/java"))) {
            List<Path> tested = files.filter(file -> file.toString().matches(".*(Test|IT)\\.java"))
                    .map(Path::getParent)
                    .toList();
            assertThat(ORDER.stream().filter(part -> !tested.contains(folder("test", part))))
                    .as("the packages without tests")
                    .isEmpty();
        }
    }

    @Test
    void eachNameMeansOneClass() {
        assertThat(CLASSES.stream()
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.isEmpty() && !name.equals("package-info")))
                .doesNotHaveDuplicates();
    }

    private static Path folder(String tree, String part) {
        return Path.of("src", tree, "java/dev/bitspike", part.isEmpty() ? "" : "internal/" + part.replace('.', '/'));
    }

    private static String part(JavaClass type) {
        return type.getPackageName().substring(ROOT.length()).replace(".internal.", "");
    }

    private static int level(JavaClass type) {
        return ORDER.indexOf(part(type));
    }
}
