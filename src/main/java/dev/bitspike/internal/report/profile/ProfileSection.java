package dev.bitspike.internal.report.profile;

import dev.bitspike.internal.cost.Profile;
import dev.bitspike.internal.cost.Timeline;
import dev.bitspike.internal.cost.target.Event;
import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.report.TextTable;
import dev.bitspike.internal.report.html.Chart;
import dev.bitspike.internal.report.html.Page;
import dev.bitspike.internal.report.html.Section;
import dev.bitspike.internal.rtlcore.Phase;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A {@link Profile} for a page. */
public final class ProfileSection {
    private static final int MOST_ROWS = 40;
    private static final int MOST_BARS = 12;
    private static final double MICRO = 1e6;
    private static final double NANO = 1e9;

    private ProfileSection() {}

    /** A page with nothing else on it. */
    public static Page page(String heading, Profile profile, List<String> remarks) {
        return new Page("Costs of " + profile.network().name(), heading)
                .verdict(
                        profile.fits() ? Page.Tone.NEUTRAL : Page.Tone.BAD,
                        profile.fits() ? ProfileNotes.bottleneck(profile) : "The model does not fit the target.",
                        ProfileReport.summary(profile),
                        List.of())
                .add(of(profile, remarks));
    }

    /** The headline numbers. */
    public static List<Section.Figure> figures(Profile profile) {
        Target target = profile.target();
        List<Section.Figure> figures = new ArrayList<>(List.of(
                new Section.Figure(
                        ProfileReport.duration(target, profile.duration().mean(), true), "a step, on average"),
                new Section.Figure(
                        ProfileReport.duration(target, profile.duration().worst(), true), "in the worst step")));
        double clock = profile.realTimeClock(profile.duration().worst());
        if (!Double.isNaN(clock)) {
            figures.add(new Section.Figure(Dimension.FREQUENCY.show(clock), "for real time"));
        }
        if (profile.energy().isKnown()) {
            figures.add(
                    new Section.Figure(Dimension.ENERGY.show(profile.energy().mean()), "a step, on average"));
        }
        figures.add(new Section.Figure(Decimals.grouped(profile.memoryBits()), "bits of memory"));
        return figures;
    }

    /** {@code remarks} follow the findings. */
    public static Section of(Profile profile, List<String> remarks) {
        Section section = new Section("Costs")
                .figures(figures(profile))
                .paragraph(ProfileReport.hardware(profile) + ". "
                        + profile.target().description());
        ProfileNotes.of(profile).forEach(section::paragraph);
        section.list(Stream.concat(ProfileReport.findings(profile).stream(), remarks.stream())
                        .toList())
                .details("Mean, percentiles and worst case", false, part -> part.table(ProfileReport.spreads(profile)));
        overTime(section, profile);
        section.heading("Where it goes")
                .chart(
                        bars("By phase", profile, profile.phases()),
                        bars("By input, population and connection", profile, profile.parts()));
        section.details(
                "As tables",
                false,
                part -> part.table(ProfileReport.phases(profile)).table(ProfileReport.parts(profile, MOST_ROWS)));
        if (!profile.cores().isEmpty()) {
            cores(section, profile);
        }
        TextTable memories = new TextTable("memory", "bits");
        profile.memories().forEach(memory -> memories.row(memory.name(), Decimals.grouped(memory.bits())));
        return section.details("Memory", false, inner -> inner.table(memories)).note(ProfileNotes.standing(profile));
    }

    private static void overTime(Section section, Profile profile) {
        Timeline timeline = profile.timeline();
        double[] steps = timeline.firstSteps();
        Chart phases = Chart.lines("Each step by phase", "step", axis(profile), steps)
                .stacked()
                .zoomWith("costs");
        Phase.ALL.stream()
                .filter(phase -> profile.phase(phase).duration() > 0)
                .forEach(phase -> phases.series(phase.label(), shown(profile, timeline.mean(phase))));
        section.chart(phases);
        List<Chart> more = new ArrayList<>();
        if (timeline.stepsPerPoint() > 1) {
            section.note("Each point is the mean of " + Decimals.counted(timeline.stepsPerPoint(), "step") + ".");
            more.add(Chart.lines("The worst step of each point", "step", axis(profile), steps)
                    .series("worst", shown(profile, timeline.worst()))
                    .zoomWith("costs"));
        }
        if (profile.energy().isKnown()) {
            more.add(Chart.lines("Energy of a step", "step", "energy (nJ)", steps)
                    .series("energy", scaled(timeline.meanEnergy(), NANO))
                    .zoomWith("costs"));
        }
        if (!more.isEmpty()) {
            section.details(
                    "More over time", profile.energy().isKnown(), part -> part.chart(more.toArray(Chart[]::new)));
        }
    }

    private static Chart bars(String title, Profile profile, List<Profile.Part> parts) {
        List<Profile.Part> costliest = parts.stream()
                .filter(part -> part.duration() > 0)
                .sorted(Comparator.comparingDouble(Profile.Part::duration).reversed())
                .limit(MOST_BARS)
                .toList();
        return Chart.bars(title, costliest.stream().map(Profile.Part::name).toList(), axis(profile))
                .series(
                        "whole run",
                        shown(
                                profile,
                                costliest.stream()
                                        .mapToDouble(Profile.Part::duration)
                                        .toArray()));
    }

    private static void cores(Section section, Profile profile) {
        List<Profile.CoreLoad> cores = profile.cores();
        double steps = (double) profile.counts().get(Event.STEP);
        Chart chart = Chart.bars(
                        "Time of each core in a step",
                        "core",
                        axis(profile),
                        cores.stream().mapToDouble(Profile.CoreLoad::index).toArray())
                .series(
                        "mean",
                        shown(
                                profile,
                                cores.stream()
                                        .mapToDouble(core -> core.busy() / steps)
                                        .toArray()))
                .series(
                        "worst",
                        shown(
                                profile,
                                cores.stream()
                                        .mapToDouble(Profile.CoreLoad::longest)
                                        .toArray()));
        section.heading("Cores")
                .chart(chart)
                .details("The busiest cores", false, part -> part.table(ProfileReport.cores(profile, MOST_ROWS)));
    }

    private static String axis(Profile profile) {
        return profile.target().isClocked() ? "cycles" : "time (\u00b5s)";
    }

    private static double[] shown(Profile profile, double[] durations) {
        return scaled(durations, profile.target().isClocked() ? 1 : MICRO);
    }

    private static double[] scaled(double[] values, double factor) {
        return Arrays.stream(values).map(value -> value * factor).toArray();
    }
}
