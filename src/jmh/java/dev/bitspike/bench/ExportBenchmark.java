package dev.bitspike.bench;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.verify.export.ExportResult;
import dev.bitspike.internal.verify.export.RunExport;
import dev.bitspike.internal.verify.export.Selection;
import dev.bitspike.internal.verify.export.UnitExport;
import dev.bitspike.internal.verify.export.UnitRequest;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Warmup;

/** Whole exports, checksums and scores included, into a folder that keeps nothing. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2)
@Measurement(iterations = 5)
@Fork(1)
public class ExportBenchmark {
    private static final Folder NOWHERE = name -> OutputStream.nullOutputStream();

    @Benchmark
    public ExportResult directed() {
        return UnitExport.write(
                new ExportResult.OfArithmetic(Arithmetic.LOIHI, 0),
                UnitRequest.DEFAULT,
                NOWHERE,
                Execution.defaultThreads());
    }

    @Benchmark
    public ExportResult millionRandom() {
        return UnitExport.write(
                new ExportResult.OfArithmetic(Arithmetic.LOIHI, 0),
                new UnitRequest(List.of(), false, 1_000_000, 1),
                NOWHERE,
                Execution.defaultThreads());
    }

    /** 720,000 updates, sampled, with the core's files. */
    @Benchmark
    public ExportResult run() {
        Run run = Run.of(ModelSource.open("example:network").network(List.of(), note -> {}), 10_000);
        return RunExport.write(run, Selection.of(run), NOWHERE);
    }
}
