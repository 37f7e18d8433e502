package dev.bitspike.internal.verify.check;

import dev.bitspike.internal.verify.mutation.DiagnosisPhase;
import java.util.List;
import java.util.Optional;

/**
 * Why a device disagrees.
 *
 * @param <E> a set of changes: to a rule, or to a model and its settings
 * @param explanations every smallest set that accounts for all rows, the likeliest first
 * @param searched what was tried
 * @param untouchedRails the word limits that no row overflows, such as "v below", under the first explanation if there is one
 * @param patterns what the failing rows share, when nothing explains them
 * @param stopped the phases that the budget cut short
 */
public record Diagnosis<E>(
        List<E> explanations,
        long tried,
        String searched,
        List<String> untouchedRails,
        List<String> patterns,
        List<DiagnosisPhase> stopped) {
    /** A sentence on some rails that no row passes, if there are any. */
    public static Optional<String> describeRails(List<String> untouched) {
        return untouched.isEmpty()
                ? Optional.empty()
                : Optional.of("No row passes these rails, so overflow there is untested: "
                        + String.join(", ", untouched) + ".");
    }
}
