package dev.bitspike.internal.io.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.internal.io.output.ByteWriter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvRowsTest {
    @ParameterizedTest
    @ValueSource(strings = {"plain", "a,b", "say \"hi\"", "=cmd()", "'=x", "-1", "@x;y"})
    void aNameSurvivesACsvCellAndNeverBeginsAFormula(String name) {
        String cell = CsvRows.split(ByteWriter.csvCell(name) + ",1", ',').get(0);
        assertThat(cell).doesNotStartWith("=").doesNotStartWith("@");
        assertThat(ByteWriter.fromCsvCell(cell)).isEqualTo(name);
    }
}
