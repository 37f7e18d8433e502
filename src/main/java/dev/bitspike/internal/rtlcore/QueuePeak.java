package dev.bitspike.internal.rtlcore;

import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Simulation;

/** The most events that a run puts in the spike queue, and the first step at which it does. */
record QueuePeak(long events, int sample, int step) {
    static QueuePeak of(CoreLayout layout) {
        // Rows cost cycles but no room in the queue, so these sums stay empty.
        RowCosts.Sum[] arrived =
                layout.routes().stream().map(route -> new RowCosts.Sum()).toArray(RowCosts.Sum[]::new);
        QueuePeak peak = new QueuePeak(0, 0, 0);
        try (Simulation simulation = new Simulation(layout.run(), Engine.FIXED)) {
            Traffic traffic = Traffic.of(simulation);
            for (int sample = 0; sample < layout.run().samples(); sample++) {
                simulation.beginSample(sample);
                CoreCycles model = new CoreCycles(layout);
                for (int step = 0; step < layout.run().steps(); step++) {
                    simulation.advance();
                    model.step(traffic, arrived);
                    peak = model.queued() > peak.events ? new QueuePeak(model.queued(), sample, step) : peak;
                }
            }
        }
        return peak;
    }
}
