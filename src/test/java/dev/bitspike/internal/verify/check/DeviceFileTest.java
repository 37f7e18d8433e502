package dev.bitspike.internal.verify.check;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What check reads, and what it must never pass. The neuron gains 100 a step, and fires on every seventh. */
class DeviceFileTest {
    private static final String CELL = "cell: {size: 1, registers: {vth_mant: 10, bias_mant: 100}}";

    @TempDir
    Path folder;

    private static String rows(String format, int steps) {
        return IntStream.range(0, steps)
                .mapToObj(step -> String.format(Locale.ROOT, format, step, (step + 1) % 7 * 100, step % 7 == 6 ? 1 : 0))
                .collect(Collectors.joining());
    }

    private Exit check(String model, String device, String options) {
        Scratch scratch = new Scratch(folder);
        return Cli.run(Stream.concat(
                        Stream.of(
                                "check",
                                scratch.write("model.yaml", model),
                                "--against",
                                scratch.write("device.log", device)),
                        Stream.of(options.split(" ", -1)).filter(word -> !word.isEmpty()))
                .toArray());
    }

    private Exit check(String device, String options) {
        return check("steps: 20\npopulations: {" + CELL + "}", device, options);
    }

    private Exit checkVectors(String answers, String... options) {
        return Cli.run(Stream.concat(
                        Stream.of("check", "--vectors", new Scratch(folder).write("answers.csv", answers)),
                        Stream.of(options))
                .toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"v_o,spike_o", "trace_v_o,trace_spike_o", "V_NEXT,spike"})
    void ourOwnPortNamesAreSignals(String names) {
        assertThat(check("step,u," + names + "\n" + rows("%d,0,%d,%d\n", 20), "")
                        .expect(0)
                        .out())
                .startsWith("MATCH: 20 checked")
                .contains("u, v, spike");
        check("step,u," + names + "\n" + rows("%d,0,0,0\n", 20), "").expect(1);
    }

    @Test
    void soAreTheyInUnitVectors() {
        checkVectors("vth_mant_i,v_i,acc_i,u_o,v_o,spike_o\n10,5,64,64,69,0\n").expect(0);
        checkVectors("vth_mant_i,v_i,acc_i,u_next,v_o,spike_o\n10,5,64,64,70,0\n")
                .expect(1);
    }

    @Test
    void anUnreadColumnOfNumbersIsRefusedWhileASignalIsMissing() {
        String device = "step,vmem,spike\n" + rows("%d,%d,%d\n", 20);
        assertThat(check(device, "").expect(2).err()).contains("'vmem'", "no column gives u or v", "--ignore vmem");
        assertThat(check(device, "--ignore vmem").expect(0).out()).contains("Ignored columns: vmem");
        check("step,u,vmem\n" + rows("%d,0,x\n", 20), "").expect(2);
        check("time,step,u,v,spike\n" + rows("5,%d,0,%d,%d\n", 20), "").expect(0);
        assertThat(check("step,v,v_o\n" + rows("%d,%d,1\n", 20), "").expect(2).err())
                .contains("two columns give v");
        assertThat(checkVectors("vth_mant,acc,u_next,vout\n10,64,64,1\n")
                        .expect(2)
                        .err())
                .contains("'vout'");
    }

    @Test
    void theDeviceNeverSetsTheLengthOfTheRun() {
        String endless = "inputs: {in: {size: 1}}\npopulations: {" + CELL + "}";
        assertThat(check(endless, "step\n6\n", "").expect(2).err()).contains("--steps");
        check(endless, "step\n6\n", "--steps 20").expect(1);
        String stimulus = "--input " + new Scratch(folder).write("in.csv", "step,index\n8,0\n");
        assertThat(check(endless, "step\n6\n13\n", stimulus).expect(2).err()).contains("goes on to step 13", "--steps");
        check(endless, "step\n6\n", stimulus).expect(0);
    }

