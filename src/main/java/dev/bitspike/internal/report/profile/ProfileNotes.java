package dev.bitspike.internal.report.profile;

import dev.bitspike.internal.cost.Profile;
import dev.bitspike.internal.cost.mesh.Placement;
import dev.bitspike.internal.cost.target.Chip;
import dev.bitspike.internal.cost.target.Event;
import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.hdl.Memory;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.rtlcore.CoreDesign;
import dev.bitspike.internal.rtlcore.Phase;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Percent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

/** The sentences of a profile: what does not fit, what is left out, and what to change. */
final class ProfileNotes {
    private ProfileNotes() {}

    /** Failures first. */
    static List<String> of(Profile profile) {
        List<String> notes = new ArrayList<>(failures(profile));
        profile.placement().filter(placement -> placement.chips() > 1).ifPresent(placement -> {
            notes.add(largerThanChip(placement));
            notes.add(chipToChip(profile));
        });
        if (profile.pricesRules()) {
            notes.add(
                    "Rules are an estimate: each update is priced as a plain, active neuron's, whatever its arithmetic.");
        }
        if (profile.leavesExtensionUnpriced()) {
            notes.add(
                    "The table gives extension neurons no cost, so they are priced as plain ones. Add extension_neuron and extension_channel to its events.");
        } else if (profile.counts().get(Event.EXTENSION_NEURON) > 0) {
            notes.add(
                    "Extension neurons are priced by the table's extension_neuron and extension_channel, which are estimates.");
        }
        return notes;
    }

    static List<String> failures(Profile profile) {
        List<String> lines = new ArrayList<>();
        Network network = profile.network();
        profile.placement()
                .ifPresent(placement -> placement.failures().forEach(failure -> {
                    long capacity = placement.chip().limit(failure.limit());
                    lines.add("Does not fit: neuron " + failure.worstNeuron() + " of "
                            + Names.quote(network.populations()
                                    .get(failure.population())
                                    .name()) + " needs "
                            + Decimals.grouped(failure.needed()) + " " + words(failure.limit()) + ", "
                            + Decimals.grouped(failure.needed() - capacity) + " more than a core's "
                            + Decimals.grouped(capacity)
                            + ". The limit fails for " + Decimals.counted(failure.neurons(), "neuron")
                            + ", each priced as if it fitted a core of its own.");
                }));
        if (profile.peakQueue() > profile.queueCapacity().orElse(Long.MAX_VALUE)) {
            lines.add("Does not fit: the spike queue reaches " + Decimals.grouped(profile.peakQueue())
                    + " events and holds "
                    + Decimals.grouped(profile.queueCapacity().getAsLong()) + ". Use --set target.queue_depth="
                    + (1L << Memory.addressBits(profile.peakQueue())) + ".");
        }
        if (profile.target().hardware() instanceof Target.Clocked clocked
                && network.neurons() > clocked.mostNeurons().orElse(Integer.MAX_VALUE)) {
            lines.add("Does not fit: the model has " + Decimals.counted(network.neurons(), "neuron") + ", "
                    + Decimals.grouped(network.neurons() - clocked.mostNeurons().getAsInt()) + " more than the core's "
                    + Decimals.grouped(clocked.mostNeurons().getAsInt())
                    + ". It is priced as if the core were larger.");
        }
        return lines;
    }

    private static String largerThanChip(Placement placement) {
        Chip chip = placement.chip();
        String over = Arrays.stream(Chip.Limit.values())
                .filter(limit -> (double) placement.use(limit) > (double) chip.limit(limit) * chip.cores())
                .map(limit -> Decimals.grouped(placement.use(limit)) + " " + words(limit) + " against "
                        + Decimals.grouped(chip.limit(limit) * chip.cores()))
                .collect(Collectors.joining("; "));
        return "The model is larger than one chip: it takes "
                + Decimals.counted(placement.cores().size(), "core") + " and a chip has "
                + Decimals.grouped(chip.cores()) + (over.isEmpty() ? "" : " (" + over + ")") + ". It is profiled on "
                + Decimals.counted(placement.chips(), "chip") + ".";
    }

