package dev.bitspike.internal.verify.coverage;

import dev.bitspike.internal.rule.Expr;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Term;
import java.util.HashMap;
import java.util.Map;

/** A short name for each term, and no two alike: its own name, or else its text and its line. */
public final class TermLabels {
    private static final int LONGEST = 44;

    private final Netlist netlist;
    private final String[] labels;

    public TermLabels(Netlist netlist) {
        this.netlist = netlist;
        labels = new String[netlist.size()];
        Map<String, Integer> seen = new HashMap<>();
        for (Term term : netlist.terms()) {
            String label = term.name().isEmpty() ? parenthesized(term.expr()) : term.name();
            label += seen.containsKey(label) || term.op() == Op.CONSTANT || label.contains("...") ? inLine(term) : "";
            int count = seen.merge(label, 1, Integer::sum);
            labels[term.slot()] = count == 1 ? label : label + " [" + count + "]";
        }
    }

    public String of(int slot) {
        return labels[slot];
    }

    /** A constant by its value alone. */
    public String operand(int slot) {
        Term term = netlist.term(slot);
        return term.op() == Op.CONSTANT ? term.expr().text() : of(slot);
    }

    private static String parenthesized(Expr expr) {
        boolean isInfix = expr instanceof Expr.Apply apply
                && (apply.op().isLogical()
                        || !Character.isLetter(apply.op().symbol().charAt(0)));
        return isInfix ? "(" + brief(expr) + ")" : brief(expr);
    }

    private String inLine(Term term) {
        return term.line() < 0
                ? ""
                : " in " + netlist.rule().lines().get(term.line()).name();
    }

    /** The text, with the operands that make it too long left out. */
    public static String brief(Expr expr) {
        String text = expr.text();
        if (text.length() <= LONGEST || !(expr instanceof Expr.Apply apply)) {
            return text;
        }
        return new Expr.Apply(
                        apply.op(),
                        apply.operands().stream()
                                .map(operand -> operand instanceof Expr.Apply
                                                && operand.text().length() > LONGEST / 2
                                        ? new Expr.Name("...")
                                        : operand)
                                .toList())
                .text();
    }
}
