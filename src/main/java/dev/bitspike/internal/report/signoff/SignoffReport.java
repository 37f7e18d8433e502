package dev.bitspike.internal.report.signoff;

import dev.bitspike.internal.cost.Profile;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.report.compare.CompareReport;
import dev.bitspike.internal.report.compare.CompareVerdict;
import dev.bitspike.internal.report.export.ExportReport;
import dev.bitspike.internal.report.profile.ProfileJson;
import dev.bitspike.internal.report.profile.ProfileReport;
import dev.bitspike.internal.report.profile.ProfileSection;
import dev.bitspike.internal.report.run.RunReport;
import dev.bitspike.internal.search.SplitCost;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Shell;
import dev.bitspike.internal.verify.export.ExportResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The three jobs of one run, on one screen, in one page and in one JSON document. */
public record SignoffReport(CompareReport compared, ExportResult exported, Profile profile, Optional<SplitCost> split) {
    public static final String VECTORS = "vectors";
    public static final String PAGE = "report.html";
    public static final String SUMMARY = "summary.txt";
    public static final String RESULT = "result.json";

    /** {@code folder} is how the reader reaches the files; empty from inside it. */
    public String text(Path folder) {
        Run run = compared.comparison().model().integer();
        List<String> accuracy = new ArrayList<>(compared.findings());
        RunReport.chipGaps(run.network()).ifPresent(accuracy::add);
        List<String> next = List.of(word(folder.resolve(PAGE)), "make -C " + word(folder.resolve(VECTORS)));
        int width = Math.max(next.get(0).length(), next.get(1).length()) + 2;
        return compared.headline() + "\n" + indented(accuracy) + compared.heading()
                + part("Test vectors", ExportReport.summary(exported))
                + part(
                        "Cost of a step",
                        Stream.concat(ProfileReport.summary(profile).stream(), splitLines().stream())
                                .toList())
                + part(
                        "Next",
                        List.of(
                                padded(next.get(0), width) + "traces, causes and costs, in a browser",
                                padded(next.get(1), width) + "runs the testbench; put your design in adapter.v"));
    }

    private List<String> splitLines() {
        return ProfileReport.split(split, compared.comparison().model().integer(), profile.target());
    }

    public String html() {
        return compared.page("Sign-off of "
                        + compared.comparison().model().integer().network().name())
                .add(ExportReport.section(exported, VECTORS))
                .add(ProfileSection.of(profile, splitLines()))
                .html();
    }

    /** Under {@code compare}, {@code export} and {@code profile}, the members that those commands give. */
    public void json(Json json) {
        RunReport.heading(
                json,
                compared.comparison().model().integer(),
                compared.comparison().fixed());
        new CompareVerdict(compared.judgement())
                .summary(json)
                .object("compare", compared::json)
                .object("export", members -> ExportReport.json(members, exported))
                .object("profile", members -> ProfileJson.members(members, profile));
    }

    private static String part(String title, List<String> lines) {
        return "\n" + title + "\n" + indented(lines);
    }

    private static String indented(List<String> lines) {
        return lines.stream().map(line -> "  " + line + "\n").collect(Collectors.joining());
    }

    private static String padded(String text, int width) {
        return text + " ".repeat(width - text.length());
    }

    private static String word(Path path) {
        return Shell.word(Names.printable(path.toString()));
    }
}
