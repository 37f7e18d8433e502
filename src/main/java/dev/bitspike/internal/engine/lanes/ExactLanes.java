package dev.bitspike.internal.engine.lanes;

import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.engine.lanes.LaneBuilder.Lane;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.RangeAnalysis;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A rule's integer step as a program. Doubles hold its integers exactly up to {@link #EXACT}, and a fused multiply-add rounds a longer
 * product exactly. A neuron in which a term passes that size, a fit overflows or a port leaves its type keeps its state, and is marked for
 * the scalar path, which alone counts and reports such things.
 */
public final class ExactLanes extends RuleLanes {
    private static final Range EXACT = new Range(-(1L << 50), 1L << 50);

    /** Past this many places, what a rounding drops from a long product no longer fits a double. */
    private static final int LONGEST_FRACTION = 53;

    /** Shifts by more than this give what it gives. */
    private static final int LONGEST_SHIFT = 200;

    /** An input of the rule is {@code sums} times 2^{@code shift}, and no sum is larger than {@code bound}. */
    public record InputColumn(double[] sums, int shift, double bound) {
        Range reach() {
            long most = (long) Math.ceil(Math.scalb(bound, shift));
            return new Range(-most, most);
        }
    }

    /** A state's values, which a clear sets within {@code start}. One that never leaves its start may have none. */
    public record StateColumn(double[] values, Range start) {}

    private final List<InputColumn> inputs;
    private final List<StateColumn> states;
    private final Predicate<Term> isCounted;
    private final RangeAnalysis ranges;

    /** The neurons' bit where the scalar path must take over. */
    private Lane undone;

    /** {@code isCounted} tells the fits whose overflows are reported from those that are part of a computation. */
    public ExactLanes(
            Netlist netlist,
            int size,
            Function<String, IntParameter> codes,
            List<InputColumn> inputs,
            List<StateColumn> states,
            Predicate<Term> isCounted) {
        super(netlist, size, codes);
        this.inputs = inputs;
        this.states = states;
        this.isCounted = isCounted;
        ranges = reachable();
        undone = zero;
    }

    /** A state is taken to stay at a single start for as long as the step agrees, and otherwise to fill its type. */
    private RangeAnalysis reachable() {
        List<Range> ports = new ArrayList<>();
        for (int slot = 0; slot < netlist.ports(); slot++) {
            IntParameter register = registers.get(slot);
            ports.add(netlist.port(slot)
                    .type()
                    .intersect(
                            register != null
                                    ? register.range()
                                    : slot < inputs.size()
                                            ? inputs.get(slot).reach()
                                            : state(slot).start()));
        }
        if (ports.stream().anyMatch(Range::isEmpty)) {
            throw new LaneBuilder.NoVectorForm("an input is never inside its type");
        }
        while (true) {
            RangeAnalysis analysis = new RangeAnalysis(netlist, ports);
            List<Netlist.Output> moving = netlist.states().stream()
                    .filter(state -> !ports.get(state.port())
                                    .contains(analysis.of(state.slot()).intersect(state.type()))
                            || !analysis.of(state.slot()).overlaps(state.type()))
                    .filter(state -> !ports.get(state.port()).equals(state.type()))
                    .toList();
            if (moving.isEmpty()) {
                return analysis;
            }
            moving.forEach(state -> ports.set(state.port(), state.type()));
        }
    }

    private StateColumn state(int port) {
        return states.get(port - inputs.size() - registers.size());
    }

    /** {@code sent} takes each spike's value, unless it is empty. */
    public LaneProgram build(double[] sent) {
        for (int port = 0; port < inputs.size(); port++) {
            require(input(port), inputs.get(port).reach(), netlist.port(port).type(), null);
        }
        List<Lane> next = new ArrayList<>();
        for (Netlist.Output state : netlist.states()) {
            next.add(value(state.slot()));
            require(value(state.slot()), ranges.of(state.slot()), state.type(), null);
        }
        for (Term fit : netlist.operations()) {
            if (fit.op().isFit() && isCounted.test(fit) && !ranges.isDead(fit.slot())) {
                require(value(fit.a()), ranges.operand(fit, 0), ranges.rails(fit), fit.guard());
            }
        }
        Lane spikes = fire(sent);
        for (int k = 0; k < states.size(); k++) {
            double[] column = states.get(k).values();
            if (!ranges.of(netlist.states().get(k).port()).isSingle()) {
                lanes.store(
                        column,
                        undone.equals(zero)
                                ? next.get(k)
                                : lanes.choose(lanes.of(LaneOp.EQ, undone, zero), next.get(k), lanes.load(column)));
            }
        }
        return lanes.build(spikes, undone);
    }

