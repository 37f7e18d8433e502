package dev.bitspike.internal.report.profile;

import dev.bitspike.internal.compare.RunPrefix;
import dev.bitspike.internal.cost.Distribution;
import dev.bitspike.internal.cost.Profile;
import dev.bitspike.internal.cost.StepCost;
import dev.bitspike.internal.cost.target.Counts;
import dev.bitspike.internal.cost.target.Event;
import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.report.Format;
import dev.bitspike.internal.report.TextTable;
import dev.bitspike.internal.rtlcore.Phase;
import dev.bitspike.internal.search.SplitCost;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Percent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A {@link Profile} as text. {@link ProfileJson} has it for programs, and {@link ProfileSection} for a page. */
public final class ProfileReport {

    private static final String INDENT = "  ";
    private static final int MOST_PARTS = 12;
    private static final int MOST_CORES = 4;

    private ProfileReport() {}

    /** At most five lines of at most 100 columns. */
    public static List<String> summary(Profile profile) {
        Target target = profile.target();
        List<String> lines = new ArrayList<>();
        lines.add(hardware(profile) + (profile.exact() ? "; cycles are exact." : "; costs are estimates."));
        lines.add("A step takes " + duration(target, profile.duration().mean(), true) + " on average and "
                + duration(target, profile.duration().worst(), false) + " at worst (" + where(profile) + ")"
                + (profile.energy().isKnown()
                        ? ", and uses " + Dimension.ENERGY.show(profile.energy().mean()) + "."
                        : "."));
        lines.add(ProfileNotes.bottleneck(profile) + " Memory: " + Decimals.counted(profile.memoryBits(), "bit") + ".");
        lines.add(ProfileNotes.realTime(profile));
        if (!profile.fits()) {
            lines.add("The model does not fit the target: the report says which limit fails, and by how much.");
        } else if (profile.placement()
                .filter(placement -> placement.chips() > 1)
                .isPresent()) {
            lines.add("The model is larger than one chip; "
                    + Decimals.counted(profile.counts().get(Event.CHIP_TO_CHIP), "message") + " cross chips"
                    + (profile.isPriced(Event.CHIP_TO_CHIP) ? "." : ", unpriced."));
        }
        return lines.stream()
                .map(line -> line.length() <= Format.COLUMNS ? line : line.substring(0, Format.COLUMNS - 3) + "...")
                .toList();
    }

    /** What follows {@link RunReport#heading}. */
    public static String text(Profile profile) {
        StringBuilder text = new StringBuilder(
                Format.wrap(hardware(profile) + ".", INDENT) + Format.wrap(ProfileNotes.standing(profile), INDENT));
        text.append('\n')
                .append(spreads(profile))
                .append('\n')
                .append(phases(profile))
                .append('\n')
                .append(parts(profile, MOST_PARTS));
        if (!profile.cores().isEmpty()) {
            text.append('\n').append(cores(profile, MOST_CORES));
        }
        text.append('\n');
        Stream.concat(findings(profile).stream(), ProfileNotes.of(profile).stream())
                .forEach(line -> text.append(Format.wrap(line, INDENT)));
        return text.toString();
    }

    static List<String> findings(Profile profile) {
        List<String> lines = new ArrayList<>(List.of(
                counts(profile.counts(), !profile.target().isClocked()),
                "Worst step: " + where(profile) + ", with "
                        + Decimals.counted(profile.worstStep().count(Event.SYNAPTIC_OP), "synaptic op") + " and "
                        + Decimals.counted(profile.worstStep().count(Event.SPIKE), "spike") + ".",
                ProfileNotes.bottleneck(profile) + " " + ProfileNotes.advice(profile),
                ProfileNotes.realTime(profile),
                "Memory: " + Decimals.counted(profile.memoryBits(), "bit") + ". " + ProfileNotes.queue(profile)));
        if (!profile.energy().isKnown()) {
            lines.add("Energy: this table has no figures. Add them to a copy, or try --target loihi-sanafe.");
        }
        return lines;
    }

    /** What the accuracy of split connections costs, and how to do without it. */
    public static List<String> split(Optional<SplitCost> measured, Run run, Target target) {
        return measured.map(cost -> List.of(
                        "Splitting connections for accuracy takes a step from "
                                + duration(target, cost.whole().duration(), false) + " to "
                                + duration(target, cost.split().duration(), true)
                                + (cost.covered().equals(RunPrefix.whole(run))
                                        ? "."
                                        : ", over " + cost.covered().describe(run) + "."),
                        "Unsplit (--set quantize.groups=1): "
                                + Decimals.counted(cost.whole().memoryBits(), "bit")
                                + (cost.split().spikes().isSilent()
                                        ? "."
                                        : ", and "
                                                + Percent.of(
                                                        cost.whole().spikes().f1()) + " of spikes agree, not "
                                                + Percent.of(
                                                        cost.split().spikes().f1()) + ".")))
                .orElse(List.of());
    }

    private static String counts(Counts counts, boolean mesh) {
        return "Counts: " + Decimals.counted(counts.get(Event.NEURON_UPDATE), "neuron update") + " ("
                + Decimals.grouped(counts.get(Event.IDLE_NEURON)) + " idle), "
                + Decimals.counted(counts.get(Event.SYNAPTIC_OP), "synaptic op") + " (and "
                + Decimals.counted(counts.get(Event.STORED_ZERO), "stored zero") + "), "
                + Decimals.counted(counts.get(Event.SPIKE), "spike") + ", "
                + Decimals.counted(counts.get(Event.INPUT_EVENT), "input event")
                + (mesh
                        ? ", " + Decimals.counted(counts.get(Event.MESSAGE_OUT), "message") + ", "
                                + Decimals.counted(
                                        counts.get(Event.HOP_EAST_WEST) + counts.get(Event.HOP_NORTH_SOUTH), "hop")
                        : "")
                + ".";
    }

