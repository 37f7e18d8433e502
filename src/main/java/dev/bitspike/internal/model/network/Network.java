package dev.bitspike.internal.model.network;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.model.neuron.PhysicalNeuron;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A whole model. Making one checks that its parts fit together. */
public record Network(
        String name,
        Settings settings,
        List<Input> inputs,
        List<Population> populations,
        List<Connection> connections) {
    public Network {
        inputs = List.copyOf(inputs);
        populations = populations.stream()
                .map(population -> under(population, settings.arithmetic()))
                .toList();
        connections = List.copyOf(connections);
        if (populations.isEmpty()) {
            throw new BadInput("the model has no neurons. Add a population.");
        }
        Limits.require("populations and inputs", (double) populations.size() + inputs.size(), Limits.POPULATIONS);
        Limits.require(
                "neurons", populations.stream().mapToDouble(Population::size).sum(), Limits.NEURONS);
        Map<String, Source> sources = new HashMap<>();
        for (Source source :
                Stream.concat(inputs.stream(), populations.stream()).toList()) {
            if (sources.put(source.name(), source) != null) {
                throw new BadInput(Names.quote(source.name()) + " names two inputs or populations. Rename one.");
            }
        }

        for (Connection connection : connections) {
            requireFit(connection, sources.get(connection.from()), sources.get(connection.to()));
        }
        Schedule.updateOrder(populations, connections);
    }

    private static Population under(Population population, Arithmetic arithmetic) {
        try {
            return population.neurons() instanceof IntegerNeurons own
                    ? population.with(own.under(arithmetic, population.size()))
                    : population;
        } catch (BadInput refused) {
            throw refused.at("populations." + population.name() + ".registers");
        }
    }

    private static void requireFit(Connection connection, @Nullable Source from, @Nullable Source to) {
        boolean fits = from != null
                && to instanceof Population target
                && connection.port() <= target.neurons().channelNames().size()
                && (connection.format() != null || !target.neurons().isInteger())
                && connection.delayGroups().stream()
                        .allMatch(group -> group.wiring().sources() == from.size()
                                && group.wiring().targets() == target.size());
        if (!fits) {
            throw new IllegalStateException("connection " + connection.label() + " does not fit its ends");
        }
    }

    public Arithmetic arithmetic() {
        return settings.arithmetic();
    }

    /** Whether the integer core can run it as it stands. */
    public boolean isRegisterLevel() {
        return populations.stream().allMatch(population -> population.neurons().isInteger());
    }

    public boolean hasPhysicalNeurons() {
        return populations.stream().anyMatch(population -> population.neurons() instanceof PhysicalNeuron);
    }

    public long neurons() {
        return populations.stream().mapToLong(Population::size).sum();
    }

    /** The inputs, then the populations. */
    public List<Source> sources() {
        return Stream.<Source>concat(inputs.stream(), populations.stream()).toList();
    }

    /** The index in {@link #sources}. */
    public int sourceIndex(String sourceName) {
        return indexOf("input or population", sources(), sourceName);
    }

    public int populationIndex(String populationName) {
        return indexOf("population", populations, populationName);
    }

    public int inputIndex(String inputName) {
        return indexOf("input", inputs, inputName);
    }

    public List<Connection> connectionsInto(String population) {
        return connections.stream()
                .filter(connection -> connection.to().equals(population))
                .toList();
    }

    public Network with(Settings other) {
        return new Network(name, other, inputs, populations, connections);
    }

    /** The same registers under another arithmetic; refused if they do not fit it. */
    public Network with(Arithmetic other) {
        return with(settings.with(other));
    }

    private static int indexOf(String what, List<? extends Source> among, String wanted) {
        for (int i = 0; i < among.size(); i++) {
            if (among.get(i).name().equals(wanted)) {
                return i;
            }
        }
        throw Names.unknown(what, wanted, among.stream().map(Source::name).toList());
    }

    /** The neuron of a population that nothing but its leak, its constant current and any noise moves, so that {@link ClosedForms} describe it. */
    public Optional<PhysicalNeuron> isolatedLif(Population population) {
        return population.neurons() instanceof PhysicalNeuron neuron
                        && neuron.isPlainLif()
                        && neuron.stimulus() == null
                        && neuron.firing().reset().isAll(Reset.VALUE.ordinal())
                        && connectionsInto(population.name()).isEmpty()
                ? Optional.of(neuron)
                : Optional.empty();
    }
}
