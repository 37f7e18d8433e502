package dev.bitspike.internal.verify.coverage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.verify.export.Benches;
import dev.bitspike.internal.verify.generate.Scorer;
import dev.bitspike.internal.verify.generate.TestPlan;
import dev.bitspike.internal.verify.unit.CornerBiasedRandom;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CoverageReportTest {
    private static final TestPlan LOIHI =
            TestPlan.of(Benches.neuron(Arithmetic.LOIHI).domain());
    private static final Netlist RULE = LOIHI.domain().netlist();

    private static CoverageReport strength(Stream<long[]> rows) {
        return Scorer.score(LOIHI, rows.toList());
    }

    private static long[] step(Map<String, Long> ports) {
        long[] values = RULE.start();
        ports.forEach((name, value) -> values[RULE.slot(name)] = value);
        return RULE.evaluate(values);
    }

    @Test
    void uniformRowsMissTheBoundaries() {
        CornerBiasedRandom random = new CornerBiasedRandom(1);
        CoverageReport strength = strength(Stream.generate(() -> step(RULE.rule().ports().stream()
                        .filter(port -> !List.of("ref", "v_min", "v_max").contains(port.name()))
                        .collect(Collectors.toMap(Port::name, port -> random.uniform(port.type())))))
                .limit(1024));
        assertThat(strength.mutants().missed())
                .contains("(x > threshold) compares with >=", "held is always 0")
                .doesNotContain("u_kept rounds floor");
        assertThat(strength.bins().missed()).contains("the overflow handling of u' gets " + (1 << 23));
    }

    @Test
    void aValueThatAHoldHidesIsNotCovered() {
        for (long ref = 0; ref < 2; ref++) {
            assertThat(strength(Stream.of(step(Map.of("vth_mant", 100_000L, "v", 1024L, "ref", ref))))
                            .bins()
                            .missed()
                            .contains("bit 10 of v_kept = 1"))
                    .isEqualTo(ref == 1);
        }
    }
}
