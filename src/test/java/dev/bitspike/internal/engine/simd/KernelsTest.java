package dev.bitspike.internal.engine.simd;

import static dev.bitspike.internal.engine.simd.KernelTwins.assertSame;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.RandomRuns;
import dev.bitspike.SeededRandom;
import dev.bitspike.Slow;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.Settings;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.model.synapse.WeightFormat;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.model.synapse.Wiring;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Results never depend on the kernel, its width or the threads. */
class KernelsTest {
    private static final List<Integer> AWKWARD =
            List.of(1, 3, 4, 5, 15, 16, 17, 31, 33, 127, 129, 255, 257, 511, 512, 513, 1030);

    @Slow
    @Property(seed = "4", tries = 300)
    void integerVectorsEqualTheScalarCore(@ForAll long seed) {
        SeededRandom dice = new SeededRandom(seed);
        assertSame(
                RandomRuns.of(dice, dice.arithmetic(), dice.among(AWKWARD), 10), Engine.FIXED, 128 << dice.below(3), 1);
    }

    @Property(seed = "5", tries = 40)
    void floatVectorsEqualTheScalarReference(@ForAll long seed) {
        SeededRandom dice = new SeededRandom(seed);
        assertSame(
                RandomRuns.of(dice, dice.arithmetic(), dice.among(AWKWARD), 10), Engine.FLOAT, 128 << dice.below(3), 1);
    }

    /** Long enough for the compiler to replace the loops with real vector instructions. */
    @Slow
    @ParameterizedTest
    @CsvSource({
        "FIXED, loihi, 128, 1",
        "FIXED, lava, 256, 2",
        "FIXED, loihi, 512, 2",
        "FIXED, lava, 512, 3",
        "FLOAT, loihi, 256, 2",
        "FLOAT, lava, 512, 1"
    })
    void compiledKernelsAndThreadsGiveTheSameBits(Engine engine, String arithmetic, int bits, int threads) {
        Run run = RandomRuns.of(new SeededRandom(bits + threads), Arithmetic.named(arithmetic), 12_301, 150);
        assertThat(assertSame(run, engine, bits, threads).kernel()).isEqualTo(Kernel.vector(bits));
    }

    @Slow
    @ParameterizedTest
    @CsvSource({"loihi, 2", "lava, 3"})
    void aBusySparseNetworkSplitBetweenThreadsGivesTheSameBits(String arithmetic, int threads) {
        Network network = ModelSource.ofText(
                        "busy",
                        "arithmetic: " + arithmetic
                                + "\ninputs: {in: {size: 12400, poisson: {probability: 0.06}}}\npopulations: {a: {size: 12400, registers: {vth_mant: 150, decay_v: 300}}}\nconnections:\n"
                                + "- {from: in, to: a, pattern: random, fan_out: 50, weights: {uniform: [-20, 60]}}\n- {from: a, to: a, pattern: random, fan_out: 50, weights: {uniform: [-90, 50]}, weight_exp: -3}")
                .network();
        assertThat(assertSame(Run.of(network, 25), Engine.FIXED, 512, threads).spikes())
                .isGreaterThan(10_000);
    }