    @Test
    void theVerdictsOwnLineSaysWhatWasLeftOut() {
        String two = "steps: 20\npopulations: {" + CELL + ", other: {size: 1, registers: {vth_mant: 1}}}";
        assertThat(check(two, "step,population\n6,cell\n13,cell\n", "")
                        .expect(0)
                        .out())
                .startsWith("MATCH IN PART (only cell checked, not other):");
        assertThat(check("step,v\n" + rows("%d,%d\n", 5), "--partial").expect(0).out())
                .startsWith("MATCH IN PART (spike was not compared; 15 updates not in the file");
        assertThat(check("step,v\n" + rows("%d,%d\n", 25), "").expect(0).out())
                .startsWith("MATCH IN PART (spike was not compared; rows after step 19 not checked):");
        assertThat(check("step,u\n" + rows("%d,0\n", 20), "").expect(0).out())
                .startsWith("MATCH IN PART (spike was not compared; every expected value is 0):");
    }

    /** Each has the text before the header, the prefix of a line, and the text after the rows. */
    static Stream<Arguments> logs() {
        return Stream.of(
                Arguments.of(
                        "VCD info: dumpfile tb.vcd opened for output.\n",
                        "",
                        "tb.v:41: $finish called at 210000 (1ps)\n"),
                Arguments.of("", "", "- tb.v:41: Verilog $finish\n- S i m u l a t i o n   R e p o r t: Verilator\n"),
                Arguments.of(
                        "# Loading work.tb(fast)\n".repeat(150) + "run -all\n",
                        "# ",
                        "# ** Note: $finish    : tb.v(41)\n#    Time: 210 ns  Iteration: 0  Instance: /tb\n# Errors: 0, Warnings: 0\nquit\n"),
                Arguments.of("", "", "$finish called from file \"tb.v\", line 41.\n$finish at simulation time 210\n"),
                Arguments.of("", "tb.vhd:30:7:@10ns:(report note): ", "simulation finished @210ns\n"));
    }

    @ParameterizedTest
    @MethodSource("logs")
    void logsAreReadAsSimulatorsLeaveThem(String before, String prefix, String after) {
        for (String gap : List.of(",", " ")) {
            String log = before
                    + ("step,v,spike\n" + rows("%d,%d,%d\n", 20))
                            .replace(",", gap)
                            .lines()
                            .map(line -> prefix + line + "\n")
                            .collect(Collectors.joining())
                    + after;
            assertThat(check(log, "").expect(0).out()).startsWith("MATCH: 20 checked");
            check(log.replace("19" + gap + "600", "19" + gap + "601"), "").expect(1);
        }
    }

    @Test
    void aDamagedRowIsNoMessageAndACommentIsNoRow() {
        assertThat(check("step,population,neuron\n6,cell,0\nl2,cell,0\n13,cell,0\n", "")
                        .expect(2)
                        .err())
                .contains(":3: step");
        assertThat(check("step\n6\nERROR: too hot\n13\n", "").expect(0).out())
                .contains("Skipped 1 line of other text, at line 3");
        check("# step,neuron\n6,0\n# 7,0\n13,0\n", "").expect(0);
    }

    @Test
    void hexIsReadUnderItsOption() {
        String falling = "steps: 3\npopulations: {cell: {size: 1, registers: {vth_mant: 10, bias_mant: -100}}}";
        String port = "step,v\n0,ffff9c\n1,ffff38\n2,fffed4\n";
        assertThat(check(falling, port, "").expect(2).err()).contains("--hex v");
        check(falling, port, "--hex v").expect(0);
        check(falling, port.replace(",f", ",fff"), "--hex all").expect(0);
        check(falling, port.replace(",f", ",00f"), "--hex v").expect(1);
        check(falling, port.replace("9c", "xX"), "--hex v").expect(1);
        check("step,v,spike\n" + rows("%x,%x,%x\n", 20), "--hex all").expect(0);
        assertThat(check(falling, port, "--hex w").expect(2).err()).contains("--hex", "unknown column 'w'");
        checkVectors("vth_mant,acc,v_next\n0000a,3fffc0,ffffc0\n", "--hex", "all")
                .expect(0);
    }

