package dev.bitspike.internal.rule;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A rule as a list of {@link Term}s in the order of their computation, and its evaluator. A step's values are one array, with a slot for each term; the ports come first, in the rule's order.
 */
public final class Netlist {
    /** A state after the step, or the spike. {@code port} is the slot of the state before it, and -1 for the spike. */
    public record Output(String name, int slot, int port, Range type) {
        public boolean isState() {
            return port >= 0;
        }
    }

    private final Rule rule;
    private final List<Term> terms = new ArrayList<>();
    private final Map<String, Integer> slots = new HashMap<>();
    private final IdentityHashMap<Expr, Integer> places = new IdentityHashMap<>();
    private final Term[] operations;
    private final long[] initial;
    private final RangeAnalysis ranges;
    private final List<Output> outputs;
    private final Output[] states;

    /** The states that range analysis cannot keep inside their types. */
    private final Output[] checked;

    /** Refuses a rule whose terms could pass 64 bits, or whose shifts could be negative. */
    public Netlist(Rule rule) {
        this.rule = rule;
        rule.ports().forEach(port -> add(Op.PORT, new int[3], new Expr.Name(port.name()), port.name(), -1, null));
        rule.constants().keySet().forEach(name -> add(Op.CONSTANT, new int[3], new Expr.Name(name), name, -1, null));
        for (int index = 0; index < rule.lines().size(); index++) {
            RuleLine line = rule.lines().get(index);
            if (line.expr() instanceof Expr.Apply) {
                compile(line.expr(), line.name(), index, null);
            } else {
                add(
                        Op.COPY,
                        new int[] {compile(line.expr(), "", index, null), 0, 0},
                        line.expr(),
                        line.name(),
                        index,
                        null);
            }
        }
        operations = terms.stream().filter(Term::isOperation).toArray(Term[]::new);
        initial = terms.stream().mapToLong(this::initialValue).toArray();
        ranges = new RangeAnalysis(this, rule.ports().stream().map(Port::type).toList());
        states = rule.ports(Port.Role.STATE).stream()
                .map(port -> new Output(port.name(), slot(port.name() + Rule.PRIME), slot(port.name()), port.type()))
                .toArray(Output[]::new);
        checked = Arrays.stream(states)
                .filter(state -> !state.type().contains(ranges.of(state.slot())))
                .toArray(Output[]::new);
        int spike = slot(Rule.SPIKE);
        outputs = Stream.concat(
                        Arrays.stream(states),
                        Stream.of(new Output(
                                Rule.SPIKE, spike, -1, ranges.of(spike).hull(Range.FLAG))))
                .toList();
    }

    private int compile(Expr expr, String name, int line, Term.@Nullable Guard guard) {
        if (expr instanceof Expr.Name known) {
            return slot(known.name());
        }
        int[] operands = new int[3];
        Op op = Op.CONSTANT;
        if (expr instanceof Expr.Apply apply) {
            op = apply.op();
            for (int k = 0; k < op.arity(); k++) {
                boolean isBranch = op == Op.SELECT && k > 0;
                operands[k] = compile(
                        apply.operands().get(k),
                        "",
                        line,
                        isBranch ? new Term.Guard(operands[0], k == 1, guard) : guard);
            }
        }
        int slot = add(op, operands, expr, name, line, guard);
        places.put(expr, slot);
        return slot;
    }

    private int add(Op op, int[] operands, Expr expr, String name, int line, Term.@Nullable Guard guard) {
        int slot = terms.size();
        terms.add(new Term(slot, op, operands[0], operands[1], operands[2], expr, name, line, guard));
        if (!name.isEmpty()) {
            slots.put(name, slot);
        }
        return slot;
    }

    private long initialValue(Term term) {
        if (term.op() == Op.PORT) {
            Port port = rule.ports().get(term.slot());
            return port.type().clamp(port.start());
        }
        return term.expr() instanceof Expr.Literal literal
                ? literal.value()
                : rule.constants().getOrDefault(term.name(), 0L);
    }

    public Rule rule() {
        return rule;
    }

    public List<Term> terms() {
        return Collections.unmodifiableList(terms);
    }

    public Term term(int slot) {
        return terms.get(slot);
    }

    public List<Term> operations() {
        return List.of(operations);
    }

    public int size() {
        return terms.size();
    }

    public int ports() {
        return rule.ports().size();
    }

    public Port port(int slot) {
        return rule.ports().get(slot);
    }

