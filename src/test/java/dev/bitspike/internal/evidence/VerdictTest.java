package dev.bitspike.internal.evidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
    private static EvidenceBuilder steps(long count) {
        return Evidence.of(Evidence.Span.ofSteps(count));
    }

    private static String word(EvidenceBuilder evidence) {
        return new VerdictText(Verdict.of(false, evidence.build())).headline(VerdictText.Vocabulary.TEST, "so");
    }

    @Test
    void noPassIsMadeOfNothing() {
        for (EvidenceBuilder empty : List.of(
                steps(5), steps(5).compared("v", 0, false), steps(0).compared("v", 1, true), steps(5).proved())) {
            assertThatThrownBy(() -> new Verdict(Verdict.Status.PASS, empty.build()))
                    .isInstanceOf(IllegalArgumentException.class);
            assertThat(word(empty)).isEqualTo("NOT JUDGED: so.");
        }
    }

    @ParameterizedTest
    @CsvSource({"0, PASS IN PART (n never fired): so.", "2, PASS: so.", "5, PASS IN PART (n fired in every step): so."})
    void aThresholdThatIsNeverOrAlwaysCrossedIsUntested(long spikes, String headline) {
        assertThat(word(steps(5).compared("v", 5, true).firing("n", spikes, 5))).isEqualTo(headline);
    }

    @Test
    void aProofCoversWhatTheStepsLackButNotADoubt() {
        assertThat(word(steps(5).compared("v", 5, false)
                        .firing("n", 0, 5)
                        .doubt("w is open")
                        .proved()))
                .isEqualTo("PASS IN PART (w is open): so.");
    }
}
