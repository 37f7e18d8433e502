package dev.bitspike.internal.cost.target;

import dev.bitspike.internal.rtlcore.CoreDesign;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * A cost table. {@link Targets} reads one.
 *
 * @param source where its figures come from
 * @param duration cycles, or for a mesh seconds
 * @param clock in hertz
 */
public record Target(
        String name,
        String description,
        String source,
        Hardware hardware,
        Prices duration,
        Prices energy,
        OptionalDouble clock) {
    /** How a step's duration is worked out. */
    public sealed interface Hardware {}

    /** Our RTL core, cycle for cycle; prices in cycles are added to that. */
    public record Reference(CoreDesign design) implements Hardware {}

    /** One core that does one thing at a time, at the table's cycles. */
    public record Clocked(OptionalInt mostNeurons) implements Hardware {}

    /** Asynchronous cores that work side by side and meet at a barrier. */
    public record Mesh(Chip chip) implements Hardware {}

    public boolean isClocked() {
        return !(hardware instanceof Mesh);
    }

    /** The RTL core to export beside a profile: this one, or the default if the table describes other hardware. */
    public CoreDesign design() {
        return hardware instanceof Reference reference ? reference.design() : CoreDesign.DEFAULT;
    }

    /** A duration in seconds; NaN for cycles without a clock. */
    public double seconds(double amount) {
        return isClocked() ? amount / clock.orElse(Double.NaN) : amount;
    }

    /** NaN if the table has no energies. */
    public double joules(Counts counts) {
        return energy.isEmpty() ? Double.NaN : energy.total(counts);
    }
}
