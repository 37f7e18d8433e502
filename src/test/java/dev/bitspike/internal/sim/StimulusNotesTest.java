package dev.bitspike.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StimulusNotesTest {
    @TempDir
    Path folder;

    private String notes(Path stimulus) {
        Path model = new Scratch(folder)
                .write(
                        "model.yaml",
                        "steps: 3\ninputs: {in: {size: 1}}\npopulations: {a: {size: 1, registers: {vth_mant: 1}}}");
        return Cli.run("run", model, "--input", stimulus).expect(0).err();
    }

    @Test
    void eventsPastTheLastStepGetANote() {
        Scratch scratch = new Scratch(folder);
        assertThat(notes(scratch.write("a.csv", "step,index\n2,0\n7,0\n")))
                .contains("goes on to step 7", "ends at step 2", "--steps 8");
        assertThat(notes(scratch.write("b.npy", Scratch.npy("2, 4, 1", 0, 0, 0, 1, 1, 0, 0, 0))))
                .contains("goes on to step 3");
        assertThat(notes(scratch.write("c.csv", "step,index\n2,0\n"))).isEmpty();
        assertThat(notes(scratch.write("d.npy", Scratch.npy("5, 1", 0, 0, 1, 0, 0))))
                .isEmpty();
        assertThat(Cli.run(
                                "run",
                                "example:lif",
                                "--steps",
                                1,
                                "--set",
                                "populations.cell.neuron.current={file: [1 pA, 2 pA]}")
                        .expect(0)
                        .err())
                .contains("the current of 'cell' goes on to step 1");
    }

    @Test
    void soDoesAnEmptyStimulus() {
        Scratch scratch = new Scratch(folder);
        assertThat(notes(scratch.write("a.csv", "step,index\n"))).contains("holds no event");
        assertThat(notes(scratch.write("b.npy", Scratch.npy("2, 1", 0, 0)))).contains("holds no event");
    }
}
