package dev.bitspike;

import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.report.compare.CompareReport;
import dev.bitspike.internal.report.run.RunReport;
import java.util.OptionalInt;

/** How far the integer core was from float. {@link #json} has every measure. */
public final class ComparisonResult {
    private final CompareReport report;

    ComparisonResult(CompareReport report) {
        this.report = report;
    }

    /** The first step at which any spike differs. */
    public OptionalInt firstDivergenceStep() {
        return report.comparison().divergence().stream()
                .mapToInt(Comparison.Divergence::step)
                .findFirst();
    }

    /** The spikes that a population fired on the integer core. */
    public long spikesFixed(String population) {
        return group(population).spikes().fixed();
    }

    /** The spikes that a population fired in float. */
    public long spikesFloat(String population) {
        return group(population).spikes().reference();
    }

    /** The F1 score of a population's exactly timed spikes; NaN if both engines were silent. */
    public double exactF1(String population) {
        return group(population).spikes().f1(group(population).spikes().exact());
    }

    /** The RMS error of a population's voltage, in the float model's unit. */
    public double vRmsError(String population) {
        return group(population).measures().errors().v().rms();
    }

    /** What {@code bitspike compare} prints. */
    public String text() {
        return report.text();
    }

    /** What {@code bitspike compare --json} writes. */
    public String json() {
        return Json.document(json -> {
            RunReport.heading(
                    json,
                    report.comparison().model().integer(),
                    report.comparison().fixed());
            report.json(json);
        });
    }

    /** What {@code bitspike compare --html} writes. */
    public String html() {
        return report.page("Comparison of " + network().name()).html();
    }

    private Network network() {
        return report.comparison().model().integer().network();
    }

    private Comparison.PopulationResult group(String population) {
        return report.comparison().groups().get(network().populationIndex(population));
    }
}
