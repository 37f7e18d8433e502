package dev.bitspike.internal.rtlcore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Slow;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The directed model must find wrong hardware without help from the user's model, which here is one idle neuron. */
@Slow
class DirectedModelTest {
    @TempDir
    static Path folder;

    private static ExportedCore wrapping;
    private static ExportedCore saturating;

    @BeforeAll
    static void export() {
        wrapping = idle(Arithmetic.LOIHI, ExportedCore.design(4, false), "wrapping");
        saturating = idle(
                Arithmetic.LAVA.with(Setting.ACC_OVERFLOW, "saturate"), ExportedCore.design(2, true), "saturating");
    }

    private static ExportedCore idle(Arithmetic arithmetic, CoreDesign design, String name) {
        Run run = Run.of(
                ModelSource.ofText("idle.yaml", "populations: {n: {size: 1, registers: {vth_mant: 1}}}")
                        .network()
                        .with(arithmetic),
                1);
        return ExportedCore.of(run, design, folder.resolve(name));
    }

    /** Half of the settings are at an end of their range. */
    private static Arithmetic anyArithmetic(long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Arithmetic arithmetic = Arithmetic.LOIHI;
        for (Setting setting : Setting.values()) {
            List<String> choices = setting.choices();
            int choice =
                    random.nextBoolean() ? random.nextInt(choices.size()) : random.nextInt(2) * (choices.size() - 1);
            arithmetic = arithmetic.with(setting, choices.get(choice));
        }
        return arithmetic;
    }

