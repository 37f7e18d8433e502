package dev.bitspike.internal.rule;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads the lines of a step, and checks that each name is assigned once, before its use. */
public final class StepParser {
    /** Says where a part of the step's text is in its file. Both numbers count from 0. */
    public interface Locator {
        String line(int line);

        String column(int line, int column);
    }

    private final Set<String> given = new LinkedHashSet<>();
    private final Set<String> states = new LinkedHashSet<>();
    private final Set<String> known = new LinkedHashSet<>();
    private final List<RuleLine> lines = new ArrayList<>();
    private final List<String> comments = new ArrayList<>();
    private final String text;
    private int words;

    public StepParser(List<Port> ports, Set<String> constants, String text) {
        this.text = text;
        ports.forEach(port -> given.add(port.name()));
        ports.stream().filter(port -> port.role() == Port.Role.STATE).forEach(port -> states.add(port.name()));
        given.addAll(constants);
        known.addAll(given);
    }

    /** Refuses a name that an input, a register, a constant or a state cannot have. */
    public static void requireName(String name) {
        if (!StepTokens.NAME.matcher(name).matches() || name.endsWith(Rule.PRIME)) {
            throw new BadInput(Names.quote(name)
                    + " is not a name. Use letters, digits and underscores, and begin with a letter.");
        }
        Limits.require("characters in a name", name.length(), Limits.RULE_NAME);
        if (ExprParser.KEYWORDS.contains(name) || name.equals(Rule.SPIKE)) {
            throw new BadInput(Names.quote(name) + " is a word of the language. Rename it.");
        }
    }

    /** {@code whole} is the place of the step itself. */
    public List<RuleLine> parse(String whole, Locator locator) {
        List<String> rows = text.lines().toList();
        for (int row = 0; row < rows.size(); row++) {
            int index = row;
            String[] parts = rows.get(row).split("#", 2);
            if (parts.length > 1) {
                comments.add(parts[1].strip());
            }
            StepTokens tokens = new StepTokens(parts[0], column -> locator.column(index, column));
            while (!tokens.peek().isEmpty()) {
                assignment(tokens, locator.line(row));
            }
        }
        for (String state : states) {
            if (!known.contains(state + Rule.PRIME)) {
                throw new BadInput(
                        whole + ": the state " + state + " is never assigned. Add a line " + state + "' = ...");
            }
        }
        if (!known.contains(Rule.SPIKE)) {
            throw new BadInput(
                    whole + ": spike is never assigned. Add a line such as spike = v' >= 100, or spike = 0.");
        }
        return lines;
    }

    private void assignment(StepTokens tokens, String place) {
        int position = tokens.position();
        if (!StepTokens.NAME.matcher(tokens.peek()).matches() || ExprParser.KEYWORDS.contains(tokens.peek())) {
            throw tokens.unexpected("a name", "Write each line as name = expression, on one line.");
        }
        String name = tokens.take();
        tokens.expect("=", "Write each line as name = expression, on one line.");
        tokens.located(position, () -> requireAssignable(name));
        Expr expr = new ExprParser(tokens, this::requireKnown).select();
        if (!tokens.takeIf(";") && !tokens.peek().isEmpty()) {
            throw tokens.unexpected(
                    "an operator or the end of the line",
                    "Check the operators and parentheses, and that the lines stand under step: |");
        }
        words += 1 + operations(expr);
        tokens.located(position, () -> Limits.require("lines and operations", words, Limits.RULE_OPERATIONS));
        known.add(name);
        lines.add(new RuleLine(name, expr, place, List.copyOf(comments)));
        comments.clear();
    }

    private static int operations(Expr expr) {
        int count = 0;
        // A loop, since a stream would take ten frames of the stack for each level.
        for (Expr operand : expr instanceof Expr.Apply apply ? apply.operands() : List.<Expr>of()) {
            count += operations(operand);
        }
        return expr instanceof Expr.Apply ? count + 1 : 0;
    }

    private String requireAssignable(String name) {
        if (states.contains(name)) {
            throw new BadInput(name + " is the state before the step. Assign its next value, " + name + "'.");
        }
        if (given.contains(name)) {
            throw new BadInput(
                    name + " is an input, a register or a constant, and cannot be assigned. Use a new name.");
        }
        if (known.contains(name)) {
            throw new BadInput(name + " is assigned twice. Give each value a name of its own.");
        }
        if (name.endsWith(Rule.PRIME) && !states.contains(name.substring(0, name.length() - 1))) {
            throw new BadInput(
                    name + " is not the next value of a state. Declare it under state, or remove the apostrophe.");
        }
        return name;
    }

    private void requireKnown(String name) {
        if (known.contains(name)) {
            return;
        }
        if (Pattern.compile("(?m)^[ \\t]*" + Pattern.quote(name) + "[ \\t]*=(?!=)")
                .matcher(text)
                .find()) {
            throw new BadInput(
                    name
                            + " is used before it is assigned. Move its line up, or make it a state to use its value from the last step.");
        }
        throw Names.unknown("name", name, known);
    }
}
