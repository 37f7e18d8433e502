package dev.bitspike.internal.verify.export;

import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.rtlcore.CoreDesign;
import dev.bitspike.internal.rtlcore.CoreExport;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Writes a run's updates as vectors with their bench while it runs on the fixed engine. It must see every sample, in order. */
public final class RunExport implements Observer {
    /** A larger run is examined in an even spread of its steps. */
    private static final long MOST_EXAMINED = 1 << 22;

    private final Run run;
    private final Selection selection;
    private final ExportManifest manifest;
    private final long neurons;
    private final StratifiedSampler examined;
    private final List<RecordedSet> sets = new ArrayList<>();
    private final VcdWriter waves;
    private final Optional<CoreExport> core;
    private long stepsLeft;
    private volatile boolean abandoned;

    /** The run must be register-level. {@code directed} asks for the unit vectors beside the run's, and {@code openCore} may put the whole-model core in {@code core/} of the folder that it gets. */
    public RunExport(
            Run run,
            Selection selection,
            Optional<UnitRequest> directed,
            Folder folder,
            Function<Folder, Optional<CoreExport>> openCore) {
        this.run = run;
        this.selection = selection;
        Network network = run.network();
        manifest = new ExportManifest(folder);
        neurons = selection.populations().stream()
                .mapToLong(p -> network.populations().get(p).size())
                .sum();
        stepsLeft = (long) selection.steps() * run.samples();
        if (selection.maxRows() == Selection.EVERY_ROW && (double) stepsLeft * (double) neurons > Selection.EVERY_ROW) {
            throw new BadInput("--max-rows all: a bench can count " + Decimals.grouped(Selection.EVERY_ROW)
                    + " rows, and this run has more updates. Choose fewer with --record or --step-range.");
        }
        examined = new StratifiedSampler(stepsLeft, Math.max(MOST_EXAMINED, 4 * selection.maxRows()) / neurons + 1);
        for (RunDatapath datapath : RunDatapath.of(network, selection.populations(), directed)) {
            sets.add(new RecordedSet(run, datapath, examined.size(), selection.maxRows(), manifest));
        }
        waves = new VcdWriter(network, selection, manifest);
        core = openCore.apply(manifest);
    }

    /** Runs the model for its vectors alone, with the default core. */
    public static ExportResult write(Run run, Selection selection, Folder folder) {
        RunExport export = new RunExport(
                run,
                selection,
                Optional.of(UnitRequest.DEFAULT),
                folder,
                inner -> Optional.of(
                        new CoreExport(run, CoreDesign.DEFAULT, CoreExport.Budget.DEFAULT, inner.sub("core"))));
        return export.runAlone();
    }

    /** Takes a run of its own, and then {@link #finish}es. It leaves out the samples that have no step for it. */
    public ExportResult runAlone() {
        try (Simulation simulation = new Simulation(run, Engine.FIXED)) {
            for (int sample = 0; sample < run.samples() && !isDone(); sample++) {
                if (!waves.isDone()
                        || !core.map(CoreExport::isDone).orElse(true)
                        || !examined.skip(selection.steps())) {
                    Runner.runSample(simulation, sample, List.of(this));
                } else {
                    stepsLeft -= selection.steps();
                }
            }
        }
        return finish();
    }

    /** Ends {@link #runAlone} early from another thread, with a failure. */
    public void abandon() {
        abandoned = true;
    }

    @Override
    public void beginSample(Simulation simulation) {
        prepare(simulation);
    }

    @Override
    public void step(Simulation simulation) {
        core.ifPresent(export -> export.step(simulation));
        if (selection.includes(simulation.step())) {
            stepsLeft--;
            waves.step(simulation);
            if (examined.take()) {
                sets.forEach(set -> set.examine(simulation));
            }
            if (stepsLeft == 0 && run.execution().threads() > 1) {
                sets.forEach(RecordedSet::scoreInBackground);
            }
        }
        prepare(simulation);
    }

    private void prepare(Simulation simulation) {
        if (selection.includes(simulation.step() + 1) && examined.takesNext()) {
            sets.forEach(set -> set.remember(simulation));
        }
    }

    @Override
    public boolean isDone() {
        return abandoned || (stepsLeft == 0 && core.map(CoreExport::isDone).orElse(true));
    }

    /** Writes the benches and the manifest. Call it once, after the run. */
    public ExportResult finish() {
        if (stepsLeft > 0) {
            throw new IllegalStateException("the run ended before its vectors did");
        }
        Map<String, Bench> benches = new LinkedHashMap<>();
        sets.forEach(set -> benches.put(set.unit().name(), Bench.of(set.unit())));
        if (sets.get(0).unit().isExtension()) {
            manifest.write(
                    "Makefile",
                    "# Every neuron here has extension registers: the vectors and their bench are in extension/."
                            + "\n.PHONY: extension\nextension:\n\t@$(MAKE) --no-print-directory -C extension\n");
        }
        List<VectorSet> written = sets.stream().map(RecordedSet::finish).toList();
        ExportResult.FromRun origin = new ExportResult.FromRun(
                run,
                selection,
                neurons * selection.steps() * run.samples(),
                neurons * examined.size(),
                waves.finish(),
                core.map(CoreExport::finish));
        return manifest.finish(
                new ExportResult(new ExportResult.OfArithmetic(run.network().arithmetic(), 0), origin, written),
                benches);
    }
}
