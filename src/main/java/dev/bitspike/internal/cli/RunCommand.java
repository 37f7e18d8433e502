package dev.bitspike.internal.cli;

import dev.bitspike.internal.cli.options.JsonOption;
import dev.bitspike.internal.cli.options.RunOptions;
import dev.bitspike.internal.cli.options.Terminal;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.report.run.Recording;
import dev.bitspike.internal.report.run.RunReport;
import dev.bitspike.internal.report.run.StatisticsReport;
import dev.bitspike.internal.report.run.TraceWriter;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.SpikeStatistics;
import dev.bitspike.internal.sim.Totals;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = "Simulate a model on the integer core or in float.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  bitspike run example:network --spikes spikes.csv",
            "  bitspike run model.yaml --input in=events.csv --trace trace.csv.gz",
            "  bitspike run example:lif --engine float --stats"
        })
final class RunCommand implements Job {
    @Parameters(paramLabel = "MODEL", description = Main.MODEL)
    String model;

    @Option(names = "--engine", paramLabel = "ENGINE", description = "fixed (the default) or float.")
    Engine engine = Engine.FIXED;

    @Option(names = "--trace", paramLabel = "FILE", description = "Write u, v and spike of every step as CSV.")
    @Nullable
    Path trace;

    @Option(
            names = "--states",
            paramLabel = "NAME",
            split = ",",
            description = "Add a column to the trace for each of these states, such as a rule's own.")
    List<String> states = new ArrayList<>();

    @Option(names = "--spikes", paramLabel = "FILE", description = "Write the spikes as CSV.")
    @Nullable
    Path spikes;

    @Option(names = "--stats", description = "Give each neuron's rate, mean voltage and intervals, beside theory.")
    boolean stats;

    @Mixin
    RunOptions options;

    @Mixin
    JsonOption json;

    @Override
    public Outcome run(Terminal terminal, Outputs outputs) {
        Run given = options.load(model, terminal, outputs);
        Run run = engine == Engine.FIXED ? RunOptions.quantized(given, terminal).integer() : given;
        Map<TraceWriter.Form, OutputStream> files = new EnumMap<>(TraceWriter.Form.class);
        int[] recorded = options.recorded(run.network());
        requireStates(engine == Engine.FIXED ? run.network() : run.lowered().network(), recorded);
        if (trace != null) {
            files.put(TraceWriter.Form.TRACE, outputs.file(trace));
        }
        if (spikes != null) {
            files.put(TraceWriter.Form.SPIKES, outputs.file(spikes));
        }
        Optional<StatisticsReport> report = stats
                ? Optional.of(new StatisticsReport(given, run.network(), new SpikeStatistics(run.network())))
                : Optional.empty();
        Totals totals = Recording.run(
                run,
                engine,
                recorded,
                states,
                files,
                report.<Observer>map(StatisticsReport::statistics).stream().toList(),
                terminal.progress("Running"));
        String silence = StatisticsReport.whySilent(given.network(), totals).stream()
                .map(line -> line + "\n")
                .collect(Collectors.joining());
        return Outcome.done(
                RunReport.text(run, totals)
                        + silence
                        + report.map(StatisticsReport::text).orElse(""),
                out -> RunReport.json(
                        out,
                        run,
                        totals,
                        (population, activity) -> report.ifPresent(
                                each -> each.json(population, run.network().populationIndex(activity.name())))));
    }

    private void requireStates(Network network, int[] recorded) {
        if (trace == null && !states.isEmpty()) {
            throw new BadInput("--states adds columns to a trace. Give --trace FILE too.");
        }
        List<String> known = Arrays.stream(recorded)
                .boxed()
                .flatMap(p -> network.populations().get(p).neurons().stateNames().stream())
                .distinct()
                .toList();
        Set<String> columns = new HashSet<>(List.of("sample", "step", "population", "neuron", "u", "v"));
        for (String state : states) {
            if (!known.contains(state)) {
                throw Names.unknown("state", state, known).at("--states");
            }
            if (!columns.add(state.toLowerCase(Locale.ROOT))) {
                throw new BadInput(
                        "--states: the trace has a column " + Names.quote(state) + " already. Leave it out.");
            }
        }
    }

    @Override
    public boolean hasVerdict() {
        return false;
    }
}
