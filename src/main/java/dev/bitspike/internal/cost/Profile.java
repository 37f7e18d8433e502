package dev.bitspike.internal.cost;

import dev.bitspike.internal.cost.mesh.Placement;
import dev.bitspike.internal.cost.target.Counts;
import dev.bitspike.internal.cost.target.Event;
import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.hdl.Memory;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.rtlcore.Phase;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * What a run costs on a target. A duration is in cycles, or on a mesh in seconds; an energy is in joules, and NaN if the table has none.
 *
 * @param exact whether the cycles and memory are those of the reference RTL, with no estimate in them
 * @param worstStep the first of the longest steps
 * @param allFiring a step in which every input and neuron fires, and has done so for the longest delay
 * @param sources the inputs, then the populations
 * @param queueCapacity the depth of the reference core's spike queue
 */
public record Profile(
        Network network,
        Target target,
        boolean exact,
        boolean pricesRules,
        Counts counts,
        Distribution duration,
        Distribution energy,
        StepCost worstStep,
        StepCost allFiring,
        List<Part> phases,
        List<Part> sources,
        List<Part> connections,
        Optional<Placement> placement,
        List<CoreLoad> cores,
        List<Memory> memories,
        long peakQueue,
        OptionalLong queueCapacity,
        Timeline timeline) {
    /** A share of the whole run. On a mesh the duration of a source or connection is its work on all cores, which overlaps. */
    public record Part(String name, Counts counts, double duration, double energy) {
        private Part plus(Part other) {
            Counts both = new Counts();
            both.addAll(counts);
            both.addAll(other.counts);
            return new Part(name, both, duration + other.duration, energy + other.energy);
        }
    }

    /** The sources, and then the connections, with those that join the same two ends as one: the quantizer splits a user's connection into several. */
    public List<Part> parts() {
        Map<String, Part> joined = new LinkedHashMap<>();
        connections.forEach(part -> joined.merge(part.name(), part, Part::plus));
        return Stream.concat(sources.stream(), joined.values().stream()).toList();
    }

    /**
     * What one core of a mesh did.
     *
     * @param slowest the number of steps that waited for it
     */
    public record CoreLoad(
            int index,
            Placement.Core placed,
            Counts counts,
            double busy,
            double longest,
            double energy,
            long slowest) {}

    /** Unknown on a mesh. */
    public Distribution cycles() {
        return target.isClocked() ? duration : Distribution.UNKNOWN;
    }

    /** Seconds; unknown for cycles without a clock. */
    public Distribution time() {
        return duration.map(target::seconds);
    }

    public long memoryBits() {
        return Memory.bits(memories);
    }

    /** The hertz at which a step of this duration takes the model's dt; NaN without a dt, or on a mesh. */
    public double realTimeClock(double stepDuration) {
        return target.isClocked() ? stepDuration / network.settings().dt().orElse(Double.NaN) : Double.NaN;
    }

    /** The phase that takes longest. */
    public Phase bottleneck() {
        return Collections.max(
                Phase.ALL, Comparator.comparingDouble(phase -> phase(phase).duration()));
    }

    public Part phase(Phase phase) {
        return phases.get(phase.ordinal());
    }

    /** The input, population or connection that takes longest. */
    public Part costliestPart() {
        return parts().stream().max(Comparator.comparingDouble(Part::duration)).orElseThrow();
    }

    public Optional<CoreLoad> slowestCore() {
        return cores.stream().max(Comparator.comparingLong(CoreLoad::slowest));
    }

    /** Whether the target can hold the model and its traffic, on as many chips as it takes. */
    public boolean fits() {
        return placement.map(placed -> placed.failures().isEmpty()).orElse(true)
                && peakQueue <= queueCapacity.orElse(Long.MAX_VALUE)
                && !(target.hardware() instanceof Target.Clocked clocked
                        && network.neurons() > clocked.mostNeurons().orElse(Integer.MAX_VALUE));
    }

    /** Whether the model has extension neurons and the table gives them no cost. */
    public boolean leavesExtensionUnpriced() {
        return counts.get(Event.EXTENSION_NEURON) > 0
                && Stream.of(Event.EXTENSION_NEURON, Event.EXTENSION_CHANNEL).noneMatch(this::isPriced);
    }

    public boolean isPriced(Event event) {
        return target.duration().names(event) || target.energy().names(event);
    }
}
