package dev.bitspike.internal.verify.mutation;

import dev.bitspike.internal.io.rulefile.RuleReader;
import dev.bitspike.internal.io.rulefile.RuleWriter;
import dev.bitspike.internal.rule.Expr;
import dev.bitspike.internal.rule.Latency;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.rule.RuleLine;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.BadInput;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Changes to a rule that might explain a device.
 *
 * @param mutants in the order of their sites
 * @param values by slot: other values of constants, and other starts of states
 */
public record Amendment(Netlist netlist, List<Mutant> mutants, Map<Integer, Long> values, Latency latency) {
    public static Amendment of(Netlist netlist) {
        return new Amendment(netlist, List.of(), Map.of(), netlist.rule().latency());
    }

    public Amendment with(Mutant mutant) {
        List<Mutant> more = new ArrayList<>(mutants);
        more.add(mutant);
        more.sort(Comparator.comparingInt(Mutant::site));
        return new Amendment(netlist, more, values, latency);
    }

    public Amendment with(int slot, long value) {
        Map<Integer, Long> more = new TreeMap<>(values);
        more.put(slot, value);
        return new Amendment(netlist, mutants, more, latency);
    }

    public Amendment with(Latency other) {
        return new Amendment(netlist, mutants, values, other);
    }

    /** The amended rule, read back from its own text, so that what is shown is what was tested. Empty if that is refused. */
    public Optional<Netlist> apply() {
        Rule rule = netlist.rule()
                .with(latency)
                .withLines(inOrder(
                        netlist.rule().lines().stream().map(this::rewrite).toList()));
        List<Port> ports = new ArrayList<>(rule.ports());
        for (Map.Entry<Integer, Long> each : values.entrySet()) {
            Term term = netlist.term(each.getKey());
            if (term.op() == Op.PORT) {
                Port port = ports.get(term.slot());
                ports.set(
                        term.slot(), new Port(port.name(), port.role(), port.type(), OptionalLong.of(each.getValue())));
            } else if (!term.name().isEmpty()) {
                rule = rule.withConstant(term.name(), each.getValue());
            }
        }
        try {
            return Optional.of(RuleReader.parse(rule.name(), RuleWriter.text(rule.withPorts(ports))));
        } catch (BadInput refused) {
            return Optional.empty();
        }
    }

    /** The lines of the amended rule that differ from the stated one's. */
    public static List<RuleLine> changedLines(Rule stated, Rule amended) {
        Set<String> before = stated.lines().stream().map(RuleLine::text).collect(Collectors.toSet());
        return amended.lines().stream()
                .filter(line -> !before.contains(line.text()))
                .toList();
    }

    private RuleLine rewrite(RuleLine line) {
        Term root = netlist.term(netlist.slot(line.name()));
        Expr rewritten = rewrite(line.expr(), Set.of());
        // A line that only names another value has no expression of its own to stand for it.
        return line.with(mutantAt(root.slot(), Set.of())
                .filter(mutant -> root.op() == Op.COPY)
                .map(mutant -> rewrite(mutant.replacement(), Set.of())
                        .substitute(name -> name.name().equals(line.name()) ? rewritten : name))
                .orElse(rewritten));
    }

    /** {@code applied} holds the sites whose replacements this expression stands in, which may refer to what they replace. */
    private Expr rewrite(Expr expr, Set<Integer> applied) {
        int slot = netlist.slotOf(expr);
        boolean namesLine = expr instanceof Expr.Name && netlist.term(slot).isOperation();
        Optional<Mutant> mutant = namesLine ? Optional.empty() : mutantAt(slot, applied);
        if (mutant.isPresent()) {
            return rewrite(
                    mutant.get().replacement(),
                    Stream.concat(applied.stream(), Stream.of(slot)).collect(Collectors.toSet()));
        }
        if (expr instanceof Expr.Apply apply) {
            return new Expr.Apply(
                    apply.op(),
                    apply.operands().stream()
                            .map(operand -> rewrite(operand, applied))
                            .toList());
        }
        Long value = expr instanceof Expr.Literal ? values.get(slot) : null;
        return value == null ? expr : Expr.of(value);
    }

    private Optional<Mutant> mutantAt(int slot, Set<Integer> applied) {
        return mutants.stream()
                .filter(mutant -> mutant.site() == slot && !applied.contains(slot))
                .findFirst();
    }

    /** A line that now reads a later name moves below it. Lines that form a loop stay, and are refused when read. */
    private static List<RuleLine> inOrder(List<RuleLine> lines) {
        List<RuleLine> waiting = new ArrayList<>(lines);
        List<RuleLine> ordered = new ArrayList<>();
        while (!waiting.isEmpty()) {
            Set<String> unassigned = waiting.stream().map(RuleLine::name).collect(Collectors.toSet());
            int next = IntStream.range(0, waiting.size())
                    .filter(i -> waiting.get(i).expr().names().noneMatch(unassigned::contains))
                    .findFirst()
                    .orElse(0);
            ordered.add(waiting.remove(next));
        }
        return ordered;
    }
}
