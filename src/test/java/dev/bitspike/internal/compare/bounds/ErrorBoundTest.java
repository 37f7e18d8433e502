package dev.bitspike.internal.compare.bounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bitspike.RandomRuns;
import dev.bitspike.SeededRandom;
import dev.bitspike.Slow;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.compare.Comparer;
import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.Models;
import dev.bitspike.internal.io.modelfile.Examples;
import dev.bitspike.internal.model.network.Quantization;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.Range;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import org.junit.jupiter.api.Test;

class ErrorBoundTest {
    private static final CompareOptions LOCK_STEP = CompareOptions.DEFAULT.inLockStep(true);

    /** Returns how many populations the bound applied to. */
    private static int requireBounded(Quantized model) {
        int applied = 0;
        for (Comparison.PopulationResult group :
                Comparer.compare(model, LOCK_STEP).groups()) {
            ErrorBound bound = ErrorBound.of(model, group.index());
            if (group.overflows().total() == 0 && bound.why().isEmpty()) {
                applied++;
                assertThat(group.measures().counts().u().maxAbs())
                        .as("u of %s", group.name())
                        .isLessThanOrEqualTo(bound.u());
                assertThat(group.measures().counts().v().maxAbs())
                        .as("v of %s", group.name())
                        .isLessThanOrEqualTo(bound.v());
            }
        }
        return applied;
    }

    private static void mostlyApplies(int applied) {
        Statistics.collect(applied > 0);
        Statistics.coverage(coverage -> coverage.check(true).percentage(share -> share > 25));
    }

    private static Run roomy(SeededRandom dice) {
        Arithmetic arithmetic = dice.arithmetic()
                .with(Setting.SIGNED, "true")
                .with(Setting.U_BITS, 32)
                .with(Setting.V_BITS, 32)
                .with(Setting.ACC_BITS, 32)
                .with(Setting.SHIFT, dice.below(4));
        return RandomRuns.of(dice, arithmetic, 1 + dice.below(6), 40);
    }

    @Property(seed = "21", tries = 400)
    void registersNeverPassIt(@ForAll long seed) {
        mostlyApplies(requireBounded(Quantizer.quantize(roomy(new SeededRandom(seed)))));
    }

    @Slow
    @Property(seed = "22", tries = 250)
    void quantizedNeuronsNeverPassIt(@ForAll long seed) {
        SeededRandom dice = new SeededRandom(seed);
        boolean synapse = dice.oneIn(2);
        String model = String.format(
                Locale.ROOT,
                """
            dt: 0.%d ms
            steps: 300
            seed: %d
            method: %s
            arithmetic: {base: loihi, decay_bits: %d, u_bits: %d, v_bits: %<d, shift: %d, rounding: %s}
            quantize: {weight_bits: %d, groups: %d, scale: %s}
            inputs: {in: %s}
            populations:
              p:
                size: 3
                neuron: {tau_m: %d ms, r_m: 100 MOhm, v_rest: -70 mV, v_reset: -%d mV, v_init: -%d mV, v_threshold: [-50 mV, -52.3 mV, -47 mV], reset: %s, t_ref: %d ms, current: %s%s}
            connections:
              - {from: in, to: p, %s weights: {values: [[1.3, -2], [0.11, 4], [2.7, 0.9]], unit: %s}}
              - {from: p, to: p, %s delay: 2, weights: {values: [[0, -1, 0.5], [2, 0, 0.03], [-0.7, 1, 0]], unit: %s}}
            """,
                1 + dice.below(9),
                dice.below(100),
                dice.among(List.of("euler", "exact")),
                6 + dice.below(10),
                14 + dice.below(12),
                dice.below(4),
                dice.among(Setting.ROUNDING.choices()),
                3 + dice.below(6),
                1 + dice.below(8),
                dice.among(List.of("neuron", "population")),
                dice.among(List.of(
                        "{size: 2, poisson: {probability: 0.1}}",
                        "{size: 2, poisson: {probability: 1}}",
                        "{size: 2, wave: {sine: {amplitude: 0.37, period: 70}}}")),
                3 + dice.below(20),
                60 + dice.below(20),
                55 + dice.below(20),
                dice.among(List.of("value", "value", "subtract", "none")),
                dice.below(3),
                dice.among(List.of("0 pA", "260 pA", "-100 pA", "{sine: {amplitude: 400 pA, period: 9 ms}}")),
                synapse ? ", synapses: {s: {tau: 3.3 ms}}" : "",
                synapse ? "synapse: s," : "",
                synapse ? "nA" : "mV",
                synapse ? "synapse: s," : "",
                synapse ? "nA" : "mV");
        mostlyApplies(requireBounded(Quantizer.quantize(Models.run(model))));
    }

