package dev.bitspike.internal.io.rulefile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Slow;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.engine.fixed.Datapath;
import dev.bitspike.internal.engine.fixed.ExtensionPath;
import dev.bitspike.internal.engine.fixed.State;
import dev.bitspike.internal.engine.fixed.Update;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.neuron.ChannelKind;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.verify.export.Benches;
import dev.bitspike.internal.verify.generate.TypeEscapes;
import dev.bitspike.internal.verify.unit.Domain;
import dev.bitspike.internal.verify.unit.LoihiUnit;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BuiltInRulesTest {
    @TempDir
    Path folder;

    static IntStream seeds() {
        return IntStream.range(0, 60);
    }

    /** Two of three seeds have channels. */
    @ParameterizedTest
    @MethodSource("seeds")
    @Slow
    void theLoihiAndExtensionRulesAreTheHandWrittenDatapaths(int seed) {
        int channels = seed % 3;
        Arithmetic drawn = seed < 3 ? Arithmetic.LOIHI : seed < 6 ? Arithmetic.LAVA : Benches.arithmetic(seed);
        Arithmetic arithmetic = channels == 0 ? drawn : drawn.with(Setting.SIGNED, "true");
        UnitUnderTest unit = LoihiUnit.of(arithmetic, channels);
        Netlist rule = unit.netlist();
        Datapath datapath = new Datapath(arithmetic);

        Benches.steps(unit, seed).limit(1500).forEach(values -> {
            ToLongFunction<String> get = name -> values[rule.slot(name)];
            long[] states = IntStream.range(0, channels)
                    .mapToLong(k -> get.applyAsLong("c" + k + "_state"))
                    .toArray();
            long[] inputs = IntStream.range(0, channels)
                    .mapToLong(k -> get.applyAsLong("c" + k + "_input"))
                    .toArray();
            ExtensionPath path = new ExtensionPath(
                    datapath,
                    channels == 0
                            ? Extension.NONE
                            : extension(name -> IntParameter.of(get.applyAsLong(name)), channels));
            ExtensionPath.Terms terms = path.advance(
                    0,
                    get.applyAsLong("decay_v"),
                    get.applyAsLong("v"),
                    states,
                    inputs,
                    channels == 0 ? 0 : (int) get.applyAsLong("draw"));
            Update update = datapath.update(
                    Registers.of(register -> get.applyAsLong(LoihiRule.name(register))),
                    new State(get.applyAsLong("u"), get.applyAsLong("v"), (int) get.applyAsLong("ref")),
                    get.applyAsLong("acc"),
                    terms.extra(),
                    terms.raise());
            if (update.spike()) {
                path.fire(0, states);
            }
            long[] expected = Stream.of(new long[] {update.u(), update.v(), update.ref()}, states, new long[] {
                        Bits.flag(update.spike())
                    })
                    .flatMapToLong(Arrays::stream)
                    .toArray();
            assertThat(rule.outputs().stream()
                            .mapToLong(output -> values[output.slot()])
                            .toArray())
                    .isEqualTo(expected);
        });
    }

    private static Extension extension(Function<String, IntParameter> get, int channels) {
        return new Extension(
                IntStream.range(0, channels)
                        .mapToObj(k -> "c" + k + "_")
                        .map(c -> new Extension.Channel(
                                c,
                                ChannelKind.values()[(int) get.apply(c + "kind").get(0)],
                                get.apply(c + "decay"),
                                get.apply(c + "jump"),
                                get.apply(c + "e_rev"),
                                get.apply(c + "coupling"),
                                get.apply(c + "fraction_bits"),
                                get.apply(c + "input_shift")))
                        .toList(),
                get.apply("exp_v"),
                get.apply("exp_slope"),
                get.apply("noise_gain"));
    }

    @Test
    void eachIsListedAndWrittenOutAndAnEditedCopyStays() throws IOException {
        String list = Cli.run("rule").expect(0).out();
        for (String name : BuiltInRules.NAMES) {
            Path file = folder.resolve(name + ".yaml");
            assertThat(list).containsPattern("(?m)^" + name + " +[A-Z]");
            Cli.run("rule", name, "--out", file).expect(0);
            assertThat(TypeEscapes.check(Domain.of(RuleReader.read(file))))
                    .as("the steps of %s that leave a type", name)
                    .isEmpty();
        }
        Path edited = Files.writeString(folder.resolve("lif.yaml"), "# mine\n", StandardOpenOption.APPEND);
        Cli.refuses(List.of("rule", "lif", "--out", edited), "the file exists");
        assertThat(Cli.run("rule", edited, "--as", "widths").expect(0).out())
                .containsPattern("v - \\(v >> leak\\) \\+ input\\) +-3968 +3967 +s13");
        assertThat(Cli.run("rule", "lava", "--set", "arithmetic.v_bits=16")
                        .expect(0)
                        .out())
                .contains("sat(v_kept + drive, -32767..32767)", "drive = u' + bias");
        Cli.refuses(List.of("rule", "lif", "--set", "arithmetic.v_bits=16"), "are for the rules loihi");
        Cli.refuses(List.of("rule", "adaptiv"), "Did you mean 'adaptive'");
    }
}
