package dev.bitspike.internal.verify.generate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.engine.fixed.Datapath;
import dev.bitspike.internal.engine.fixed.State;
import dev.bitspike.internal.io.modelfile.SettingsReader;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.verify.coverage.CoverageReport;
import dev.bitspike.internal.verify.export.Benches;
import dev.bitspike.internal.verify.mutation.FaultList;
import dev.bitspike.internal.verify.mutation.Mutant;
import dev.bitspike.internal.verify.unit.CornerBiasedRandom;
import dev.bitspike.internal.verify.unit.Domain;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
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

    private static CoverageReport strength(UnitUnderTest subject, Stream<Transaction> rows) {
        Scorer scorer = subject.scorer();
        rows.forEach(scorer::add);
        return scorer.strength();
    }

    @ParameterizedTest
    @CsvSource({"loihi, 0", "lava, 0", "rtl-vectors/int16/arithmetic.yaml, 0", "loihi, 2"})
    void theDirectedSetHitsEveryBinAndKillsEveryMutant(String arithmetic, int channels) {
        NeuronUnit neuron = Benches.neuron(SettingsReader.arithmetic(arithmetic, List.of()));
        UnitUnderTest subject = channels == 0 ? neuron : new ExtensionUnit(neuron, channels);
        List<Transaction> rows = subject.directed();
        CoverageReport strength = strength(subject, rows.stream());
        assertThat(rows).hasSizeLessThanOrEqualTo(channels == 0 ? 1024 : 2048);
        assertThat(strength.bins().missed()).isEmpty();
        assertThat(strength.mutants().missed()).isEmpty();
        assertThat(strength.mutants().total()).isGreaterThan(400);
    }

    @Test
    void uniformRowsMissTheBoundaries() {
        NeuronUnit subject = Benches.neuron(Arithmetic.LOIHI);
        CornerBiasedRandom dice = new CornerBiasedRandom(1);
        CoverageReport strength = strength(
                subject,
                Stream.generate(() -> {
                            Transaction row = new Transaction();
                            Wire.INPUTS.forEach(input -> row.set(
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
        NeuronUnit subject = Benches.neuron(Arithmetic.LOIHI);
        for (int ref = 0; ref < 2; ref++) {
            Transaction row = new Transaction();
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
        for (Transaction row : Benches.neuron(Arithmetic.LOIHI).directed()) {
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
        Arithmetic arithmetic = seed < 4 ? Arithmetic.LOIHI : Benches.arithmetic(seed);
        Transaction example = new Solver(new Domain(arithmetic, Map.of(), seed % 3 == 1), seed).next();
        Random random = new Random(seed);
        Map<Wire, Long> fixed = new EnumMap<>(Wire.class);
        Wire.INPUTS.stream()
                .filter(input -> seed % 2 == 1 && random.nextInt(3) == 0)
                .forEach(input -> fixed.put(input, example.get(input)));
        return new Domain(arithmetic, fixed, seed % 3 == 1);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theRulesOfADomainHold(int seed) {
        Domain domain = domain(seed);
        Datapath datapath = new Datapath(domain.arithmetic());
        FaultList catalogue = FaultList.of(domain);
        Solver solver = new Solver(domain, seed);
        Set<String> broken = new TreeSet<>();
        for (int i = 0; i < 1500; i++) {
            Transaction row = solver.next();
            Transaction expected = new Transaction(row.values().clone());
            expected.setOutputs(datapath.update(row.registers(), row.state(), row.get(ACC)));
            if (!Arrays.equals(row.values(), expected.values()) || row.get(V_MIN) > row.get(V_MAX)) {
                broken.add("the update");
            }
            Wire.ALL.stream()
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
            ExtensionUnit subject = new ExtensionUnit(
                    Benches.neuron(Benches.arithmetic(seed).with(Setting.SIGNED, "true")), 1 + seed % 3);
            ExtensionCircuit circuit = new ExtensionCircuit(
                    subject.base().datapath(),
                    subject.channels(),
                    ExtensionCircuit.Site.NOISE,
                    (right, mistaken) -> right);
            FaultList catalogue = new FaultList(subject.base().domain().circuit());
            new ExtensionMutants(subject, catalogue).addAll();
            assertThat(Stream.generate(subject.random(seed)).limit(1000))
                    .noneMatch(row -> circuit.differs(row)
                            || catalogue.equivalent().stream().anyMatch(mutant -> mutant.isKilledBy(row)));
        }
    }
}
