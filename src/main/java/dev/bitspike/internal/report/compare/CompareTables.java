package dev.bitspike.internal.report.compare;

import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.NeuronTrace;
import dev.bitspike.internal.compare.attribution.Attribution;
import dev.bitspike.internal.compare.attribution.Explanation;
import dev.bitspike.internal.compare.bounds.ErrorBound;
import dev.bitspike.internal.compare.bounds.RangeMonitor;
import dev.bitspike.internal.compare.metrics.Decisions;
import dev.bitspike.internal.compare.metrics.Errors;
import dev.bitspike.internal.compare.metrics.SpikeMatch;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.report.Format;
import dev.bitspike.internal.report.TextTable;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Percent;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** A comparison's tables, for both the terminal and the page. */
record CompareTables(Comparison comparison) {
    TextTable spikes() {
        TextTable table = new TextTable(
                "population", "spikes", "in float", "rate error", "F1 exact", "F1 window", "jitter", "van Rossum");
        for (Comparison.PopulationResult group : comparison.groups()) {
            SpikeMatch match = group.spikes();
            table.row(
                    group.name(),
                    Decimals.grouped(match.fixed()),
                    Decimals.grouped(match.reference()),
                    match.isSilent() ? "silent" : Percent.signed(match.rateError()),
                    Format.ratio(match.f1(match.exact())),
                    Format.ratio(match.f1()),
                    Decimals.readable(match.jitter()),
                    match.isSilent() ? "-" : Decimals.readable(match.vanRossum()));
        }
        return table;
    }

    TextTable matches() {
        TextTable table = new TextTable(
                "population",
                "missed",
                "extra",
                "precision, exact",
                "recall, exact",
                "precision, window",
                "recall, window",
                "mean offset (steps)",
                "rate error by neuron");
        for (Comparison.PopulationResult group : comparison.groups()) {
            SpikeMatch match = group.spikes();
            table.row(
                    group.name(),
                    Decimals.grouped(match.reference() - match.paired()),
                    Decimals.grouped(match.fixed() - match.paired()),
                    Format.ratio(match.precision(match.exact())),
                    Format.ratio(match.recall(match.exact())),
                    Format.ratio(match.precision(match.paired())),
                    Format.ratio(match.recall(match.paired())),
                    Decimals.readable(match.meanOffset()),
                    Percent.of(match.neuronRateError()));
        }
        return table;
    }

    TextTable errors() {
        TextTable table = new TextTable("fixed - float", "in", "v mean", "v RMS", "v max", "u mean", "u RMS", "u max");
        for (Comparison.PopulationResult group : comparison.groups()) {
            table.row(errorCells(group.measures().counts(), group.name(), "counts"));
            group.measures()
                    .physical()
                    .ifPresent(errors -> table.row(
                            errorCells(errors, "", errors.units().v().isEmpty() ? "model units" : "SI units")));
        }
        return table;
    }

    private static String[] errorCells(Errors.Both errors, String... first) {
        return Stream.of(
                        Stream.of(first),
                        cells(errors.v(), errors.units().v()),
                        cells(errors.u(), errors.units().u()))
                .flatMap(cells -> cells)
                .toArray(String[]::new);
    }

    private static Stream<String> cells(Errors errors, String unit) {
        return Stream.of(errors.mean(), errors.rms(), errors.maxAbs()).map(value -> Format.quantity(value, unit));
    }

    static TextTable worstNeurons(Comparison.PopulationResult group) {
        TextTable table = new TextTable(
                "neuron",
                "spikes",
                "in float",
                "F1 exact",
                "F1 window",
                "jitter",
                "van Rossum",
                "v mean",
                "v RMS",
                "v max",
                "u mean",
                "u RMS",
                "u max");
        for (Comparison.NeuronResult neuron : group.worst()) {
            SpikeMatch match = neuron.measures().spikes();
            table.row(errorCells(
                    neuron.measures().errors(),
                    Integer.toString(neuron.index()),
                    Decimals.grouped(match.fixed()),
                    Decimals.grouped(match.reference()),
                    Format.ratio(match.f1(match.exact())),
                    Format.ratio(match.f1()),
                    Decimals.readable(match.jitter()),
                    Decimals.readable(match.vanRossum())));
        }
        return table;
    }

    TextTable divergence(NeuronTrace trace) {
        Dynamics.Units units =
                comparison.model().toReference().get(trace.population()).units();
        BiFunction<Double, String, String> exactly = (value, unit) -> unit.equals("V")
                ? Decimals.significant(1000 * value, 7) + " mV"
                : unit.equals("A") ? Dimension.show(value, unit) : Decimals.significant(value, 7);
        TextTable table = new TextTable("step", "u fixed", "u float", "v fixed", "v float", "fired");
        for (NeuronTrace.TraceStep step : trace.steps()) {
            table.row(
                    Integer.toString(step.step()),
                    exactly.apply(step.fixed().u(), units.u()),
                    exactly.apply(step.reference().u(), units.u()),
                    exactly.apply(step.fixed().v(), units.v()),
                    exactly.apply(step.reference().v(), units.v()),
                    step.fixed().spike()
                            ? (step.reference().spike() ? "both" : "fixed only")
                            : step.reference().spike() ? "float only" : "");
        }
        return table;
    }

