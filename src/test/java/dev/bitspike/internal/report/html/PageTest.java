package dev.bitspike.internal.report.html;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Browser;
import dev.bitspike.Slow;
import dev.bitspike.internal.report.TextTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Slow
class PageTest {
    private static final String HOSTILE = "</script><script>window.broken=1</script><!--\"'&amp;";

    @Test
    void everyKindOfChartDrawsAndTextStaysText(@TempDir Path folder) throws IOException {
        double[] x = {1, 2, 3, 4};
        double[] y = {3, 1.5, Double.NaN, 40};
        Section section = new Section(HOSTILE)
                .paragraph(HOSTILE)
                .table(new TextTable(HOSTILE, "count").row(HOSTILE, "1,200"))
                .chart(
                        Chart.lines(HOSTILE, HOSTILE, "v (mV)", x)
                                .series(HOSTILE, y)
                                .series("other", x)
                                .zoomWith("time"),
                        Chart.lines("Stacked", "step", "cycles", x)
                                .series("a", x)
                                .series("b", y)
                                .stacked()
                                .zoomWith("time"))
                .chart(
                        Chart.bars("Rows", List.of(HOSTILE, "b", "c", "d"), "share (%)")
                                .series("a", y)
                                .series("b", x),
                        Chart.bars("Stacked rows", List.of("a", "b", "c", "d"), "pJ")
                                .series("a", y)
                                .series("b", x)
                                .stacked())
                .chart(
                        Chart.bars("Histogram", "steps", "count", x).series("a", y),
                        Chart.lines("Marks", "bits", "error").marks("a", x, y, Chart.Style.CROSS, Chart.Colour.RED))
                .chart(
                        Chart.lines("Empty", "step", "count").series("a"),
                        Chart.lines("One", "step", "count", 5).series("a", 0));
        Path file = Files.writeString(
                folder.resolve("page.html"),
                new Page(HOSTILE, HOSTILE)
                        .verdict(Page.Tone.GOOD, HOSTILE, List.of(HOSTILE), List.of(new Section.Figure("1", HOSTILE)))
                        .add(section)
                        .html());
        try (Browser browser = new Browser()) {
            browser.open(file.toUri().toString()).await("window.bitspikePlots?.length === 8");
            browser.evaluate("bitspikePlots[0].setScale('x', {min: 2, max: 3})");
            browser.await("bitspikePlots[1].scales.x.min === 2");
            assertThat(browser.evaluate("window.broken")).isNull();
            assertThat(browser.evaluate("document.querySelector('td').textContent"))
                    .isEqualTo(HOSTILE);
            assertThat(browser.errors()).isEmpty();
            assertThat(browser.requests()).containsExactly(file.toUri().toString());
        }
    }
}
