package dev.bitspike.internal.report.check;

import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.report.Format;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.mutation.DiagnosisPhase;
import java.util.List;
import java.util.stream.Collectors;

/** Says which phases of a diagnosis its budget cut short, and nothing if there are none. */
record BudgetNote(List<DiagnosisPhase> stopped) {
    String text() {
        return stopped.isEmpty()
                ? ""
                : Format.wrap(
                        "The search stopped at its budget before it had tried all "
                                + stopped.stream().map(DiagnosisPhase::subject).collect(Collectors.joining(", or all "))
                                + ". A change that is not listed may explain the file. A shorter file, with an earlier mismatch, lets the search go further.");
    }

    void json(Json json) {
        if (!stopped.isEmpty()) {
            json.object(
                    "stopped_at_budget",
                    left -> left.strings(
                            "phases", stopped.stream().map(Names::key).toList()));
        }
    }
}
