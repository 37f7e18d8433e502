package dev.bitspike.internal.rtlcore;

import dev.bitspike.internal.hdl.Memory;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.synapse.Sparse;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a folder in which the reference core runs a whole model: RTL, memory images, stimulus, expected values, predicted cycles, a testbench and a Makefile, with the directed model in {@code directed/}. Let it observe a run of the fixed engine, and then call {@link #finish}.
 */
public final class CoreExport implements Observer {
    /**
     * What an export may take.
     *
     * @param memoryBits of the core; a larger one is left out
     * @param rows updates and input events; the export ends with the step that reaches this
     */
    public record Budget(long memoryBits, long rows) {
        public static final Budget DEFAULT = new Budget(1L << 24, 1_000_000);
        /** As much as the RTL's 32-bit sizes allow. */
        public static final Budget WHOLE = new Budget(Integer.MAX_VALUE, Long.MAX_VALUE);
    }

    /**
     * What was written.
     *
     * @param leftOut why nothing was, as a sentence
     * @param steps exported, over all samples
     * @param cycles that the testbench will count
     */
    public record CoreResult(CoreDesign design, Optional<String> leftOut, long steps, long runSteps, long cycles) {
        /** One sentence, for a summary. */
        public String describe() {
            return leftOut.map(why -> "The RTL core is left out: " + why)
                    .orElse("The RTL core (" + design.describe() + ") runs "
                            + (steps < runSteps ? "the first " + Decimals.grouped(steps) + " of " : "")
                            + Decimals.counted(runSteps, "step") + " in " + Decimals.counted(cycles, "cycle") + ".");
        }

        public void json(Json json) {
            json.put("written", leftOut.isEmpty())
                    .put("left_out", leftOut.orElse(null))
                    .put("lanes", design.lanes())
                    .put("storage", Names.key(design.storage()))
                    .put("steps", steps)
                    .put("cycles", cycles);
        }
    }

    private final Run run;
    private final CoreDesign design;
    private final Folder folder;
    private final int longestDelay;
    private final long mostRows;
    private final Optional<String> leftOut;
    private final @Nullable BenchFiles files;

    /** The run must be register-level. A model that the core cannot run, or that is past the budget, writes nothing, and the result says why. */
    public CoreExport(Run run, CoreDesign design, Budget budget, Folder folder) {
        this.run = run;
        this.design = design;
        mostRows = budget.rows();
        CoreLayout layout = new CoreLayout(run, design);
        this.folder = folder;
        longestDelay = layout.longestDelay();
        leftOut =
                foreignNeurons(run.network()).or(() -> tooLarge(layout, budget)).or(() -> repeatedSynapse(layout));
        files = leftOut.isPresent() ? null : new BenchFiles(layout, folder);
    }

    private static Optional<String> foreignNeurons(Network network) {
        return network.populations().stream()
                .filter(population -> !population.neurons().isPlain())
                .findFirst()
                .map(population -> Names.quote(population.name())
                        + (population.origin().isEmpty() ? " follows a rule" : " has extension neurons")
                        + ", which it cannot run.");
    }

    private static Optional<String> tooLarge(CoreLayout layout, Budget budget) {
        List<Memory> memories = layout.memories();
        if (Memory.bits(memories) <= budget.memoryBits()) {
            return Optional.empty();
        }
        Memory largest = Collections.max(memories, Comparator.comparingLong(Memory::bits));
        String remedy = largest.name().equals("queue")
                ? " Set target.queue_depth."
                : Memory.bits(memories) <= Budget.WHOLE.memoryBits() ? " Try --core all." : "";
        return Optional.of("it needs " + Decimals.grouped(Memory.bits(memories)) + " bits of memory, past "
                + Decimals.grouped(budget.memoryBits()) + "." + remedy);
    }

    /** A matrix has one place for each pair of neurons. */
    private static Optional<String> repeatedSynapse(CoreLayout layout) {
        return layout.routes().stream()
                .filter(route -> layout.design().isDense()
                        && route.delayGroup().wiring() instanceof Sparse sparse
                        && repeats(sparse))
                .findFirst()
                .map(route -> Names.quote(layout.run()
                                .network()
                                .connections()
                                .get(route.connection())
                                .label()) + " joins one pair of neurons twice. Use target.storage=sparse.");
    }

    private static boolean repeats(Sparse sparse) {
        return IntStream.range(0, sparse.sources())
                .anyMatch(pre -> IntStream.range(sparse.rowStart()[pre] + 1, sparse.rowStart()[pre + 1])
                        .anyMatch(slot -> sparse.target(slot) == sparse.target(slot - 1)));
    }

    @Override
    public void step(Simulation simulation) {
        if (files != null && !isDone()) {
            files.step(simulation);
        }
    }

    @Override
    public boolean isDone() {
        return files == null || files.rows() >= mostRows || files.steps() == Integer.MAX_VALUE;
    }

    /** Ends the files. */
    public CoreResult finish() {
        long runSteps = (long) run.steps() * run.samples();
        if (files == null) {
            return new CoreResult(design, leftOut, 0, runSteps, 0);
        }
        files.finish();
        CoreSources.write(folder);
        writeDirectedModel();
        return new CoreResult(design, leftOut, files.steps(), runSteps, files.cycles());
    }

    private void writeDirectedModel() {
        CoreLayout layout = DirectedModel.of(run.network().arithmetic(), design, longestDelay);
        BenchFiles directed = new BenchFiles(layout, folder.sub("directed"));
        Runner.run(layout.run(), Engine.FIXED, List.of(directed));
        directed.finish();
    }
}
