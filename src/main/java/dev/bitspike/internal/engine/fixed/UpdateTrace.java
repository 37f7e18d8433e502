package dev.bitspike.internal.engine.fixed;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.arithmetic.Word;
import dev.bitspike.internal.support.Names;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** One update with all that went into it. {@code extra} and {@code raise} are the extension's terms. */
public record UpdateTrace(Datapath datapath, Registers registers, State before, long extra, long raise, Update update) {
    public static UpdateTrace of(Datapath datapath, Registers registers, State before, long accSum) {
        return new UpdateTrace(datapath, registers, before, 0, 0, datapath.update(registers, before, accSum));
    }

    public long keptU() {
        return update.uSum() - update.acc();
    }

    public long keptV() {
        return update.vSum() - update.drive() - extra;
    }

    public long threshold() {
        return datapath.threshold(registers) + raise;
    }

    public long keepU() {
        return one() - registers.decayU() - datapath.arithmetic().decayUOffset();
    }

    public long keepV() {
        return one() - registers.decayV();
    }

    public long one() {
        return 1L << datapath.arithmetic().decayBits();
    }

    /** The step as an engineer would work it on paper. */
    public List<String> lines() {
        Arithmetic arithmetic = datapath.arithmetic();
        boolean fresh = arithmetic.currentTiming() == Arithmetic.CurrentTiming.NEW;
        String rule = arithmetic.thresholdRule() == Arithmetic.ThresholdRule.GT ? " > " : " >= ";
        String leak = arithmetic.leak() == Arithmetic.Leak.LINEAR
                ? before.v() + " moved " + registers.decayV() + " toward 0 = " + keptV()
                : product(before.v(), keepV(), keptV());
        return List.of(
                "before    u = " + before.u() + ", v = " + before.v() + ", ref = " + before.ref(),
                "acc       " + fitted(update.accSum(), update.acc(), arithmetic.accWord()),
                "decay(u)  " + product(before.u(), keepU(), keptU()),
                "u'        " + keptU() + plus(update.acc()) + " = "
                        + fitted(update.uSum(), update.u(), arithmetic.uWord()),
                "drive     " + (fresh ? update.u() : before.u()) + " + (" + registers.biasMant() + " << "
                        + registers.biasExp() + ") = "
                        + fitted(update.driveSum(), update.drive(), arithmetic.driveWord()),
                "decay(v)  " + leak,
                "x         " + keptV() + plus(update.drive()) + (extra == 0 ? "" : plus(extra) + " (extension)") + " = "
                        + fitted(update.vSum(), update.x(), arithmetic.vWord())
                        + (update.clamped() == update.x() ? "" : ", clamped to " + update.clamped()),
                "spike     "
                        + (before.ref() > 0
                                ? "held, so 0"
                                : update.clamped() + rule + threshold() + " is " + update.spike() + ", so "
                                        + (update.spike() ? 1 : 0)),
                "after     u = " + update.u() + ", v = " + update.v()
                        + (update.spike() || before.ref() > 0 ? " (reset: " + Names.key(registers.reset()) + ")" : "")
                        + ", ref = " + update.ref());
    }

    /** The exact value of a decay, to three decimals. */
    public String exact(long state, long keep) {
        return BigDecimal.valueOf(state * keep)
                        .divide(BigDecimal.valueOf(one()), 3, RoundingMode.DOWN)
                        .stripTrailingZeros()
                        .toPlainString()
                + (state * keep % one() * 1000 % one() == 0 ? "" : "...");
    }

    private String product(long state, long keep, long rounded) {
        return state + " * " + keep + " / " + one() + " = " + exact(state, keep)
                + (state * keep % one() == 0
                        ? ""
                        : ", rounded " + Names.key(datapath.arithmetic().rounding()) + " to " + rounded);
    }

    private static String fitted(long sum, long fit, Word word) {
        return sum
                + (sum == fit
                        ? ""
                        : ", which " + Names.key(word.overflow()) + " in " + word.bits() + " bits makes " + fit);
    }

    private static String plus(long term) {
        return term < 0 ? " - " + -term : " + " + term;
    }
}