    @Property(seed = "23", tries = 60)
    void recodedRegistersNeverPassIt(@ForAll long seed) {
        SeededRandom dice = new SeededRandom(seed);
        Run run = Models.run(
                Examples.text("network"),
                "steps=80",
                "seed=" + dice.below(100),
                "populations.hidden.size=12",
                "populations.out.registers.v_min=-5000",
                "arithmetic.current_timing=" + dice.among(List.of("old", "new")));
        int bits = 12 + dice.below(12);
        Arithmetic narrow = run.network()
                .arithmetic()
                .with(Setting.U_BITS, bits)
                .with(Setting.V_BITS, bits)
                .with(Setting.DECAY_BITS, 5 + dice.below(8));
        mostlyApplies(
                requireBounded(Quantizer.rescale(run, narrow, Quantization.DEFAULT.withWeightBits(3 + dice.below(6)))));
    }

    /** Keeping 1 - 1/64 of v and rounding down loses up to a count a step, which adds up to 64; a neuron at rest comes near that. */
    @Test
    void itIsTheGeometricSumAndNearlyReached() {
        Quantized model = Quantizer.quantize(Models.run(
                "{steps: 5000, populations: {p: {size: 1, registers: {decay_v: 64, bias_mant: 10, vth_mant: 1000}}}}"));
        assertThat(ErrorBound.of(model, 0).v()).isCloseTo(64, within(1e-4));
        assertThat(Comparer.compare(model, LOCK_STEP)
                        .groups()
                        .get(0)
                        .measures()
                        .counts()
                        .v()
                        .maxAbs())
                .isGreaterThan(62);
    }

    @Test
    void thereIsNoneForANonlinearNeuron() {
        assertThat(ErrorBound.of(Quantizer.quantize(Models.run(Examples.text("adaptation"), "steps=10")), 0)
                        .why())
                .contains("extension");
    }

    @Property(seed = "24", tries = 200)
    void rangesAgreeWithOverflowsAndStayInsideTheWorstCase(@ForAll long seed) {
        SeededRandom dice = new SeededRandom(seed);
        Run run = dice.oneIn(2) ? roomy(dice) : RandomRuns.of(dice, dice.arithmetic(), 3, 20);
        RangeMonitor ranges = new RangeMonitor(run.network(), new int[] {0, 1});
        Comparison comparison = Comparer.compare(
                Quantizer.quantize(run),
                CompareOptions.DEFAULT,
                new Comparer.Observers(List.of(ranges), List.of()),
                share -> {});
        for (Comparison.PopulationResult group : comparison.groups()) {
            for (RangeMonitor.SumRange signal : ranges.signals(run, group)) {
                // A v that starts on the value that a symmetric word lacks is stored, though no sum may reach it.
                if (signal.word().overflow() != Overflow.NONE
                        && signal.observed().min() != signal.word().values().min()) {
                    assertThat(signal.spareBits() < 0).as("%s", signal).isEqualTo(signal.overflows() > 0);
                }
                if (group.overflows().total() == 0) {
                    assertThat((double) signal.observed().min())
                            .as("%s", signal)
                            .isGreaterThanOrEqualTo(signal.worstLow());
                    assertThat((double) signal.observed().max())
                            .as("%s", signal)
                            .isLessThanOrEqualTo(signal.worstHigh());
                }
            }
        }
    }

    @Test
    void rangesAreThoseWorkedByHand() {
        List<RangeMonitor.SumRange> signals = Models.explain(Models.run("""
            steps: 50
            inputs: {in: {size: 2, poisson: {probability: [1, 0]}}}
            populations: {p: {size: 1, registers: {vth_mant: 25}}}
            connections: [{from: in, to: p, weights: [[10, 200]]}]
            """)).ranges();
        assertThat(signals.get(0).observed()).isEqualTo(new Range(0, 640));
        assertThat(signals.get(0).spareBits()).isEqualTo(22 - 11);
        assertThat(signals.get(0).worstHigh()).isEqualTo(210 * 64);
        // The peak before the reset counts, though no trace shows it.
        assertThat(signals.get(3).observed().max()).isEqualTo(3 * 640);
        assertThat(signals.get(3).worstHigh()).isEqualTo((25 + 210) * 64);
    }
}
