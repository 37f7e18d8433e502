package dev.bitspike.internal.io.modelfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelFileTest {
    private static final String MODEL = """
            format: 1
            steps: 3
            inputs:
              in: {size: 2, constant: [1, 10]}
            populations:
              cell:
                size: 2
                registers: {vth_mant: 100000, decay_v: 4096}
            connections:
              - {from: in, to: cell, weights: [[2, 4], [6, 8]]}
            """;

    @TempDir
    Path folder;

    private List<Object> command(String... overrides) {
        Scratch scratch = new Scratch(folder);
        return Stream.concat(
                        Stream.of("run", scratch.write("model.yaml", MODEL), "--trace", scratch.path("trace.csv")),
                        Arrays.stream(overrides).flatMap(each -> Stream.of("--set", each)))
                .<Object>map(each -> each)
                .toList();
    }

    /** Each row's u, in units of 64. */
    private List<Long> currents(String... overrides) {
        Cli.run(command(overrides).toArray()).expect(0);
        return new Scratch(folder)
                .read("trace.csv")
                .lines()
                .skip(1)
                .map(line -> Long.parseLong(line.split(",", -1)[3]) / 64)
                .toList();
    }

    @Test
    void everyWayToGiveWeightsAgrees() {
        Scratch scratch = new Scratch(folder);
        scratch.write("w.csv", "2,4\n6,8\n");
        scratch.write("w.npy", Scratch.npy("2, 2", 2, 4, 6, 8));
        scratch.write("s.csv", "post,pre,weight\n1,1,8\n0,1,4\n1,0,6\n0,0,2\n");
        scratch.write("s.npy", Scratch.npy(1, "|i1", true, "4, 3", new byte[] {0, 0, 1, 1, 1, 0, 0, 1, 6, 2, 4, 8}));
        for (String weights : List.of(
                "weights: w.csv",
                "weights: w.npy",
                "weights: [[4, 8], [12, 16]], weight_exp: -1",
                "pattern: sparse, synapses: s.csv",
                "synapses: s.npy",
                "synapses: [[0, 0, 2], [1, 0, 4], [0, 1, 6], [1, 1, 3], [1, 1, 5]]")) {
            assertThat(currents("connections.0={from: in, to: cell, " + weights + "}"))
                    .as(weights)
                    .containsExactly(42L, 86L, 42L, 86L, 42L, 86L);
        }
    }

    @Test
    void delaysMayBeForEachSourceOrSynapse() {
        assertThat(currents("connections[0].delay=[0, 2]")).containsExactly(2L, 6L, 2L, 6L, 42L, 86L);
        assertThat(currents("connections.0={from: in, to: cell, synapses: [[0, 0, 2, 1], [1, 0, 4, 2], [1, 1, 8, 0]]}"))
                .containsExactly(0L, 80L, 2L, 80L, 42L, 80L);
    }

    @Test
    void aConvolutionIsACrossCorrelation() {
        // By hand: the rows [1 2 3] and [4 5 6] under the kernel [[1 10] [20 30]].
        assertThat(currents(
                        "steps=1",
                        "inputs.in={shape: [1, 2, 3], constant: [1, 2, 3, 4, 5, 6]}",
                        "connections.0={from: in, to: cell, pattern: conv2d, weights: [[[[1, 10], [20, 30]]]]}"))
                .containsExactly(251L, 312L);
    }

    @Test
    void randomConnectionsAndPoissonInputsFollowTheirSeedAndTheirRates() {
        Function<Integer, Network> seeded = seed -> ModelSource.ofText(
                        "m",
                        "seed: " + seed
                                + "\ninputs: {in: {size: 500, poisson: {probability: 0.1}}}\npopulations: {a: {size: 300, registers: {vth_mant: 9}}}\n"
                                + "connections: [{from: in, to: a, pattern: random, probability: 0.2, weights: {uniform: [-4, 6]}}, {from: a, to: a, pattern: random, fan_out: 299, weights: 1}]")
                .network();
        DelayGroup drawn = seeded.apply(1).connections().get(0).delayGroups().get(0);
        assertThat(drawn.wiring().slots())
                .isCloseTo(30_000, within(600))
                .isEqualTo(seeded.apply(1).connections().get(0).storedWeights())
                .isNotEqualTo((int) seeded.apply(2).connections().get(0).storedWeights());
        assertThat(IntStream.range(0, 1000)
                        .mapToDouble(drawn.weights()::get)
                        .distinct()
                        .sorted())
                .containsExactly(-4.0, -2.0, 0.0, 2.0, 4.0, 6.0);
        Set<Integer> pairs = new HashSet<>();
        seeded.apply(1)
                .connections()
                .get(1)
                .delayGroups()
                .get(0)
                .wiring()
                .forEach((pre, post, slot) -> pairs.add(pre == post ? -1 : pre * 300 + post));
        assertThat(pairs).hasSize(300 * 299).doesNotContain(-1);
        int[] events = {0};
        Runner.run(
                Run.of(seeded.apply(1), 100),
                Engine.FIXED,
                List.of(simulation -> events[0] += simulation.inputEvents(0).count()));
        assertThat(events[0]).isCloseTo(5000, within(250));
    }

    @Test
    void jsonAndYamlAnchorsAreModelsToo() {
        assertThat(ModelSource.ofText(
                                "m.json",
                                "{\n\t\"populations\": {\n\t\t\"no\": {\"size\": 2, \"registers\": {\"vth_mant\": 1.0e1}}\n\t}\n}")
                        .network()
                        .populations()
                        .get(0)
                        .name())
                .isEqualTo("no");
        assertThat(ModelSource.ofText(
                                "m",
                                "populations:\n  a: &cell {size: 2, registers: {vth_mant: 0x10}}\n  b: {<<: *cell, size: 5}")
                        .network()
                        .neurons())
                .isEqualTo(7);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "populations.cell.registers.decay_vv=1|Did you mean 'decay_v'",
                "populations.cell.registers.decay_u=0.9|write 3685",
                "populations.cell.registers.bias_mant=[1, 4096]|-4096 ... 4095",
                "populations.cell.registers.bias_mant=[1, 2, 3]|there are 2 to fill",
                "populations.cell.registers.refractory_delay=65|refractory_bits",
                "populations.cell.registers={decay_v: 1}|vth_mant is missing",
                "populations.cell.registers={vth_mant: 1, v_min: 5, v_max: 4}|v_min 5 is above v_max 4",
                "populations.cel.size=1|Did you mean 'cell'",
                "connections.0.weights=[[2, 4], [-6, 7]]|nearest that fit are 6 and 8",
                "connections.0.weights=[[2, 4], [6, 300]]|254 and 255",
                "connections.0.weight_bits=6|in steps of 4",
                "connections.0.weights=[[1, 2, 3], [4, 5, 6]]|Give 2 x 2",
                "connections.0.weights=[[1, 2], [3]]|same length",
                "connections.0.weights=gone.csv|gone.csv: no such file",
                "connections.0={from: cell, to: cell, weights: 1, delay: 0}|cell -> cell is a loop of zero delay",
                "connections.0.to=in|is an input",
                "connections.3.delay=1|0 ... 0",
                "connections.0={from: in, to: cell, synapses: [[2, 0, 1]]}|0 ... 1",
                "arithmetic.u_overflow=none|Use one of",
                "arithmetic=lohi|Did you mean 'loihi'",
                "arithmetic.v_bits=33|2 ... 32",
                "format=2|upgrade Bitspike",
                "inputs.in.constant=0.5|not a whole number",
                "populations.cell.size=99999999999|out of range",
                "populations.cell.shape=[9999, 9999, 9999]|past the limit",
                "dt=1|has no unit",
                "steps=[1|not valid YAML"
            })
    void badInputGetsOneMessageAndLeavesEarlierOutputsAlone(String override, String words) {
        Scratch scratch = new Scratch(folder);
        scratch.write("trace.csv", "earlier");
        Cli.refuses(command(override), words);
        assertThat(scratch.read("trace.csv")).isEqualTo("earlier");
        assertThat(scratch.names()).containsExactly("model.yaml", "trace.csv");
    }

    @Test
    void aMessageNamesTheFileTheLineAndTheKey() {
        Scratch scratch = new Scratch(folder);
        scratch.write("w.csv", "2,4\n6,7.5\n");
        Cli.refuses(
                List.of("run", scratch.write("m.yaml", MODEL.replace("4096", "4097"))),
                "m.yaml:8: populations.cell.registers.decay_v: 4097 is out of range");
        Cli.refuses(
                List.of("run", scratch.write("m.yaml", MODEL.replace("[[2, 4], [6, 8]]", "w.csv"))),
                "m.yaml:10: connections[0].weights",
                "w.csv:2: column 2: 7.5 does not fit");
        Cli.refuses(
                List.of("run", scratch.write("m.yaml", MODEL + "steps: 4\n")),
                "m.yaml:11: steps: the key is given twice");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "tau_m=11 ms|r_m times c_m is 10 ms",
                "v_reset=-40 mV|not below v_threshold",
                "c_m=-1 pF|positive",
                "synapses={s: {tau: 0.1 ms}}|dt below every time constant",
                "current={step: {amplitude: 1 nA}, sine: {}}|Keep one"
            })
    void anImpossibleNeuronIsRefused(String override, String words) {
        Cli.refuses(List.of("run", "example:lif", "--set", "populations.cell.neuron." + override), words);
    }

    @Test
    void aDesignOfOnesOwnGetsTheRefractoryCounterThatItNeeds() {
        assertThat(Cli.run(Stream.concat(
                                        command(
                                                "arithmetic.v_bits=30",
                                                "populations.cell.registers.refractory_delay=200")
                                                .stream(),
                                        Stream.of("--json", "-"))
                                .toArray())
                        .expect(0)
                        .json()
                        .at("/arithmetic/refractory_bits")
                        .asInt())
                .isEqualTo(8);
    }

    @Test
    void limitsRefuseBeforeAnythingIsAllocated() {
        String laughs = "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1]\n"
                + IntStream.range(1, 20)
                        .mapToObj(k -> "a" + k + ": &a" + k + " [" + ("*a" + (k - 1) + " , ").repeat(8) + "]\n")
                        .collect(Collectors.joining());
        assertThatThrownBy(() -> ModelSource.ofText("m", laughs)).hasMessageContaining("aliases");
        assertThatThrownBy(() -> ModelSource.ofText("m", "[".repeat(100_000)))
                .hasMessageContaining("nest past the limit");
        String huge = "populations: {a: {size: 16000000, registers: {vth_mant: 1}}}\nconnections: [{from: a, to: a, ";
        assertThatThrownBy(() -> ModelSource.ofText("m", huge + "weights: 1}]").network())
                .hasMessageContaining("past the limit of 2,000,000,000");
        assertThatThrownBy(() -> ModelSource.ofText("m", huge + "pattern: random, probability: 0.5, weights: 1}]")
                        .network())
                .hasMessageContaining("past the limit");
    }

    @Test
    void namesThatWouldShareTheirRandomDrawsAreRefused() {
        String inputs =
                "inputs: {V1: {size: 1, poisson: {probability: 0.5}}, UP: {size: 1, poisson: {probability: 0.5}}}\npopulations: {a: {size: 1, registers: {vth_mant: 1}}}";
        String noisy = "populations: {V1: &a {size: 1, registers: {vth_mant: 1}, extension: {noise_gain: 9}}, UP: *a}";
        String uniform =
                "dt: 1 ms\npopulations: {V1: &a {size: 1, neuron: {tau_m: 9 ms, c_m: 1 nF, v_rest: 0 mV, v_threshold: 1 mV, current: {uniform: [0 pA, 1 pA]}}}, UP: *a}";
        for (String model : List.of(inputs, noisy, uniform)) {
            assertThatThrownBy(() -> ModelSource.ofText("m", model).network())
                    .hasMessageContaining("'V1' and 'UP' have the same hash");
        }
        assertThat(ModelSource.ofText("m", noisy.replace("9", "0")).network().populations())
                .hasSize(2);
    }
}
