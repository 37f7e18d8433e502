package dev.bitspike.internal.verify.mutation;

import dev.bitspike.internal.rule.Expr;
import dev.bitspike.internal.verify.coverage.Constraint;
import java.util.List;

/**
 * One mistake: the term at {@code site} is replaced by an expression, which may hold the term itself and its parts.
 *
 * @param hint what a step needs to show the mistake, as far as that is known
 */
public record Mutant(
        MutantFamily family, String name, int site, Expr replacement, Formula formula, List<Constraint> hint) {}
