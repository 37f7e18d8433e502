package dev.bitspike.internal.report.check;

import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.report.Format;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.check.CheckResult;
import dev.bitspike.internal.verify.check.Diagnosis;
import dev.bitspike.internal.verify.mutation.DiagnosisPhase;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A check and its diagnosis, as text and JSON. */
public record CheckReport<E>(CheckResult result, Optional<Diagnosis<E>> diagnosis, ExplanationText<E> wording) {
    /** The words for one kind of explanation. */
    public interface ExplanationText<E> {
        /** What was tried, in the singular. */
        String subject();

        Stream<String> lines(List<E> found);

        /** Whole lines on what to do; may be empty. */
        default String advice(E likeliest) {
            return "";
        }

        void json(Json json, E explanation);
    }

    public String text() {
        return new MatchReport(result).text()
                + (result.match()
                        ? ""
                        : "\n" + diagnosis.map(this::text).orElse("Add --diagnose to search for the cause.\n"));
    }

    String text(Diagnosis<E> searched) {
        List<E> found = searched.explanations();
        String notes = budget(searched.stopped())
                + Diagnosis.describeRails(searched.untouchedRails())
                        .map(line -> line + "\n")
                        .orElse("");
        if (found.isEmpty()) {
            return "No " + wording.subject() + " explains it (" + Decimals.grouped(searched.tried()) + " tried: "
                    + searched.searched() + ").\n"
                    + (searched.patterns().isEmpty() ? "" : "What the failing rows share:\n")
                    + MatchReport.indented(searched.patterns().stream()) + notes;
        }
        return (found.size() == 1
                        ? "This explains every row:\n"
                        : "Each of these explains every row, and the file cannot tell them apart:\n")
                + MatchReport.indented(wording.lines(found))
                + notes
                + wording.advice(found.get(0));
    }

    private static String budget(List<DiagnosisPhase> stopped) {
        return stopped.isEmpty()
                ? ""
                : Format.wrap(
                        "The search stopped at its budget before it had tried all "
                                + stopped.stream().map(DiagnosisPhase::subject).collect(Collectors.joining(", or all "))
                                + ". A change that is not listed may explain the file. A shorter file, with an earlier mismatch, lets the search go further.");
    }

    public void json(Json json) {
        new MatchReport(result)
                .json(json)
                .objects("explanations", diagnosis.map(Diagnosis::explanations).orElse(List.of()), wording::json)
                .strings(
                        "untouched_rails",
                        diagnosis.map(Diagnosis::untouchedRails).orElse(List.of()))
                .strings("patterns", diagnosis.map(Diagnosis::patterns).orElse(List.of()));
        diagnosis
                .map(Diagnosis::stopped)
                .filter(phases -> !phases.isEmpty())
                .ifPresent(phases -> json.object(
                        "stopped_at_budget",
                        left -> left.strings(
                                "phases", phases.stream().map(Names::key).toList())));
    }
}
