package dev.bitspike.bench;

import dev.bitspike.internal.formats.Folder;
import dev.bitspike.internal.formats.ModelSource;
import dev.bitspike.internal.model.Arithmetic;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.vectors.Exported;
import dev.bitspike.internal.vectors.RunExport;
import dev.bitspike.internal.vectors.Selection;
import dev.bitspike.internal.vectors.UnitExport;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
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
    public Exported directed() {
        return UnitExport.write(UnitExport.Request.of(Arithmetic.LOIHI), NOWHERE);
    }

    @Benchmark
    public Exported millionRandom() {
        return UnitExport.write(new UnitExport.Request(Arithmetic.LOIHI, Map.of(), false, 1_000_000, 1, 0), NOWHERE);
    }

    /** 720,000 updates, sampled, with the core's files. */
    @Benchmark
    public Exported run() {
        Run run = Run.of(ModelSource.open("example:network").network(List.of(), note -> {}), 10_000);
        return RunExport.write(run, Selection.of(run), NOWHERE);
    }
}
