package dev.bitspike.internal.verify.mutation;

import dev.bitspike.internal.rule.Expr;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.rule.RuleLine;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.coverage.Constraint;
import dev.bitspike.internal.verify.coverage.TermLabels;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Mistakes of order: an old value taken in place of a new one or the reverse, an input that joins too early, and an update that is skipped. */
final class OperandMutants {
    /** How many lines back, or on, a mistaken name may lie. */
    private static final int REACH = 3;

    private static final int MOST_ALTERNATIVES = 8;

    private final FaultList list;
    private final Netlist netlist;

    /** For each name, the names whose values flow into it; a condition's do not. */
    private final Map<String, Set<String>> sources = new HashMap<>();

    private final Map<String, Set<String>> sinks = new HashMap<>();
    private final Map<String, BitSet> dependencies = new HashMap<>();

    OperandMutants(FaultList list) {
        this.list = list;
        netlist = list.netlist;
        for (RuleLine line : netlist.rule().lines()) {
            flowing(line.expr()).filter(this::isData).forEach(name -> {
                sources.computeIfAbsent(line.name(), key -> new LinkedHashSet<>())
                        .add(name);
                sinks.computeIfAbsent(name, key -> new LinkedHashSet<>()).add(line.name());
            });
        }
    }

    private static Stream<String> flowing(Expr expr) {
        if (expr instanceof Expr.Apply apply) {
            return apply.op().isLogical()
                    ? Stream.empty()
                    : apply.operands().stream()
                            .skip(apply.op() == Op.SELECT ? 1 : 0)
                            .flatMap(OperandMutants::flowing);
        }
        return expr.names();
    }

    /** Whether a value comes from an input or a state, and so has an earlier and a later form. */
    private boolean isData(String name) {
        return dependenciesOf(name).stream()
                .anyMatch(slot -> slot < netlist.ports() && netlist.port(slot).role() != Port.Role.REGISTER);
    }

    private BitSet dependenciesOf(String name) {
        return dependencies.computeIfAbsent(name, key -> netlist.dependencies(netlist.slot(key)));
    }

    void addAll(Term term) {
        for (int k = 0; k < term.op().arity(); k++) {
            if (term.operandExpr(k) instanceof Expr.Name name
                    && (term.op() != Op.SELECT || k == 0 || list.ranges.canTake(term, k))) {
                otherNames(term, k, name.name());
            }
        }
        if (term.op() == Op.ADD) {
            earlyInput(term, 0);
            earlyInput(term, 1);
        }
        netlist.states().stream()
                .filter(state -> state.slot() == term.slot() && state.type().bits() > 1)
                .forEach(state -> skippedUpdate(term, state));
    }

    private void otherNames(Term term, int index, String name) {
        int root = netlist.slot(netlist.rule().lines().get(term.line()).name());
        String oldOrNew = name.endsWith(Rule.PRIME) ? name.substring(0, name.length() - 1) : name + Rule.PRIME;
        Stream<String> delayed = netlist.rule().lines().stream()
                .filter(line -> line.name().endsWith(Rule.PRIME) && line.expr().equals(new Expr.Name(name)))
                .map(line -> line.name().replace(Rule.PRIME, ""));
        Stream<Expr> names = Stream.of(
                        Stream.of(oldOrNew).filter(netlist::has),
                        delayed,
                        reachable(name, sources),
                        reachable(name, sinks).limit(2))
                .flatMap(stream -> stream)
                .distinct()
                .filter(other -> !other.equals(name) && !dependenciesOf(other).get(root))
                .limit(MOST_ALTERNATIVES)
                .map(Expr.Name::new);
        Term named = netlist.term(netlist.slot(name));
        Stream<Expr> unfitted = named.op().isFit()
                        && list.ranges.canOverflow(named)
                        && named.operandExpr(0) instanceof Expr.Apply
                        && list.observability.uses(named.slot()).size() > 1
                ? Stream.of(named.operandExpr(0))
                : Stream.empty();
        Stream.concat(names, unfitted)
                .forEach(other -> list.add(
                        MutantFamily.OPERANDS,
                        term,
                        "takes " + TermLabels.brief(other) + " for " + name
                                + (index > 0 && term.operandExpr(0).equals(term.operandExpr(index))
                                        ? " the second time"
                                        : ""),
                        true,
                        term.expr() instanceof Expr.Apply apply ? apply.with(index, other) : other,
                        new Constraint.Interval(term.operand(index), netlist.slotOf(other), Range.of(0), false)));
    }

    /** The nearest first. */
    private static Stream<String> reachable(String name, Map<String, Set<String>> edges) {
        Set<String> found = new LinkedHashSet<>(List.of(name));
        for (int step = 0; step < REACH; step++) {
            List.copyOf(found).forEach(each -> found.addAll(edges.getOrDefault(each, Set.of())));
        }
        return found.stream().skip(1);
    }

    /** {@code leak(v) + input} becomes {@code leak(v + input)}. */
    private void earlyInput(Term sum, int leakIndex) {
        Term leak = netlist.term(sum.operand(leakIndex));
        Expr added = sum.operandExpr(1 - leakIndex);
        List<String> states = leak.expr()
                .names()
                .distinct()
                .filter(name -> netlist.has(name + Rule.PRIME))
                .toList();
        boolean leaks = leak.isOperation()
                && netlist.dependencies(leak.slot()).stream()
                        .mapToObj(netlist::term)
                        .anyMatch(
                                each -> each.line() == leak.line() && each.op().dropsBits());
        if (leaks
                && states.size() == 1
                && added.names().anyMatch(this::isData)
                && added.names().noneMatch(states::contains)) {
            list.add(
                    MutantFamily.ORDER,
                    sum,
                    "leaks after it adds " + TermLabels.brief(added),
                    !list.ranges.operand(sum, 1 - leakIndex).equals(Range.of(0)),
                    leak.expr().substitute(name -> states.contains(name.name()) ? name.then(Op.ADD, added) : name));
        }
    }

    /** Event-driven designs do no work in a step without input. */
    private void skippedUpdate(Term next, Netlist.Output state) {
        List<Port> inputs = netlist.rule().ports(Port.Role.INPUT);
        if (!inputs.isEmpty()) {
            Port input = inputs.get(0);
            int slot = netlist.slot(input.name());
            list.add(
                    MutantFamily.ORDER,
                    next,
                    "is not updated while " + input.name() + " is 0",
                    list.domain.canBe(slot, 0),
                    new Expr.Name(input.name())
                            .then(Op.EQUAL, 0)
                            .select(new Expr.Name(state.name()), FaultList.self(next)),
                    Constraint.is(slot, 0),
                    new Constraint.Interval(state.slot(), state.port(), Range.of(0), false));
        }
    }
}
