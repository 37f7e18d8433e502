package dev.bitspike.internal.report.export;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.report.html.Page;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.verify.export.ExportResult;
import dev.bitspike.internal.verify.export.RunExport;
import dev.bitspike.internal.verify.export.Selection;
import java.io.OutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExportReportTest {
    @Test
    void theSummaryFitsAndThePageKeepsTextAsText() {
        Run run = Run.of(ModelSource.open("example:network").network(List.of(), note -> {}), 20);
        ExportResult exported = RunExport.write(run, Selection.of(run), name -> OutputStream.nullOutputStream());
        assertThat(ExportReport.summary(exported))
                .hasSize(3)
                .allMatch(line -> line.length() <= 100)
                .first()
                .isEqualTo("1,440 vectors: every update of the run.");
        assertThat(new Page("", "").add(ExportReport.section(exported, "<b>")).html())
                .contains("make -C &lt;b&gt;", "mutants killed", "u overflow");
    }
}
