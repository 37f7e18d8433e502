package dev.bitspike.internal.rule;

import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Reads one expression by recursive descent, a method for each level of binding. */
final class ExprParser {
    static final List<String> KEYWORDS = List.of("and", "or", "not");

    private static final List<Op> SHIFTS = List.of(Op.SHIFT_LEFT, Op.SHIFT_RIGHT);
    private static final List<Op> SUMS = List.of(Op.ADD, Op.SUBTRACT);
    private static final List<String> FUNCTIONS = List.of("min", "max", "abs", "wrap", "sat", "round");

    private final StepTokens tokens;
    private final Consumer<String> requireKnown;
    private int depth;

    /** {@code requireKnown} refuses a name that has no value yet. */
    ExprParser(StepTokens tokens, Consumer<String> requireKnown) {
        this.tokens = tokens;
        this.requireKnown = requireKnown;
    }

    Expr select() {
        return nested(() -> {
            Expr condition = chain(List.of(Op.OR), () -> chain(List.of(Op.AND), this::not));
            if (!tokens.takeIf("?")) {
                return condition;
            }
            Expr ifTrue = select();
            tokens.expect(":", "Write condition ? a : b.");
            return condition.select(ifTrue, select());
        });
    }

    private Expr not() {
        return tokens.takeIf("not") ? Expr.of(Op.NOT, nested(this::not)) : comparison();
    }

    private Expr comparison() {
        Expr left = shift();
        Optional<Op> op = takeOneOf(Op.COMPARISONS);
        if (op.isEmpty()) {
            return left;
        }
        Expr compared = left.then(op.get(), shift());
        if (nextIsOneOf(Op.COMPARISONS)) {
            throw tokens.error(tokens.position(), "comparisons do not chain. Write a < b and b < c.");
        }
        return compared;
    }

    /** A shift and a sum are alternatives: neither may be a bare operand of the other. */
    private Expr shift() {
        Expr first = unary();
        Expr whole = nextIsOneOf(SHIFTS)
                ? chain(first, SHIFTS, this::unary)
                : chain(
                        chain(first, List.of(Op.MULTIPLY), this::unary),
                        SUMS,
                        () -> chain(List.of(Op.MULTIPLY), this::unary));
        if (nextIsOneOf(SHIFTS) || nextIsOneOf(SUMS) || nextIsOneOf(List.of(Op.MULTIPLY))) {
            throw tokens.error(
                    tokens.position(),
                    "a shift beside +, - or * can be read in two ways. Add parentheses, as in v - (v >> 3) or (v * 7) >> 3.");
        }
        return whole;
    }

    private Expr unary() {
        int position = tokens.position();
        if (!tokens.takeIf("-")) {
            return atom();
        }
        return nextIsNumber() ? number("-", position) : Expr.of(Op.NEGATE, nested(this::unary));
    }

    private Expr atom() {
        int position = tokens.position();
        if (tokens.takeIf("(")) {
            Expr inner = select();
            tokens.expect(")", "Close the parenthesis.");
            return inner;
        }
        if (nextIsNumber()) {
            return number("", position);
        }
        if (!StepTokens.NAME.matcher(tokens.peek()).matches() || KEYWORDS.contains(tokens.peek())) {
            throw tokens.unexpected("a value", "Write a name, a number, or an expression in parentheses.");
        }
        String name = tokens.take();
        if (tokens.takeIf("(")) {
            return call(name, position);
        }
        return tokens.located(position, () -> {
            requireKnown.accept(name);
            return new Expr.Name(name);
        });
    }

    private boolean nextIsNumber() {
        return tokens.peek().matches("\\d.*");
    }

    private Expr number(String sign, int position) {
        String digits = tokens.take();
        if (digits.contains(".")) {
            throw tokens.error(
                    position,
                    Names.quote(digits)
                            + " has a fraction, and a rule has only integers. Scale it, as in (v * 230) >> 8 for 0.9.");
        }
        return Expr.of(tokens.located(position, () -> RuleTypes.integer(sign + digits)));
    }

    private Expr call(String function, int position) {
        if (!FUNCTIONS.contains(function)) {
            throw tokens.error(
                    position,
                    String.valueOf(
                            Names.unknown("function", function, FUNCTIONS).getMessage()));
        }
        String usage = "Write " + function
                + switch (function) {
                    case "abs" -> "(a).";
                    case "min", "max" -> "(a, b).";
                    case "round" -> "(x, n, MODE).";
                    default -> "(x, TYPE).";
                };
        Expr first = select();
        if (!function.equals("abs")) {
            tokens.expect(",", usage);
        }
        Expr call = switch (function) {
            case "abs" -> Expr.of(Op.ABS, first);
            case "min" -> first.then(Op.MIN, select());
            case "max" -> first.then(Op.MAX, select());
            case "round" -> round(first, usage);
            default -> first.fit(function.equals("wrap") ? Op.WRAP : Op.SAT, type());
        };
        tokens.expect(")", usage);
        return call;
    }

    private Expr round(Expr value, String usage) {
        Expr places = select();
        tokens.expect(",", usage);
        Rounding mode = tokens.located(tokens.position(), () -> Names.parse(Rounding.class, "rounding", tokens.take()));
        return value.then(Op.round(mode), places);
    }

    private Range type() {
        int position = tokens.position();
        StringBuilder text = new StringBuilder();
        while (!List.of("", ")", ",").contains(tokens.peek())) {
            text.append(tokens.take());
        }
        return tokens.located(position, () -> RuleTypes.parse(text.toString()));
    }

    private Expr chain(List<Op> ops, Supplier<Expr> operand) {
        return chain(operand.get(), ops, operand);
    }

    /** Operators that bind to the left. Each makes the tree one level deeper. */
    private Expr chain(Expr first, List<Op> ops, Supplier<Expr> operand) {
        int before = depth;
        Expr left = first;
        for (Optional<Op> op = takeOneOf(ops); op.isPresent(); op = takeOneOf(ops)) {
            deepen();
            left = left.then(op.get(), operand.get());
        }
        depth = before;
        return left;
    }

    private Expr nested(Supplier<Expr> inner) {
        deepen();
        Expr expr = inner.get();
        depth--;
        return expr;
    }

    private void deepen() {
        if (++depth > Limits.RULE_DEPTH) {
            throw tokens.error(
                    tokens.position(),
                    "the line nests past the limit of " + Limits.RULE_DEPTH
                            + " levels. Name a part of it on a line of its own.");
        }
    }

    private boolean nextIsOneOf(List<Op> ops) {
        return ops.stream().anyMatch(op -> op.symbol().equals(tokens.peek()));
    }

    private Optional<Op> takeOneOf(List<Op> ops) {
        for (Op op : ops) {
            if (tokens.takeIf(op.symbol())) {
                return Optional.of(op);
            }
        }
        return Optional.empty();
    }
}
