package dev.bitspike.internal.report.compare;

import dev.bitspike.internal.compare.expected.Expectation;
import dev.bitspike.internal.compare.expected.OutputGap;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.report.Format;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Percent;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Float against the framework's own output, in words and in JSON. */
record ExpectationReport(Expectation expected) {
    List<String> lines() {
        OutputGap gap = expected.gap();
        String file = Names.printable(String.valueOf(expected.file().path().getFileName()));
        if (gap.matches()) {
            return wrapped("Passed --expect: " + difference(gap) + " in " + file + "."
                    + (expected.file().everyStep() ? "" : " It holds only sums, so their timing is not checked."));
        }
        List<String> lines = new ArrayList<>(wrapped("FAILED --expect: " + difference(gap) + " in " + file
                + (gap.isSilent()
                        ? ", which is not agreement."
                        : "; at most " + Percent.digits(OutputGap.ALLOWED, 2) + "% may differ."
                                + gap.first().map(this::where).orElse("")
                                + " Until they agree, the figures below may be for another network.")));
        Optional<Expectation.GraphReading> reading = expected.reading();
        if (reading.filter(found -> found.gap().matches()).isPresent()) {
            lines.add("Float does agree with these options, in place of any that chose its step and reset:");
        } else {
            lines.addAll(wrapped(
                    "No usual reading of the model agrees. Check that the framework had the same weights and input, began each sample from a cleared state, and saved the samples and steps in the same order"
                            + (gap.spikes() || expected.file().everyStep()
                                    ? ""
                                    : ", and that these voltages are sums over the steps")
                            + ". What differs between layers, or is a bias inside a neuron, needs --set nodes.NAME.KEY=VALUE."
                            + reading.map(nearest -> " The nearest reading is "
                                            + Percent.of(nearest.gap().share()) + " off:")
                                    .orElse("")));
        }
        reading.ifPresent(found -> lines.add("  " + options(found)));
        return lines;
    }

    private static List<String> wrapped(String paragraph) {
        return Format.wrap(paragraph).lines().toList();
    }

    private String difference(OutputGap gap) {
        String name = Names.quote(expected.population());
        if (gap.isSilent()) {
            return "the output " + name + " is silent in float and";
        }
        if (!gap.spikes()) {
            return "float's voltages of " + name + " differ by "
                    + (gap.share() > 1 ? "more than 100%" : Percent.of(gap.share())) + " of the variation of those";
        }
        String spikes = Decimals.counted((long) gap.expected(), "spike");
        return gap.share() == 0
                ? "float fires exactly the " + spikes + " of " + name
                : "float lacks " + Decimals.grouped((long) gap.below()) + " and adds "
                        + Decimals.grouped((long) gap.above()) + " to the " + spikes + " of " + name;
    }

    private String where(OutputGap.OutputDifference first) {
        return " First in sample " + first.sample()
                + (first.step().isPresent() ? ", step " + first.step().getAsInt() : "") + ", neuron " + first.neuron()
                + ": float has " + Decimals.significant(first.actual(), 4) + ", and the file "
                + Decimals.significant(first.expected(), 4)
                + ".";
    }

    private static String options(Expectation.GraphReading reading) {
        return Names.printable(
                reading.overrides().stream().map(Assignment::asOption).collect(Collectors.joining(" ")));
    }

    void json(Json json) {
        OutputGap gap = expected.gap();
        json.put("match", gap.matches())
                .put("population", expected.population())
                .put("signal", gap.spikes() ? "spike" : "v")
                .put("every_step", expected.file().everyStep())
                .put("values", gap.values())
                .put("difference", gap.share())
                .put("allowed", OutputGap.ALLOWED)
                .object(
                        "first_difference",
                        gap.first(),
                        (out, first) -> out.put("sample", first.sample())
                                .put("step", first.step())
                                .put("neuron", first.neuron())
                                .put("expected", first.expected())
                                .put("float", first.actual()))
                .object(
                        "best_options",
                        expected.reading(),
                        (out, reading) -> out.put("options", options(reading))
                                .put("match", reading.gap().matches())
                                .put("difference", reading.gap().share()));
    }
}
