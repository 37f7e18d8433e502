package dev.bitspike.internal.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.bitspike.internal.compare.attribution.Explanation;
import dev.bitspike.internal.compare.metrics.Decisions;
import dev.bitspike.internal.compare.metrics.Errors;
import dev.bitspike.internal.io.modelfile.Examples;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ComparerTest {
    /** With half of v kept and a bias of 3, the core goes 3, 4, 5, 5 and float 3, 4.5, 5.25, 5.625. */
    private static final String HALVING = """
        steps: 4
        arithmetic: {base: loihi, shift: 0}
        populations: {p: {size: 1, registers: {decay_v: 2048, bias_mant: 3, vth_mant: 100}}}
        """;

    @Test
    void errorsAreThoseWorkedByHand() {
        Comparison comparison = Models.compare(Models.run(HALVING));
        assertThat(comparison.groups().get(0).measures().errors().v())
                .isEqualTo(new Errors(-1.375 / 4, Math.sqrt((0.25 + 0.0625 + 0.390625) / 4), 0.625));
        assertThat(comparison.spikes().isSilent()).isTrue();
        assertThat(comparison.divergence()).isEmpty();
    }

    @Test
    void theFirstDivergenceComesWithTheStepsBeforeIt() {
        Comparison comparison = Models.compare(
                Models.run(HALVING, "populations.p.size=2", "populations.p.registers.vth_mant=[100, 5]"));
        assertThat(comparison.divergence()).contains(new Comparison.Divergence(0, 2, 0, 1, false));
        List<NeuronTrace.TraceStep> steps =
                NeuronTrace.ofDivergence(comparison).orElseThrow().steps();
        assertThat(steps).extracting(step -> step.fixed().v()).containsExactly(3.0, 4.0, 5.0);
        assertThat(steps).extracting(step -> step.reference().v()).containsExactly(3.0, 4.5, 0.0);
        assertThat(comparison.groups().get(0).worst())
                .extracting(Comparison.NeuronResult::index)
                .containsExactly(1, 0);
        assertThat(Excerpt.of(comparison).panels().get(0).raster().missed).containsExactly(new Excerpt.Mark(2, 1));
    }

    @Test
    void inLockStepAFlippedSpikeLeavesOnlyTheArithmeticError() {
        Quantized model = Quantizer.quantize(Models.run(HALVING, "populations.p.registers.vth_mant=5", "steps=30"));
        Comparison locked = Comparer.compare(model, CompareOptions.DEFAULT.inLockStep(true));
        assertThat(locked.groups().get(0).measures().errors().v().maxAbs()).isEqualTo(0.5);
        assertThat(List.of(locked.spikes().fixed(), locked.spikes().reference()))
                .containsExactly(0L, 10L);
        assertThat(Comparer.compare(model, CompareOptions.DEFAULT)
                        .groups()
                        .get(0)
                        .measures()
                        .errors()
                        .v()
                        .maxAbs())
                .isEqualTo(5);
    }

    @Test
    void physicalErrorsAreTheDifferenceOfTwoSeparateRuns() {
        Quantized model = Quantizer.quantize(Models.run(Examples.text("lif"), "steps=500"));
        List<Double> errors = new ArrayList<>();
        try (Simulation fixed = new Simulation(model.integer(), Engine.FIXED);
                Simulation reference = new Simulation(model.reference(), Engine.FLOAT)) {
            for (int step = 0; step < 500; step++) {
                fixed.advance();
                reference.advance();
                IntStream.range(0, 3)
                        .forEach(i -> errors.add(model.integer()
                                        .network()
                                        .populations()
                                        .get(0)
                                        .scale()
                                        .v(i, fixed.voltage(0, i))
                                - reference.voltage(0, i)));
            }
        }
        Errors.Both measured = Comparer.compare(model, CompareOptions.DEFAULT)
                .groups()
                .get(0)
                .measures()
                .errors();
        assertThat(measured.units().v()).isEqualTo("V");
        assertThat(measured.v().mean())
                .isCloseTo(errors.stream().mapToDouble(error -> error).average().orElseThrow(), withinPercentage(1e-5));
        assertThat(measured.v().rms())
                .isCloseTo(
                        Math.sqrt(errors.stream()
                                .mapToDouble(error -> error * error)
                                .average()
                                .orElseThrow()),
                        withinPercentage(1e-5));
        assertThat(measured.v().maxAbs())
                .isCloseTo(errors.stream().mapToDouble(Math::abs).max().orElseThrow(), withinPercentage(1e-5));
    }

    @Test
    void watchersSeeEveryStepOfTheFixedEngine() {
        List<Double> seen = new ArrayList<>();
        Observer watcher = simulation -> seen.add(simulation.voltage(0, 0));
        Comparer.compare(
                Quantizer.quantize(Models.run(HALVING)),
                CompareOptions.DEFAULT,
                new Comparer.Observers(List.of(watcher), List.of()),
                share -> {});
        assertThat(seen).containsExactly(3.0, 4.0, 5.0, 5.0);
    }

    @Test
    void anOutputThatNeverFiresDecidesByItsVoltage() {
        Run run = Models.run(HALVING, "populations.p.size=3", "populations.p.registers.bias_mant=[3, 9, -20]")
                .lowered();
        Population output = run.network().populations().get(0);
        Dynamics own = output.dynamics();
        Dynamics.SpikeRule never = new Dynamics.SpikeRule(
                RealParameter.of(Double.POSITIVE_INFINITY),
                false,
                IntParameter.ZERO,
                RealParameter.ZERO,
                RealParameter.ZERO,
                IntParameter.of(1));
        Network readout = new Network(
                "readout",
                run.network().settings(),
                List.of(),
                List.of(output.with(
                        new Dynamics(own.current(), own.membrane(), never, own.extras(), Dynamics.Units.NONE))),
                List.of());
        Comparison comparison = Comparer.compare(
                Quantizer.quantize(run.with(readout)),
                new CompareOptions(false, 2, 10, List.of(), List.of(1), CompareOptions.Effort.AUTO));
        assertThat(comparison.decisions())
                .contains(new Decisions("p", true, 1, 1, 0, List.of(), Optional.of(new Decisions.Accuracy(1, 1))));
        assertThat(Explanation.of(comparison, Optional.empty(), share -> {})
                        .orElseThrow()
                        .attribution()
                        .total()
                        .error())
                .isLessThan(1e-3);
    }

    @Test
    void theBudgetDependsOnTheRunsSizeAlone() {
        Run large = Models.run(HALVING, "populations.p.size=1000", "steps=1000000");
        assertThat(RunPrefix.budgeted(large)).isEqualTo(new RunPrefix(1, 2000));
        assertThat(RunPrefix.budgeted(large).describe(large)).isEqualTo("the first 2,000 of 1,000,000 steps");
        assertThat(RunPrefix.budgeted(large.withSteps(50))).isEqualTo(new RunPrefix(1, 50));
    }

    @Test
    void theWorstNeuronIsShownWhereItIsWorst() {
        // Only while the input lasts is there anything to round.
        Comparison comparison = Models.compare(Models.run("""
    steps: 20000
    inputs: {in: {size: 1, wave: {step: {amplitude: 1, start: 14000, stop: 14500}}}}
    populations: {p: {size: 1, registers: {decay_v: 1000, vth_mant: 100000}}}
    connections: [{from: in, to: p, weights: [[3]]}]
    """));
        assertThat(Excerpt.of(comparison).panels().get(0).worst().steps())
                .anyMatch(step -> Math.abs(step.fixed().v() - step.reference().v()) > 1);
    }

    @Test
    void aLateDivergenceIsInTheExcerpt() {
        // The core loses the last count of each step's gain, so float gets there first.
        Comparison comparison = Models.compare(Models.run(
                HALVING,
                "populations.p.registers={decay_v: 1, bias_mant: 20, vth_mant: 130000}",
                "arithmetic.decay_bits=20",
                "steps=12000"));
        int step = comparison.divergence().orElseThrow().step();
        Excerpt excerpt = Excerpt.of(comparison);
        assertThat(excerpt.from()).isPositive().isLessThan(step);
        assertThat(excerpt.to()).isGreaterThan(step);
    }
}
