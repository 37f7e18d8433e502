package dev.bitspike.internal.explore;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Lowering;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.PhysicalNeuron;
import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * A neuron to start from.
 *
 * @param values a setting of each knob
 * @param coupling the adaptation's {@code a}, in siemens
 * @param fixedKeys lines of its {@code neuron:} that no knob moves
 * @param note what the page should say of it
 */
record Preset(String name, double dt, Map<Knob, Double> values, double coupling, List<String> fixedKeys, String note) {
    static final List<String> EXAMPLES = List.of("lif", "regular-spiking", "fast-spiking", "adapting", "bursting");

    /** The first neuron of the first population. */
    static Preset of(String name, Network network) {
        Population population = network.populations().get(0);
        double dt = network.settings().dt().orElse(1e-3);
        Map<Knob, Double> values = new EnumMap<>(Knob.class);
        BiConsumer<Knob, Double> set =
                (knob, value) -> values.put(knob, Decimals.parse(Decimals.show(knob.fromSi(value))));
        set.accept(Knob.STATE_BITS, (double) Math.max(4, network.arithmetic().vBits()));
        set.accept(Knob.DECAY_BITS, (double) network.arithmetic().decayBits());
        set.accept(Knob.HEADROOM, network.settings().quantization().headroom());
        PhysicalNeuron neuron = population.neurons() instanceof PhysicalNeuron physical
                ? physical
                : lookAlike(Lowering.toFloat(network).populations().get(0).dynamics(), dt);
        PhysicalNeuron.Adaptation adaptation = neuron.adaptation();
        set.accept(
                Knob.CURRENT,
                neuron.current().get(0)
                        + (neuron.stimulus() instanceof Generator.Wave wave
                                ? wave.amplitude().get(0)
                                : 0));
        set.accept(Knob.R_M, 1 / neuron.membrane().leak().get(0));
        set.accept(Knob.C_M, neuron.membrane().capacitance().get(0));
        set.accept(Knob.V_THRESHOLD, neuron.firing().threshold().get(0));
        set.accept(Knob.V_RESET, neuron.firing().vReset().get(0));
        set.accept(Knob.V_REST, neuron.membrane().rest().get(0));
        set.accept(Knob.T_REF, neuron.firing().refractory().get(0));
        set.accept(Knob.ADAPTATION, adaptation == null ? 0 : adaptation.b().get(0));
        set.accept(
                Knob.TAU_ADAPTATION,
                adaptation == null ? Math.max(0.1, 10 * dt) : adaptation.tau().get(0));
        set.accept(Knob.NOISE, neuron.noise().get(0));
        String own = "neuron 0 of " + population.name() + ", without its connections";
        return new Preset(
                name,
                dt,
                values,
                adaptation == null ? 0 : adaptation.a().get(0),
                fixedKeys(neuron),
                EXAMPLES.contains(name)
                        ? ""
                        : population.neurons() instanceof PhysicalNeuron
                                ? "This is " + own + "."
                                : "This is a neuron in physical units with the leak and refractory period of " + own
                                        + ".");
    }

    /** Registers and NIR have no volts, so these are those of a textbook cell. A neuron with no leak gets a slow one. */
    private static PhysicalNeuron lookAlike(Dynamics dynamics, double dt) {
        double tau =
                dt / Math.max(1e-3, Math.min(0.9, 1 - dynamics.membrane().keep().get(0)));
        RealParameter rest = RealParameter.of(-0.070);
        return new PhysicalNeuron(
                new PhysicalNeuron.Membrane(RealParameter.of(tau * 1e-8), RealParameter.of(1e-8), rest, rest),
                new PhysicalNeuron.Firing(
                        RealParameter.of(-0.050),
                        IntParameter.of(Reset.VALUE.ordinal()),
                        rest,
                        RealParameter.of(
                                (double) dynamics.firing().refractoryDelay().get(0) * dt),
                        null),
                RealParameter.of(250e-12),
                null,
                List.of(),
                List.of(),
                null,
                null,
                RealParameter.ZERO);
    }

    private static List<String> fixedKeys(PhysicalNeuron neuron) {
        Function<RealParameter, String> volts = value -> Decimals.show(value.get(0) * 1e3) + " mV";
        Function<RealParameter, String> time = value -> Decimals.show(value.get(0) * 1e3) + " ms";
        List<String> keys = new ArrayList<>();
        Reset reset = Reset.values()[(int) neuron.firing().reset().get(0)];
        if (reset != Reset.VALUE) {
            keys.add("reset: " + Names.key(reset));
        }
        Optional.ofNullable(neuron.exponential())
                .ifPresent(each -> keys.add("exponential: {v_t: " + volts.apply(each.vT()) + ", delta_t: "
                        + volts.apply(each.deltaT()) + "}"));
        Optional.ofNullable(neuron.firing().raised())
                .ifPresent(each -> keys.add(
                        "raised_threshold: {to: " + volts.apply(each.to()) + ", tau: " + time.apply(each.tau()) + "}"));
        if (!neuron.spikeConductances().isEmpty()) {
            keys.add("spike_conductances: "
                    + neuron.spikeConductances().stream()
                            .map(each -> "{jump: " + Decimals.show(each.jump().get(0) * 1e9) + " nS, tau: "
                                    + time.apply(each.tau()) + ", e_rev: " + volts.apply(each.reversal()) + "}")
                            .toList());
        }
        return keys;
    }
}
