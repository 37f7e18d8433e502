package dev.bitspike.internal.verify.mutation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.RandomRule;
import dev.bitspike.Slow;
import dev.bitspike.internal.io.rulefile.BuiltInRules;
import dev.bitspike.internal.io.rulefile.RuleReader;
import dev.bitspike.internal.io.rulefile.RuleWriter;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.verify.coverage.CoverBin;
import dev.bitspike.internal.verify.coverage.CoverPlan;
import dev.bitspike.internal.verify.coverage.Observability;
import dev.bitspike.internal.verify.coverage.WorkBudget;
import dev.bitspike.internal.verify.export.Benches;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MutantsTest {
    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("bitspike.seeds", 60));
    }

    /** Calling a real mistake equivalent would raise the score with no vector behind it. */
    @ParameterizedTest
    @MethodSource("seeds")
    @Slow
    void whatIsSetAsideAsEquivalentOrImpossibleIsSo(int seed) {
        UnitUnderTest unit = seed % 10 == 0
                ? Benches.neuron(Benches.arithmetic(seed))
                : UnitUnderTest.of(RuleReader.parse("r.yaml", new RandomRule(seed, 1, seed % 2 == 0 ? 4 : 12).text()));
        Observability observability = new Observability(unit.domain());
        FaultList faults = new FaultList(observability);
        EquivalenceProof proof = new EquivalenceProof(observability, WorkBudget.unlimited());
        List<Mutant> harmless = Stream.concat(
                        faults.equivalent().stream(),
                        faults.mutants().stream()
                                .filter(mutant -> !mutant.family().isOfGates())
                                .filter(proof::isEquivalent))
                .toList();
        List<CoverBin> impossible = CoverPlan.of(observability).stream()
                .filter(bin -> !bin.name().startsWith("bit "))
                .filter(proof::isImpossible)
                .toList();
        FaultSimulator simulator = new FaultSimulator(unit.netlist(), 1, WorkBudget.unlimited());
        Set<String> wrong = new TreeSet<>();
        Benches.steps(unit, seed).limit(1000).forEach(step -> {
            boolean[] visible = observability.visible(step, new boolean[step.length]);
            harmless.stream().filter(simulator.load(List.of(step))::kills).forEach(mutant -> wrong.add(mutant.name()));
            impossible.stream().filter(bin -> bin.isHit(step, visible)).forEach(bin -> wrong.add(bin.name()));
        });
        assertThat(wrong).as(RuleWriter.text(unit.netlist().rule())).isEmpty();
    }

    /** A mutant is simulated by patching values, and shown by rewriting text. */
    @ParameterizedTest
    @ValueSource(strings = {"rule:adaptive", "rule:ternary", "rule:loihi"})
    void aMutantDoesWhatItsAmendedRuleSays(String name) {
        UnitUnderTest unit = UnitUnderTest.of(BuiltInRules.open(name, Path::of));
        Netlist rule = unit.netlist();
        List<long[]> steps = Benches.steps(unit, 0).limit(20).toList();
        MutatedStep mutated = new MutatedStep(rule);
        List<Mutant> mutants = new FaultList(new Observability(unit.domain())).mutants();
        int read = 0;
        for (int i = 0; i < mutants.size(); i += mutants.get(i).family().isOfGates() ? 17 : 1) {
            Mutant mutant = mutants.get(i);
            for (Netlist amended :
                    Amendment.of(rule).with(mutant).apply().stream().toList()) {
                read++;
                for (long[] step : steps) {
                    long[] patched = step.clone();
                    mutated.evaluate(patched, mutant);
                    long[] rewritten = amended.start();
                    System.arraycopy(step, 0, rewritten, 0, rule.ports());
                    amended.evaluate(rewritten);
                    assertThat(amended.outputs().stream().map(output -> rewritten[output.slot()]))
                            .as(mutant.name())
                            .isEqualTo(rule.outputs().stream()
                                    .map(output -> patched[output.slot()])
                                    .toList());
                }
            }
        }
        assertThat(read).isGreaterThan(100);
    }

    @ParameterizedTest
    @ValueSource(strings = {"rule:adaptive", "rule:ternary", "rule:loihi"})
    void aBlockKillsWhatItsStepsKillWhenWorkedOutWhole(String name) {
        UnitUnderTest unit = UnitUnderTest.of(BuiltInRules.open(name, Path::of));
        Netlist rule = unit.netlist();
        MutatedStep mutated = new MutatedStep(rule);
        FaultSimulator simulator = new FaultSimulator(rule, FaultSimulator.BLOCK, WorkBudget.unlimited());
        List<Mutant> mutants = new FaultList(new Observability(unit.domain())).mutants();
        // A short block follows a long one, whose columns it must not read.
        for (int size : new int[] {FaultSimulator.BLOCK, 1, 2, 9}) {
            List<long[]> steps = Benches.steps(unit, size).limit(size).toList();
            List<Mutant> killed = mutants.stream()
                    .filter(mutant -> steps.stream().anyMatch(step -> {
                        long[] faulty = step.clone();
                        mutated.evaluate(faulty, mutant);
                        return rule.outputs().stream()
                                .anyMatch(output -> Bits.low(
                                                faulty[output.slot()] ^ step[output.slot()],
                                                output.type().bits())
                                        != 0);
                    }))
                    .toList();
            assertThat(mutants.stream().filter(simulator.load(steps)::kills).map(Mutant::name))
                    .isNotEmpty()
                    .isEqualTo(killed.stream().map(Mutant::name).toList());
        }
    }
}
