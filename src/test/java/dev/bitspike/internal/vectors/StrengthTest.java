package dev.bitspike.internal.vectors;

import static dev.bitspike.internal.vectors.Signal.ACC;
import static dev.bitspike.internal.vectors.Signal.BIAS_EXP;
import static dev.bitspike.internal.vectors.Signal.BIAS_MANT;
import static dev.bitspike.internal.vectors.Signal.DECAY_U;
import static dev.bitspike.internal.vectors.Signal.DECAY_V;
import static dev.bitspike.internal.vectors.Signal.EXCESS;
import static dev.bitspike.internal.vectors.Signal.REF;
import static dev.bitspike.internal.vectors.Signal.U;
import static dev.bitspike.internal.vectors.Signal.V;
import static dev.bitspike.internal.vectors.Signal.V_MAX;
import static dev.bitspike.internal.vectors.Signal.V_MIN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.internal.fixed.Datapath;
import dev.bitspike.internal.fixed.State;
import dev.bitspike.internal.formats.SettingsReader;
import dev.bitspike.internal.model.Arithmetic;
import dev.bitspike.internal.model.Registers;
import dev.bitspike.internal.model.Reset;
import dev.bitspike.internal.model.Setting;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class StrengthTest {
    private static final long RAIL = 1 << 23;

    private static Strength strength(Subject subject, Stream<Wires> rows) {
        Scorer scorer = subject.scorer();
        rows.forEach(scorer::add);
        return scorer.strength();
    }

    @ParameterizedTest
    @CsvSource({"loihi, 0", "lava, 0", "rtl-vectors/int16/arithmetic.yaml, 0", "loihi, 2"})
    void theDirectedSetHitsEveryBinAndKillsEveryMutant(String arithmetic, int channels) {
        NeuronSubject neuron = Rigs.neuron(SettingsReader.arithmetic(arithmetic, List.of()));
        Subject subject = channels == 0 ? neuron : new ExtensionSubject(neuron, channels);
        List<Wires> rows = subject.directed();
        Strength strength = strength(subject, rows.stream());
        assertThat(rows).hasSizeLessThanOrEqualTo(channels == 0 ? 1024 : 2048);
        assertThat(strength.bins().missed()).isEmpty();
        assertThat(strength.mutants().missed()).isEmpty();
        assertThat(strength.mutants().total()).isGreaterThan(400);
    }

    @Test
    void uniformRowsMissTheBoundaries() {
        NeuronSubject subject = Rigs.neuron(Arithmetic.LOIHI);
        Dice dice = new Dice(1);
        Strength strength = strength(
                subject,
                Stream.generate(() -> {
                            Wires row = new Wires();
                            Signal.INPUTS.forEach(input -> row.set(
                                    input,
                                    input == REF
                                            ? 0
                                            : dice.uniform(subject.domain().range(input))));
                            row.set(V_MIN, 1 - RAIL);
                            row.set(V_MAX, RAIL - 1);
                            return subject.evaluate(row);
                        })
                        .limit(1024));
        assertThat(strength.mutants().missed())
                .contains("a tie fires", "u is frozen while held")
                .doesNotContain("u rounds with floor");
        assertThat(strength.bins().missed()).contains("u_sum = " + RAIL);
    }

    @Test
    void aValueThatAHoldHidesIsNotCovered() {
        NeuronSubject subject = Rigs.neuron(Arithmetic.LOIHI);
        for (int ref = 0; ref < 2; ref++) {
            Wires row = new Wires();
            row.setInputs(
                    new Registers(4095, 0, 100_000, 0, 0, 2, Reset.VALUE, 0, -RAIL, RAIL - 1),
                    new State(0, 1024, ref),
                    0);
            assertThat(strength(subject, Stream.of(subject.evaluate(row)))
                            .bins()
                            .missed()
                            .contains("v_sum = 1024"))
                    .isEqualTo(ref == 1);
        }
    }

    /** The sums are worked out here from the rows' inputs alone. */
    @Test
    void theLoihiSetStandsOnEveryRail() {
        Set<String> reached = new HashSet<>();
        for (Wires row : Rigs.neuron(Arithmetic.LOIHI).directed()) {
            long uSum = row.get(U) * (4095 - row.get(DECAY_U)) / 4096 + row.get(ACC);
            long driveSum = ((int) uSum << 8 >> 8) + row.get(BIAS_MANT) * (1L << row.get(BIAS_EXP));
            long vSum = row.get(V) * (4096 - row.get(DECAY_V)) / 4096 + ((int) driveSum << 8 >> 8);
            reached.addAll(List.of("u " + uSum, "drive " + driveSum, "v " + vSum));
        }
        for (String sum : List.of("u ", "drive ", "v ")) {
            assertThat(reached)
                    .contains(
                            sum + (RAIL - 2),
                            sum + (RAIL - 1),
                            sum + RAIL,
                            sum + (1 - RAIL),
                            sum + -RAIL,
                            sum + (-RAIL - 1));
        }
    }

    static IntStream seeds() {
        return IntStream.range(0, 40);
    }

    /** Half of the domains have fixed inputs. */
    private static Domain domain(int seed) {
        Arithmetic arithmetic = seed < 4 ? Arithmetic.LOIHI : Rigs.arithmetic(seed);
        Wires example = new Solver(new Domain(arithmetic, Map.of(), seed % 3 == 1), seed).next();
        Random random = new Random(seed);
        Map<Signal, Long> fixed = new EnumMap<>(Signal.class);
        Signal.INPUTS.stream()
                .filter(input -> seed % 2 == 1 && random.nextInt(3) == 0)
                .forEach(input -> fixed.put(input, example.get(input)));
        return new Domain(arithmetic, fixed, seed % 3 == 1);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theRulesOfADomainHold(int seed) {
        Domain domain = domain(seed);
        Datapath datapath = new Datapath(domain.arithmetic());
        Catalogue catalogue = Catalogue.of(domain);
        Solver solver = new Solver(domain, seed);
        Set<String> broken = new TreeSet<>();
        for (int i = 0; i < 1500; i++) {
            Wires row = solver.next();
            Wires expected = new Wires(row.values().clone());
            expected.setOutputs(datapath.update(row.registers(), row.state(), row.get(ACC)));
            if (!Arrays.equals(row.values(), expected.values()) || row.get(V_MIN) > row.get(V_MAX)) {
                broken.add("the update");
            }
            Signal.ALL.stream()
                    .filter(signal -> signal != EXCESS
                            && (!domain.range(signal).contains(row.get(signal))
                                    || Bits.low(row.get(signal), domain.zeroBits(signal)) != 0))
                    .forEach(signal -> broken.add(signal.key()));
            catalogue.equivalent().stream()
                    .filter(mutant -> mutant.isKilledBy(row))
                    .forEach(mutant -> broken.add(mutant.name()));
        }
        assertThat(broken).as(domain.arithmetic().describe()).isEmpty();
        assertThat(catalogue.mutants().stream().map(Mutant::name)).doesNotHaveDuplicates();
        assertThat(Behaviour.of(domain)).hasSizeLessThanOrEqualTo(Long.SIZE);
    }

    @Test
    void theExtensionsCircuitWithoutAFaultIsTheExtension() {
        for (int seed = 0; seed < 8; seed++) {
            ExtensionSubject subject =
                    new ExtensionSubject(Rigs.neuron(Rigs.arithmetic(seed).with(Setting.SIGNED, "true")), 1 + seed % 3);
            ExtensionCircuit circuit = new ExtensionCircuit(
                    subject.base().datapath(),
                    subject.channels(),
                    ExtensionCircuit.Site.NOISE,
                    (right, mistaken) -> right);
            Catalogue catalogue = new Catalogue(subject.base().domain().circuit());
            new ExtensionMutants(subject, catalogue).addAll();
            assertThat(Stream.generate(subject.random(seed)).limit(1000))
                    .noneMatch(row -> circuit.differs(row)
                            || catalogue.equivalent().stream().anyMatch(mutant -> mutant.isKilledBy(row)));
        }
    }
}
