package dev.bitspike.internal.report.compare;

import dev.bitspike.internal.compare.Comparison;
import dev.bitspike.internal.compare.NeuronTrace;
import dev.bitspike.internal.compare.attribution.Attribution;
import dev.bitspike.internal.compare.attribution.Explanation;
import dev.bitspike.internal.compare.attribution.Gap;
import dev.bitspike.internal.compare.attribution.Remedy;
import dev.bitspike.internal.compare.bounds.ErrorBound;
import dev.bitspike.internal.compare.metrics.Decisions;
import dev.bitspike.internal.compare.metrics.Errors;
import dev.bitspike.internal.compare.metrics.SpikeMatch;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.report.run.RunReport;
import dev.bitspike.internal.sim.Totals;
import dev.bitspike.internal.support.Names;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A comparison for programs. docs/compare.md lists the keys. */
final class CompareJson {
    private CompareJson() {}

    static void write(Json json, CompareReport report) {
        Comparison comparison = report.comparison();
        json.put("mode", comparison.options().lockStep() ? "lock_step" : "free_running")
                .put("window", comparison.options().window())
                .put("tau", comparison.options().tau())
                .put(
                        "first_divergence_step",
                        comparison.divergence().stream()
                                .mapToInt(Comparison.Divergence::step)
                                .findFirst());
        json.object(
                "first_divergence",
                comparison.divergence(),
                (out, first) -> out.put("sample", first.sample())
                        .put("step", first.step())
                        .put("population", comparison.populationName(first.population()))
                        .put("neuron", first.neuron())
                        .put("fired", first.extra() ? "fixed" : "float")
                        .objects(
                                "history",
                                report.divergence().map(NeuronTrace::steps).orElse(List.of()),
                                (row, step) -> row.put("step", step.step())
                                        .put("u_fixed", step.fixed().u())
                                        .put("u_float", step.reference().u())
                                        .put("v_fixed", step.fixed().v())
                                        .put("v_float", step.reference().v())
                                        .put("spike_fixed", step.fixed().spike())
                                        .put("spike_float", step.reference().spike())));
        spikes(json, comparison.spikes());
        json.put("overflows", comparison.fixed().overflows())
                .put(
                        "surplus_spikes",
                        comparison.reference().populations().stream()
                                .mapToLong(Totals.Activity::surplus)
                                .sum());
        json.named("populations", comparison.groups(), Comparison.PopulationResult::name, (out, group) -> {
            measures(out.put("size", group.size()), group.measures());
            RunReport.overflows(out, group.overflows());
            out.objects(
                    "worst_neurons",
                    group.worst(),
                    (row, neuron) -> measures(row.put("neuron", neuron.index()), neuron.measures()));
        });
        json.object("decisions", comparison.decisions(), CompareJson::decisions);
        json.object(
                "explanation", report.explanation(), (out, explanation) -> explanation(out, comparison, explanation));
        new CompareVerdict(report.judgement())
                .json(json.strings(
                        "not_applicable",
                        report.explanation().stream()
                                .flatMap(found -> found.bounds().stream())
                                .filter(ErrorBound.OF_A_RULE::equals)
                                .map(bound -> "The proven bound does not apply to a rule.")
                                .distinct()
                                .toList()));
    }

    private static void measures(Json json, Comparison.Measures measures) {
        spikes(json, measures.spikes());
        errors(json, measures.errors());
        json.object("counts", out -> errors(out, measures.counts()))
                .object("physical", measures.physical(), CompareJson::errors);
    }

    private static void errors(Json json, Errors.Both errors) {
        json.put("v_unit", errors.units().v())
                .put("v_mean_error", errors.v().mean())
                .put("v_rms_error", errors.v().rms())
                .put("v_max_abs_error", errors.v().maxAbs())
                .put("u_unit", errors.units().u())
                .put("u_mean_error", errors.u().mean())
                .put("u_rms_error", errors.u().rms())
                .put("u_max_abs_error", errors.u().maxAbs());
    }

    private static void spikes(Json json, SpikeMatch match) {
        json.put("spikes_fixed", match.fixed())
                .put("spikes_float", match.reference())
                .put("silent", match.isSilent())
                .put("rate_error", match.rateError())
                .put("neuron_rate_error", match.neuronRateError())
                .object("exact", out -> matches(out, match, match.exact()))
                .object("within_window", out -> matches(out, match, match.paired()))
                .put("mean_offset", match.meanOffset())
                .put("jitter", match.jitter())
                .put("van_rossum", match.isSilent() ? Double.NaN : match.vanRossum());
    }

