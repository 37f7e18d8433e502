package dev.bitspike.internal.verify.mutation;

import dev.bitspike.internal.rule.Expr;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.RangeAnalysis;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.coverage.Constraint;
import dev.bitspike.internal.verify.coverage.Observability;
import dev.bitspike.internal.verify.coverage.TermLabels;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The mistakes that a design of a rule could hold. One is set aside only where it is shown to change no output; that no vector kills it is never a reason. */
public final class FaultList {
    /** An operation whose operands have no more combinations than this is compared with its mutant on all of them. */
    private static final int LOCAL_CASES = 300;

    final Netlist netlist;
    final Domain domain;
    final RangeAnalysis ranges;
    final Observability observability;
    final TermLabels labels;

    private final List<Mutant> mutants = new ArrayList<>();
    private final List<Mutant> equivalent = new ArrayList<>();
    private final Set<String> names = new HashSet<>();
    private final long[] scratch;

    public FaultList(Observability observability) {
        this.observability = observability;
        domain = observability.domain();
        netlist = domain.netlist();
        ranges = domain.ranges();
        labels = new TermLabels(netlist);
        scratch = netlist.start();
        OperandMutants operands = new OperandMutants(this);
        for (Term term : netlist.terms()) {
            if (observability.usedBits(term.slot()) != 0) {
                new WireMutants(this, term).addAll();
                addOperationMutants(term);
                operands.addAll(term);
            }
        }
        mutants.sort(Comparator.comparing(Mutant::family));
    }

    /** {@code what} follows the term's label in the name. {@code canDiffer} is false only where the mistake provably makes no difference. */
    void add(MutantFamily family, Term site, String what, boolean canDiffer, Expr replacement, Constraint... hint) {
        String name = labels.of(site.slot()) + " " + what;
        if (names.add(name)) {
            Mutant mutant = new Mutant(
                    family,
                    name,
                    site.slot(),
                    replacement,
                    Formula.of(netlist, replacement, site.slot()),
                    List.of(hint));
            (canDiffer && (family == MutantFamily.STUCK_BITS || canDifferLocally(site, mutant)) ? mutants : equivalent)
                    .add(mutant);
        }
    }

    /** The term as a replacement refers to it: a port or a named constant by its name, and otherwise as written. */
    static Expr self(Term term) {
        return term.op() == Op.COPY ? new Expr.Name(term.name()) : term.expr();
    }

    /** Whether the term and its mutant can differ. Their operands are treated as independent, which may find a difference that cannot occur, but never misses one. */
    private boolean canDifferLocally(Term site, Mutant mutant) {
        BitSet read = new BitSet();
        mutant.formula().addSlots(read);
        read.set(site.slot(), !site.isOperation());
        IntStream.range(0, site.op().arity()).forEach(k -> read.set(site.operand(k)));
        int[] slots = read.stream().toArray();
        Range[] values = new Range[slots.length];
        double cases = 1;
        for (int i = 0; i < slots.length; i++) {
            values[i] = ranges.inBranch(slots[i], site.guard());
            cases *= values[i].size();
            if (cases > LOCAL_CASES
                    || (site.op() == Op.SELECT && netlist.term(slots[i]).guard() != null)) {
                return true;
            }
        }
        for (int index = 0; index < cases; index++) {
            long rest = index;
            for (int i = 0; i < slots.length; i++) {
                scratch[slots[i]] = values[i].min() + rest % (long) values[i].size();
                rest /= (long) values[i].size();
            }
            if (site.isOperation()) {
                scratch[site.slot()] = site.op().apply(scratch[site.a()], scratch[site.b()], scratch[site.c()]);
            }
            if (changesUsedBits(site, scratch[site.slot()], mutant.formula().value(scratch))) {
                return true;
            }
        }
        return false;
    }

    boolean changesUsedBits(Term term, long right, long wrong) {
        return ((right ^ wrong) & observability.usedBits(term.slot())) != 0;
    }

    /** Whether any bit from this one up can change an output. */
    boolean usesBitsFrom(Term term, int bit) {
        return bit < Long.SIZE && observability.usedBits(term.slot()) >>> bit != 0;
    }

    /** The likeliest first. */
    public List<Mutant> mutants() {
        return mutants;
    }

    public List<Mutant> equivalent() {
        return equivalent;
    }

    private void addOperationMutants(Term term) {
        ArithmeticMutants arithmetic = new ArithmeticMutants(this, term);
        DecisionMutants decisions = new DecisionMutants(this, term);
        // A switch expression, since only that must name every operation.
        Runnable family = switch (term.op()) {
            case ADD, SUBTRACT -> arithmetic::sum;
            case MULTIPLY -> arithmetic::product;
            case NEGATE, ABS -> arithmetic::sign;
            case SHIFT_LEFT -> arithmetic::shiftLeft;
            case SHIFT_RIGHT, ROUND_TOWARD_ZERO, ROUND_FLOOR, ROUND_CEIL, ROUND_AWAY_FROM_ZERO, ROUND_NEAREST ->
                arithmetic::dropBits;
            case WRAP, SAT -> arithmetic::fit;
            case MIN, MAX -> decisions::clamp;
            case AND, OR -> decisions::logic;
            case SELECT -> decisions::select;
            case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> decisions::comparison;
            case PORT, CONSTANT, COPY, NOT -> () -> {};
        };
        family.run();
    }
}
