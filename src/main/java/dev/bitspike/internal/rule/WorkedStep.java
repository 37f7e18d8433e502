package dev.bitspike.internal.rule;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One step of a rule as an engineer would work it on paper. */
public final class WorkedStep {
    private final Netlist netlist;
    private final long[] values;

    private WorkedStep(Netlist netlist, long[] values) {
        this.netlist = netlist;
        this.values = values;
    }

    /** What the step is given, and then each line of the rule with its values. Of a {@code ?:}, only the branch that is taken is shown. */
    public static List<String> lines(Netlist netlist, long[] values) {
        WorkedStep step = new WorkedStep(netlist, values);
        String given = ports(netlist, values, slot -> netlist.port(slot).role() != Port.Role.REGISTER);
        return Stream.concat(
                        Stream.of("given " + given).filter(line -> !given.isEmpty()),
                        netlist.rule().lines().stream().map(step::line))
                .toList();
    }

    /** Such as "input = 3, v = -7". */
    public static String ports(Netlist netlist, long[] values, IntPredicate shown) {
        return IntStream.range(0, netlist.ports())
                .filter(shown)
                .mapToObj(slot -> netlist.port(slot).name() + " = " + values[slot])
                .collect(Collectors.joining(", "));
    }

    /** {@code value / 2^places} to three decimals, with dots if more follow. */
    public static String exact(long value, long places) {
        BigDecimal whole =
                BigDecimal.valueOf(value).divide(BigDecimal.valueOf(2).pow((int) Math.min(places, 2L * Long.SIZE)));
        BigDecimal shown = whole.setScale(3, RoundingMode.DOWN);
        return shown.stripTrailingZeros().toPlainString() + (shown.compareTo(whole) == 0 ? "" : "...");
    }

    private String line(RuleLine line) {
        List<String> remarks = new ArrayList<>();
        Expr taken = taken(line.expr(), remarks);
        Expr numbers = taken.substitute(name -> Expr.of(values[netlist.slot(name.name())]));
        return Stream.of(line.name(), taken.text(), numbers.text(), Long.toString(values[netlist.slot(line.name())]))
                        .distinct()
                        .collect(Collectors.joining(" = "))
                + (remarks.isEmpty() ? "" : "  (" + String.join("; ", remarks) + ")");
    }

    private Expr taken(Expr expr, List<String> remarks) {
        if (!(expr instanceof Expr.Apply apply)) {
            return expr;
        }
        Term term = netlist.term(netlist.slotOf(expr));
        long first = values[term.a()];
        long result = values[term.slot()];
        if (term.op() == Op.SELECT) {
            remarks.add(apply.operands().get(0).text() + (first != 0 ? " is true" : " is false"));
            return taken(apply.operands().get(first != 0 ? 1 : 2), remarks);
        }
        List<Expr> operands = new ArrayList<>();
        for (Expr operand : apply.operands()) {
            operands.add(taken(operand, remarks));
        }
        if (term.op().isFit() && first != result) {
            remarks.add(first + (term.op() == Op.WRAP ? " wraps to " : " saturates to ") + result);
        } else if (term.op().dropsBits() && first != 0 && Long.numberOfTrailingZeros(first) < values[term.b()]) {
            remarks.add(exact(first, values[term.b()]) + " rounds to " + result);
        }
        return new Expr.Apply(term.op(), operands);
    }
}
