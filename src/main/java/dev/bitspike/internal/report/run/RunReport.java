package dev.bitspike.internal.report.run;

import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.model.network.LoihiLimits;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.report.TextTable;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Totals;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** What every command says of the run behind it, and all that {@code run} says. */
public final class RunReport {
    private RunReport() {}

    /** The model and its size, the arithmetic and the kernel, and what an importer assumed, a line each. */
    public static String heading(Run run, Totals totals) {
        Network network = run.network();
        String dt = network.settings().dt().isPresent()
                ? " of " + Dimension.TIME.show(network.settings().dt().getAsDouble())
                : "";
        return Names.printable(network.name()) + ": " + Decimals.counted(network.neurons(), "neuron") + " in "
                + Decimals.counted(network.populations().size(), "population") + ", "
                + (run.hasSamples() ? Decimals.counted(run.samples(), "sample") + " of " : "")
                + Decimals.counted(run.steps(), "step") + dt + "\n"
                + "Arithmetic: "
                + (totals.engine() == Engine.FIXED ? network.arithmetic().describe() : "double precision")
                + ". Kernel: " + totals.kernel().describe() + ".\n"
                + network.settings().provenance().assumptions().stream()
                        .map(line -> Names.printable(line) + "\n")
                        .collect(Collectors.joining());
    }

    /** The members that open every command's JSON. */
    public static void heading(Json json, Run run, Totals totals) {
        json.put("format", 1)
                .put("model", run.network().name())
                .put("steps", run.steps())
                .put("samples", run.samples())
                .put("dt", run.network().settings().dt().orElse(Double.NaN));
        json.put("kernel", totals.kernel().name())
                .put("kernel_bits", totals.kernel().bits())
                .put(
                        "kernel_reason",
                        totals.kernel().isVector() ? null : totals.kernel().reason());
        json.put("arithmetic", run.network().arithmetic());
        List<String> assumptions = run.network().settings().provenance().assumptions();
        if (!assumptions.isEmpty()) {
            json.strings("assumptions", assumptions);
        }
    }

    public static String text(Run run, Totals totals) {
        OptionalDouble dt = run.network().settings().dt();
        boolean fixed = totals.engine() == Engine.FIXED;
        TextTable table = new TextTable(
                "population",
                "neurons",
                "spikes",
                dt.isPresent() ? "mean rate" : "per neuron and step",
                fixed ? "overflows" : "");
        for (Totals.Activity each : totals.populations()) {
            table.row(
                    each.name(),
                    Decimals.grouped(each.size()),
                    Decimals.grouped(each.spikes()),
                    dt.isPresent()
                            ? Dimension.FREQUENCY.show(rate(run, each) / dt.getAsDouble())
                            : Decimals.significant(rate(run, each), 3),
                    fixed ? Decimals.grouped(each.overflows().total()) : "");
        }
        String text = heading(run, totals) + "\n" + table;
        List<String> remarks = new ArrayList<>(overflows(run, totals));
        if (totals.spikes() == 0) {
            remarks.add("Silent: no neuron fired.");
        }
        if (fixed) {
            chipGaps(run.network()).ifPresent(remarks::add);
        }
        return remarks.isEmpty() ? text : text + "\n" + String.join("\n", remarks) + "\n";
    }

    /** A sentence for each population that overflowed. */
    public static List<String> overflows(Run run, Totals totals) {
        List<String> lines = new ArrayList<>();
        for (Totals.Activity each : totals.populations()) {
            each.overflows()
                    .first()
                    .ifPresent(first -> lines.add(Names.printable(each.name()) + " overflowed ("
                            + Arrays.stream(Fit.values())
                                    .filter(fit -> each.overflows().count(fit) > 0)
                                    .map(fit -> Names.key(fit) + " "
                                            + Decimals.grouped(each.overflows().count(fit)))
                                    .collect(Collectors.joining(", "))
                            + "), first in " + Names.key(first.fit()) + " of neuron " + first.neuron() + " at step "
                            + first.step() + (run.hasSamples() ? " of sample " + first.sample() : "") + "."));
        }
        return lines;
    }

    /** A sentence on what a register-level network uses that the chip lacks. */
    public static Optional<String> chipGaps(Network network) {
        List<String> gaps = LoihiLimits.of(network);
        return gaps.isEmpty()
                ? Optional.empty()
                : Optional.of("Not on Loihi: " + Names.printable(String.join("; ", gaps)) + ".");
    }

    /** {@code more} adds members to each population. */
    public static void json(Json json, Run run, Totals totals, BiConsumer<Json, Totals.Activity> more) {
        heading(json, run, totals);
        json.put("engine", Names.key(totals.engine()))
                .put("spikes", totals.spikes())
                .put("silent", totals.spikes() == 0);
        json.named("populations", totals.populations(), Totals.Activity::name, (population, each) -> {
            population.put("size", each.size()).put("spikes", each.spikes()).put("rate", rate(run, each));
            if (totals.engine() == Engine.FIXED) {
                overflows(population, each.overflows());
            }
            more.accept(population, each);
        });
        if (totals.engine() == Engine.FIXED) {
            json.strings("not_on_loihi", LoihiLimits.of(run.network()));
        }
    }

    /** The members {@code overflows} and {@code first_overflow}. */
    public static void overflows(Json json, OverflowCounts overflows) {
        json.object(
                "overflows",
                counts -> Arrays.stream(Fit.values()).forEach(fit -> counts.put(Names.key(fit), overflows.count(fit))));
        json.object(
                "first_overflow",
                overflows.first(),
                (where, first) -> where.put("sample", first.sample())
                        .put("step", first.step())
                        .put("neuron", first.neuron())
                        .put("signal", Names.key(first.fit())));
    }

    private static double rate(Run run, Totals.Activity activity) {
        return (double) activity.spikes() / activity.size() / run.steps() / run.samples();
    }
}
