package dev.bitspike.internal.verify.export;

import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.support.Parallel;
import dev.bitspike.internal.support.Threefry;
import dev.bitspike.internal.verify.generate.DirectedSet;
import dev.bitspike.internal.verify.generate.Scorer;
import dev.bitspike.internal.verify.generate.TestPlan;
import dev.bitspike.internal.verify.generate.TypeEscapes;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Writes directed vectors for one neuron update, with their bench. */
public final class UnitExport {
    /** Random rows are made in batches, each from a seed of its own, so that threads cannot change them. */
    private static final int BATCH = 1024;

    private UnitExport() {}

    public static ExportResult write(ExportResult.Subject subject, UnitRequest request, Folder folder, int threads) {
        UnitUnderTest unit = subject.unit(request);
        ExportManifest manifest = new ExportManifest(folder);
        Bench bench = Bench.of(unit);
        ExportResult exported = writeRows(subject, unit, request, bench, manifest, threads);
        bench.writeShared(manifest);
        return manifest.finish(exported, Map.of(unit.name(), bench));
    }

    /** The rows alone, with the parameters that describe them to a bench. */
    public static ExportResult writeRows(
            ExportResult.Subject subject,
            UnitUnderTest unit,
            UnitRequest request,
            Bench bench,
            Folder folder,
            int threads) {
        SetWriter writer = new SetWriter(bench, folder, SetWriter.VECTORS, "");
        List<String> notes = TypeEscapes.check(unit.domain());
        TestPlan plan = TestPlan.of(unit.domain());
        List<long[]> scored = new ArrayList<>();
        Consumer<long[]> add = step -> {
            if (writer.rows() < Scorer.MOST_ROWS) {
                scored.add(step);
            }
            writer.add(unit.row(step));
        };
        List<long[]> directed = DirectedSet.of(plan);
        directed.forEach(add);
        Threefry seeds = Threefry.of(request.seed(), "vectors", "", 0);
        Parallel.inOrder(
                (request.count() + BATCH - 1) / BATCH,
                threads,
                batch -> Stream.generate(DirectedSet.random(plan.observability(), plan.bins(), seeds.bits(batch, 0)))
                        .limit(Math.min(BATCH, request.count() - batch * BATCH))
                        .toList(),
                steps -> steps.forEach(add));
        writer.finish();
        return new ExportResult(
                subject,
                new ExportResult.Solved(directed.size(), request, request.fixedIn(unit), notes),
                List.of(VectorSet.directed(
                        unit.name(), "", SetWriter.VECTORS, writer.rows(), Scorer.score(plan, scored))));
    }

    /** Steps of the caller's own, with the parameters that describe them to a bench. */
    public static void writeSteps(Bench bench, List<long[]> steps, Folder folder) {
        SetWriter writer = new SetWriter(bench, folder, SetWriter.VECTORS, "");
        steps.forEach(writer::add);
        writer.finish();
    }
}
