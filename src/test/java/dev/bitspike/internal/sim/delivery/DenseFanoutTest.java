package dev.bitspike.internal.sim.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Scratch;
import dev.bitspike.internal.engine.simd.KernelTwins;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.events.StimulusFiles;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Matrices that sum steps ahead, beside the scalar kernel, which adds one row at a time. */
class DenseFanoutTest {
    private static final int STEPS = 70;

    @TempDir
    Path folder;

    private Path array(String name, int rows, int columns, DoubleSupplier value) {
        return new Scratch(folder)
                .write(
                        name,
                        Scratch.npy(
                                rows + ", " + columns,
                                DoubleStream.generate(value)
                                        .limit((long) rows * columns)
                                        .toArray()));
    }

    /** The second connection adds to the first one's sums, so in float it must not sum ahead. */
    @ParameterizedTest
    @CsvSource({"128, 99, 0, false, 1", "256, 130, 3, true, 1", "512, 99, 40, true, 1", "512, 8300, 0, false, 2"})
    void bothEnginesGiveTheScalarBits(int bits, int size, int delay, boolean graded, int threads) {
        SplittableRandom random = new SplittableRandom(bits);
        int lines = size > 1000 ? 33 : 90;
        array("w.npy", size, lines, () -> random.nextDouble(-1, 2));
        Path model = new Scratch(folder).write("m.yaml", """
        dt: 1 ms
        inputs: {in: {size: %d}}
        populations: {a: {size: %d, neuron: {c_m: 200 pF, g_l: 10 nS, v_rest: -60 mV, v_threshold: -50 mV}}}
        connections:
          - {from: in, to: a, weights: {values: w.npy, unit: mV}, delay: %d}
          - {from: in, to: a, weights: {values: w.npy, unit: mV}, delay: 1}
        """.formatted(lines, size, delay));
        Network network = ModelSource.open(model).network();
        Path input = array("in.npy", STEPS, lines, () -> random.nextInt(9) > 0 ? 0 : graded ? random.nextDouble(2) : 1);
        Run run = new Run(
                network,
                Map.of("in", StimulusFiles.read(input, network.inputs().get(0))),
                STEPS,
                0,
                Execution.automatic());
        assertThat(KernelTwins.assertSame(run, Engine.FLOAT, bits, threads).spikes())
                .isPositive();
        assertThat(KernelTwins.assertSame(Quantizer.quantizeUntried(run).integer(), Engine.FIXED, bits, threads)
                        .spikes())
                .isPositive();
    }
}
