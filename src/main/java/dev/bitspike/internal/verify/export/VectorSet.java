package dev.bitspike.internal.verify.export;

import dev.bitspike.internal.verify.coverage.CoverageReport;
import java.util.List;
import java.util.Optional;

/**
 * One folder of vectors with its bench.
 *
 * @param datapath the name of its {@link UnitUnderTest}
 * @param folder its place in the export: empty, or a name and a slash
 * @param unexercised what no examined update of a run does; empty for unit vectors
 * @param directed the unit vectors that a run's bench also runs
 */
public record VectorSet(
        String datapath,
        String folder,
        String file,
        long rows,
        CoverageReport coverageReport,
        List<String> unexercised,
        Optional<VectorSet> directed) {
    static VectorSet directed(String datapath, String folder, String file, long rows, CoverageReport coverageReport) {
        return new VectorSet(datapath, folder, file, rows, coverageReport, List.of(), Optional.empty());
    }

    /** Of these rows and the directed ones together. */
    public CoverageReport jointReport() {
        return directed.map(unit -> coverageReport.union(unit.coverageReport())).orElse(coverageReport);
    }
}
