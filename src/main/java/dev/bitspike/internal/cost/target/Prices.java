package dev.bitspike.internal.cost.target;

import dev.bitspike.internal.rtlcore.Phase;
import java.util.Arrays;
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

    public boolean names(Event event) {
        return named.contains(event);
    }

    public double total(Counts counts) {
        double total = 0;
        for (int i = 0; i < events.length; i++) {
            total += prices[i] * (double) counts.get(events[i]);
        }
        return total;
    }

    /** For each core, the price of its events in the chosen phases; {@code counts} is by event and then by core. */
    public void byCore(double[][] counts, Set<Phase> chosen, double[] into) {
        Arrays.fill(into, 0);
        for (int i = 0; i < events.length; i++) {
            if (chosen.contains(Phase.ALL.get(phases[i]))) {
                double price = prices[i];
                double[] row = counts[events[i]];
                for (int core = 0; core < into.length; core++) {
                    into[core] += price * row[core];
                }
            }
        }
    }

    /** Adds the price of each event to its phase. */
    public void addByPhase(Counts counts, double[] into) {
        for (int i = 0; i < events.length; i++) {
            into[phases[i]] += prices[i] * (double) counts.get(events[i]);
        }
    }
}