    private static CoreDesign anyDesign(long seed) {
        return ExportedCore.design(1 << (seed / 2 % 6), seed % 2 == 1);
    }

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("directed.seeds", 1));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theReferencePassesUnderAnyArithmetic(long seed) {
        assertThat(idle(anyArithmetic(seed), anyDesign(seed), "any")
                        .make("JITTER=1")
                        .expect(0)
                        .out())
                .contains("directed model, JITTER=1: 75 of 75 steps");
    }

    @Test
    void theCoresThatAreMutatedPassAsExported() {
        assertThat(wrapping.make("JITTER=1").expect(0).out()).contains("directed model, JITTER=1: 75 of 75 steps");
        assertThat(saturating.make("JITTER=0").expect(0).out()).contains("directed model, JITTER=0: 75 of 75 steps");
    }

    @Test
    void underAnyArithmeticItBurstsAndFillsItsQueue() {
        for (int seed = 0; seed < Integer.getInteger("directed.models", 100); seed++) {
            Arithmetic arithmetic = anyArithmetic(seed);
            int delay = seed % 10 == 0 ? 65_535 : seed % 40;
            CoreLayout layout = DirectedModel.of(arithmetic, anyDesign(seed), delay);
            int burst = layout.run().network().populationIndex("burst");
            Set<Integer> spikeCounts = new HashSet<>();
            Runner.run(
                    layout.run(), Engine.FIXED, List.of(simulation -> spikeCounts.add(simulation.spikeCount(burst))));
            assertThat(spikeCounts).as(arithmetic.describe()).containsExactlyInAnyOrder(0, layout.size(burst));
            assertThat(QueuePeak.of(layout).events()).as(arithmetic.describe()).isEqualTo(layout.queueDepth());
            if (arithmetic.accOverflow().wraps()
                    && arithmetic.weightShift() == Arithmetic.WeightShift.PER_SYNAPSE
                    && layout.sumBits() >= 8) {
                // A value as wide as the sum needs no sign extension, so a core without one would pass.
                assertThat(layout.valueBits()).as(arithmetic.describe()).isLessThan(layout.sumBits());
            }
            assertThat(layout.longestDelay()).isEqualTo(Math.max(16, Math.min(256, delay)));
        }
    }

    @Test
    void narrowSaturatingWordsDoNotHideVInit() {
        Arithmetic narrow = Arithmetic.LOIHI
                .with(Setting.SIGNED, "false")
                .with(Setting.ACC_BITS, 10)
                .with(Setting.U_BITS, 10)
                .with(Setting.V_BITS, 8)
                .with(Setting.SHIFT, 0)
                .with(Setting.ACC_OVERFLOW, "saturate")
                .with(Setting.U_OVERFLOW, "saturate")
                .with(Setting.LEAK, "linear");
        ExportedCore core = idle(narrow, ExportedCore.design(4, false), "narrow");
        assertThat(core.with(
                                "bitspike_core.v",
                                text -> text.replace("cleared ? v_init", "cleared ? {V_WIDTH{1'b0}}"),
                                () -> core.make("JITTER=0"))
                        .expect(2)
                        .out())
                .contains("v expected 255, actual 0", "FAIL: the directed model");
    }

    @ParameterizedTest(name = "{3} becomes {4}")
    @CsvSource(delimiter = '#', quoteCharacter = '"', textBlock = """
        false # 0 # core # .BITS(ACC_BITS), .SIGNED(SIGNED), .OVERFLOW(ACC_OVERFLOW)) # .BITS(18), .SIGNED(SIGNED), .OVERFLOW(2))
        false # 0 # core # .BITS(ACC_BITS), .SIGNED # .BITS(ACC_BITS - 1), .SIGNED
        true # 0 # core # .OVERFLOW(ACC_OVERFLOW)) # .OVERFLOW(0))
        true # 0 # core # .OVERFLOW(ACC_OVERFLOW)) # .OVERFLOW(3))
        true # 0 # sums # sum_o + (adding ? amount_q : folded) # (SUM_BITS > 16 && $signed(sum_o) > 32767 ? 32767 : sum_o) + (adding ? amount_q : folded)
        false # 0 # core # value_q <= event_value; # value_q <= 1;
        false # 0 # sums # {value_i[VALUE_BITS-1]}} # {1'b0}}
        false # 0 # sums # (code <<< left_i) >>> right_i # (code <<< left_i) >> right_i
        false # 0 # sums # (code <<< left_i) >>> right_i # (code <<< left_i) / (16'sd1 <<< right_i)
        true # 0 # sums # apart >>> fold_shift_i # apart >> fold_shift_i
        true # 0 # sums # apart >>> fold_shift_i # $signed(apart[21:0]) >>> fold_shift_i
        false # 0 # core # clear_i || never_run_q # never_run_q
        false # 0 # core # .forget_i(starting && clearing) # .forget_i(1'b0)
        false # 0 # core # cleared ? {REFRACTORY_BITS{1'b0}} : held # cleared && (!fresh_q || ^held === 1'bx) ? {REFRACTORY_BITS{1'b0}} : held
        false # 0 # core # cleared ? v_init : v # cleared ? {V_WIDTH{1'b0}} : v
        false # 0 # core # beat_q == when # beat_q == 32'd0
        false # 0 # core # .v_min_i(v_min) # .v_min_i({1'b1, {(V_WIDTH - 1) {1'b0}}})
        false # 0 # core # .address_i(table_start + pre) # .address_i(table_start + pre[5:0])
        false # 0 # core # .delay_i(when[15:0]) # .delay_i({12'd0, when[3:0]})
        false # 0 # core # trace_spike_o & trace_valid_o # trace_spike_o
        false # 0 # queue # queued_o == DEPTH # queued_o == DEPTH - 1
        false # 0 # queue # overflow_o <= 1'b1 # overflow_o <= 1'b0
        false # 0 # queue # queued_o == DEPTH # queued_o == DEPTH + 1
        false # 0 # queue # if (push_i && queued_o == DEPTH) overflow_o <= 1'b1 # overflow_o <= push_i && queued_o == DEPTH
        false # 0 # queue # overflow_o <= 1'b0 # overflow_o <= overflow_o === 1'b1
        false # 1 # core # clear_i || never_run_q # clear_i
        false # 1 # core # if (start_i) state_d = DECODE; # state_d = DECODE;
        false # 1 # core # in_ready_o && in_valid_i; # in_ready_o;
        false # 1 # core # finished = in_valid_i && in_end_i; # finished = in_end_i;
        false # 1 # core # spike_ready_i ? unsent_q & # 1'b1 ? unsent_q &
        false # 1 # core # unsent_q != NO_LANE; # unsent_q != NO_LANE && spike_ready_i;
        false # 1 # core # spike_ready_i && keep_spikes # keep_spikes
        false # 1 # sums # take_i || wipe_i ? ZERO # take_i || (wipe_i && ^sum_o === 1'bx) ? ZERO
        true # 1 # sums # wipe_i && group_i < APART_WORDS # wipe_i && ^apart === 1'bx
        """)
    void aMutatedCoreFails(boolean saturates, int jitter, String module, String from, String to) {
        ExportedCore core = saturates ? saturating : wrapping;
        assertThat(core.with(
                                "bitspike_" + module + ".v",
                                text -> text.replace(from, to),
                                () -> core.make("JITTER=" + jitter))
                        .expect(2)
                        .out())
                .containsPattern("FAIL: .* model, JITTER=" + jitter)
                .doesNotContain("PASS");
    }
}
