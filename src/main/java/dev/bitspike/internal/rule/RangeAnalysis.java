package dev.bitspike.internal.rule;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The values that each term can take, and so its width. The bounds are safe: what they exclude cannot happen. A term inside a {@code ?:} is bounded for the steps that take its branch.
 */
public final class RangeAnalysis {
    private final Netlist netlist;
    private final Range[] ranges;
    private final int[] zeroBits;
    private final BitSet dead = new BitSet();
    private final BranchFacts facts;

    public RangeAnalysis(Netlist netlist, List<Range> ports) {
        this(netlist, ports, new int[ports.size()]);
    }

    /** {@code portZeroBits} holds how many low bits of each port are always 0. */
    public RangeAnalysis(Netlist netlist, List<Range> ports, int[] portZeroBits) {
        this.netlist = netlist;
        ranges = new Range[netlist.size()];
        zeroBits = Arrays.copyOf(portZeroBits, ranges.length);
        facts = new BranchFacts(netlist, ranges);
        for (Term term : netlist.terms()) {
            int slot = term.slot();
            dead.set(slot, !facts.canTake(term.guard()));
            ranges[slot] = switch (term.op()) {
                case PORT -> ports.get(slot);
                case CONSTANT -> Range.of(netlist.constant(slot));
                default -> dead.get(slot) ? Range.of(0) : bound(term);
            };
            zeroBits[slot] = ranges[slot].isSingle()
                    ? Long.numberOfTrailingZeros(ranges[slot].min())
                    : Math.min(Long.SIZE, deriveZeroBits(term));
        }
    }

    public Range of(int slot) {
        return ranges[slot];
    }

    /** An operand's range in the steps that use it, which may be narrower than its own. */
    public Range operand(Term term, int index) {
        return inBranch(term.operand(index), term.guardOf(index));
    }

    /** A term's range in the steps that take a branch. */
    public Range inBranch(int slot, Term.@Nullable Guard guard) {
        return facts.range(slot, guard);
    }

    /** The range of the first operand less the second. */
    public Range gap(Term term) {
        return operand(term, 0).minus(operand(term, 1)).intersect(facts.gap(term.a(), term.b(), term.guard()));
    }

    /** Whether no step takes the term's branch. */
    public boolean isDead(int slot) {
        return dead.get(slot);
    }

    public boolean canTake(Term select, int branch) {
        return facts.canTake(select.guardOf(branch));
    }

    /** How many low bits of the term are always 0. */
    public int zeroBits(int slot) {
        return zeroBits[slot];
    }

    public boolean canOverflow(Term fit) {
        return !rails(fit).contains(operand(fit, 0));
    }

    /** The type of a {@code wrap} or a {@code sat}. */
    public Range rails(Term fit) {
        return new Range(ranges[fit.b()].min(), ranges[fit.c()].min());
    }

    /** The two's complement width that holds every term. */
    public int signedBits() {
        return Arrays.stream(ranges)
                .mapToInt(range -> range.hull(new Range(-1, 1)).bits())
                .max()
                .orElse(2);
    }

    private Range bound(Term term) {
        try {
            Range range = derive(term);
            Range known = range.intersect(facts.known(term.slot(), term.guard()));
            return known.isEmpty() ? range : known;
        } catch (ArithmeticException tooWide) {
            throw refusal(term, "could pass 64 bits. Narrow a type, or limit a part of it with sat, wrap or min.");
        }
    }

    private Range derive(Term term) {
        Op op = term.op();
        Range a = operand(term, 0);
        Range b = op.arity() > 1 ? operand(term, 1) : a;
        if (op.isComparison()) {
            // A multiple of 2^n never equals a constant that is not such a multiple: (x << 2) == 6 is always false.
            boolean misaligned = op.gaps().isSingle() && b.isSingle() && zeroBits[term.b()] < zeroBits[term.a()];
            return Intervals.compare(op, misaligned || gap(term).isEmpty() ? Range.of(1) : gap(term));
        }
        if ((op.dropsBits() || op == Op.SHIFT_LEFT) && b.min() < 0) {
            throw refusal(
                    term,
                    "could shift by " + b.min() + " places, and an amount must not be negative. Write max(amount, 0).");
        }
        return switch (op) {
            case SELECT -> !canTake(term, 1) ? operand(term, 2) : !canTake(term, 2) ? b : b.hull(operand(term, 2));
            case SUBTRACT -> difference(term, a, b);
            default -> Intervals.apply(op, a, b, op.arity() > 2 ? operand(term, 2) : a);
        };
    }

    /** Intervals alone would let the two sides of the usual leak, {@code v - (v >> n)}, differ in sign. */
    private Range difference(Term term, Range a, Range b) {
        Term loss = netlist.term(term.b());
        if (!loss.op().dropsBits() || !facts.areEqual(loss.a(), term.a())) {
            Range plain = Intervals.apply(Op.SUBTRACT, a, b, b);
            return plain.overlaps(gap(term)) ? plain.intersect(gap(term)) : plain;
        }
        return Intervals.corners(
                a, operand(loss, 1), (value, places) -> value - loss.op().apply(value, places, 0));
    }

    private int deriveZeroBits(Term term) {
        int a = zeroBits[term.a()];
        int b = zeroBits[term.b()];
        return switch (term.op()) {
            case PORT -> zeroBits[term.slot()];
            case COPY, NEGATE, ABS -> a;
            case ADD, SUBTRACT, MIN, MAX -> Math.min(a, b);
            case MULTIPLY -> a + b;
            case SHIFT_LEFT -> a + (int) Math.min(operand(term, 1).min(), Long.SIZE);
            case SELECT ->
                Math.min(canTake(term, 1) ? b : Long.SIZE, canTake(term, 2) ? zeroBits[term.c()] : Long.SIZE);
            case WRAP ->
                canOverflow(term)
                        ? Math.min(
                                a,
                                Long.numberOfTrailingZeros(
                                        rails(term).max() - rails(term).min() + 1))
                        : a;
            case SAT -> canOverflow(term) ? Math.min(a, Math.min(b, zeroBits[term.c()])) : a;
            case SHIFT_RIGHT, ROUND_TOWARD_ZERO, ROUND_FLOOR, ROUND_CEIL, ROUND_AWAY_FROM_ZERO, ROUND_NEAREST ->
                (int) Math.max(0, a - operand(term, 1).max());
            case CONSTANT, NOT, AND, OR, EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> 0;
        };
    }

    private BadInput refusal(Term term, String problem) {
        return new BadInput(netlist.rule().lines().get(term.line()).place() + ": "
                + Names.quote(term.expr().text()) + " " + problem);
    }
}
