package dev.bitspike.internal.cli.options;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.internal.cli.Cli;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportOptionsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --json -                                  | Give a MODEL, or --unit
            --unit example:network                    | takes no model
            --unit --steps 5                          | --steps is for a model
            example:network --count 5                 | --count is for --unit
            --unit --arithmetic loihy                 | Did you mean
            --unit --count -1                         | --count: -1 is out of range
            --unit --channels 17                      | 1 ... 16
            --unit --channels 1 --set arithmetic.signed=false | needs signed state
            --unit --fix decay=1                      | unknown register
            --unit --fix decay_u=4096                 | 0 ... 4095
            --unit --fix decay_u=fast                 | is not a number
            --unit --fix reset=zero                   | value, subtract, none
            --unit --fix vth_mant                     | has no default
            --unit --fix v_min=5 --fix v_max=4        | is above v_max
            --unit --fix decay_v=9:3 | is empty
            --unit --fix decay_v=0:4097 | 0 ... 4096
            --unit --rule rule:lif --channels 1 | no meaning with --rule
            --unit --rule rule:lif --aligned-acc | built-in neuron
            --unit --rule rule:liff | Did you mean
            example:network --fix decay=1 | unknown register
            --unit --fix ref=1 --fix ref=2            | fixed twice
            --unit --fix acc=3 --aligned-acc          | not a multiple
            example:network --step-range 5            | FIRST:LAST
            example:network --step-range 9:3          | 9 ... 499
            example:network --step-range :500         | 0 ... 499
            example:network --max-rows 0              | out of range
            example:network --max-rows many           | or all
            example:network --max-rows all --steps 2000000000 | Choose fewer
            example:network --watch out               | POP:NEURON
            example:network --watch out:8             | 0 ... 7
            example:network --watch hiden:0           | Did you mean
            """)
    void badInputIsRefusedAndWritesNothing(String arguments, String message) {
        Cli.refuses(
                Stream.concat(Stream.of("export", "--out", folder.resolve("out")), Stream.of(arguments.split(" ", -1)))
                        .toList(),
                message);
        assertThat(folder).isEmptyDirectory();
    }
}
