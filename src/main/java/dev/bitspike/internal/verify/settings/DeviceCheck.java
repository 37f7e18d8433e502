package dev.bitspike.internal.verify.settings;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.verify.check.CheckResult;
import dev.bitspike.internal.verify.mutation.DiagnosisBudget;
import java.util.List;

/** A check of what a device produced against the core, which diagnosis can repeat under a hypothesis. */
public sealed interface DeviceCheck permits VectorSearch, RunCheck {
    Arithmetic arithmetic();

    CheckResult result();

    /** The hypotheses that passed a test, in their order, and its work in the unit of {@link DiagnosisBudget}. */
    record Sifted(List<Hypothesis> passed, long work) {}

    /** The hypotheses that fit an excerpt in memory, which includes the first mismatch. This and {@link #confirm} may be called from several threads. */
    Sifted screen(List<Hypothesis> hypotheses);

    /** Of hypotheses that passed the screen, those with which a device would have produced every row. */
    Sifted confirm(List<Hypothesis> screened);

    /** The changes, other than to settings, that could bear on this kind of file. */
    List<Change> otherChanges();

    /** Whether any neuron follows the arithmetic's settings, and not a rule. */
    default boolean hasSettings() {
        return true;
    }

    /** The changes to a model's own registers and rules that are worth trying alone. */
    default List<Change> modelChanges(DiagnosisBudget budget) {
        return List.of();
    }

    /** The overflows that the rows cause on a device with these changes. */
    RailCoverage rails(Hypothesis hypothesis);

    /** Whether trying a hypothesis costs so little that all triples can be tried. */
    boolean isCheap();

    /** What the failing rows have in common, in sentences. */
    List<String> patterns();
}