    @Test
    void aDesignThatNeverResetsIsToldSoAndWhatTheFileCannotShow() {
        String unit = "vth_mant,v,acc,v_next,spike\n10,600,64,664,1\n10,0,64,64,0\n10,8388600,64,8388607,1\n";
        assertThat(checkVectors(unit, "--diagnose").expect(1).out())
                .contains(
                        "cannot tell them apart:\n  the device never resets v\n  v is sampled before the reset\n",
                        "untested: u above, u below, drive above, drive below, v below.");
        String trace = IntStream.range(0, 20)
                .mapToObj(step -> step + "," + 100 * (step + 1) + "\n")
                .collect(Collectors.joining("", "step,v\n", ""));
        JsonNode result = check(trace, "--diagnose --json -").expect(1).json();
        assertThat(result.get("explanations").findValuesAsText("reset")).contains("none");
        assertThat(result.get("untouched_rails")).hasSize(8);
    }

    @Test
    void everyWidthThatFitsIsListed() {
        assertThat(checkVectors("vth_mant,v,acc,v_next\n131071,-8388600,-64,-8388664\n", "--diagnose")
                        .expect(1)
                        .out())
                .contains("v_bits = 25 or 26 or 27 or 28 or 29 or 30 or 31 or 32");
    }

    @Test
    void theChipCountsUpWhileHeld() {
        String held =
                "steps: 12\npopulations: {cell: {size: 1, registers: {vth_mant: 10, bias_mant: 100, refractory_delay: 4}}}";
        String device = "step,v\n" + rows("%d,%d\n", 6) + "6,512\n7,513\n8,514\n9,515\n10,100\n11,200\n";
        assertThat(check(held, device, "--diagnose --json -")
                        .expect(1)
                        .json()
                        .at("/explanations/0/readback/0")
                        .asText())
                .isEqualTo("chip_128");
    }

    @Test
    void aRulesOwnStateIsWrittenOnRequestAndCheckedByName() {
        Scratch scratch = new Scratch(folder);
        scratch.write(
                "n.yaml",
                "inputs: {input: u4}\nstate: {v: u4, count: u8}\nstep: |\n  spike = v + input >= 4\n  v' = spike ? 0 : v + input\n  count' = sat(count + spike, u8)\n");
        Path model = scratch.write(
                "m.yaml",
                "steps: 2\ninputs: {in: {size: 1, constant: 1}}\npopulations: {cell: {size: 1, rule: n.yaml}, other: {size: 1, registers: {vth_mant: 9}}}\nconnections: [{from: in, to: cell, weights: 2}]\n");
        Path trace = scratch.path("t.csv");
        Cli.run("run", model, "--trace", trace, "--states", "count").expect(0);
        String rows =
                "step,population,neuron,u,v,spike,count\n0,cell,0,0,2,0,0\n0,other,0,0,0,0,\n1,cell,0,0,0,1,1\n1,other,0,0,0,0,\n";
        assertThat(scratch.read("t.csv")).isEqualTo(rows);
        assertThat(Cli.run("check", model, "--against", trace).expect(0).out()).contains("Compared u, v, spike, count");
        scratch.write("t.csv", rows.replace("0,0,1,1", "0,0,1,2"));
        assertThat(Cli.run("check", model, "--against", trace).expect(1).out())
                .contains("count should be 1, and the device gives 2");
        Cli.run("check", model, "--against", trace, "--ignore", "count").expect(0);
        scratch.write("t.csv", rows.replace("count", "cuont"));
        assertThat(Cli.run("check", model, "--against", trace).expect(0).out())
                .contains("IN PART (count was not compared, and the unknown column cuont");
        scratch.write("n.yaml", scratch.read("n.yaml").replace("count", "U"));
        Cli.run("run", model, "--trace", trace, "--states", "ref").expect(0);
        assertThat(scratch.read("t.csv")).contains("\n1,cell,0,1,0,1,0\n");
        Cli.run("check", model, "--against", trace).expect(0);
        Cli.refuses(List.of("run", model, "--trace", trace, "--states", "rf"), "--states", "ref");
    }
}
