package dev.bitspike.internal.evidence;

import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.support.Bits;
import java.util.List;

/** Counts the expected values of one neuron's outputs as they are compared. */
public final class SignalTally {
    private final List<String> names;
    private final long[] values;
    private final long[] nonZero;

    public SignalTally(List<String> names) {
        this.names = names;
        values = new long[names.size()];
        nonZero = new long[names.size()];
    }

    public void add(int signal, long expected) {
        values[signal]++;
        nonZero[signal] += Bits.flag(expected != 0);
    }

    /** Only a rule that can fire leaves a doubt when its spike is not compared, or never comes. */
    public EvidenceBuilder addTo(EvidenceBuilder evidence, boolean canFire) {
        for (int k = 0; k < names.size(); k++) {
            evidence.compared(names.get(k), values[k], nonZero[k] > 0);
        }
        int spike = names.indexOf(Rule.SPIKE);
        if (!canFire) {
            return evidence;
        }
        return spike < 0
                ? evidence.doubt("spike was not compared")
                : evidence.firing("the rule", nonZero[spike], values[spike]);
    }
}