    static String hardware(Profile profile) {
        Target target = profile.target();
        List<String> facts = new ArrayList<>();
        if (target.hardware() instanceof Target.Reference reference) {
            facts.add(reference.design().describe());
        }
        target.clock().ifPresent(clock -> facts.add(Dimension.FREQUENCY.show(clock)));
        profile.placement()
                .ifPresent(placement ->
                        facts.add(Decimals.counted(placement.cores().size(), "core") + " on "
                                + Decimals.counted(placement.chips(), "chip")));
        return "Target: " + Names.printable(target.name())
                + (facts.isEmpty() ? "" : " (" + String.join(", ", facts) + ")");
    }

    private static String where(Profile profile) {
        return "step " + profile.worstStep().step()
                + (profile.worstStep().sample() > 0
                        ? " of sample " + profile.worstStep().sample()
                        : "");
    }

    static TextTable spreads(Profile profile) {
        TextTable table = new TextTable("a step", "mean", "median", "90%", "99%", "worst", "all firing", "whole run");
        StepCost all = profile.allFiring();
        spread(table, "cycles", profile.cycles(), all.duration(), ProfileReport::cycles);
        spread(table, "time", profile.time(), profile.target().seconds(all.duration()), Dimension.TIME::show);
        spread(table, "energy", profile.energy(), all.energy(), Dimension.ENERGY::show);
        return table;
    }

    private static void spread(
            TextTable table, String name, Distribution spread, double allFiring, DoubleFunction<String> show) {
        if (spread.isKnown()) {
            table.row(Stream.concat(
                            Stream.of(name),
                            DoubleStream.of(
                                            spread.mean(),
                                            spread.p50(),
                                            spread.p90(),
                                            spread.p99(),
                                            spread.worst(),
                                            allFiring,
                                            spread.total())
                                    .mapToObj(show))
                    .toArray(String[]::new));
        }
    }

    static TextTable phases(Profile profile) {
        Target target = profile.target();
        TextTable table = new TextTable("phase", unit(target), "share", "in the worst step", energyHeader(profile));
        for (Phase phase : Phase.ALL) {
            Profile.Part part = profile.phase(phase);
            if (part.duration() > 0 || part.energy() > 0) {
                table.row(
                        part.name(),
                        duration(target, part.duration(), false),
                        Percent.tenths(part.duration(), profile.duration().total()),
                        duration(target, profile.worstStep().duration(phase), false),
                        energy(part.energy()));
            }
        }
        return table;
    }

    /** The inputs, populations and connections that take longest, in the order of the model. */
    static TextTable parts(Profile profile, int most) {
        List<Profile.Part> all = profile.parts();
        Set<Profile.Part> shown = all.stream()
                .sorted(Comparator.comparingDouble(Profile.Part::duration).reversed())
                .limit(most)
                .collect(Collectors.toSet());
        double total = all.stream().mapToDouble(Profile.Part::duration).sum();
        TextTable table = new TextTable(
                "part",
                "spikes",
                "synaptic ops",
                profile.target().isClocked() ? "cycles" : "work",
                "share",
                energyHeader(profile));
        for (int i = 0; i < all.size(); i++) {
            Profile.Part part = all.get(i);
            boolean source = i < profile.sources().size();
            if (shown.contains(part)) {
                table.row(
                        part.name(),
                        source
                                ? Decimals.grouped(part.counts().get(Event.SPIKE)
                                        + part.counts().get(Event.INPUT_EVENT))
                                : "",
                        source ? "" : Decimals.grouped(part.counts().get(Event.SYNAPTIC_OP)),
                        duration(profile.target(), part.duration(), false),
                        Percent.tenths(part.duration(), total),
                        energy(part.energy()));
            }
        }
        return rest(table, all.size() - most);
    }

    /** The busiest cores. */
    static TextTable cores(Profile profile, int most) {
        TextTable table = new TextTable(
                "core",
                "neurons",
                "synapse bits",
                "axons in",
                "axons out",
                "busy",
                "slowest in",
                energyHeader(profile));
        profile.cores().stream()
                .sorted(Comparator.comparingDouble(Profile.CoreLoad::busy).reversed())
                .limit(most)
                .forEach(core -> {
                    List<String> cells = new ArrayList<>(List.of(core.index() + " "
                            + profile.network()
                                    .populations()
                                    .get(core.placed().population())
                                    .name()));
                    core.placed().use().values().forEach(used -> cells.add(Decimals.grouped(used)));
                    cells.addAll(List.of(
                            Dimension.TIME.show(core.busy()),
                            Decimals.counted(core.slowest(), "step"),
                            energy(core.energy())));
                    table.row(cells.toArray(String[]::new));
                });
        return rest(table, profile.cores().size() - most);
    }

    private static TextTable rest(TextTable table, int hidden) {
        return hidden > 0 ? table.row(Decimals.grouped(hidden) + " more in --json") : table;
    }

    static String unit(Target target) {
        return target.isClocked() ? "cycles" : "time";
    }

    static String duration(Target target, double duration, boolean named) {
        return target.isClocked() ? cycles(duration) + (named ? " cycles" : "") : Dimension.TIME.show(duration);
    }

    private static String cycles(double cycles) {
        return cycles < 1000 || cycles > 0x1p62
                ? Decimals.significant(cycles, 4)
                : Decimals.grouped(Math.round(cycles));
    }

    private static String energyHeader(Profile profile) {
        return profile.energy().isKnown() ? "energy" : "";
    }

    private static String energy(double joules) {
        return Double.isNaN(joules) ? "" : Dimension.ENERGY.show(joules);
    }
}
