package dev.bitspike.internal.rule;

import java.util.List;

/**
 * One assignment of a rule's step.
 *
 * @param place the file and line, for messages
 * @param comments those above the line and at its end, without their {@code #}
 */
public record RuleLine(String name, Expr expr, String place, List<String> comments) {
    public RuleLine with(Expr other) {
        return new RuleLine(name, other, place, comments);
    }

    public String text() {
        return name + " = " + expr.text();
    }
}
