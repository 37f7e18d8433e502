package dev.bitspike.internal.compare;

import dev.bitspike.internal.compare.expected.Expectation;
import dev.bitspike.internal.evidence.Evidence;
import dev.bitspike.internal.evidence.EvidenceBuilder;
import dev.bitspike.internal.evidence.Verdict;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import java.util.List;
import java.util.Optional;

/**
 * The verdict on a comparison, and its grounds.
 *
 * @param checks one for each gate that was given
 * @param enforced whether a rate mismatch fails the run; if not, it is a warning
 * @param fixedFired whether any neuron fired on the integer core, free-running
 * @param floatFired likewise in float
 * @param byVoltage whether a gate judged decisions that read-outs took with no spike anywhere
 * @param expected present if float was held to the framework's own output
 */
public record Judgement(
        List<PassCriteria.Check> checks,
        List<RateMismatch> mismatches,
        boolean enforced,
        boolean fixedFired,
        boolean floatFired,
        boolean byVoltage,
        Optional<Expectation> expected,
        Evidence evidence) {
    /** What a verdict on an exported network leaves out unless it has the framework's output. */
    public static final String UNCHECKED = "float was not checked against the framework, which --expect FILE does";

    /** With no gate, the comparison is a measurement, and the integer core cannot fail it. */
    public static Judgement of(Comparison comparison, PassCriteria gates) {
        return of(comparison, gates, Optional.empty());
    }

    public static Judgement of(Comparison comparison, PassCriteria gates, Optional<Expectation> expected) {
        return of(comparison, gates, expected, !gates.isEmpty());
    }

    /** A rate mismatch fails a sign-off even with no gate. */
    public static Judgement ofSignoff(Comparison comparison, PassCriteria gates, Optional<Expectation> expected) {
        return of(comparison, gates, expected, true);
    }

    private static Judgement of(
            Comparison comparison, PassCriteria gates, Optional<Expectation> expected, boolean enforced) {
        // Lock-step counts are not rates: a core that is one step late is reset before it ever fires.
        Comparison free = comparison.freeRunning();
        return new Judgement(
                gates.check(comparison, free),
                RateMismatch.of(free),
                enforced,
                free.fixed().spikes() > 0,
                free.reference().spikes() > 0,
                free.fixed().spikes() + free.reference().spikes() == 0
                        && (gates.minAgreement().isPresent()
                                || gates.minAccuracy().isPresent())
                        && free.decisions()
                                .filter(decisions -> decisions.silent() < decisions.samples())
                                .isPresent(),
                expected,
                evidence(comparison, gates, expected.isPresent()));
    }

    private static Evidence evidence(Comparison comparison, PassCriteria gates, boolean floatChecked) {
        Run run = comparison.model().reference();
        CompareOptions options = comparison.options();
        EvidenceBuilder evidence = Evidence.of(new Evidence.Span(run.samples(), run.steps(), false));
        long steps = (long) run.samples() * run.steps();
        long updates = steps
                * comparison.groups().stream()
                        .mapToLong(Comparison.PopulationResult::size)
                        .sum();
        evidence.compared("spike", updates, !comparison.spikes().isSilent());
        for (Comparison.PopulationResult group : comparison.groups()) {
            evidence.population(group.name());
            if (ArgmaxReadout.canFire(run, group.index())) {
                evidence.firing(group.name(), group.spikes().reference(), steps * group.size());
            }
        }
        List<String> unreported = run.network().populations().stream()
                .map(Population::name)
                .filter(name -> !options.populations().isEmpty()
                        && !options.populations().contains(name))
                .toList();
        if (!unreported.isEmpty()) {
            evidence.leftOut(Names.some(unreported) + ", which --record does not name");
        }
        boolean gatesDecisions =
                gates.minAgreement().isPresent() || gates.minAccuracy().isPresent();
        comparison.decisions().ifPresent(decisions -> {
            int decided = decisions.samples() - decisions.silent();
            if (decided > 0) {
                evidence.compared("decision", decided, true);
            }
            if (decided > 0 && decisions.silent() > decided) {
                evidence.doubt("only " + Decimals.grouped(decided) + " of "
                        + Decimals.counted(decisions.samples(), "sample") + " are decided");
            }
        });
        int output = ArgmaxReadout.outputOf(run.lowered().network(), options);
        String name = Names.printable(comparison.populationName(output));
        if (!gatesDecisions && !ArgmaxReadout.canFire(run, output)) {
            evidence.doubt("no gate looks at the voltages of the output " + name);
        } else if (!gatesDecisions && unreported.contains(comparison.populationName(output))) {
            evidence.doubt("no gate looks at the output " + name);
        }
        if (!floatChecked && run.network().settings().provenance().exported()) {
            evidence.leftOut(UNCHECKED);
        }
        if (options.lockStep()) {
            evidence.assumes("float's spikes drive both engines");
        }
        if (gates.minF1().isPresent() && options.window() > 0) {
            evidence.assumes("spikes within " + Decimals.counted(options.window(), "step") + " of each other agree");
        }
        return evidence.build();
    }

    public Verdict verdict() {
        boolean failed = !failedChecks().isEmpty() || failsOnRates() || failsOnFloat();
        return failed || (!checks.isEmpty() && ((fixedFired && floatFired) || byVoltage))
                ? Verdict.of(failed, evidence)
                : new Verdict(Verdict.Status.NOT_JUDGED, evidence);
    }

    public Verdict.Status status() {
        return verdict().status();
    }

    /** Whether the exit status is 0, which it also is for a run that was not judged. */
    public boolean passed() {
        return status() != Verdict.Status.FAIL;
    }

    /** Whether float is not the framework's network, so that nothing measured against it counts. */
    public boolean failsOnFloat() {
        return expected.filter(each -> !each.matches()).isPresent();
    }

    public boolean failsOnRates() {
        return enforced && !mismatches.isEmpty();
    }

    public List<PassCriteria.Check> failedChecks() {
        return checks.stream().filter(check -> !check.passed()).toList();
    }
}
