package dev.bitspike.internal.compare.attribution;

import dev.bitspike.internal.compare.RunPrefix;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.RuleLine;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Totals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Parallel;
import dev.bitspike.internal.verify.coverage.TermLabels;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds what each rounding and overflow of a model's rules costs, by float runs in which all of them lose but one. */
final class RuleLosses {
    /** The terms that the runs may work out in all. Past it, neighbouring operations share a run. */
    private static final double BUDGET = 4e8;

    private static final int LEAST_RUNS = 4;

    /** An operation of a rule, in all the populations that follow that rule. */
    private record Loss(Netlist netlist, Term term, List<String> populations) {
        String line() {
            return netlist.rule().lines().get(term.line()).name();
        }

        Cause cause() {
            return term.op().isFit() ? Cause.OVERFLOW : Cause.ROUNDING;
        }
    }

    private final Quantized model;
    private final Run exact;
    private final List<Loss> losses = new ArrayList<>();
    private final int rules;

    /** A rule's fits are looked at only if one of them overflowed in {@code lockStep}. */
    RuleLosses(Quantized model, Totals lockStep) {
        this.model = model;
        exact = AblationModels.withRegisters(model);
        Map<List<String>, List<Population>> byRule = exact.network().populations().stream()
                .filter(population -> population.neurons().isInteger())
                .collect(Collectors.groupingBy(
                        population -> steps(population.integer().netlist()), LinkedHashMap::new, Collectors.toList()));
        rules = byRule.size();
        for (List<Population> users : byRule.values()) {
            Netlist netlist = users.get(0).integer().netlist();
            List<String> names = users.stream().map(Population::name).toList();
            boolean overflowed = lockStep.populations().stream()
                    .anyMatch(each ->
                            names.contains(each.name()) && each.overflows().total() > 0);
            netlist.operations().stream()
                    .filter(term -> term.op().isFit()
                            ? overflowed && netlist.ranges().canOverflow(term)
                            : term.op().dropsBits()
                                    && netlist.ranges().operand(term, 1).max() > 0)
                    .forEach(term -> losses.add(new Loss(netlist, term, names)));
        }
    }

    /** Rules for which these are equal have the same terms in the same slots. */
    private static List<String> steps(Netlist netlist) {
        return Stream.concat(
                        Stream.of(
                                netlist.rule().ports().toString(),
                                netlist.rule().constants().toString()),
                        netlist.rule().lines().stream().map(RuleLine::text))
                .toList();
    }

    boolean overflow() {
        return losses.stream().anyMatch(loss -> loss.cause() == Cause.OVERFLOW);
    }

    /** The float equivalent of the integer run, in which the rules lose to these causes. */
    AblationRunner.Variant losingTo(Cause... causes) {
        return losing(loss -> List.of(causes).contains(loss.cause()));
    }

    private AblationRunner.Variant losing(Predicate<Loss> chosen) {
        Network network = exact.network();
        List<Population> populations = network.populations().stream()
                .map(population -> !population.neurons().isInteger()
                        ? population
                        : population.with(population
                                .integer()
                                .withLossyInFloat(losses.stream()
                                        .filter(loss ->
                                                loss.populations().contains(population.name()) && chosen.test(loss))
                                        .map(loss -> loss.term().slot())
                                        .collect(Collectors.toSet()))))
                .toList();
        return new AblationRunner.Variant(
                exact.with(new Network(
                        network.name(), network.settings(), network.inputs(), populations, network.connections())),
                Engine.FLOAT,
                model.toReference(),
                1);
    }

    /** The largest first. */
    List<Attribution.OperationShare> measure(AblationRunner runner, RunPrefix coverage) {
        List<List<Loss>> groups = groups(coverage);
        int parts = Math.min(groups.size(), exact.execution().threads());
        return Parallel.map(
                        parts,
                        exact.execution().threads(),
                        part -> measure(
                                runner,
                                groups.subList(part * groups.size() / parts, (part + 1) * groups.size() / parts)))
                .stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparingDouble(share -> -share.gap().error()))
                .toList();
    }

    /** The groups share one run of the reference, and one with every loss. */
    private List<Attribution.OperationShare> measure(AblationRunner runner, List<List<Loss>> groups) {
        List<AblationRunner.Variant> variants = new ArrayList<>(
                List.of(AblationRunner.Variant.inReferenceUnits(model.reference(), 1), losing(loss -> true)));
        List<AblationRunner.VariantPair> pairs = new ArrayList<>(List.of(new AblationRunner.VariantPair(0, 1)));
        for (List<Loss> group : groups) {
            pairs.add(new AblationRunner.VariantPair(variants.size(), 1));
            pairs.add(new AblationRunner.VariantPair(0, variants.size()));
            variants.add(losing(loss -> !group.contains(loss)));
        }
        List<Gap> gaps = runner.measure(variants, pairs);
        return IntStream.range(0, groups.size())
                .mapToObj(k -> {
                    List<Loss> group = groups.get(k);
                    return new Attribution.OperationShare(
                            text(group),
                            group.stream().map(Loss::line).distinct().toList(),
                            group.get(0).populations(),
                            group.get(0).cause(),
                            gaps.get(1 + 2 * k),
                            gaps.get(2 + 2 * k),
                            gaps.get(0));
                })
                .toList();
    }

    private List<List<Loss>> groups(RunPrefix coverage) {
        double terms = exact.network().populations().stream()
                .mapToDouble(population -> (double) population.size()
                        * (population.neurons().isInteger()
                                ? population.integer().netlist().size()
                                : 1))
                .sum();
        int size =
                (int) Math.ceil(losses.size() / Math.max(LEAST_RUNS, BUDGET / terms / (double) coverage.totalSteps()));
        return losses.stream()
                .collect(Collectors.groupingBy(
                        loss -> List.of(loss.populations(), loss.cause()), LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(kind -> IntStream.iterate(0, at -> at < kind.size(), at -> at + size)
                        .mapToObj(at -> kind.subList(at, Math.min(kind.size(), at + size))))
                .toList();
    }

    /** An operation is written out only where its line has another of its kind. */
    private String text(List<Loss> group) {
        Loss first = group.get(0);
        String symbol = first.term().op().symbol();
        boolean alone = losses.stream()
                        .filter(other -> other.populations().equals(first.populations())
                                && other.line().equals(first.line())
                                && other.term().op().symbol().equals(symbol))
                        .count()
                == 1;
        return (group.size() > 1
                        ? group.size() + (first.cause() == Cause.OVERFLOW ? " fits in " : " roundings in ")
                                + first.line() + " ... "
                                + group.get(group.size() - 1).line()
                        : "`" + (alone ? symbol : TermLabels.brief(first.term().expr())) + "` in " + first.line())
                + (rules > 1
                                || exact.network().populations().size()
                                        > first.populations().size()
                        ? " of " + Names.some(first.populations())
                        : "");
    }
}