    private static String chipToChip(Profile profile) {
        return Decimals.grouped(profile.counts().get(Event.CHIP_TO_CHIP)) + " of "
                + Decimals.counted(profile.counts().get(Event.MESSAGE_OUT), "message") + " go from chip to chip. "
                + (profile.isPriced(Event.CHIP_TO_CHIP)
                        ? "The barrier between chips is not priced."
                        : "That traffic and the barrier between chips are not priced, so time and energy are too low.");
    }

    static String words(Chip.Limit limit) {
        return Names.key(limit).replace('_', ' ');
    }

    /** Which figures are exact, and where the rest come from. */
    static String standing(Profile profile) {
        return (profile.exact()
                        ? "Counts are exact. Cycles and memory are exact for the reference RTL"
                                + (profile.energy().isKnown() ? "; energy is an estimate." : ".")
                        : "Counts are exact. " + (profile.target().isClocked() ? "Cycles, time" : "Placement, time")
                                + (profile.energy().isKnown() ? ", energy" : "") + " and memory are estimates.")
                + " Source: " + Names.printable(profile.target().source());
    }

    static String bottleneck(Profile profile) {
        Phase phase = profile.bottleneck();
        return "Bottleneck: " + phase.label() + ", "
                + Percent.tenths(
                        profile.phase(phase).duration(), profile.duration().total()) + " of the "
                + (profile.target().isClocked() ? "cycles" : "time") + ".";
    }

    /** Where the bottleneck lies, and the change that acts on it. */
    static String advice(Profile profile) {
        String where = profile.slowestCore()
                .map(core -> "Core " + core.index() + " ("
                        + Names.printable(profile.network()
                                .populations()
                                .get(core.placed().population())
                                .name()) + ") is the slowest in "
                        + Percent.tenths((double) core.slowest(), (double)
                                profile.counts().get(Event.STEP)) + " of steps.")
                .orElseGet(() -> "The costliest part is "
                        + Names.quote(profile.costliestPart().name()) + ".");
        Phase phase = profile.bottleneck();
        if (profile.target().hardware() instanceof Target.Reference reference
                && (phase == Phase.ACCUMULATE || phase == Phase.UPDATE)) {
            CoreDesign design = reference.design();
            boolean mostlyZeros = design.isDense()
                    && phase == Phase.ACCUMULATE
                    && (double) profile.counts().get(Event.SYNAPTIC_OP)
                            < profile.phase(phase).duration() * design.lanes() / 2;
            if (mostlyZeros) {
                return where + " Most weights read are zero: try --set target.storage=sparse.";
            }
            boolean wider = design.lanes() < CoreDesign.MOST_LANES
                    && profile.network().populations().stream()
                            .anyMatch(population -> population.size() > design.lanes());
            return where + (wider ? " Try --set target.lanes=" + 2 * design.lanes() + "." : "");
        }
        if (profile.placement().isPresent() && phase != Phase.OVERHEAD) {
            return where + " Lower target.core.neurons to spread its work over more cores.";
        }
        return where + (phase == Phase.UPDATE || phase == Phase.OVERHEAD ? "" : " Fewer spikes would shorten it.");
    }

    static String realTime(Profile profile) {
        OptionalDouble dt = profile.network().settings().dt();
        if (dt.isEmpty()) {
            return "Real time: the model has no dt. Give one, such as --dt 1ms.";
        }
        String head = "Real time at " + Dimension.TIME.show(dt.getAsDouble()) + " a step";
        double worst = profile.duration().worst();
        return profile.target().isClocked()
                ? head + " needs " + Dimension.FREQUENCY.show(profile.realTimeClock(worst)) + ", or "
                        + Dimension.FREQUENCY.show(
                                profile.realTimeClock(profile.allFiring().duration())) + " if every neuron fires."
                : head + (worst <= dt.getAsDouble() ? " is met, by this estimate" : " is missed")
                        + ": the worst step takes " + Percent.tenths(worst, dt.getAsDouble()) + " of it.";
    }

    static String queue(Profile profile) {
        return "Peak queue depth: " + Decimals.grouped(profile.peakQueue())
                + (profile.queueCapacity().isPresent()
                        ? " of " + Decimals.counted(profile.queueCapacity().getAsLong(), "event") + "."
                        : profile.target().isClocked()
                                ? " (spikes delivered in one step)."
                                : " (messages into one core in one step).");
    }
}
