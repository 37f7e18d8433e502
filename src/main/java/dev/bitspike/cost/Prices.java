package dev.bitspike.cost;

import java.util.EnumMap;
import java.util.Set;

/** One column of a table: the cycles, seconds or joules of each event that it names. */
public final class Prices {
    private final Set<Event> named;
    private final int[] events;
    private final int[] phases;
    private final double[] prices;

    Prices(EnumMap<Event, Double> given) {
        named = given.keySet();
        events = named.stream().mapToInt(Event::ordinal).toArray();
        phases = named.stream().mapToInt(event -> event.phase().ordinal()).toArray();
        prices = given.values().stream().mapToDouble(Double::doubleValue).toArray();
    }

    public boolean isEmpty() {
        return events.length == 0;
    }

    boolean names(Event event) {
        return named.contains(event);
    }

    double total(Counts counts) {
        double total = 0;
        for (int i = 0; i < events.length; i++) {
            total += prices[i] * (double) counts.get(events[i]);
        }
        return total;
    }

    /** Adds the price of each event to its phase. */
    void addByPhase(Counts counts, double[] into) {
        for (int i = 0; i < events.length; i++) {
            into[phases[i]] += prices[i] * (double) counts.get(events[i]);
        }
    }
}
