package dev.bitspike.internal.verify.settings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Scratch;
import dev.bitspike.Slow;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.compare.Models;
import dev.bitspike.internal.report.check.CheckReport;
import dev.bitspike.internal.report.check.HypothesisText;
import dev.bitspike.internal.verify.check.DeviceFile;
import dev.bitspike.internal.verify.check.Diagnosis;
import dev.bitspike.internal.verify.mutation.DiagnosisBudget;
import dev.bitspike.internal.verify.mutation.DiagnosisPhase;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The devices wrap a voltage that should saturate. Their files are longer than what a diagnosis holds in memory. */
@Slow
class DiagnosisBudgetTest {
    private static final int ROWS = 60_000;
    private static final long AMPLE = 200_000_000;

    @TempDir
    Path folder;

    private static int wrapped(int v) {
        return v << 8 >> 8;
    }

    private DeviceFile file(CharSequence text) {
        return new DeviceFile(new Scratch(folder).write("device.csv", text.toString()), List.of(), List.of());
    }

    /** The voltage falls by 290 a step, and passes its rail in step 28,926. In the step {@code glitch} it is shown one too high. */
    private DeviceCheck trace(int glitch) {
        StringBuilder text = new StringBuilder("step,v\n");
        for (int step = 0; step < ROWS; step++) {
            text.append(step + "," + (wrapped(-290 * (step + 1)) + (step == glitch ? 1 : 0)) + "\n");
        }
        return new RunCheck(
                Models.run(
                        "steps: " + ROWS
                                + "\npopulations: {cell: {size: 1, registers: {decay_v: 0, vth_mant: 131071, bias_mant: -290}}}"),
                file(text),
                new RunCheck.Demand(new int[0], false, true),
                simulation -> {});
    }

    private DeviceCheck vectors(int glitch) {
        StringBuilder text = new StringBuilder("decay_v,vth_mant,bias_mant,v,v_next\n");
        for (int row = 0; row < ROWS; row++) {
            int v = row == 100 ? -8_388_600 : -row;
            text.append("0,131071,-290," + v + "," + (wrapped(v - 290) + (row == glitch ? 1 : 0)) + "\n");
        }
        return new VectorSearch(file(text), Arithmetic.LOIHI);
    }

    private static Diagnosis<Hypothesis> diagnose(DeviceCheck check, int threads, long allowance) {
        return SettingSearch.of(check, threads, (changes, done, total) -> {}, new DiagnosisBudget(allowance));
    }

    private static String text(DeviceCheck check, Diagnosis<Hypothesis> diagnosis) {
        return new CheckReport<>(check.result(), Optional.of(diagnosis), new HypothesisText()).text();
    }

    @Test
    void aLateMismatchIsExplained() {
        DeviceCheck check = trace(-1);
        assertThat(text(check, SettingSearch.of(check, 2, (changes, done, total) -> {})))
                .contains("v_overflow = wrap")
                .doesNotContain("budget");
    }

    @Test
    void whatFitsTheRowsInMemoryMustFitTheOthersToo() {
        for (int glitch : new int[] {20_000, ROWS - 1}) {
            assertThat(diagnose(trace(glitch), 2, AMPLE).explanations()).isEmpty();
        }
        assertThat(diagnose(vectors(-1), 2, AMPLE).explanations()).isNotEmpty();
        assertThat(diagnose(vectors(ROWS - 1), 2, AMPLE).explanations()).isEmpty();
    }

    @Test
    void threadsDoNotChangeWhereTheSearchStops() {
        for (boolean isTrace : new boolean[] {true, false}) {
            DeviceCheck check = isTrace ? trace(28_926) : vectors(100);
            Diagnosis<Hypothesis> alone = diagnose(check, 1, isTrace ? 10_000_000 : 1_000);
            assertThat(alone.stopped()).contains(DiagnosisPhase.SINGLES);
            assertThat(diagnose(check, 4, isTrace ? 10_000_000 : 1_000)).isEqualTo(alone);
            assertThat(text(check, alone))
                    .contains("The search stopped at its budget", "the likelier sets of up to 1 change");
        }
    }
}
