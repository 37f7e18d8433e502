package dev.bitspike.internal.compare.attribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.bitspike.internal.compare.Models;
import dev.bitspike.internal.io.modelfile.Examples;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each model has one source of error planted in it. */
class AttributionTest {
    /** Nothing decays in part, so this is exact. */
    private static final String REGISTERS = """
        steps: 300
        inputs: {in: {size: 4, poisson: {probability: 0.3}}}
        populations: {p: {size: 2, registers: {vth_mant: 400}}}
        connections: [{from: in, to: p, weights: [[31, 55, 7, 101], [13, 77, 91, 3]]}]
        """;
    /** It loses exactly 1/1024 each step, so its decay has a code; the words are wide, and the threshold's step is fine. */
    private static final String PHYSICAL = """
        dt: 0.01 ms
        steps: 4000
        arithmetic: {base: loihi, shift: 0, vth_bits: 24}
        populations:
          p: {size: 1, neuron: {tau_m: 10.24 ms, r_m: 100 MOhm, v_rest: -70 mV, v_threshold: -50 mV, current: 300 pA}}
        """;

    private static Attribution attribution(String model, String... sets) {
        return Models.explain(Models.run(model, sets)).attribution();
    }

    private static Explanation names(Cause planted, String model, String... sets) {
        Explanation explanation = Models.explain(Models.run(model, sets));
        Attribution found = explanation.attribution();
        assertThat(found.main().orElseThrow().cause()).as("%s", found).isEqualTo(planted);
        assertThat(found.causes().get(1).gap().error())
                .as("%s", found)
                .isLessThan(found.causes().get(0).gap().error() / 4);
        return explanation;
    }

    /** The advice, given as a user would give it, must do what was promised. */
    private static Remedy followed(Explanation found, String model, String... sets) {
        Remedy best = found.remedies().best().orElseThrow();
        Explanation after = Models.explain(Models.run(
                model,
                Stream.concat(Arrays.stream(sets), best.change().sets().stream())
                        .toArray(String[]::new)));
        assertThat(after.attribution().total().error()).isEqualTo(best.error());
        assertThat(after.free().spikes()).isEqualTo(best.spikes());
        return best;
    }

    @Test
    void anExactModelHasNoCause() {
        Attribution found = attribution(REGISTERS);
        assertThat(found.main()).isEmpty();
        assertThat(found.total()).isEqualTo(Gap.NONE);
        assertThat(Models.explain(Models.run(REGISTERS)).remedies().tried()).isEmpty();
    }

    @Test
    void onlyWeightsThatLoseBitsToTheirExponent() {
        String set = "connections.0.weight_exp=-3";
        assertThat(followed(names(Cause.WEIGHTS, REGISTERS, set), REGISTERS, set)
                        .change()
                        .sets())
                .containsExactly("arithmetic.weight_shift=after_sum");
    }

    @Test
    void onlyQuantizedWeights() {
        String[] sets = {
            "inputs={in: {size: 6, poisson: {probability: 0.004}}}",
            "connections=[{from: in, to: p, weights: {values: [[1.13, 2.9, 0.77, -1.3, 3.31, 2.2]], unit: mV}}]",
            "quantize={weight_bits: 2, groups: 2}"
        };
        assertThat(followed(names(Cause.WEIGHTS, PHYSICAL, sets), PHYSICAL, sets)
                        .change()
                        .sets())
                .containsExactly("quantize.weight_bits=8");
    }

    @Test
    void onlyRounding() {
        String set = "populations.p.registers.decay_v=300";
        Explanation found = names(Cause.ROUNDING, REGISTERS, set);
        assertThat(found.attribution().of(Cause.ROUNDING))
                .isEqualTo(found.attribution().total());
        assertThat(followed(found, REGISTERS, set).change().sets()).containsExactly("arithmetic.rounding=nearest");
    }

    @Test
    void onlyOverflow() {
        String set = "arithmetic.acc_bits=14";
        Remedy best = followed(names(Cause.OVERFLOW, REGISTERS, set), REGISTERS, set);
        assertThat(best.change().sets()).containsExactly("arithmetic.acc_bits=16");
        assertThat(best.error()).isZero();
    }

    @Test
    void anOverflowPastTheBudgetIsStillFound() {
        // With no leak and no spike, v passes its 24 bits at step 65,536, after the 62,500 steps that the budget pays
        // for.
        Explanation found = Models.explain(
                Models.run(
                        "{steps: 200000, arithmetic: {base: loihi, vth_bits: 20}, populations: {p: {size: 1, registers: {bias_mant: 128, vth_mant: 500000}}}}"));
        assertThat(found.coverage().steps()).isBetween(65_537, 100_000);
        assertThat(found.attribution().main().orElseThrow().cause()).isEqualTo(Cause.OVERFLOW);
    }

