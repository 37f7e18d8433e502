package dev.bitspike.internal.cli.options;

import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.export.Selection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Option;

/** The options that choose which of a run's updates become vectors. */
public final class SelectionOptions {
    private static final Pattern WINDOW = Pattern.compile("(\\d{1,10})?:(\\d{1,10})?");
    private static final Pattern NEURON = Pattern.compile("(.+):(\\d{1,10})", Pattern.DOTALL);

    @Option(
            names = "--step-range",
            paramLabel = "FIRST:LAST",
            description = "Export only these steps, both included; either may be left out.")
    String window = ":";

    @Option(
            names = "--max-rows",
            paramLabel = "N|all",
            description = "Sample a larger run down to N vectors. Default: 10000.")
    String maxRows = Long.toString(Selection.DEFAULT_ROWS);

    @Option(
            names = "--watch",
            paramLabel = "POP:NEURON",
            description = "A neuron for waves.vcd; repeatable. Default: 16, spread over the populations.")
    List<String> watched = new ArrayList<>();

    public Selection of(Run run, int[] populations) {
        Matcher steps = WINDOW.matcher(window);
        if (!steps.matches()) {
            throw new BadInput("--step-range " + Names.quote(window)
                    + " is not a range of steps. Write FIRST:LAST, such as 100:199.");
        }
        int first = within("--step-range", Objects.requireNonNullElse(steps.group(1), "0"), 0, run.steps() - 1L);
        int last = steps.group(2) == null
                ? run.steps() - 1
                : within("--step-range", steps.group(2), first, run.steps() - 1L);
        return new Selection(
                Arrays.stream(populations).boxed().toList(),
                first,
                last,
                rows(),
                watched.stream()
                        .map(text -> neuron(text, run.network()))
                        .distinct()
                        .toList());
    }

    private long rows() {
        if (maxRows.equals("all")) {
            return Selection.EVERY_ROW;
        }
        if (Double.isNaN(Decimals.parse(maxRows))) {
            throw new BadInput(
                    "--max-rows " + Names.quote(maxRows) + " is not a number. Give a number of rows, or all.");
        }
        return within("--max-rows", maxRows, 1, Selection.EVERY_ROW);
    }

    private static Selection.WatchedNeuron neuron(String text, Network network) {
        Matcher parts = NEURON.matcher(text);
        if (!parts.matches()) {
            throw new BadInput("--watch " + Names.quote(text) + " is not a neuron. Write POP:NEURON, such as "
                    + Names.printable(network.populations().get(0).name()) + ":0.");
        }
        int population;
        try {
            population = network.populationIndex(parts.group(1));
        } catch (BadInput refused) {
            throw refused.at("--watch");
        }
        return new Selection.WatchedNeuron(
                population,
                within(
                        "--watch " + Names.quote(text),
                        parts.group(2),
                        0,
                        network.populations().get(population).size() - 1L));
    }

    private static int within(String option, String number, long min, long max) {
        try {
            return (int) new Range(min, max).require(Decimals.parse(number));
        } catch (BadInput refused) {
            throw refused.at(option);
        }
    }
}
