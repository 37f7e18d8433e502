package dev.bitspike.internal.compare.attribution;

import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.Settings;
import dev.bitspike.internal.model.neuron.PhysicalNeuron;
import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.Limits;
import java.io.Reader;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** The same physical model over the same time, in shorter steps. */
final class Retiming {
    private Retiming() {}

    /** Whether the step is an approximation that a shorter one improves, and can be varied here. */
    static boolean applies(Run run) {
        return run.resetEvery() == 0
                && run.network().populations().stream()
                        .allMatch(population -> population.neurons() instanceof PhysicalNeuron);
    }

    /** Splits each step into {@code parts}. Lock-step forces a spike in the last part of its step, so delays are set for it to arrive in the first part of a later one. */
    static Run finer(Run run, int parts) {
        Network network = run.network();
        int steps = Limits.require("steps", (double) run.steps() * parts, Limits.STEPS);
        Settings settings = network.settings().withDt(network.settings().dt().orElseThrow() / parts);
        if (settings.steps().isPresent()) {
            settings = settings.withSteps(stretched(settings.steps().getAsInt(), parts));
        }
        Map<String, Stimulus> stimuli = new TreeMap<>();
        network.inputs().stream()
                .filter(input -> input.generator() != null || run.stimuli().containsKey(input.name()))
                .forEach(input -> stimuli.put(input.name(), new Stretched(run.stimulus(input), parts)));
        List<Connection> connections = network.connections().stream()
                .map(connection -> {
                    int early = network.sourceIndex(connection.from())
                                    >= network.inputs().size()
                            ? parts - 1
                            : 0;
                    return new Connection(
                            connection.from(),
                            connection.to(),
                            connection.port(),
                            connection.format(),
                            connection.delayGroups().stream()
                                    .map(group -> new DelayGroup(
                                            Math.max(0, group.delay() * parts - early),
                                            group.wiring(),
                                            group.weights()))
                                    .toList());
                })
                .toList();
        List<Population> populations = mapNeurons(
                network,
                neuron -> !(neuron.stimulus() instanceof Generator.Recorded recorded)
                        ? neuron
                        : neuron.driven(
                                neuron.current(),
                                new Generator.Recorded(recorded.rows().stream()
                                        .flatMap(row -> Collections.nCopies(parts, row).stream())
                                        .toList()),
                                neuron.noise()));
        return new Run(
                new Network(
                        network.name(),
                        settings,
                        network.inputs().stream()
                                .map(input -> new Input(input.name(), input.shape(), null))
                                .toList(),
                        populations,
                        connections),
                stimuli,
                steps,
                0,
                run.execution());
    }

    /** Noise is drawn by step, so two step lengths could not share it. */
    static Run withoutNoise(Run run) {
        Network network = run.network();
        return run.with(new Network(
                network.name(),
                network.settings(),
                network.inputs(),
                mapNeurons(network, neuron -> neuron.driven(neuron.current(), neuron.stimulus(), RealParameter.ZERO)),
                network.connections()));
    }

    private static List<Population> mapNeurons(Network network, UnaryOperator<PhysicalNeuron> change) {
        return network.populations().stream()
                .map(population -> population.with(change.apply((PhysicalNeuron) population.neurons())))
                .toList();
    }

    private static int stretched(int steps, int parts) {
        return (int) Math.min((long) steps * parts, Limits.STEPS);
    }

    /** Each step's events come in the first of its parts. */
    private record Stretched(Stimulus whole, int parts) implements Stimulus {
        @Override
        public Extent extent() {
            Extent extent = whole.extent();
            return new Extent(
                    extent.samples(),
                    extent.steps().stream()
                            .map(steps -> stretched(steps, parts))
                            .findFirst(),
                    extent.magnitude(),
                    extent.fraction());
        }

        @Override
        public Reader open(int sample) {
            Reader reader = whole.open(sample);
            return (step, into) -> {
                if (step % parts == 0) {
                    reader.read(step / parts, into);
                }
            };
        }
    }
}