    private static void matches(Json json, SpikeMatch match, long count) {
        json.put("matched", count)
                .put("precision", match.precision(count))
                .put("recall", match.recall(count))
                .put("f1", match.f1(count));
    }

    private static void decisions(Json json, Decisions decisions) {
        IntFunction<OptionalInt> choice =
                neuron -> neuron == Decisions.NONE ? OptionalInt.empty() : OptionalInt.of(neuron);
        json.put("population", decisions.population())
                .put("by", decisions.byVoltage() ? "mean_voltage" : "spike_count")
                .put("samples", decisions.samples())
                .put("agreed", decisions.agreed())
                .put("silent", decisions.silent())
                .put("agreement", decisions.agreement())
                .put(
                        "accuracy_fixed",
                        decisions.accuracy().map(Decisions.Accuracy::fixed).orElse(Double.NaN))
                .put(
                        "accuracy_float",
                        decisions.accuracy().map(Decisions.Accuracy::reference).orElse(Double.NaN))
                .objects(
                        "differing",
                        decisions.differing(),
                        (out, each) -> out.put("sample", each.sample())
                                .put("fixed", choice.apply(each.fixed()))
                                .put("float", choice.apply(each.reference())));
    }

    private static void explanation(Json json, Comparison comparison, Explanation explanation) {
        Attribution attribution = explanation.attribution();
        json.put("samples", explanation.coverage().samples())
                .put("steps", explanation.coverage().steps())
                .put("error", attribution.total().error())
                .put("f1", explanation.free().spikes().f1())
                .put(
                        "main_cause",
                        attribution
                                .main()
                                .map(share -> Names.key(share.cause()))
                                .orElse(null))
                .put(
                        "main_operation",
                        attribution
                                .mainOperation()
                                .map(Attribution.OperationShare::text)
                                .orElse(null))
                .objects(
                        "operations",
                        attribution.operations(),
                        (out, each) -> gap(
                                out.put("operation", each.text())
                                        .strings("lines", each.lines())
                                        .strings("populations", each.populations())
                                        .put("cause", Names.key(each.cause()))
                                        .put("error_if_exact", each.left().error()),
                                each.gap()))
                .object("causes", causes -> {
                    attribution
                            .causes()
                            .forEach(share -> causes.object(Names.key(share.cause()), out -> gap(out, share.gap())));
                    // The time step is no cause of the gap, but programs read it at this released path.
                    attribution.timeStep().ifPresent(gap -> causes.object("time_step", out -> gap(out, gap)));
                })
                .object("time_step", attribution.timeStep(), CompareJson::gap)
                .object("fixed_against_float", out -> gap(out, attribution.total()))
                .object("best_change", explanation.remedies().best(), CompareJson::remedy)
                .object("overflow_change", explanation.remedies().againstOverflow(), CompareJson::remedy)
                .objects("changes", explanation.remedies().tried(), CompareJson::remedy);
        List<Comparison.PopulationResult> groups = explanation.lockStep().groups();
        json.named(
                "populations",
                IntStream.range(0, groups.size()).boxed().toList(),
                k -> groups.get(k).name(),
                (population, k) -> {
                    ErrorBound bound = explanation.bounds().get(k);
                    population
                            .object("lock_step", out -> {
                                errors(out, groups.get(k).measures().counts());
                                out.put("v_bound", bound.v())
                                        .put("u_bound", bound.u())
                                        .put("why_no_bound", bound.why().isEmpty() ? null : bound.why());
                            })
                            .named(
                                    "ranges",
                                    explanation.ranges().stream()
                                            .filter(signal -> signal.population()
                                                    == comparison
                                                            .groups()
                                                            .get(k)
                                                            .index())
                                            .toList(),
                                    signal -> Names.key(signal.fit()),
                                    (out, signal) -> out.put(
                                                    "min", signal.observed().min())
                                            .put("max", signal.observed().max())
                                            .put("bits", signal.word().bits())
                                            .put("spare_bits", signal.spareBits())
                                            .put("overflows", signal.overflows())
                                            .put("worst_min", signal.worstLow())
                                            .put("worst_max", signal.worstHigh())
                                            .put("worst_bits", signal.worstBits()));
                });
    }

    private static void gap(Json json, Gap gap) {
        json.put("error", gap.error()).put("flipped_spikes", gap.flips());
    }

    private static void remedy(Json json, Remedy remedy) {
        json.strings("set", remedy.change().sets())
                .put("cause", Names.key(remedy.cause()))
                .put("description", remedy.change().words())
                .put("error", remedy.error())
                .put("f1", remedy.spikes().f1())
                .put("rate_error", remedy.spikes().rateError())
                .put("overflows", remedy.overflows());
    }
}
