package dev.bitspike.internal.rtlcore;

import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Source;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.sim.Simulation;
import java.util.ArrayList;
import java.util.List;

/** The events of one step, which are all that its cost depends on. */
public interface Traffic {
    /** What enters a route's synapses. */
    Events arrivals(Route route);

    /** What an input or population sends, by its index in {@link Network#sources}. */
    Events sent(int source);

    /** The size of {@link #sent}, without listing it. */
    int sentCount(int source);

    /** How many groups of so many neighbours in a population hold a spike. */
    int firingGroups(int population, int lanes);

    boolean fired(int population, int neuron);

    /** Whichever step the simulation took last. */
    static Traffic of(Simulation simulation) {
        int inputs = simulation.network().inputs().size();
        return new Traffic() {
            @Override
            public int firingGroups(int population, int lanes) {
                return simulation.state(population).spikes().countGroups(lanes);
            }

            @Override
            public boolean fired(int population, int neuron) {
                return simulation.state(population).spikes().get(neuron);
            }

            @Override
            public Events arrivals(Route route) {
                return simulation.arrivals(
                        route.connection(), route.delayGroup().delay());
            }

            @Override
            public Events sent(int source) {
                return source < inputs ? simulation.inputEvents(source) : simulation.spikes(source - inputs);
            }

            @Override
            public int sentCount(int source) {
                return source < inputs ? sent(source).count() : simulation.spikeCount(source - inputs);
            }
        };
    }

    /** A step of a network in which every input and neuron has always fired. */
    static Traffic saturated(Network network) {
        List<Events> all = new ArrayList<>();
        for (Source source : network.sources()) {
            Events events = new Events();
            for (int index = 0, size = source.size(); index < size; index++) {
                events.addSpike(index);
            }
            all.add(events);
        }
        return new Traffic() {
            @Override
            public int firingGroups(int population, int lanes) {
                return (network.populations().get(population).size() + lanes - 1) / lanes;
            }

            @Override
            public boolean fired(int population, int neuron) {
                return true;
            }

            @Override
            public Events arrivals(Route route) {
                return sent(route.source());
            }

            @Override
            public Events sent(int source) {
                return all.get(source);
            }

            @Override
            public int sentCount(int source) {
                return sent(source).count();
            }
        };
    }
}
