package dev.bitspike.internal.verify.generate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.io.modelfile.SettingsReader;
import dev.bitspike.internal.io.rulefile.BuiltInRules;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.verify.coverage.CoverageReport;
import dev.bitspike.internal.verify.export.Benches;
import dev.bitspike.internal.verify.unit.Domain;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StrengthTest {
    private static final long RAIL = 1 << 23;
    private static final TestPlan LOIHI =
            TestPlan.of(Benches.neuron(Arithmetic.LOIHI).domain());
    private static final Netlist RULE = LOIHI.domain().netlist();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "loihi",
                "lava",
                "rtl-vectors/int16/arithmetic.yaml",
                "rule:lif",
                "rule:subtract",
                "rule:adaptive",
                "rule:ternary"
            })
    void theDirectedSetHitsEveryBinAndKillsEveryMutant(String subject) {
        TestPlan plan = TestPlan.of(
                subject.startsWith("rule:")
                        ? Domain.of(BuiltInRules.open(subject, Path::of))
                        : Benches.neuron(SettingsReader.arithmetic(subject, List.of()))
                                .domain());
        List<long[]> rows = DirectedSet.of(plan);
        CoverageReport strength = Scorer.score(plan, rows);
        assertThat(rows).hasSizeLessThanOrEqualTo(1024);
        assertThat(strength.bins().missed()).isEmpty();
        assertThat(strength.mutants().missed()).isEmpty();
        assertThat(strength.mutants().total()).isGreaterThan(250);
    }

    /** The sums are worked out here from the rows' inputs alone. */
    @Test
    void theLoihiSetStandsOnEveryRail() {
        Set<String> reached = new HashSet<>();
        for (long[] row : DirectedSet.of(LOIHI)) {
            ToLongFunction<String> get = name -> row[RULE.slot(name)];
            long uSum = get.applyAsLong("u") * (4095 - get.applyAsLong("decay_u")) / 4096 + get.applyAsLong("acc");
            long driveSum = ((int) uSum << 8 >> 8) + get.applyAsLong("bias_mant") * (1L << get.applyAsLong("bias_exp"));
            long vSum = get.applyAsLong("v") * (4096 - get.applyAsLong("decay_v")) / 4096 + ((int) driveSum << 8 >> 8);
            reached.addAll(List.of("u " + uSum, "drive " + driveSum, "v " + vSum));
            assertThat(get.applyAsLong("v_min")).isLessThanOrEqualTo(get.applyAsLong("v_max"));
        }
        for (String sum : List.of("u ", "drive ", "v ")) {
            assertThat(reached).contains(sum + (RAIL - 2), sum + (RAIL - 1), sum + RAIL, sum + (1 - RAIL), sum + -RAIL);
        }
    }
}
