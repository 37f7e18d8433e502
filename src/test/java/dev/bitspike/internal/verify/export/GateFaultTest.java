package dev.bitspike.internal.verify.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.Scratch;
import dev.bitspike.Slow;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.verify.generate.DirectedSet;
import dev.bitspike.internal.verify.generate.TestPlan;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Grades the default set by faults that its generator knows nothing of: those of the gates that Yosys makes of the hand-written RTL. */
@Slow
class GateFaultTest {
    private static final int BASELINE_ROWS = 200_000;

    @Test
    void theLoihiSetCatchesNearlyEveryStuckNetThatFarMoreRowsCatch(@TempDir Path folder) throws IOException {
        String yosys = Needs.tool("yosys").toString();
        UnitUnderTest unit = Benches.neuron(Arithmetic.LOIHI);
        unit.reference().sources().forEach(new Scratch(folder)::write);
        Exit.of(
                        folder,
                        yosys,
                        "-q",
                        "-p",
                        "read_verilog *.v; synth -flatten -top bitspike_neuron; write_json gates.json")
                .expect(0);
        GateNetlist gates = new GateNetlist(new ObjectMapper()
                .readTree(folder.resolve("gates.json").toFile())
                .at("/modules/bitspike_neuron"));
        BitSet faults = gates.faults();
        BitSet missed = gates.undetected(faults, unit.columns(), DirectedSet.of(TestPlan.of(unit.domain())));
        BitSet neverCaught = gates.undetected(
                missed,
                unit.columns(),
                Benches.steps(unit, 1).limit(BASELINE_ROWS).toList());
        int caught = faults.cardinality() - missed.cardinality();
        int catchable = faults.cardinality() - neverCaught.cardinality();
        System.out.println("Stuck-at faults: " + faults.cardinality() + ", of which the set catches " + caught
                + ", and with " + BASELINE_ROWS + " more rows " + catchable);
        assertThat(catchable).isGreaterThan(10_000);
        assertThat((double) caught / catchable).isGreaterThanOrEqualTo(0.995);
    }
}
