package dev.bitspike.internal.cost.target;

import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TargetsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        catalyst-n1  | synaptic_op: {cycles: 6} | synaptic_op: {cycles: -6} | events.synaptic_op.cycles | negative
        catalyst-n1  | synaptic_op: {cycles: 6} | synaptic_op: 6 | events.synaptic_op | no unit
        catalyst-n1  | synaptic_op: {cycles: 6} | synaptic_opp: {cycles: 6} | events.synaptic_opp | unknown event
        catalyst-n1  | synaptic_op: {cycles: 6} | message_in: {cycles: 6} | events.message_in | unknown event
        catalyst-n1  | synaptic_op: {cycles: 6} | synaptic_op: {time: 6 ns} | events.synaptic_op | unknown key
        catalyst-n1  | clock: 100 MHz | clock: 100 | clock | no unit
        catalyst-n1  | clock: 100 MHz | clock: 0 Hz | clock | too slow
        catalyst-n1  | format: 1 | format: 2 | format | format 1
        loihi-sanafe | 3.8 ns | 3.8 | events.dense_op.time | no unit
        loihi-sanafe | 35.5 pJ | 35.5 ns | events.dense_op.energy | not a unit of energy
        loihi-sanafe | 35.5 pJ | -35.5 pJ | events.dense_op.energy | negative
        loihi-sanafe | 1: 600 ns | 3: 600 ns | barrier.tiles | one tile
        loihi-sanafe | axons_in: 4096 | axons_in: 0 | core.axons_in | out of range
        reference    | lanes: 1 | lanes: 3 | lanes | power of two
        reference    | storage: sparse | storage: csr | storage | dense
        """)
    void aBadTableIsRefusedByKey(String name, String from, String to, String key, String reason) {
        Path table = new Scratch(folder).write("bad.yaml", Targets.text(name).replace(from, to));
        Cli.refuses(List.of("profile", "example:network", "--target", table), "bad.yaml:", key, reason);
    }
}
