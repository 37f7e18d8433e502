package dev.bitspike.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bitspike.Scratch;
import dev.bitspike.internal.io.events.StimulusFiles;
import dev.bitspike.internal.io.modelfile.Examples;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.support.BadInput;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The same data as people and their tools save it. */
class FileFormsTest {
    private static final Input INPUT = new Input("in", Shape.flat(3), null);
    private static final String EVENTS = "0:2=5.0 1:0=-1.5 1:1=12.0";
    private static final double[] MATRIX = {1, -2.5, 3, 40, 5, 6};

    @TempDir
    Path folder;

    private static String events(Stimulus stimulus, int sample) {
        Stimulus.Reader reader = stimulus.open(sample);
        List<String> seen = new ArrayList<>();
        for (int step = 0; step < 3; step++) {
            Events events = new Events();
            reader.read(step, events);
            for (int event = 0; event < events.count(); event++) {
                seen.add(step + ":" + events.index(event) + "=" + events.value(event));
            }
        }
        return String.join(" ", seen);
    }

    private Stimulus stimulus(String name, byte[] bytes) {
        return StimulusFiles.read(new Scratch(folder).write(name, bytes), INPUT);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "step,index,value\n0,2,5\n1,0,-1.5\n1,1,12\n",
                "step,index,remarks,value\n0,2,first,5\n1,0,,-1.5\n1,1,last,12\n",
                "step,index,value\r\n1,1,10\r\n0,2,5\r\n1,0,-1.5\r\n1,1,2",
                "step,index,value\r0,2,5\r1,0,-1.5\r1,1,12\r",
                "sep=;\nstep;index;value\n0;2;5\n1;0;-1,5\n1;1;12,0\n;;\n",
                "Step\tINDEX\tValue\n0\t2\t5\n1\t0\t-1,5\n1\t1\t12\n",
                "My step response, run 3\n\nvalue,index,step\n\n5,2,0\n-1.5,0,1\n,,\n12,1,1\n",
                ",step,index,value\n0,0,2,5\n1,1,0,-1.5\n2,1,1,12\n",
                "# step index value\n0.0e+00 2.0e+00 5.0e+00\n1.0e+00 0.0e+00 -1.5e+00\n1.0e+00 1.0e+00 1.2e+01\n",
                "   step,  index,  value\n      0,      2,      5\n# a remark\n      1,      0,   -1.5\n      1,      1,    +12\n",
                "\"step\",\"index\",\"value\",\n\"0\",\"2\",\"5\",\n\"1\",\"0\",\"-1,5\",\n1, \"1\", \"12\"\n"
            })
    void aStimulusReadsTheSame(String text) {
        assertThat(events(stimulus("in.csv", text.getBytes(UTF_8)), 0)).isEqualTo(EVENTS);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-16LE, false",
        "UTF-16BE, false",
        "UTF-32LE, true",
        "windows-1252, false"
    })
    void soDoesEachEncodingPlainOrGzipped(String charset, boolean mark) throws IOException {
        byte[] bytes = ((mark ? "\ufeff" : "")
                        + "Messung \u00fcber 5 \u00b5s\nstep,index,value\n0,2,5\n1,0,-1.5\n1,1,12\n")
                .getBytes(Charset.forName(charset));
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        assertThat(events(stimulus("in.csv", bytes), 0)).isEqualTo(EVENTS);
        assertThat(events(stimulus("in.csv.gz", packed.toByteArray()), 0)).isEqualTo(EVENTS);
        assertThatThrownBy(() -> stimulus("in.csv.gz", Arrays.copyOf(packed.toByteArray(), packed.size() - 9)))
                .hasMessageContaining("cut short");
        Path model = new Scratch(folder)
                .write(
                        "model.yaml",
                        ((mark ? "\ufeff" : "") + Examples.text("lif").replace("0.1 ms", "100 \u00b5s"))
                                .getBytes(Charset.forName(charset)));
        assertThat(ModelSource.open(model).network().settings().dt()).hasValue(1e-4);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "step;index;value\\n0;1;1.000|ambiguous",
                "step\\tindex\\tvalue\\n0\\t1\\t1,234|ambiguous",
                "step,index,value\\n0,1,1,5|decimal mark",
                "0,1\\n1,2|no header",
                "step,idx\\n0,1|lacks index",
                "step,index,valeu\\n0,1,2|Did you mean 'value'",
                "step,index,index\\n0,1,2|two columns",
                "step,index\\n0,3|in.csv:2: index: 3 is out of range",
                "step,index\\n0.5,1|not a whole number",
                "step,index,value\\n0,1|the cell is empty",
                "step,index\\n#N/A,1|not a number",
                "''|the file is empty"
            })
    void anAmbiguousOrBrokenStimulusIsRefusedWithItsCause(String text, String words) {
        assertThatThrownBy(() -> stimulus("in.csv", text.translateEscapes().getBytes(UTF_8)))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(words);
    }

    @Test
    void npyWorksInBothMemoryOrders() {
        String first = "0:0=1.0 0:1=2.0 0:2=3.0 1:0=4.0 1:1=5.0 1:2=6.0";
        assertThat(events(
                        stimulus("c.npy", Scratch.npy(1, "|u1", false, "2, 2, 3", new byte[] {
                            0, 0, 0, 0, 0, 9, 1, 2, 3, 4, 5, 6
                        })),
                        1))
                .isEqualTo(first);
        assertThat(events(
                        stimulus("f.npy", Scratch.npy(1, "|u1", true, "2, 2, 3", new byte[] {
                            0, 1, 0, 4, 0, 2, 0, 5, 0, 3, 9, 6
                        })),
                        1))
                .isEqualTo(first);
    }

    @Test
    void aLargeNpyIsReadThroughItsWindow() {
        byte[] data = new byte[900_000 * 3];
        data[data.length - 7] = 5;
        assertThat(events(stimulus("in.npy", Scratch.npy(1, "|u1", false, "300000, 3, 3", data)), 299_999))
                .isEqualTo("0:2=5.0");
    }

    @Test
    void aBrokenNpyIsRefused() {
        byte[] whole = Scratch.npy("2, 3", MATRIX);
        assertThatThrownBy(() -> stimulus("in.npy", Arrays.copyOf(whole, whole.length - 1)))
                .hasMessageContaining("cut short");
        assertThatThrownBy(() -> stimulus("in.npy", Scratch.npy("3, 2", MATRIX)))
                .hasMessageContaining("steps x 3");
        assertThatThrownBy(() -> stimulus("in.npy", Scratch.npy("1, 3", 0, Double.NaN, 0)))
                .hasMessageContaining("in.npy[0][1]");
        assertThatThrownBy(() -> stimulus("in.npy", Scratch.npy(1, "|O", false, "1, 3", new byte[24])))
                .hasMessageContaining("not a number");
        assertThatThrownBy(
                        () -> stimulus("in.npy", Scratch.npy(1, "<f8", false, "2000000000, 2000000000", new byte[8])))
                .hasMessageContaining("cut short");
    }
}
