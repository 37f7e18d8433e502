package dev.bitspike.internal.evidence;

import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A verdict in words and in JSON, for every command and for the folders that make runs. */
public record VerdictText(Verdict verdict) {
    /** The file from which an exported Makefile takes the text that it prints on a pass. */
    public static final String FILE = "evidence.txt";

    private static final String IN_PART = " IN PART";

    /** The words of one kind of verdict. */
    public enum Vocabulary {
        TEST("PASS", "FAIL", "NOT JUDGED"),
        MATCH("MATCH", "MISMATCH", "NOT JUDGED"),
        PROOF("PROVED", "REFUTED", "UNDECIDED");

        private final String pass;
        private final String fail;
        private final String neither;

        Vocabulary(String pass, String fail, String neither) {
            this.pass = pass;
            this.fail = fail;
            this.neither = neither;
        }

        public String word(Verdict.Status status) {
            return switch (status) {
                case PASS -> pass;
                case FAIL -> fail;
                case NOT_JUDGED -> neither;
            };
        }
    }

    /** Such as "MATCH IN PART (the rule never fired): 40 checked, and none differs." */
    public String headline(Vocabulary vocabulary, String grounds) {
        return word(vocabulary) + ": " + grounds + ".";
    }

    /** For a line under another headline, which has given the limits. */
    public String secondHeadline(Vocabulary vocabulary, String grounds) {
        return vocabulary.word(verdict.status())
                + (verdict.isPass() && !verdict.evidence().limits().isEmpty() ? IN_PART : "") + ": " + grounds + ".";
    }

    private String word(Vocabulary vocabulary) {
        return word(vocabulary, verdict.status(), verdict.evidence().limits());
    }

    /** The word for a verdict that sums up several others. {@code limits} holds the limits of them all. */
    public static String word(Vocabulary vocabulary, Verdict.Status status, List<String> limits) {
        return vocabulary.word(status)
                + (status == Verdict.Status.PASS && !limits.isEmpty()
                        ? IN_PART + " (" + String.join("; ", limits) + ")"
                        : "");
    }

    /** The evidence, in sentences. */
    public List<String> lines() {
        Evidence evidence = verdict.evidence();
        return Stream.of(
                        Stream.of(compared(evidence)),
                        clauses("Left out: ", evidence.leftOut()),
                        clauses("It assumes: ", evidence.assumptions()),
                        Stream.of(views(evidence.views())).filter(line -> !line.isEmpty()),
                        evidence.notes().stream())
                .flatMap(part -> part)
                .toList();
    }

    private static String compared(Evidence evidence) {
        if (evidence.comparedNothing()) {
            return "Compared nothing.";
        }
        Evidence.Span span = evidence.span();
        return "Compared "
                + evidence.compared().stream()
                        .map(Evidence.ComparedSignal::name)
                        .collect(Collectors.joining(", "))
                + (evidence.populations().isEmpty() ? "" : " of " + Names.some(evidence.populations()))
                + " in " + (span.samples() > 1 ? Decimals.counted(span.samples(), "sample") + " of " : "")
                + Decimals.counted(span.steps(), span.standAlone() ? "row" : "step")
                + (evidence.firing().isEmpty()
                        ? ""
                        : ", with " + Decimals.counted(evidence.spikes(), "spike") + " expected")
                + ".";
    }

    private static Stream<String> clauses(String heading, List<String> clauses) {
        return clauses.isEmpty() ? Stream.empty() : Stream.of(heading + String.join("; ", clauses) + ".");
    }

    private static String views(List<Evidence.SourceView> views) {
        if (views.isEmpty()) {
            return "";
        }
        return "The source was read "
                + views.stream()
                        .map(view -> switch (view) {
                            case SIMULATION -> "as a simulator reads it";
                            case SYNTHESIS -> "as synthesis reads it";
                        })
                        .collect(Collectors.joining(", and "))
                + (views.contains(Evidence.SourceView.SYNTHESIS) ? "." : ", not as synthesis does.");
    }

    /** Writes {@link #FILE} for a bench that is yet to run. A Makefile takes the word of its pass from the first line, and prints the others. */
    public static void writeForBench(Folder folder, Evidence evidence) {
        VerdictText text = new VerdictText(Verdict.of(false, evidence));
        folder.write(
                FILE,
                "If all rows match: " + text.word(Vocabulary.TEST) + "\n" + String.join("\n", text.lines()) + "\n");
    }

    /** Adds the JSON member {@code evidence}. */
    public Json json(Json json) {
        Evidence evidence = verdict.evidence();
        return json.object(
                "evidence",
                out -> out.objects(
                                "compared",
                                evidence.compared(),
                                (signal, each) ->
                                        signal.put("signal", each.name()).put("values", each.values()))
                        .strings("populations", evidence.populations())
                        .put("samples", evidence.span().samples())
                        .put("steps", evidence.span().steps())
                        .put("spikes_expected", evidence.spikes())
                        .strings("left_out", evidence.leftOut())
                        .strings("limits", evidence.limits())
                        .strings("assumptions", evidence.assumptions())
                        .strings(
                                "views",
                                evidence.views().stream().map(Names::key).toList())
                        .strings("notes", evidence.notes()));
    }
}