    /** These runs are proven not to overflow or only just fail to be, and the loop then does not look. */
    @Property(seed = "7", tries = 400)
    void aProofOfNoOverflowIsNeverWrong(@ForAll long seed) {
        SeededRandom dice = new SeededRandom(seed);
        Arithmetic arithmetic = Arithmetic.LOIHI
                .with(Setting.V_BITS, 8 + dice.below(6))
                .with(Setting.U_BITS, 9 + dice.below(5))
                .with(Setting.SHIFT, 0)
                .with(Setting.DECAY_BITS, 3)
                .with(Setting.ROUNDING, dice.among(Setting.ROUNDING.choices()));
        Range near = new Range(-127, 127);
        RegisterBank bank = new RegisterBank(Map.of(
                Register.VTH_MANT,
                IntParameter.of(dice.below(3000)),
                Register.DECAY_U,
                IntParameter.of(dice.below(8)),
                Register.DECAY_V,
                IntParameter.of(dice.below(9)),
                Register.BIAS_MANT,
                IntParameter.of(3, i -> dice.in(near)),
                Register.V_RESET,
                IntParameter.of(dice.in(near)),
                Register.RESET,
                IntParameter.of(dice.below(3))));
        Connection drive = new Connection(
                "in",
                "a",
                0,
                new WeightFormat(WeightFormat.Sign.MIXED, 8, 0),
                List.of(new DelayGroup(0, new Wiring.OneToOne(3), new Weights.Mantissas(new short[] {-256, 254, 0}))));
        Network network = new Network(
                "edge",
                Settings.DEFAULT.with(arithmetic),
                List.of(new Input("in", Shape.flat(3), Generator.Wave.ONE)),
                List.of(new Population("a", Shape.flat(3), bank)),
                dice.oneIn(2) ? List.of() : List.of(drive));
        assertSame(Run.of(network, 60), Engine.FIXED, 128, 1);
    }

    @Test
    void thePaddingOfAVectorNeverCountsAsAnOverflow() {
        // Each spike resets to one below the symmetric rail, so every later step overflows.
        Network network = ModelSource.ofText(
                        "edge",
                        "arithmetic: {threshold_rule: ge}\npopulations: {a: {size: 3, registers: {vth_mant: 0, v_reset: -8388608, refractory_delay: 9}}}")
                .network();
        assertThat(assertSame(Run.of(network, 6), Engine.FIXED, 512, 1).overflows())
                .isEqualTo(3 * 5);
    }

    @Slow
    @ParameterizedTest
    @CsvSource({"FIXED, 6, 256", "FIXED, 22, 128", "FIXED, 26, 512", "FLOAT, 10, 256"})
    void aConvolutionSplitBetweenThreadsGivesTheSameBits(Engine engine, int channels, int bits) {
        SeededRandom dice = new SeededRandom(9);
        Convolution kernel = new Convolution(
                new Shape(2, 50, 50), channels, 2, new Convolution.Axis(3, 1, 1, 1), new Convolution.Axis(3, 1, 0, 1));
        short[] codes = new short[kernel.slots()];
        IntStream.range(0, codes.length).forEach(slot -> codes[slot] = (short) (2 * dice.below(100) - 80));
        Network network = new Network(
                "maps",
                Settings.DEFAULT,
                List.of(new Input("in", kernel.in(), new Generator.Poisson(RealParameter.of(0.2)))),
                List.of(new Population(
                        "out", kernel.out(), new RegisterBank(Map.of(Register.VTH_MANT, IntParameter.of(300))))),
                List.of(new Connection(
                        "in",
                        "out",
                        0,
                        new WeightFormat(WeightFormat.Sign.MIXED, 8, 0),
                        List.of(new DelayGroup(0, kernel, new Weights.Mantissas(codes))))));
        assertThat(assertSame(Run.of(network, 8), engine, bits, 3).spikes()).isPositive();
    }

    @ParameterizedTest
    @CsvSource({
        "loihi, v_bits, 32, true",
        "lava, decay_bits, 24, true",
        "loihi, signed, false, true",
        "lava, u_bits, 32, false"
    })
    void onlyStateBeyondAnIntFallsBackAndSaysWhy(String base, String key, String value, boolean vector) {
        Run run = RandomRuns.of(
                        new SeededRandom(1),
                        Arithmetic.named(base).with(Names.parse(Setting.class, "setting", key), value),
                        20,
                        2)
                .with(new Execution(Kernel.vector(256), 1));
        assertThat(Runner.run(run, Engine.FIXED, List.of()).kernel().describe())
                .contains(vector ? "vector, 256 bits" : "does not fit signed 32-bit lanes");
    }
}
