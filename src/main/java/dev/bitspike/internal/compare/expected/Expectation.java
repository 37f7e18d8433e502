package dev.bitspike.internal.compare.expected;

import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.nir.NirOverrides;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Parallel;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Whether the float engine gives what a framework gave.
 *
 * @param population the output that was compared
 * @param reading where it does not, the options under which it does, or else under which it comes much nearer
 */
public record Expectation(ExpectedOutput file, String population, OutputGap gap, Optional<GraphReading> reading) {
    /** A reading that is further off than this is not worth naming. */
    private static final double NEAR = 0.2;

    /** A reading that is further than this from the first samples is not tried on the rest. */
    private static final double PROMISING = 0.05;

    /** Each reading is first tried on about so many updates, in whole samples. */
    private static final long SCREENED_UPDATES = 500_000;

    private static final int LAYERS_TRIED = 4;

    /** One way of stepping a graph, as the overrides that choose it. */
    public record GraphReading(List<Assignment> overrides, OutputGap gap) {}

    /** {@code overrides} are those under which {@code source} gave the run's network. */
    public static Expectation of(
            Run run,
            int output,
            ExpectedOutput file,
            ModelSource source,
            List<Assignment> overrides,
            Observer progress) {
        String population = run.network().populations().get(output).name();
        OutputGap gap = OutputGap.of(run, output, file, run.samples(), progress);
        return new Expectation(
                file,
                population,
                gap,
                gap.matches()
                        ? Optional.empty()
                        : new ReadingSearch(
                                        run,
                                        population,
                                        file,
                                        source,
                                        overrides.stream()
                                                .filter(each -> !NirOverrides.choosesReading(each))
                                                .toList())
                                .best()
                                .filter(best -> best.gap().matches()
                                        || (!best.gap().isSilent()
                                                && best.gap().share() < Math.min(NEAR, gap.share() / 2))));
    }

    public boolean matches() {
        return gap.matches();
    }

    /** {@code kept} are the user's overrides that no reading replaces. */
    private record ReadingSearch(
            Run run, String population, ExpectedOutput file, ModelSource source, List<Assignment> kept) {
        /** The nearest reading that matches, or else the nearest. Among equals it takes the one with the fewest options. */
        Optional<GraphReading> best() {
            List<List<Assignment>> alike =
                    source.readings(run.network().settings().dt().orElse(1));
            Optional<GraphReading> best = best(alike.stream());
            if (alike.isEmpty() || best.filter(found -> found.gap().matches()).isPresent()) {
                return best;
            }
            Stream<List<Assignment>> mixed = alike.stream()
                    .filter(reading ->
                            reading.stream().noneMatch(each -> each.path().startsWith("nodes.")))
                    .flatMap(this::withAnotherReset);
            return Stream.concat(best.stream(), best(mixed).stream())
                    .min(Comparator.comparingDouble(each -> each.gap().share()));
        }

        /** The reading with one layer's reset set apart, for each of the first layers and each reset. */
        private Stream<List<Assignment>> withAnotherReset(List<Assignment> reading) {
            return run.network().populations().stream()
                    .filter(Population::canFire)
                    .limit(LAYERS_TRIED)
                    .flatMap(layer -> Stream.of("value", "subtract")
                            .map(mode -> with(reading, new Assignment("nodes." + layer.name() + ".reset", mode))));
        }

        private static List<Assignment> with(List<Assignment> reading, Assignment more) {
            return Stream.concat(reading.stream(), Stream.of(more)).toList();
        }

        private Optional<GraphReading> best(Stream<List<Assignment>> candidates) {
            List<List<Assignment>> readings =
                    candidates.flatMap(this::withReadout).toList();
            int screened = (int) Math.min(
                    run.samples(), 1 + SCREENED_UPDATES / (run.network().neurons() * run.steps()));
            Run alone = run.with(run.execution().onOneThread());
            List<GraphReading> ranked = Parallel.map(
                            readings.size(), run.execution().threads(), k -> attempt(alone, readings.get(k), screened))
                    .stream()
                    .flatMap(Optional::stream)
                    .sorted(Comparator.<GraphReading>comparingDouble(
                                    each -> each.gap().share())
                            .thenComparingInt(each -> each.overrides().size()))
                    .toList();
            return ranked.stream()
                    .filter(each -> each.gap().share() <= PROMISING)
                    .flatMap(each -> attempt(run, each.overrides(), run.samples()).stream())
                    .filter(each -> each.gap().matches())
                    .findFirst()
                    .or(() -> ranked.stream()
                            .findFirst()
                            .flatMap(nearest -> attempt(run, nearest.overrides(), run.samples())));
        }

        /** A layer whose voltages are the output was often made with no reset, which its exporter does not record. */
        private Stream<List<Assignment>> withReadout(List<Assignment> reading) {
            return Stream.of(reading, with(reading, new Assignment("nodes." + population + ".readout", "true")))
                    .limit(file.spikes() ? 1 : 2);
        }

        private Optional<GraphReading> attempt(Run on, List<Assignment> reading, int samples) {
            try {
                Network network = source.network(
                        Stream.concat(kept.stream(), reading.stream()).toList(), note -> {});
                return Optional.of(new GraphReading(
                        reading,
                        OutputGap.of(
                                on.with(network),
                                network.populationIndex(population),
                                file,
                                samples,
                                simulation -> {})));
            } catch (BadInput notThisFramework) {
                return Optional.empty();
            }
        }
    }
}