    private Lane input(int port) {
        return lanes.multiply(
                lanes.load(inputs.get(port).sums()),
                lanes.constant(Math.scalb(1.0, inputs.get(port).shift())));
    }

    /** Hands over the neurons in which a value, known to lie in {@code reach}, is outside {@code allowed} while its branch is taken. */
    private void require(Lane value, Range reach, Range allowed, Term.@Nullable Guard branch) {
        Range safe = allowed.intersect(EXACT);
        boolean above = reach.max() > safe.max();
        boolean below = reach.min() < safe.min();
        Lane marked = undone;
        // One comparison serves a two's complement word too, at the price of handing over its lowest value.
        if (above && below && safe.max() > 0 && Range.FLAG.contains(-safe.min() - safe.max())) {
            marked = markIfLess(lanes.constant((double) safe.max()), lanes.of(LaneOp.ABS, value), marked);
        } else {
            marked = above ? markIfLess(lanes.constant((double) safe.max()), value, marked) : marked;
            marked = below ? markIfLess(value, lanes.constant((double) safe.min()), marked) : marked;
        }
        for (Term.Guard each = branch; each != null && (above || below); each = each.outer()) {
            Lane before = undone;
            Lane taken = marked;
            marked = each.truth()
                    ? select(each.condition(), () -> taken, () -> before)
                    : select(each.condition(), () -> before, () -> taken);
            // Working out a condition may itself have marked neurons.
            marked = before.equals(undone) ? marked : lanes.choose(lanes.of(LaneOp.EQ, undone, zero), marked, undone);
        }
        undone = marked;
    }

    private Lane markIfLess(Lane a, Lane b, Lane otherwise) {
        return lanes.choose(lanes.less(a, b), lanes.bit(), otherwise);
    }

    @Override
    protected boolean isSettled(int slot) {
        return super.isSettled(slot) || ranges.of(slot).isSingle();
    }

    @Override
    protected RealParameter settled(int slot) {
        List<Term> cone = cone(slot);
        long[] values = netlist.start();
        RealParameter found = ranges.of(slot).isSingle()
                ? RealParameter.of((double) ranges.of(slot).min())
                : RealParameter.of(distinctNeurons(cone), neuron -> {
                    for (Term term : cone) {
                        IntParameter register = registers.get(term.slot());
                        values[term.slot()] = register != null
                                ? register.get(neuron)
                                : term.isOperation()
                                        ? term.op().apply(values[term.a()], values[term.b()], values[term.c()])
                                        : values[term.slot()];
                    }
                    return (double) values[slot];
                });
        if (found.magnitude() > (double) EXACT.max()) {
            throw new LaneBuilder.NoVectorForm("a setting of it passes 50 bits");
        }
        return found;
    }

    @Override
    protected Lane compute(Term term) {
        Lane value = switch (term.op()) {
            case PORT ->
                term.slot() < inputs.size()
                        ? input(term.slot())
                        : lanes.load(state(term.slot()).values());
            case MIN, MAX -> extreme(term);
            case SHIFT_LEFT -> lanes.multiply(value(term.a()), scale(term, 1));
            case WRAP, SAT -> isCounted.test(term) || !ranges.canOverflow(term) ? value(term.a()) : fit(term);
            default -> term.op().dropsBits() ? rounded(term) : arithmetic(term);
        };
        require(value, ranges.of(term.slot()), EXACT, term.guard());
        return value;
    }

    private Lane extreme(Term term) {
        Range gap = ranges.gap(term);
        boolean least = term.op() == Op.MIN;
        if (!gap.isEmpty() && (gap.max() <= 0 || gap.min() >= 0)) {
            return value((gap.max() <= 0) == least ? term.a() : term.b());
        }
        Lane a = value(term.a());
        Lane b = value(term.b());
        return lanes.choose(lanes.less(a, b), least ? a : b, least ? b : a);
    }