    public boolean has(String name) {
        return slots.containsKey(name);
    }

    public int slot(String name) {
        return requireNonNull(slots.get(name), name);
    }

    /** The slot of a name, or of this very part of a line; -1 for an expression that is not in the rule. */
    public int slotOf(Expr expr) {
        return expr instanceof Expr.Name name ? slot(name.name()) : places.getOrDefault(expr, -1);
    }

    /** The ranges of the terms when each port may take any value of its type. */
    public RangeAnalysis ranges() {
        return ranges;
    }

    /** The states, then the spike. */
    public List<Output> outputs() {
        return outputs;
    }

    public List<Output> states() {
        return outputs.subList(0, states.length);
    }

    public Output spike() {
        return outputs.get(states.length);
    }

    /**
     * The operation that decides the spike: in {@code fired = v > t; spike = fired}, the comparison. Lock-step forces
     * this term, so that the reset follows whether it reads {@code fired} or {@code spike}.
     */
    public Term decision() {
        Term term = term(spike().slot());
        while (term.op() == Op.COPY && term(term.a()).isOperation()) {
            term = term(term.a());
        }
        return term;
    }

    /** The indices of the states that can move a spike, in this step or a later one. */
    public BitSet statesBehindSpike() {
        BitSet slots = dependencies(spike().slot());
        BitSet found = new BitSet();
        for (int before = -1; found.cardinality() > before; ) {
            before = found.cardinality();
            for (int k = 0; k < states.length; k++) {
                if (!found.get(k) && slots.get(states[k].port())) {
                    found.set(k);
                    slots.or(dependencies(states[k].slot()));
                }
            }
        }
        return found;
    }

    public boolean canFire() {
        return !ranges.of(spike().slot()).equals(Range.of(0));
    }

    /** New values with the constants filled in, the states at their start and the registers at their defaults. */
    public long[] start() {
        return initial.clone();
    }

    public long constant(int slot) {
        return initial[slot];
    }

    /** Works out every operation from the ports. */
    public long[] evaluate(long[] values) {
        for (Term term : operations) {
            values[term.slot()] = term.op().apply(values[term.a()], values[term.b()], values[term.c()]);
        }
        return values;
    }

    /** Makes the states after a step those before the next. */
    public void advance(long[] values) {
        for (Output state : states) {
            values[state.port()] = values[state.slot()];
        }
    }

    public void restart(long[] values) {
        for (Output state : states) {
            values[state.port()] = initial[state.port()];
        }
    }

    /** The states that might leave their types. */
    public List<Output> checkedStates() {
        return List.of(checked);
    }

    public boolean staysInTypes(long[] values) {
        for (Output state : checked) {
            if (!state.type().contains(values[state.slot()])) {
                return false;
            }
        }
        return true;
    }

    /** The refusal of a step that fails {@link #staysInTypes}. {@code when} says which step it was. */
    public BadInput leavesType(long[] values, String when) {
        Output state = Arrays.stream(checked)
                .filter(each -> !each.type().contains(values[each.slot()]))
                .findFirst()
                .orElseThrow();
        RuleLine line = rule.lines().get(term(state.slot()).line());
        String type = RuleTypes.text(state.type());
        return new BadInput(line.place() + ": " + line.text() + " gives " + values[state.slot()] + ", which is outside "
                + type + ", "
                + when + ", where " + WorkedStep.ports(this, values, dependencies(state.slot())::get)
                + ". Say what the device does then, with wrap(..., " + type + ") or sat(..., " + type
                + "), or widen the type.");
    }

    /** The slots that a term is computed from, with its own. */
    public BitSet dependencies(int slot) {
        BitSet found = new BitSet();
        found.set(slot);
        for (int at = slot; at >= 0; at = found.previousSetBit(at - 1)) {
            for (int k = 0; k < term(at).op().arity(); k++) {
                found.set(term(at).operand(k));
            }
        }
        return found;
    }

    /** The operations that are computed from a term, in order. */
    public List<Term> dependents(int slot) {
        BitSet found = new BitSet();
        found.set(slot);
        List<Term> dependents = new ArrayList<>();
        for (Term term : operations) {
            for (int k = 0; k < term.op().arity() && !found.get(term.slot()); k++) {
                if (found.get(term.operand(k))) {
                    found.set(term.slot());
                    dependents.add(term);
                }
            }
        }
        return dependents;
    }
}