    @Test
    void onlyDecays() {
        String set = "populations.p.neuron.tau_m=12 ms";
        assertThat(followed(names(Cause.DECAYS, PHYSICAL, set), PHYSICAL, set)
                        .change()
                        .sets())
                .containsExactly("arithmetic.decay_bits=16");
    }

    @Test
    void onlyTheThreshold() {
        names(
                Cause.THRESHOLD_AND_BIAS,
                PHYSICAL,
                "arithmetic={base: loihi, shift: 16, vth_bits: 3}",
                "quantize.scale=population",
                "populations.p.size=3",
                "populations.p.neuron.v_threshold=[-50 mV, -51.3 mV, -55.9 mV]");
    }

    /** Below threshold, Euler's method and the solution have closed forms; eight short steps stand in for the solution. */
    @Test
    void theTimeStepIsMeasuredApartFromTheCauses() {
        String[] sets = {"dt=2.56 ms", "steps=20", "populations.p.neuron.current=100 pA"};
        Attribution found = attribution(PHYSICAL, sets);
        double squares = IntStream.rangeClosed(1, 20)
                .mapToDouble(n -> Math.pow(0.5 * (Math.pow(0.75, n) - Math.pow(1 - 0.25 / 8, 8 * n)), 2))
                .sum();
        assertThat(found.timeStep().orElseThrow().error()).isCloseTo(Math.sqrt(squares / 20), withinPercentage(1e-6));
        assertThat(found.main().orElseThrow().gap().error()).isLessThan(1e-4);
    }

    /** Nothing decays in part, so nothing is rounded. The voltage falls by 2^19 a step, and passes 32 bits at step 4,096. */
    @ParameterizedTest
    @ValueSource(strings = {"{v_bits: 32}", "{v_bits: 30}", "{v_bits: 32, v_overflow: wrap}"})
    void saturationOfTheWidestWordsIsOverflow(String arithmetic) {
        Attribution found = attribution(
                "{steps: 6000, populations: {p: {size: 1, registers: {bias_mant: -4096, bias_exp: 7, vth_mant: 100}}}}",
                "arithmetic=" + arithmetic);
        assertThat(found.of(Cause.ROUNDING)).isEqualTo(Gap.NONE);
        assertThat(found.of(Cause.OVERFLOW)).isEqualTo(found.total()).isNotEqualTo(Gap.NONE);
    }

    /** Its error is a share of its largest voltage, which must not depend on the words. */
    @Test
    void aNeuronWithItsResetAtItsThresholdGivesTheSameFiguresAgain() {
        String[] sets = {"populations.p.registers={vth_mant: 0, reset: none, decay_v: 300}", "arithmetic.v_bits=14"};
        assertThat(followed(Models.explain(Models.run(REGISTERS, sets)), REGISTERS, sets)
                        .overflows())
                .isZero();
    }

    /** If a controlled run took a scale or a correction wrongly, it would show a large error where the core has almost none. */
    @ParameterizedTest
    @ValueSource(strings = {"shunting", "adaptation", "raised-threshold", "step-current", "noise"})
    void noCauseIsLargerThanTheWholeErrorAllows(String example) {
        Attribution found = attribution(Examples.text(example), "steps=1500");
        assertThat(found.causes())
                .allSatisfy(share -> assertThat(share.gap().error())
                        .as("%s", found)
                        .isLessThan(2 * found.total().error() + 1e-4));
    }

    @Test
    void anUpswingThatWaitsForItsResetDoesNotSwampTheError() {
        assertThat(attribution(Examples.text("bursting"), "steps=1500").total().error())
                .isBetween(1e-4, 0.2);
    }

    @Test
    void shortStepsKeepDelaysAndInputTimes() {
        String chain = """
            dt: 0.1 ms
            steps: 1500
            method: exact
            inputs: {in: {size: 1, poisson: {probability: 0.05}}}
            populations:
              a: {size: 1, neuron: &cell {tau_m: 10 ms, r_m: 100 MOhm, v_rest: -70 mV, v_threshold: -50 mV}}
              b: {size: 1, neuron: *cell}
            connections: [{from: in, to: a, weights: 9 mV, delay: 2}, {from: a, to: b, weights: 12 mV, delay: 3}]
            """;
        Explanation found = Models.explain(Models.run(chain));
        assertThat(found.free().groups().get(1).spikes().reference()).isPositive();
        // The exact step is the same at any length, so only a slip in time could show here.
        assertThat(found.attribution().timeStep().orElseThrow().error()).isLessThan(1e-9);
    }
}
