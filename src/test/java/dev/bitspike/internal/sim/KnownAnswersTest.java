package dev.bitspike.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.bitspike.Slow;
import dev.bitspike.internal.cli.Cli;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.ClosedForms;
import dev.bitspike.internal.model.neuron.PhysicalNeuron;
import dev.bitspike.internal.quantize.Quantizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Textbook results, on both engines. */
class KnownAnswersTest {
    private static final String CELL = "populations.cell.neuron.";
    private static final String NAME = "{0}";

    /** One run of an example's population. */
    private record Cell(
            Network network, SpikeStatistics statistics, List<List<Integer>> trains, List<Double> firstVoltages) {
        int spikes(int i) {
            return trains.get(i).size();
        }

        double dt() {
            return network.settings().dt().orElseThrow();
        }

        double meanV(int i) {
            return network.populations()
                    .get(0)
                    .scale()
                    .v(i, statistics.neuron(0, i).meanV());
        }

        double lastV() {
            return firstVoltages.get(firstVoltages.size() - 1);
        }

        double interval(int i) {
            return statistics.neuron(0, i).meanInterval() * dt();
        }

        int[] intervals(int i) {
            return IntStream.range(1, spikes(i))
                    .map(k -> trains.get(i).get(k) - trains.get(i).get(k - 1))
                    .toArray();
        }
    }

    private static Network network(String example, String... overrides) {
        return ModelSource.open("example:" + example)
                .network(
                        Arrays.stream(overrides)
                                .map(each -> Assignment.parse(each.replace("@", CELL)))
                                .toList(),
                        note -> {});
    }

    private static Cell run(Engine engine, String example, String... overrides) {
        Network network = network(example, overrides);
        Run given =
                Run.of(network, network.settings().steps().orElseThrow()).with(new Execution(Kernel.scalar("test"), 1));
        Run run = engine == Engine.FIXED ? Quantizer.quantize(given).integer() : given;
        Population population = run.network().populations().get(0);
        Cell cell = new Cell(
                run.network(),
                new SpikeStatistics(run.network()),
                Stream.<List<Integer>>generate(ArrayList::new)
                        .limit(population.size())
                        .toList(),
                new ArrayList<>());
        Totals totals = Runner.run(run, engine, List.<Observer>of(cell.statistics(), simulation -> {
            IntStream.range(0, simulation.spikes(0).count())
                    .forEach(event ->
                            cell.trains().get(simulation.spikes(0).index(event)).add(simulation.step()));
            cell.firstVoltages().add(population.scale().v(0, simulation.voltage(0, 0)));
        }));
        assertThat(totals.overflows()).isZero();
        return cell;
    }

    private static ClosedForms forms(String example) {
        return ClosedForms.of(
                (PhysicalNeuron) network(example).populations().get(0).neurons(), 0);
    }

    @ParameterizedTest(name = NAME)
    @EnumSource
    void theRheobaseIs200Picoamperes(Engine engine) {
        Cell cell = run(engine, "lif");
        assertThat(forms("lif").rheobase()).isCloseTo(200e-12, withinPercentage(1e-6));
        assertThat(cell.spikes(0)).isZero();
        assertThat(cell.interval(1)).isCloseTo(0.010 * Math.log(17.0 / 2), withinPercentage(1));
        assertThat(cell.spikes(2)).isGreaterThan(cell.spikes(1));
        assertThat(cell.meanV(1)).isCloseTo(forms("lif").meanVoltage(220e-12), within(2e-4));
    }

    @ParameterizedTest(name = NAME)
    @EnumSource
    void theRefractoryMechanismsDiffer(Engine engine) {
        Cell clamp = run(engine, "clamp");
        Cell raised = run(engine, "raised-threshold");
        assertThat(raised.interval(2))
                .isLessThan(clamp.interval(2))
                .isLessThan(run(engine, "refractory-conductance").interval(2));
        assertThat(List.of(clamp.meanV(2), clamp.meanV(1), clamp.meanV(0))).isSorted();
        assertThat(raised.meanV(1)).isLessThan(raised.meanV(0)).isLessThan(raised.meanV(2));
    }

    @ParameterizedTest(name = NAME)
    @EnumSource
    void adaptationLengthensIntervalsAndNeverStopsTheFiring(Engine engine) {
        Cell cell = run(engine, "adaptation", "steps=40000");
        assertThat(Arrays.copyOf(cell.intervals(2), 12)).isSorted();
        assertThat(cell.intervals(2)[40]).isGreaterThan(2 * cell.intervals(2)[0]);
        assertThat(cell.trains().get(0).get(cell.spikes(0) - 1)).isGreaterThan(35_000);
    }

    @ParameterizedTest(name = NAME)
    @EnumSource
    void fifteenNanoamperesGive481Hertz(Engine engine) {
        ClosedForms forms = forms("fast-lif");
        assertThat(new double[] {forms.steadyState(6e-9), forms.steadyState(15e-9), forms.interval(15e-9)})
                .containsExactly(new double[] {-0.010, 0.080, 0.00208}, within(5e-6));
        assertThat(forms.rate(15e-9)).isCloseTo(481, within(0.7));
        assertThat(1 / run(engine, "fast-lif").interval(1)).isCloseTo(481, within(1.0));
    }