    private Lane fit(Term term) {
        Lane x = value(term.a());
        Lane low = value(term.b());
        Lane high = value(term.c());
        Range rails = ranges.rails(term);
        long span = rails.max() - rails.min() + 1;
        if (term.op() == Op.SAT) {
            return lanes.choose(lanes.less(x, low), low, lanes.choose(lanes.less(high, x), high, x));
        }
        if (Long.bitCount(span) != 1 || rails.min() != 0) {
            throw new LaneBuilder.NoVectorForm("it wraps in a computation at an odd place");
        }
        double unit = 1 / (double) span;
        Lane turns =
                nearest(lanes.of(LaneOp.FMA, x, lanes.constant(unit), lanes.constant(offset(Rounding.FLOOR, unit))));
        return lanes.of(LaneOp.FMA, turns, lanes.constant((double) -span), x);
    }

    /** 2^amount of a shift, or with a sign of -1 its inverse. */
    private Lane scale(Term shift, int sign) {
        if (isSettled(shift.b())) {
            return lanes.parameter(scales(shift, sign));
        }
        Lane amount = value(shift.b());
        Lane longest = lanes.constant(LONGEST_SHIFT);
        amount = ranges.operand(shift, 1).max() > LONGEST_SHIFT
                ? lanes.choose(lanes.less(longest, amount), longest, amount)
                : amount;
        return lanes.powerOfTwo(sign < 0 ? lanes.of(LaneOp.NEGATE, amount) : amount);
    }

    private RealParameter scales(Term shift, int sign) {
        return settled(shift.b())
                .map(amount -> Math.scalb(1.0, sign * (int) Math.max(0, Math.min(amount, LONGEST_SHIFT))));
    }

    /** The value that is rounded is {@code first * second}: a product is never formed before its shift, so it may be longer than a double. */
    private Lane rounded(Term term) {
        Term operand = netlist.term(term.a());
        Range range = ranges.operand(term, 0);
        long places = ranges.operand(term, 1).max();
        boolean isShort = EXACT.contains(range);
        boolean isProduct =
                operand.op() == Op.MULTIPLY && !isSettled(operand.slot()) && (isShort || places <= LONGEST_FRACTION);
        int factor = isProduct && isSettled(operand.a()) ? 0 : 1;
        Lane first = value(isProduct ? operand.operand(1 - factor) : operand.slot());
        Lane second = lanes.multiply(isProduct ? value(operand.operand(factor)) : one, scale(term, -1));
        Function<Rounding, Lane> correction;
        UnaryOperator<Lane> result;
        if ((isShort || !isProduct) && isSettled(term.b()) && places < EXACT.bits() - 1) {
            correction = way -> lanes.parameter(scales(term, -1).map(unit -> offset(way, unit)));
            result = offset -> nearest(lanes.of(LaneOp.FMA, first, second, offset));
        } else {
            Lane rounder = lanes.constant(LaneBuilder.ROUNDER);
            Lane negated = lanes.subtract(rounder, lanes.of(LaneOp.FMA, first, second, rounder));
            Lane rest = lanes.of(LaneOp.FMA, first, second, negated);
            correction = way -> way == Rounding.FLOOR
                    ? lanes.choose(lanes.less(rest, zero), lanes.constant(-1), zero)
                    : lanes.choose(
                            way == Rounding.CEIL
                                    ? lanes.less(zero, rest)
                                    : lanes.of(LaneOp.EQ, rest, lanes.constant(0.5)),
                            one,
                            zero);
            result = step -> lanes.subtract(step, negated);
        }
        Rounding way = term.op().rounding();
        if (way != Rounding.TOWARD_ZERO && way != Rounding.AWAY_FROM_ZERO) {
            return result.apply(correction.apply(way));
        }
        Lane ifPositive = correction.apply(way == Rounding.TOWARD_ZERO ? Rounding.FLOOR : Rounding.CEIL);
        Lane ifNegative = correction.apply(way == Rounding.TOWARD_ZERO ? Rounding.CEIL : Rounding.FLOOR);
        Lane sign = isProduct && ranges.operand(operand, factor).isSigned() ? lanes.multiply(first, second) : first;
        return result.apply(
                range.isSigned() ? lanes.choose(lanes.less(sign, zero), ifNegative, ifPositive) : ifPositive);
    }

    /** What moves every multiple of {@code unit} off the ties, so that the nearest whole number is its floor, its ceiling or its half up. */
    private static double offset(Rounding way, double unit) {
        return way == Rounding.FLOOR
                ? (unit - 1) / 2
                : way == Rounding.CEIL ? (1 - unit) / 2 : unit == 1 ? 0 : unit / 2;
    }

    private Lane nearest(Lane value) {
        Lane rounder = lanes.constant(LaneBuilder.ROUNDER);
        return lanes.subtract(lanes.add(value, rounder), rounder);
    }
}
