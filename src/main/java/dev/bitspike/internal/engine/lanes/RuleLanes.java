package dev.bitspike.internal.engine.lanes;

import dev.bitspike.internal.engine.lanes.LaneBuilder.Lane;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Term;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** What the integer and the float form of a rule's program share: its decisions, and which terms never change. */
abstract sealed class RuleLanes<B extends LaneBuilder> permits ExactLanes, RealLanes {
    /** Conditions are unfolded into nested choices only so deep, since a rule may reuse each many times. */
    private static final int DEEPEST_CONDITION = 4;

    protected final Netlist netlist;
    protected final B lanes;
    protected final Lane zero;
    protected final Lane one;

    /** By the slot of each register. */
    protected final Map<Integer, IntParameter> registers = new HashMap<>();

    private final BitSet changing = new BitSet();
    private final Map<Integer, Lane> values = new HashMap<>();

    protected RuleLanes(Netlist netlist, B lanes, Function<String, IntParameter> codes) {
        this.netlist = netlist;
        this.lanes = lanes;
        zero = lanes.whole(0);
        one = lanes.whole(1);
        for (Term term : netlist.terms()) {
            if (term.op() == Op.PORT && netlist.port(term.slot()).role() == Port.Role.REGISTER) {
                registers.put(term.slot(), codes.apply(term.name()));
            } else {
                changing.set(
                        term.slot(),
                        term.op() == Op.PORT
                                || IntStream.range(0, term.op().arity())
                                        .map(term::operand)
                                        .anyMatch(changing::get));
            }
        }
    }

    /** The value of a term that registers and constants decide, for each neuron. */
    protected abstract Lane settled(int slot);

    /** An input or a state. */
    protected abstract Lane port(int slot);

    protected abstract Lane negate(Lane value);

    protected abstract Lane magnitude(Lane value);

    /** A min or a max. */
    protected abstract Lane extreme(Term term);

    protected abstract Lane shiftLeft(Term term);

    /** A shift to the right, or a rounding. */
    protected abstract Lane rounded(Term term);

    /** A wrap or a sat. */
    protected abstract Lane fit(Term term);

    /** Called before a term is worked out. */
    protected void admit(int slot) {}

    protected boolean isSettled(int slot) {
        return !changing.get(slot);
    }

    protected final List<Term> cone(int slot) {
        return netlist.dependencies(slot).stream().mapToObj(netlist::term).toList();
    }

    /** How many neurons it takes to see every value of a settled term. */
    protected final int distinctNeurons(List<Term> cone) {
        return cone.stream()
                        .allMatch(term -> registers
                                .getOrDefault(term.slot(), IntParameter.ZERO)
                                .isShared())
                ? 1
                : lanes.size;
    }

    protected final Lane value(int slot) {
        Lane lane = values.get(slot);
        if (lane == null) {
            admit(slot);
            lane = isSettled(slot) ? settled(slot) : compute(netlist.term(slot));
            values.put(slot, lane);
        }
        return lane;
    }

    private Lane compute(Term term) {
        return switch (term.op()) {
            case PORT -> port(term.slot());
            case CONSTANT -> settled(term.slot());
            case COPY -> value(term.a());
            case NEGATE -> negate(value(term.a()));
            case ABS -> magnitude(value(term.a()));
            case ADD -> lanes.add(value(term.a()), value(term.b()));
            case SUBTRACT -> lanes.subtract(value(term.a()), value(term.b()));
            case MULTIPLY -> lanes.multiply(value(term.a()), value(term.b()));
            case SHIFT_LEFT -> shiftLeft(term);
            case SHIFT_RIGHT, ROUND_TOWARD_ZERO, ROUND_FLOOR, ROUND_CEIL, ROUND_AWAY_FROM_ZERO, ROUND_NEAREST ->
                rounded(term);
            case NOT, AND, OR, EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL ->
                select(term.slot(), () -> one, () -> zero);
            case MIN, MAX -> extreme(term);
            case SELECT -> select(term.a(), () -> value(term.b()), () -> value(term.c()));
            case WRAP, SAT -> fit(term);
        };
    }

    /** A branch that no neuron takes is not worked out. */
    protected final Lane select(int condition, Supplier<Lane> then, Supplier<Lane> otherwise) {
        if (isSettled(condition) && lanes.known(value(condition)).isPresent()) {
            return (lanes.isZero(value(condition)) ? otherwise : then).get();
        }
        return choose(condition, then.get(), otherwise.get(), 0);
    }

    private Lane choose(int condition, Lane then, Lane otherwise, int depth) {
        Term term = netlist.term(condition);
        if (isSettled(condition) || depth > DEEPEST_CONDITION || !(term.op().isLogical() || term.op() == Op.COPY)) {
            Lane truth = value(condition);
            return lanes.known(truth).isPresent()
                    ? (lanes.isZero(truth) ? otherwise : then)
                    : lanes.choose(lanes.of(LaneOp.NE, truth, zero), then, otherwise);
        }
        return switch (term.op()) {
            case COPY -> choose(term.a(), then, otherwise, depth + 1);
            case NOT -> choose(term.a(), otherwise, then, depth + 1);
            case AND -> choose(term.a(), choose(term.b(), then, otherwise, depth + 1), otherwise, depth + 1);
            case OR -> choose(term.a(), then, choose(term.b(), then, otherwise, depth + 1), depth + 1);
            default -> compare(term, then, otherwise);
        };
    }

    /** Chooses by a comparison. */
    protected Lane compare(Term term, Lane then, Lane otherwise) {
        return lanes.choose(comparison(term.op(), value(term.a()), value(term.b())), then, otherwise);
    }

    private Lane comparison(Op op, Lane a, Lane b) {
        return switch (op) {
            case EQUAL -> lanes.of(LaneOp.EQ, a, b);
            case NOT_EQUAL -> lanes.of(LaneOp.NE, a, b);
            case LESS -> lanes.less(a, b);
            case GREATER -> lanes.less(b, a);
            case LESS_OR_EQUAL -> lanes.of(LaneOp.LE, a, b);
            case GREATER_OR_EQUAL -> lanes.of(LaneOp.LE, b, a);
            default -> throw new IllegalArgumentException(op + " is no comparison");
        };
    }

    /** The neurons' bit where they fire, and 0 elsewhere. */
    protected final Lane spikeBits() {
        return select(netlist.spike().slot(), lanes::bit, () -> zero);
    }
}