    @ParameterizedTest(name = NAME)
    @EnumSource
    void aStepOfTwoNanoamperesGivesTwelveSpikes(Engine engine) {
        assertThat(run(engine, "step-current").trains().get(0)).hasSize(12).allMatch(step -> step > 500 && step < 4500);
    }

    @ParameterizedTest(name = NAME)
    @EnumSource
    @Slow
    void currentsBelowTheRheobaseAreSilentAndTheOutputSaysWhy(Engine engine) {
        assertThat(Cli.run("run", "example:silent", "--engine", engine, "--steps", 500)
                        .expect(0)
                        .out())
                .contains("Silent: no neuron fired.", "does not pass the rheobase of 1.5 nA");
    }

    @ParameterizedTest(name = NAME)
    @EnumSource
    void theFirstSpikeComesNear43Milliseconds(Engine engine) {
        assertThat(forms("first-spike").tau()).isCloseTo(0.024, within(1e-12));
        assertThat(forms("first-spike").firstSpike(2e-9)).isCloseTo(0.043, within(1e-4));
        assertThat((run(engine, "first-spike").trains().get(0).get(0) + 1) * 0.5)
                .isCloseTo(43, within(0.6));
    }

    @ParameterizedTest(name = NAME)
    @EnumSource
    void theRateNeverPassesOneOverTheRefractoryPeriod(Engine engine) {
        Cell cell = run(engine, "rate-limit");
        assertThat(IntStream.range(0, 3)
                        .map(i -> Arrays.stream(cell.intervals(i)).min().orElseThrow()))
                .allMatch(steps -> steps >= 40)
                .contains(40);
    }

    @ParameterizedTest(name = NAME)
    @EnumSource
    void noiseMakesIntervalsIrregularAndSoftensTheOnset(Engine engine) {
        Cell noisy = run(engine, "noise", "steps=300000", "@current=[150 pA, 200 pA, 400 pA]");
        Cell quiet = run(engine, "noise", "@noise.sigma=0 mV");
        assertThat(quiet.statistics().neuron(0, 2).cv()).isZero();
        assertThat(quiet.spikes(0)).isZero();
        assertThat(noisy.statistics().neuron(0, 0).cv()).isBetween(0.75, 1.1);
        assertThat(noisy.statistics().neuron(0, 2).cv()).isBetween(0.05, 0.4);
    }

    @ParameterizedTest
    @CsvSource({"FLOAT, 0.1 ms", "FLOAT, 2 ms", "FIXED, 0.1 ms", "FIXED, 2 ms"})
    void sigmaIsTheDeviationOfTheFreeMembraneWhateverDtIs(Engine engine, String dt) {
        Cell cell = run(engine, "noise", "dt=" + dt, "steps=400000", "populations.cell.size=1", "@current=0 pA");
        assertThat(Math.sqrt(cell.firstVoltages().stream()
                        .mapToDouble(v -> (v + 0.070) * (v + 0.070))
                        .average()
                        .orElseThrow()))
                .isCloseTo(0.002, withinPercentage(4));
    }

    @ParameterizedTest(name = NAME)
    @EnumSource
    void shuntingDividesTheResponseAndShortensTheTimeConstant(Engine engine) {
        // A line that is always on holds a conductance of weight * tau / dt: here the leak's own 10 nS.
        String[] shunt = {
            "populations.cell.size=1",
            "steps=3000",
            "inputs.exc={size: 1, constant: 0}",
            "inputs.inh={size: 1, constant: 1}",
            "connections.1.weights=0.1 nS"
        };
        assertThat(run(engine, "shunting", shunt).lastV()).isCloseTo(-0.070, within(1e-6));
        Cell driven = run(
                engine,
                "shunting",
                Stream.concat(Arrays.stream(shunt), Stream.of("@current={step: {amplitude: 100 pA, start: 200 ms}}"))
                        .toArray(String[]::new));
        assertThat(driven.lastV() + 0.070).isCloseTo(0.005, withinPercentage(1));
        assertThat(driven.firstVoltages().get(2049) + 0.070).isCloseTo(0.005 * (1 - Math.exp(-1)), withinPercentage(2));
    }

    @Test
    void theResetForAWantedRateGivesThatRate() {
        double reset = forms("clamp").resetFor(100, 400e-12);
        assertThat(run(Engine.FLOAT, "clamp", "@v_reset=" + reset + " V").interval(1))
                .isCloseTo(0.010, withinPercentage(1.5));
        assertThatThrownBy(() -> forms("clamp").resetFor(500, 400e-12)).hasMessageContaining("1 / t_ref");
    }

    @Test
    void nernstGivesPotassiumsReversalPotential() {
        PhysicalNeuron neuron = (PhysicalNeuron) network(
                        "shunting",
                        "@synapses.inh.e_rev={valence: 1, inside: 140 mM, outside: 5 mM, temperature: 310 K}")
                .populations()
                .get(0)
                .neurons();
        assertThat(neuron.synapses().get(1).reversal().get(0)).isCloseTo(-0.0890, within(1e-4));
    }

