package dev.bitspike.internal.verify.check;

import dev.bitspike.internal.arithmetic.Arithmetic;
import java.util.List;

/** A check of what a device produced against the core, which diagnosis can repeat under a hypothesis. */
public sealed interface DeviceCheck permits VectorCheck, RunCheck {
    Arithmetic arithmetic();

    CheckResult result();

    /** Whether a device with these changes would have produced every row. It may be called from several threads. */
    boolean isExplainedBy(Hypothesis hypothesis);

    /** The changes, other than to settings, that could bear on this kind of file. */
    List<Change> otherChanges();

    /** Whether any neuron follows the arithmetic's settings, and not a rule. */
    default boolean hasSettings() {
        return true;
    }

    /** The changes to a model's own registers and rules that are worth trying alone. */
    default List<Change> modelChanges() {
        return List.of();
    }

    /** The rails that the rows pass on a device with these changes. */
    RailCoverage rails(Hypothesis hypothesis);

    /** Whether trying a hypothesis costs so little that all triples can be tried. */
    boolean isCheap();

    /** What the failing rows have in common, in sentences. */
    List<String> patterns();
}
