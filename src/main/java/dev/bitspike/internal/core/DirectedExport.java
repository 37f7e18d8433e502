package dev.bitspike.internal.core;

import dev.bitspike.internal.formats.Folder;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.sim.Simulation;
import java.util.List;
import java.util.OptionalInt;

/** Writes the directed model's images, stimulus and expected values. */
final class DirectedExport {
    private DirectedExport() {}

    /** The design's queue depth is for another model. This one gets the least that holds it, so that the ring wraps. */
    static void write(Run run, CoreDesign design, Folder folder) {
        QueueMonitor queue = new QueueMonitor(new CoreLayout(run, design));
        Runner.run(run, Engine.FIXED, List.of(queue));
        CoreDesign tight =
                new CoreDesign(design.lanes(), design.storage(), OptionalInt.of(1 << Memory.addressBits(queue.peak)));
        BenchFiles files = new BenchFiles(new CoreLayout(run, tight), folder);
        Runner.run(run, Engine.FIXED, List.of(files));
        files.finish();
    }

    private static final class QueueMonitor implements Observer {
        final CoreLayout layout;
        /** Rows cost cycles but no room in the queue, so these stay empty. */
        final RowCosts.Sum[] arrived;

        CoreCycles model;
        long peak;

        QueueMonitor(CoreLayout layout) {
            this.layout = layout;
            arrived = layout.routes().stream().map(route -> new RowCosts.Sum()).toArray(RowCosts.Sum[]::new);
            model = new CoreCycles(layout);
        }

        @Override
        public void step(Simulation simulation) {
            model = simulation.step() == 0 ? new CoreCycles(layout) : model;
            model.step(Traffic.of(simulation), arrived);
            peak = Math.max(peak, model.queued());
        }
    }
}