    @Test
    void theExactStepLandsOnTheSolutionAtAnyDt() {
        List<Double> voltages =
                run(Engine.FLOAT, "lif", "method=exact", "dt=15 ms", "steps=4").firstVoltages();
        IntStream.range(0, 4)
                .forEach(step -> assertThat(voltages.get(step))
                        .isCloseTo(-0.052 - 0.018 * Math.exp(-1.5 * (step + 1)), within(1e-12)));
    }

    @Test
    void theExactStepOfASynapseAndOfAdaptationIsTheLimitOfEulers() {
        for (List<String> model : List.of(
                List.of("@adaptation_current={a: 20 nS, b: 0 pA, tau: 30 ms}"),
                List.of(
                        "@synapses={s: {tau: 4 ms}}",
                        "inputs={in: {size: 1, wave: {step: {amplitude: 1, stop: 1}}}}",
                        "connections=[{from: in, to: cell, synapse: s, weights: -300 pA}]"))) {
            Function<List<String>, Double> end = timing -> run(
                            Engine.FLOAT,
                            "lif",
                            Stream.concat(model.stream(), timing.stream()).toArray(String[]::new))
                    .lastV();
            assertThat(end.apply(List.of("method=exact", "dt=5 ms", "steps=4")))
                    .isCloseTo(end.apply(List.of("dt=0.001 ms", "steps=20000")), within(2e-6));
        }
    }

    @ParameterizedTest(name = NAME)
    @EnumSource
    void waveformsDriveTheMembraneAsTheoryHasIt(Engine engine) {
        Function<String, List<Double>> under =
                current -> run(engine, "lif", "steps=2000", "@current=" + current).firstVoltages().stream()
                        .map(v -> v + 0.070)
                        .toList();
        assertThat(Collections.max(under.apply("{sine: {amplitude: 100 pA, frequency: 20 Hz}}")
                        .subList(1000, 2000)))
                .isCloseTo(0.010 / Math.hypot(1, 2 * Math.PI * 20 * 0.010), withinPercentage(1));
        assertThat(under.apply("{ramp: {amplitude: 100 pA, stop: 200 ms}}").get(1999))
                .isCloseTo(0.010 * (200 - 10) / 200, withinPercentage(1));
        assertThat(under
                        .apply("{pulse: {amplitude: 100 pA, width: 5 ms, period: 20 ms}, offset: 20 pA}")
                        .subList(1000, 2000)
                        .stream()
                        .mapToDouble(v -> v)
                        .average()
                        .orElseThrow())
                .isCloseTo(0.0045, withinPercentage(1));
    }

    @ParameterizedTest(name = NAME)
    @EnumSource
    void aVoltageJumpIsAddedBeforeTheStep(Engine engine) {
        List<String> kick = List.of(
                "steps=1",
                "populations.cell.size=1",
                "@current=0 pA",
                "inputs={in: {size: 1, constant: 1}}",
                "connections=[{from: in, to: cell, weights: 5 mV}]");
        assertThat(run(engine, "lif", kick.toArray(String[]::new)).lastV())
                .isCloseTo(-0.070 + 0.005 * 0.99, within(2e-5));
        assertThat(run(engine, "adaptation", kick.toArray(String[]::new)).lastV())
                .isCloseTo(-0.070 + 0.005 * 0.99, within(2e-5));
    }

    @ParameterizedTest(name = NAME)
    @EnumSource
    void thePresetsFireAsTheyAreNamed(Engine engine) {
        Cell fast = run(engine, "fast-spiking");
        Cell regular = run(engine, "regular-spiking");
        assertThat(fast.spikes(0)).isGreaterThan(3 * regular.spikes(0));
        assertThat(regular.statistics().neuron(0, 0).cv()).isLessThan(0.2);
        int[] adapting = run(engine, "adapting").intervals(0);
        assertThat(adapting[adapting.length - 1]).isGreaterThan(3 * adapting[0]);
        int[] bursting = run(engine, "bursting").intervals(0);
        assertThat(Arrays.stream(bursting).skip(4).summaryStatistics())
                .satisfies(late -> assertThat(late.getMax()).isGreaterThan(10 * late.getMin()));
    }

    @Test
    @Slow
    void theIntegerCurveOfRateAgainstCurrentIsWithinOnePercentOfFloat() {
        String[] curve = {
            "populations.cell.size=196",
            "steps=20000",
            "@current="
                    + IntStream.rangeClosed(0, 195)
                            .mapToObj(k -> (220 + 4 * k) + " pA")
                            .toList()
        };
        Cell fixed = run(Engine.FIXED, "lif", curve);
        Cell real = run(Engine.FLOAT, "lif", curve);
        IntStream.range(0, 196)
                .forEach(i -> assertThat(1 / fixed.interval(i))
                        .as("at %d pA", 220 + 4 * i)
                        .isCloseTo(1 / real.interval(i), withinPercentage(1)));
    }
}
