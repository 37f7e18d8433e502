package dev.bitspike.internal.verify.design;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerilogTextTest {
    @Test
    void commentsBecomeSpacesButStringsStay() {
        assertThat(VerilogText.withoutComments("a /* b\nc */ \"$d \\\" // e\" // f\ng"))
                .isEqualTo("a     \n     \"$d \\\" // e\"     \ng");
    }

    @Test
    void synthesisLosesWhatAPragmaHidesAndKeepsTheLineNumbers() {
        String text = "a\n// pragma translate_off\nb\n/* synopsys translate_on */ c\n// cadence full_case";
        assertThat(VerilogText.forSynthesis(text).lines().map(String::strip))
                .containsExactly("a", "", "", "c", "// synopsys full_case");
    }

    @ParameterizedTest
    @CsvSource({"always @*, true", "always @(a or b), true", "always @ ( negedge clk), false", "always_comb, false"})
    void onlyALevelSensitiveBlockWaits(String head, boolean waits) {
        assertThat(VerilogText.hasWaitingBlock(head + " x = a;")).isEqualTo(waits);
    }
}
