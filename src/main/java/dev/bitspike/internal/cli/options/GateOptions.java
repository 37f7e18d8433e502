package dev.bitspike.internal.cli.options;

import dev.bitspike.internal.compare.ArgmaxReadout;
import dev.bitspike.internal.compare.CompareOptions;
import dev.bitspike.internal.compare.PassCriteria;
import dev.bitspike.internal.io.array.LabelFile;
import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.io.output.Outputs;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how the engines are compared, and the gates that the result must pass. */
public final class GateOptions {
    @Option(
            names = "--window",
            paramLabel = "N",
            description =
                    "Spikes at most N steps apart count as the same; a time such as 1ms works too. Default: 2, or 1ms for physical neurons.")
    @Nullable
    String window;

    @Option(
            names = "--tau",
            paramLabel = "N",
            description =
                    "The van Rossum time constant, in steps or as a time. Default: 10, or 10ms for physical neurons.")
    @Nullable
    String tau;

    @Option(
            names = "--labels",
            paramLabel = "FILE",
            description =
                    "Each sample's class, as CSV or .npy; adds each engine's accuracy. Default: the stimulus's own.")
    @Nullable
    Path labels;

    @Option(
            names = "--max-rate-error",
            paramLabel = "SHARE",
            description = "Gate: each population's spike count is within this of float's, such as 1%%.")
    @Nullable
    String maxRateError;

    @Option(
            names = "--min-f1",
            paramLabel = "SHARE",
            description = "Gate: each population's spike F1 within the window, such as 0.95.")
    @Nullable
    String minF1;

    @Option(
            names = "--min-agreement",
            paramLabel = "SHARE",
            description = "Gate: the samples that both engines decide alike, such as 99%%.")
    @Nullable
    String minAgreement;

    @Option(
            names = "--min-accuracy",
            paramLabel = "SHARE",
            description = "Gate: the integer core's accuracy against --labels.")
    @Nullable
    String minAccuracy;

    @Option(names = "--no-overflow", description = "Gate: no word overflows.")
    boolean noOverflow;

    public PassCriteria gates() {
        return new PassCriteria(
                share("--max-rate-error", maxRateError),
                share("--min-f1", minF1),
                share("--min-agreement", minAgreement),
                share("--min-accuracy", minAccuracy),
                noOverflow);
    }

    /** Free-running, for the recorded populations. It refuses gates that the run cannot answer. */
    public CompareOptions options(Run run, RunOptions given, CompareOptions.Effort effort, Outputs outputs) {
        Network network = run.network();
        double steps = window == null ? CompareOptions.defaults(network).window() : steps("--window", window, network);
        if (Math.abs(steps - Math.rint(steps)) > 1e-6) {
            throw new BadInput("--window " + Names.quote(String.valueOf(window)) + " is "
                    + Decimals.significant(steps, 4) + " steps. Use a whole number of steps.");
        }
        double fading = tau == null ? CompareOptions.defaults(network).tau() : steps("--tau", tau, network);
        if (fading == 0) {
            throw new BadInput("--tau is 0. Use a positive number of steps.");
        }
        if (labels != null) {
            outputs.protect(labels);
        }
        CompareOptions options = new CompareOptions(
                false,
                (int) Math.rint(steps),
                fading,
                Arrays.stream(given.recorded(network))
                        .mapToObj(p -> network.populations().get(p).name())
                        .toList(),
                labels == null ? List.of() : LabelFile.read(labels, run.samples()),
                effort);
        if (labels == null) {
            options = withOwnLabels(options, run, given);
        }
        gates().requireMeasurable(run, options);
        return options;
    }

    /** Labels that nobody asked for must not stop a run whose output is no classifier. */
    private static CompareOptions withOwnLabels(CompareOptions options, Run run, RunOptions given) {
        List<Integer> own = run.labels();
        if (own.size() != run.samples()) {
            return options;
        }
        Population output = run.network().populations().get(ArgmaxReadout.outputOf(run.network(), options));
        if (Collections.max(own) >= output.size()) {
            given.note("the stimulus's labels reach " + Collections.max(own) + ", and the output "
                    + Names.quote(output.name()) + " has neurons 0 ... " + (output.size() - 1)
                    + ", so no accuracy is given. Give other --labels, or name the output with --set output=NAME.");
            return options;
        }
        return new CompareOptions(
                options.lockStep(), options.window(), options.tau(), options.populations(), own, options.effort());
    }

    private static double steps(String option, String text, Network network) {
        try {
            double steps = Decimals.parse(text);
            if (Double.isNaN(steps)) {
                steps = Dimension.TIME.parse(text)
                        / network.settings()
                                .dt()
                                .orElseThrow(() -> new BadInput(Names.quote(text)
                                        + " is a time, and the model has no dt. Give a number of steps, or add --dt."));
            }
            if (steps < 0 || steps > Limits.STEPS) {
                throw new BadInput(Names.quote(text) + " is out of range. Use 0 ... " + Decimals.grouped(Limits.STEPS)
                        + " steps.");
            }
            return steps;
        } catch (BadInput refused) {
            throw refused.at(option);
        }
    }

    /** A bare number above 1 is refused, since it was surely meant as a percentage. */
    private static OptionalDouble share(String option, @Nullable String text) {
        if (text == null) {
            return OptionalDouble.empty();
        }
        boolean percent = text.endsWith("%");
        double number = Decimals.parse((percent ? text.substring(0, text.length() - 1) : text).strip());
        if (!(number >= 0 && number <= (percent ? 100 : 1))) {
            throw new BadInput(option + " " + Names.quote(text)
                    + " is not a share. Write a number from 0 to 1, or a percentage from 0% to 100%.");
        }
        // Dividing the decimal makes 97.1% and 0.971 the same double.
        return OptionalDouble.of(
                percent
                        ? new BigDecimal(ByteWriter.shortest(number))
                                .movePointLeft(2)
                                .doubleValue()
                        : number);
    }
}
