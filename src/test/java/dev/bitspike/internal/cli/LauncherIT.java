package dev.bitspike.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.Scratch;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built file, as users start it. */
class LauncherIT {
    private static final Path BUILT = Path.of("target/bitspike").toAbsolutePath();
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    @TempDir
    Path folder;

    private Exit shell(String script) {
        return Exit.of(folder, "bash", "-c", script, BUILT.toString());
    }

    @Test
    void aCopyInAFolderWithSpacesSignsOffThroughALink() {
        Needs.tool("iverilog");
        Exit exit = shell(
                        "mkdir 'my tools' && cp \"$0\" 'my tools/' && ln -s \"$PWD/my tools/bitspike\" b && ./b signoff example:network --kernel vector --out 'the result' && make -C 'the result/vectors'")
                .expect(0);
        assertThat(exit.out())
                .contains(
                        "Kernel: vector", "make -C 'the result/vectors'", "unit/vectors.hex: 1024 rows match", "PASS");
        assertThat(exit.err()).isEmpty();
    }

    @Test
    void plainJavaWorksOnTheScalarKernelAndSaysSo() {
        Exit plain = Exit.of(folder, JAVA, "-jar", BUILT.toString(), "run", "example:network", "--trace", "plain.csv")
                .expect(0);
        assertThat(plain.out()).contains("scalar (the Vector API is off");
        assertThat(Exit.of(
                                folder,
                                JAVA,
                                "--add-modules",
                                "jdk.incubator.vector",
                                "-Duser.language=tr",
                                "-jar",
                                BUILT.toString(),
                                "run",
                                "example:network",
                                "--kernel",
                                "vector",
                                "--trace",
                                "vector.csv")
                        .expect(0)
                        .out())
                .contains("Kernel: vector");
        assertThat(folder.resolve("vector.csv")).hasSameBinaryContentAs(folder.resolve("plain.csv"));
    }

    @Test
    void withoutTheOptimisingCompilerItFallsBack() {
        assertThat(shell("BITSPIKE_OPTS=-XX:TieredStopAtLevel=1 \"$0\" run example:network")
                        .expect(0)
                        .out())
                .contains("scalar (this JVM runs without the C2 compiler)");
    }

    @Test
    void aClosedPipeIsQuiet() {
        Exit exit = shell("set -o pipefail; \"$0\" run example:network --steps 100000 --trace /dev/stdout | head -1")
                .expect(0);
        assertThat(List.of(exit.out(), exit.err())).containsExactly("step,population,neuron,u,v,spike\n", "");
    }

    @Test
    void aFullDiskLeavesEarlierResultsAndNoPartialFile() {
        new Scratch(folder).write("trace.csv", "earlier");
        assertThat(shell(
                                "trap '' XFSZ; ulimit -f 64; \"$0\" run example:network --trace trace.csv --spikes new/spikes.csv")
                        .expect(3)
                        .err())
                .contains("trace.csv", "earlier results are as they were")
                .hasLineCount(1);
        assertThat(new Scratch(folder).names()).containsExactly("trace.csv");
        assertThat(folder.resolve("trace.csv")).hasContent("earlier");
    }

    @Test
    void soDoesAnInterruption() {
        new Scratch(folder).write("spikes.csv", "earlier");
        shell(
                        "set -m; \"$0\" run example:network --steps 2000000000 --spikes spikes.csv & until [ -s .bitspike-*.partial ]; do sleep 0.1; done; kill -TERM $!; wait $!")
                .expect(143);
        assertThat(new Scratch(folder).names()).containsExactly("spikes.csv");
        assertThat(folder.resolve("spikes.csv")).hasContent("earlier");
    }

    @Test
    void aModelTooLargeForTheHeapGetsItsNeedAndTheRemedy() {
        new Scratch(folder)
                .write(
                        "big.yaml",
                        "populations: {a: {size: 1000000, registers: {vth_mant: 9}}}\nconnections: [{from: a, to: a, pattern: random, fan_out: 100, weights: 1}]");
        assertThat(shell("BITSPIKE_OPTS=-Xmx200m \"$0\" run big.yaml --steps 1")
                        .expect(2)
                        .err())
                .contains("needs about 477 MB", "BITSPIKE_OPTS=-Xmx");
    }

    @Test
    void memoryDoesNotGrowWithTheSteps() {
        assertThat(shell(
                                "BITSPIKE_OPTS='-Xmx40m -Xmn8m' \"$0\" run example:network --steps 300000 --record out --trace /dev/null --spikes spikes.csv.gz")
                        .expect(0)
                        .out())
                .contains("300,000 steps");
    }

    @Test
    void aClosedPipeChangesNoVerdictAndLosesNoFile() {
        String closed = "mkfifo p; true < p & exec 3> p; wait; rm p; ";
        for (String output : List.of("--json /dev/stdout", "--html /dev/stdout", "--json -")) {
            shell(closed + "\"$0\" compare example:network --set arithmetic.acc_bits=12 --min-f1 0.9 " + output
                            + " >&3")
                    .expect(1);
        }
        shell(closed + "\"$0\" run example:network --trace /dev/stdout --spikes spikes.csv >&3")
                .expect(0);
        assertThat(folder.resolve("spikes.csv")).isNotEmptyFile();
    }

    @Test
    void aResultThatCannotBePrintedIsAFailure() {
        for (String command : List.of("run example:network --json -", "run example:network", "schema", "--version")) {
            assertThat(shell("\"$0\" " + command + " > /dev/full").expect(3).err())
                    .contains("standard output")
                    .hasLineCount(1);
        }
    }

    @Test
    void anOrdinaryFileIsReplacedWhereverItLiesAndARedirectionKeepsItsRows() {
        new Scratch(folder).write("spikes.csv", "earlier\n");
        shell(
                        "\"$0\" run example:network --spikes /proc/self/cwd/spikes.csv && \"$0\" run example:network --spikes /dev/stdout > both.txt")
                .expect(0);
        String spikes = new Scratch(folder).read("spikes.csv");
        assertThat(spikes).startsWith("step,population,neuron\n");
        assertThat(new Scratch(folder).read("both.txt")).startsWith(spikes + "example:network");
    }
}
