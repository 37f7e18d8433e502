package dev.bitspike.internal.verify.settings;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.arithmetic.Word;
import dev.bitspike.internal.engine.fixed.Update;
import dev.bitspike.internal.support.Names;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Which words some updates have overflowed, and at which rail: the upper or the lower limit. A file says nothing of how a device overflows at the other rails. */
public final class RailCoverage {
    private final Arithmetic arithmetic;
    private final Set<Fit> above = EnumSet.noneOf(Fit.class);
    private final Set<Fit> below = EnumSet.noneOf(Fit.class);

    RailCoverage(Arithmetic arithmetic) {
        this.arithmetic = arithmetic;
    }

    void add(Update update) {
        add(Fit.ACC, update.accSum(), update.acc());
        add(Fit.U, update.uSum(), update.u());
        add(Fit.DRIVE, update.driveSum(), update.drive());
        add(Fit.V, update.vSum(), update.x());
    }

    private void add(Fit fit, long sum, long fitted) {
        if (sum != fitted) {
            (sum > fitted ? above : below).add(fit);
        }
    }

    /** Marks every rail as passed, so that none is reported. It is for a network of rules, which has none of these words. */
    RailCoverage passingAll() {
        above.addAll(EnumSet.allOf(Fit.class));
        below.addAll(above);
        return this;
    }

    /** Such as "u above" and "v below". */
    List<String> untouched() {
        List<Word> words = arithmetic.words();
        return Stream.of(Fit.ACC, Fit.U, Fit.DRIVE, Fit.V)
                .filter(fit -> words.get(fit.ordinal()).overflow() != Overflow.NONE)
                .flatMap(fit -> Stream.concat(
                        Stream.of(Names.key(fit) + " above").filter(rail -> !above.contains(fit)),
                        Stream.of(Names.key(fit) + " below").filter(rail -> !below.contains(fit))))
                .toList();
    }
}
