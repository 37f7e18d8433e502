package dev.bitspike.internal.report.profile;

import dev.bitspike.internal.cost.Distribution;
import dev.bitspike.internal.cost.Profile;
import dev.bitspike.internal.cost.StepCost;
import dev.bitspike.internal.cost.mesh.Placement;
import dev.bitspike.internal.cost.target.Chip;
import dev.bitspike.internal.cost.target.Event;
import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.rtlcore.Phase;
import dev.bitspike.internal.support.Names;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** A {@link Profile} for programs. Times are in seconds, energies in joules and clocks in hertz; what the table cannot give is null. */
public final class ProfileJson {
    private ProfileJson() {}

    public static void members(Json json, Profile profile) {
        Target target = profile.target();
        json.object("target", out -> target(out, target))
                .put("exact", profile.exact())
                .put("fits", profile.fits());
        json.object("counts", out -> counts(out, target, profile.counts()::get));
        spread(json, "cycles", profile.cycles());
        spread(json, "time", profile.time());
        spread(json, "energy", profile.energy());
        json.object(
                "worst_step",
                out -> step(
                        out.put("sample", profile.worstStep().sample())
                                .put("step", profile.worstStep().step()),
                        target,
                        profile.worstStep()));
        json.object("all_firing", out -> step(out, target, profile.allFiring()));
        json.object(
                "real_time_clock",
                out -> out.put("mean", profile.realTimeClock(profile.duration().mean()))
                        .put("worst", profile.realTimeClock(profile.duration().worst()))
                        .put(
                                "all_firing",
                                profile.realTimeClock(profile.allFiring().duration())));
        json.object(
                "bottleneck",
                out -> out.put("phase", Names.key(profile.bottleneck()))
                        .put("part", profile.costliestPart().name())
                        .put(
                                "core",
                                profile.slowestCore()
                                        .map(core -> OptionalInt.of(core.index()))
                                        .orElse(OptionalInt.empty())));
        json.put("memory_bits", profile.memoryBits())
                .object("memories", out -> profile.memories().forEach(memory -> out.put(memory.name(), memory.bits())));
        json.put("peak_queue_depth", profile.peakQueue())
                .put(
                        "queue_capacity",
                        profile.queueCapacity().isPresent()
                                ? (double) profile.queueCapacity().getAsLong()
                                : Double.NaN);
        json.named(
                "phases",
                Phase.ALL,
                Names::key,
                (out, phase) -> cost(
                        out,
                        target,
                        profile.phase(phase).duration(),
                        profile.phase(phase).energy()));
        Network network = profile.network();
        int inputs = network.inputs().size();
        json.named(
                "inputs",
                profile.sources().subList(0, inputs),
                Profile.Part::name,
                (out, part) -> part(out, target, part, Event.INPUT_EVENT));
        json.named(
                "populations",
                profile.sources().subList(inputs, profile.sources().size()),
                Profile.Part::name,
                (out, part) -> part(
                        out, target, part, Event.NEURON_UPDATE, Event.ACTIVE_NEURON, Event.IDLE_NEURON, Event.SPIKE));
        json.objects(
                "connections",
                IntStream.range(0, network.connections().size()).boxed().toList(),
                (out, c) -> part(
                        out.put("from", network.connections().get(c).from())
                                .put("to", network.connections().get(c).to()),
                        target,
                        profile.connections().get(c),
                        Event.SYNAPTIC_OP,
                        Event.STORED_ZERO));
        json.object("placement", profile.placement(), (out, placement) -> placement(out, network, placement));
        json.objects("cores", profile.cores(), (out, core) -> core(out, profile, core));
        json.strings("notes", ProfileNotes.of(profile));
    }

    private static void target(Json json, Target target) {
        json.put("name", target.name())
                .put("description", target.description())
                .put("source", target.source())
                .put("clock", target.clock().orElse(Double.NaN));
        if (target.hardware() instanceof Target.Reference reference) {
            json.put("lanes", reference.design().lanes())
                    .put("storage", Names.key(reference.design().storage()));
        }
    }

    private static void counts(Json json, Target target, ToLongFunction<Event> counts) {
        Event.ALL.stream()
                .filter(event -> !(event.needsMesh() && target.isClocked()))
                .forEach(event -> json.put(event.countKey(), counts.applyAsLong(event)));
        if (!target.isClocked()) {
            json.put("hops", counts.applyAsLong(Event.HOP_EAST_WEST) + counts.applyAsLong(Event.HOP_NORTH_SOUTH));
        }
    }

    private static void spread(Json json, String key, Distribution spread) {
        json.object(
                key,
                Optional.of(spread).filter(Distribution::isKnown),
                (out, known) -> out.put("total", known.total())
                        .put("mean", known.mean())
                        .put("least", known.least())
                        .put("p50", known.p50())
                        .put("p90", known.p90())
                        .put("p99", known.p99())
                        .put("worst", known.worst()));
    }

    private static void step(Json json, Target target, StepCost cost) {
        cost(json, target, cost.duration(), cost.energy());
        json.put("queue_depth", cost.queued())
                .object("phases", out -> Phase.ALL.forEach(phase -> out.put(Names.key(phase), cost.duration(phase))))
                .object("counts", out -> counts(out, target, cost::count));
    }

    private static void cost(Json json, Target target, double duration, double energy) {
        json.put("cycles", target.isClocked() ? duration : Double.NaN)
                .put("time", target.seconds(duration))
                .put("energy", energy);
    }

    private static void part(Json json, Target target, Profile.Part part, Event... events) {
        for (Event event : events) {
            json.put(event.countKey(), part.counts().get(event));
        }
        cost(json, target, part.duration(), part.energy());
    }

    private static void placement(Json json, Network network, Placement placement) {
        Chip chip = placement.chip();
        json.put("cores", placement.cores().size())
                .put("chips", placement.chips())
                .put("cores_per_chip", chip.cores());
        json.named(
                "limits",
                List.of(Chip.Limit.values()),
                Names::key,
                (out, limit) -> out.put("used", placement.use(limit))
                        .put("per_core", chip.limit(limit))
                        .put("per_chip", (double) chip.limit(limit) * chip.cores()));
        json.objects(
                "failures",
                placement.failures(),
                (out, failure) -> out.put(
                                "population",
                                network.populations().get(failure.population()).name())
                        .put("limit", Names.key(failure.limit()))
                        .put("neurons", failure.neurons())
                        .put("worst_neuron", failure.worstNeuron())
                        .put("needed", failure.needed())
                        .put("capacity", chip.limit(failure.limit())));
    }

    private static void core(Json json, Profile profile, Profile.CoreLoad core) {
        Chip chip = profile.placement().orElseThrow().chip();
        json.put("core", core.index())
                .put("chip", chip.chipOf(core.index()))
                .put("column", chip.columnOf(core.index()))
                .put("row", chip.rowOf(core.index()))
                .put(
                        "population",
                        profile.network()
                                .populations()
                                .get(core.placed().population())
                                .name());
        core.placed().use().forEach((limit, used) -> json.put(Names.key(limit), used.longValue()));
        for (Event event : List.of(
                Event.ACTIVE_NEURON,
                Event.IDLE_NEURON,
                Event.SPIKE,
                Event.SYNAPTIC_OP,
                Event.MESSAGE_OUT,
                Event.MESSAGE_IN)) {
            json.put(event.countKey(), core.counts().get(event));
        }
        json.put("time", core.busy())
                .put("worst_time", core.longest())
                .put("energy", core.energy())
                .put("steps_slowest", core.slowest());
    }
}
