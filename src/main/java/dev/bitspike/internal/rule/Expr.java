package dev.bitspike.internal.rule;

import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** An expression of a rule. A place in a rule is told from an equal expression elsewhere by identity. */
public sealed interface Expr {
    record Literal(long value) implements Expr {}

    /** A state's name ends in an apostrophe when it means the value after the step. */
    record Name(String name) implements Expr {}

    record Apply(Op op, List<Expr> operands) implements Expr {
        public Apply with(int operand, Expr other) {
            List<Expr> changed = new ArrayList<>(operands);
            changed.set(operand, other);
            return new Apply(op, changed);
        }
    }

    static Expr of(long value) {
        return new Literal(value);
    }

    static Expr of(Op op, Expr... operands) {
        return new Apply(op, List.of(operands));
    }

    default Expr then(Op op, Expr other) {
        return of(op, this, other);
    }

    default Expr then(Op op, long other) {
        return of(op, this, of(other));
    }

    /** This plus a number, written as a difference if the number is negative. */
    default Expr plus(long number) {
        return number < 0 ? then(Op.SUBTRACT, -number) : then(Op.ADD, number);
    }

    /** {@code op} is {@code wrap} or {@code sat}. */
    default Expr fit(Op op, Range type) {
        return of(op, this, of(type.min()), of(type.max()));
    }

    default Expr select(Expr ifTrue, Expr ifFalse) {
        return of(Op.SELECT, this, ifTrue, ifFalse);
    }

    /** A copy in which each name is replaced by what the function gives for it. */
    default Expr substitute(Function<Name, Expr> replacement) {
        if (this instanceof Apply apply) {
            return new Apply(
                    apply.op(),
                    apply.operands().stream()
                            .map(operand -> operand.substitute(replacement))
                            .toList());
        }
        return this instanceof Name name ? replacement.apply(name) : this;
    }

    /** The names that it reads, with repeats. */
    default Stream<String> names() {
        if (this instanceof Apply apply) {
            return apply.operands().stream().flatMap(Expr::names);
        }
        return this instanceof Name name ? Stream.of(name.name()) : Stream.empty();
    }

    /** As a rule would write it. */
    default String text() {
        return ExprPrinter.print(this);
    }
}
