package dev.bitspike.internal.verify.trace;

import dev.bitspike.internal.io.rulefile.RuleWriter;
import dev.bitspike.internal.rule.Latency;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.coverage.TermLabels;
import dev.bitspike.internal.verify.mutation.Amendment;
import dev.bitspike.internal.verify.mutation.Mutant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Why a device disagrees with a rule.
 *
 * @param explanations the amended rules with the fewest changes that account for every row, the likeliest first
 * @param searched what was tried
 * @param untouchedRails those that no row passes under the first explanation, or under the stated rule if there is none
 * @param patterns what the failing rows share, when nothing explains them
 */
public record RuleDiagnosis(
        Rule stated,
        List<AmendedRule> explanations,
        long tried,
        String searched,
        List<String> untouchedRails,
        List<String> patterns) {
    private static final int MOST_EXPLANATIONS = 12;

    /** {@code changes} has a phrase for each change. A fault of gates, such as a stuck bit, is seldom what someone wrote. */
    public record AmendedRule(Rule rule, List<String> changes, boolean isOfGates) {}

    public static RuleDiagnosis of(RuleCheck check) {
        AmendmentSearch search = new AmendmentSearch(check);
        Map<String, AmendedRule> found = new LinkedHashMap<>();
        List<String> rails = check.untouchedRails();
        for (Supplier<List<AmendmentSearch.Candidate>> round :
                List.<Supplier<List<AmendmentSearch.Candidate>>>of(search::singles, search::pairs)) {
            for (AmendmentSearch.Candidate candidate :
                    found.isEmpty() ? round.get() : List.<AmendmentSearch.Candidate>of()) {
                Optional<RuleCheck> again = found.size() < MOST_EXPLANATIONS
                        ? candidate.amendment().apply().flatMap(amended -> confirm(amended, check))
                        : Optional.empty();
                if (again.isPresent()) {
                    rails = found.isEmpty() ? again.get().untouchedRails() : rails;
                    Rule rule = again.get().netlist().rule();
                    found.putIfAbsent(
                            RuleWriter.text(rule),
                            new AmendedRule(
                                    rule,
                                    phrases(candidate),
                                    candidate.amendment().mutants().stream()
                                            .anyMatch(mutant -> mutant.family().isOfGates())));
                }
            }
        }
        return new RuleDiagnosis(
                check.netlist().rule(),
                List.copyOf(found.values()),
                search.tried(),
                "every change alone, and " + (search.isWhole() ? "every pair" : "the likelier pairs"),
                rails,
                found.isEmpty() ? check.patterns() : List.of());
    }

    /** Holds the amended rule against the whole file. If a state leaves its type there, the device's register is wider, and so the type becomes. */
    private static Optional<RuleCheck> confirm(Netlist amended, RuleCheck check) {
        Supplier<Netlist> widened = () -> {
            List<Port> ports = new ArrayList<>(amended.rule().ports());
            for (Netlist.Output state : amended.checkedStates()) {
                Port port = ports.get(state.port());
                Range wider = port.type().hull(amended.ranges().of(state.slot()));
                ports.set(
                        state.port(),
                        new Port(
                                port.name(),
                                port.role(),
                                Range.ofBits(wider.bits(), wider.isSigned()),
                                port.initial()));
            }
            return new Netlist(amended.rule().withPorts(ports));
        };
        for (Supplier<Netlist> form : List.of(() -> amended, widened)) {
            try {
                return Optional.of(new RuleCheck(form.get(), check.source()))
                        .filter(again -> again.result().match());
            } catch (BadInput expected) {
                // A state left its type, so the next form is tried.
            }
        }
        return Optional.empty();
    }

    private static List<String> phrases(AmendmentSearch.Candidate candidate) {
        Amendment amendment = candidate.amendment();
        Netlist netlist = amendment.netlist();
        TermLabels labels = new TermLabels(netlist);
        List<String> phrases =
                new ArrayList<>(amendment.mutants().stream().map(Mutant::name).toList());
        amendment.values().forEach((slot, value) -> {
            Range fitting = candidate.fitting().getOrDefault(slot, Range.of(value));
            phrases.add(labels.of(slot)
                    + (slot < netlist.ports() ? " starts at " : " is ")
                    + value
                    + (fitting.isSingle() ? "" : " (or any of " + fitting + ")"));
        });
        Latency latency = amendment.latency();
        if (!latency.equals(netlist.rule().latency())) {
            phrases.add(
                    latency.byOutput().isEmpty()
                            ? "the outputs are " + Decimals.counted(latency.all(), "step") + " late"
                            : "the latency is " + latency.text());
        }
        return phrases;
    }
}