    static TextTable causes(Attribution attribution) {
        TextTable table = new TextTable("cause", "error", "flipped spikes");
        attribution
                .causes()
                .forEach(share -> table.row(
                        share.cause().words(),
                        Percent.of(share.gap().error()),
                        Decimals.grouped(share.gap().flips())));
        return table.row(
                "fixed against float",
                Percent.of(attribution.total().error()),
                Decimals.grouped(attribution.total().flips()));
    }

    static TextTable operations(Attribution attribution) {
        TextTable table = new TextTable("operation", "error", "flipped spikes", "error if it were exact");
        attribution
                .operations()
                .forEach(each -> table.row(
                        each.text(),
                        Percent.of(each.gap().error()),
                        Decimals.grouped(each.gap().flips()),
                        Percent.of(each.left().error())));
        return table;
    }

    static TextTable remedies(Explanation explanation) {
        SpikeMatch now = explanation.free().spikes();
        TextTable table = new TextTable(
                        "change", "against", "settings", "error", "F1 window", "rate error", "overflows")
                .row(
                        "none",
                        "",
                        "",
                        Percent.of(explanation.attribution().total().error()),
                        Format.ratio(now.f1()),
                        Percent.signed(now.rateError()),
                        Decimals.grouped(explanation.free().fixed().overflows()));
        explanation
                .remedies()
                .tried()
                .forEach(remedy -> table.row(
                        remedy.change().words(),
                        remedy.cause().words(),
                        String.join(" ", remedy.change().sets()),
                        Percent.of(remedy.error()),
                        Format.ratio(remedy.spikes().f1()),
                        Percent.signed(remedy.spikes().rateError()),
                        Decimals.grouped(remedy.overflows())));
        return table;
    }

    static TextTable lockStep(Explanation explanation) {
        TextTable table =
                new TextTable("in counts", "v mean", "v RMS", "v max", "proven v bound", "u max", "proven u bound", "");
        for (int k = 0; k < explanation.bounds().size(); k++) {
            Comparison.PopulationResult group = explanation.lockStep().groups().get(k);
            Errors.Both errors = group.measures().counts();
            ErrorBound bound = explanation.bounds().get(k);
            table.row(
                    group.name(),
                    Decimals.readable(errors.v().mean()),
                    Decimals.readable(errors.v().rms()),
                    Decimals.readable(errors.v().maxAbs()),
                    roundedUp(bound.v()),
                    Decimals.readable(errors.u().maxAbs()),
                    roundedUp(bound.u()),
                    bound.why().isEmpty() ? "" : "none: " + bound.why());
        }
        return table;
    }

    /** A bound that is shown must still be one. */
    private static String roundedUp(double bound) {
        return bound < 0.001
                ? "< 0.001"
                : Double.isNaN(bound)
                        ? "-"
                        : Decimals.readable(
                                bound >= 1000
                                        ? Math.ceil(bound)
                                        : new BigDecimal(bound)
                                                .round(new MathContext(3, RoundingMode.UP))
                                                .doubleValue());
    }

    TextTable ranges(Explanation explanation) {
        TextTable table = new TextTable(
                "population",
                "signal",
                "lowest",
                "highest",
                "bits",
                "spare",
                "overflows",
                "worst low",
                "worst high",
                "bits for worst");
        explanation
                .ranges()
                .forEach(signal -> table.row(
                        signal.fit() == Fit.ACC ? comparison.populationName(signal.population()) : "",
                        Names.key(signal.fit()),
                        Decimals.grouped(signal.observed().min()),
                        Decimals.grouped(signal.observed().max()),
                        Integer.toString(signal.word().bits()),
                        Integer.toString(signal.spareBits()),
                        signal.word().overflow() == Overflow.NONE ? "-" : Decimals.grouped(signal.overflows()),
                        Decimals.readable(signal.worstLow()),
                        Decimals.readable(signal.worstHigh()),
                        worstBits(signal)));
        return table;
    }

    /** A cell for each signal, to fit a terminal. */
    TextTable spareBits(Explanation explanation) {
        TextTable table = new TextTable("bits used / worst case / word", "acc", "u", "drive", "v");
        comparison.groups().stream()
                .filter(group -> explanation.ranges().stream().anyMatch(signal -> signal.population() == group.index()))
                .forEach(group -> table.row(Stream.concat(
                                Stream.of(group.name()),
                                explanation.ranges().stream()
                                        .filter(signal -> signal.population() == group.index())
                                        .map(signal ->
                                                (signal.word().bits() - signal.spareBits()) + " / " + worstBits(signal)
                                                        + " / " + signal.word().bits()))
                        .toArray(String[]::new)));
        return table;
    }

    private static String worstBits(RangeMonitor.SumRange signal) {
        return signal.worstBits().isPresent()
                ? Integer.toString(signal.worstBits().getAsInt())
                : "-";
    }

    static TextTable decisions(Decisions decisions) {
        IntFunction<String> shown = choice -> choice == Decisions.NONE ? "none" : Integer.toString(choice);
        TextTable table = new TextTable("sample", "integer core", "float");
        decisions
                .differing()
                .forEach(choice -> table.row(
                        Integer.toString(choice.sample()),
                        shown.apply(choice.fixed()),
                        shown.apply(choice.reference())));
        return table;
    }
}
