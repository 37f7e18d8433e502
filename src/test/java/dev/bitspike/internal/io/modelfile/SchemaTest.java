package dev.bitspike.internal.io.modelfile;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.bitspike.Exit;
import dev.bitspike.Scratch;
import dev.bitspike.internal.cli.Cli;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaTest {
    private static final Exit PRINTED = Cli.run("schema").expect(0);
    private static final Schema SCHEMA = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(PRINTED.out(), InputFormat.JSON);

    @TempDir
    Path folder;

    @Test
    void acceptsEveryExampleAndWhatTheQuantizerWrites() {
        Examples.names()
                .forEach(name -> assertThat(SCHEMA.validate(Examples.text(name), InputFormat.YAML))
                        .as(name)
                        .isEmpty());
        for (String name : List.of("bursting", "shunting", "step-current", "network")) {
            Cli.run("quantize", "example:" + name, "--out", folder).expect(0);
            assertThat(SCHEMA.validate(new Scratch(folder).read("model.yaml"), InputFormat.YAML))
                    .as(name)
                    .isEmpty();
        }
    }

    @Test
    void refusesAMisspeltKeyAndAMissingUnit() {
        assertThat(SCHEMA.validate(Examples.text("network").replace("decay_v", "decay_vv"), InputFormat.YAML))
                .isNotEmpty();
        assertThat(SCHEMA.validate(Examples.text("lif").replace("100 pF", "100"), InputFormat.YAML))
                .isNotEmpty();
    }

    /** The reader lists the keys that it knows when it refuses one. */
    @ParameterizedTest
    @CsvSource({
        "network, '', ''",
        "network, arithmetic., /$defs/arithmetic/anyOf/1",
        "network, quantize., /properties/quantize",
        "network, inputs.in., /$defs/input",
        "network, populations.out., /$defs/population",
        "network, populations.out.registers., /$defs/registers",
        "network, populations.out.extension., /$defs/extension",
        "lif, populations.cell.neuron., /$defs/neuron"
    })
    void hasTheKeysThatTheReaderHas(String example, String path, String pointer) {
        String refusal = Cli.run("run", "example:" + example, "--set", path + "zzzzzzzz=1")
                .expect(2)
                .err();
        assertThat(PRINTED.json().at(pointer + "/properties").fieldNames())
                .toIterable()
                .containsExactlyInAnyOrder(refusal.replaceFirst("(?s).*Use one of: (.*)\\.\n", "$1")
                        .split(", ", -1));
    }
}
