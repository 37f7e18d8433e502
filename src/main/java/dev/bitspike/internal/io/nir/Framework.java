package dev.bitspike.internal.io.nir;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.io.text.Assignment;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** What a training framework computes, beyond what its exporter puts into a NIR file. docs/import.md gives each step. */
public enum Framework {
    NIR("NIR", 0, Reset.VALUE, Gains.OF_NIR, ExportedResistance.ANY),
    SNNTORCH(
            "snnTorch",
            1e-4,
            Reset.SUBTRACT,
            Gains.OF_NIR,
            ExportedResistance.TAU_OVER_DT,
            Trait.RESETS_LATE,
            Trait.CLAMPS_DECAYS),
    SINABS(
            "Sinabs",
            1,
            Reset.SUBTRACT,
            new Gains(Gain.KEPT, Gain.LOST, Gain.WHOLE, Gain.WHOLE),
            ExportedResistance.ONE,
            Trait.COUNTS_IN_STEPS,
            Trait.DECAYS_EXPONENTIALLY,
            Trait.FIRES_AT_THRESHOLD,
            Trait.FIRES_SEVERAL),
    NORSE(
            "Norse",
            0,
            Reset.VALUE,
            new Gains(Gain.WHOLE, Gain.OF_NIR, Gain.OF_NIR, Gain.WHOLE),
            ExportedResistance.ONE,
            Trait.STARTS_AT_REST),
    ROCKPOOL(
            "Rockpool",
            0,
            Reset.SUBTRACT,
            new Gains(Gain.KEPT, Gain.WHOLE, Gain.KEPT, Gain.WHOLE),
            ExportedResistance.KEPT_TAU_OVER_DT,
            Trait.DECAYS_EXPONENTIALLY,
            Trait.FIRES_AT_THRESHOLD,
            Trait.FIRES_SEVERAL),
    SPIKINGJELLY(
            "SpikingJelly",
            1e-4,
            Reset.VALUE,
            Gains.OF_NIR,
            ExportedResistance.ANY,
            Trait.FIRES_AT_THRESHOLD,
            Trait.STARTS_AT_REST);

    /** A way in which a framework's step differs from NIR's Euler step. */
    enum Trait {
        /** Its time constants are in steps, however long a step lasts. */
        COUNTS_IN_STEPS,
        /** A step keeps exp(-dt / tau) of a state, and not 1 - dt / tau. */
        DECAYS_EXPONENTIALLY,
        /** The kept share is held within 0 and 1, though training may have taken the stored one outside. */
        CLAMPS_DECAYS,
        /** A voltage equal to the threshold fires. */
        FIRES_AT_THRESHOLD,
        /** A neuron fires once for each whole threshold in its voltage. */
        FIRES_SEVERAL,
        /** The reset comes in the step after the spike. */
        RESETS_LATE,
        /** The voltage starts at v_leak, or without a leak at v_reset. */
        STARTS_AT_REST
    }

    /** The share of its input that a state takes in. */
    enum Gain {
        /** dt / tau times the file's {@code r} or {@code w_in}. */
        OF_NIR,
        WHOLE,
        /** The share of the state that a step keeps. */
        KEPT,
        /** The share of the state that a step loses. */
        LOST
    }

    /** Those of a {@code Cuba} node's current, and of the voltage of a leaky neuron, of an {@code LI} node and of a neuron with no leak. */
    record Gains(Gain current, Gain leaky, Gain leakyReadout, Gain integrator) {
        static final Gains OF_NIR = new Gains(Gain.OF_NIR, Gain.OF_NIR, Gain.OF_NIR, Gain.OF_NIR);
    }

    /** What the exporter writes as a leaky neuron's {@code r}. It shows a file that is from elsewhere, or for another dt. */
    enum ExportedResistance {
        ANY,
        ONE,
        TAU_OVER_DT,
        /** exp(-dt / tau) tau / dt. */
        KEPT_TAU_OVER_DT;

        /** The step at which the exporter writes this {@code r}, if {@code r} depends on it. */
        OptionalDouble dt(double tau, double r) {
            double share = 1 / r;
            // The share x = dt / tau solves x exp(x) = 1 / r, here by Newton's method.
            for (int turn = 0; this == KEPT_TAU_OVER_DT && turn < 100; turn++) {
                share -= (share - StrictMath.exp(-share) / r) / (1 + share);
            }
            return DoubleStream.of(share * tau)
                    .filter(dt -> this != ANY && this != ONE && dt > 0 && Double.isFinite(dt))
                    .findFirst();
        }
    }

    private final String title;
    private final double dt;
    private final Reset reset;

    @SuppressWarnings("ImmutableEnumChecker") // It is a record of enums.
    private final Gains gains;

    private final ExportedResistance resistance;

    @SuppressWarnings("ImmutableEnumChecker") // Set.of gives an immutable set.
    private final Set<Trait> traits;

    /** A {@code dt} of 0 is none: the user must give it. */
    Framework(String title, double dt, Reset reset, Gains gains, ExportedResistance resistance, Trait... traits) {
        this.title = title;
        this.dt = dt;
        this.reset = reset;
        this.gains = gains;
        this.resistance = resistance;
        this.traits = Set.of(traits);
    }

    String title() {
        return title;
    }

    /** The step that its exporter takes, in seconds, unless it is told another. */
    OptionalDouble dt() {
        return dt > 0 ? OptionalDouble.of(dt) : OptionalDouble.empty();
    }

    /** That of a neuron which was made with the framework's defaults. */
    Reset reset() {
        return reset;
    }

    Gains gains() {
        return gains;
    }

    ExportedResistance resistance() {
        return resistance;
    }

    boolean has(Trait trait) {
        return traits.contains(trait);
    }

    /** The keys of a neuron node that stand for arguments which the exporter leaves out, each with its usual other value. */
    List<Assignment> nodeChoices() {
        return Stream.of(
                        Optional.of(new Assignment("reset_delay", "false")).filter(choice -> has(Trait.RESETS_LATE)),
                        Optional.of(new Assignment("max_spikes", "1")).filter(choice -> has(Trait.FIRES_SEVERAL)),
                        Optional.of(new Assignment("norm_input", "false")).filter(choice -> gains.leaky() == Gain.LOST),
                        Optional.of(new Assignment("v_min", "-1")).filter(choice -> this == SINABS))
                .flatMap(Optional::stream)
                .toList();
    }
}
