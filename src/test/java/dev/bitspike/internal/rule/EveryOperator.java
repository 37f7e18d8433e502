package dev.bitspike.internal.rule;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.OperatorDefinition;
import dev.bitspike.SeededRandom;
import dev.bitspike.internal.io.rulefile.RuleReader;
import dev.bitspike.internal.support.Names;
import java.util.List;
import java.util.stream.Stream;

/** A rule that keeps the result of each operator in a state, with steps whose outputs come from the definitions. */
final class EveryOperator {
    private static final List<String> INPUTS = List.of("a", "b", "c", "n");

    private final int bits;
    private final Netlist rule;

    EveryOperator(int bits) {
        this.bits = bits;
        StringBuilder states = new StringBuilder();
        StringBuilder step = new StringBuilder();
        for (Op op : Op.values()) {
            states.append("  %s: s%d\n".formatted(state(op), 2 * bits));
            step.append("  %s' = %s\n"
                    .formatted(
                            state(op),
                            OperatorDefinition.of(op).text(operands(op).toArray())));
        }
        rule = RuleReader.parse(
                "r.yaml",
                "inputs: {a: s%d, b: s%<d, c: s%<d, n: 0..%<d}\nstate:\n%sstep: |\n%s  spike = 0\n"
                        .formatted(bits, states, step));
        assertThat(rule.terms().stream().map(Term::op)).contains(Op.values());
    }

    static String state(Op op) {
        return "r_" + Names.key(op);
    }

    static boolean shifts(Op op) {
        return op.dropsBits() || op == Op.SHIFT_LEFT;
    }

    Netlist rule() {
        return rule;
    }

    /** A narrow rule fits to a word, and a wide one to a type whose size is no power of two. */
    private List<String> operands(Op op) {
        if (op.isFit()) {
            return bits < 8 ? List.of("a", "-2", "1") : List.of("a", "-5", "94");
        }
        return List.of(op == Op.CONSTANT ? "-7" : "a", shifts(op) ? "n" : "b", "c");
    }

    long[] operands(Op op, long[] step) {
        return operands(op).stream()
                .mapToLong(text -> INPUTS.contains(text) ? step[rule.slot(text)] : Long.parseLong(text))
                .toArray();
    }

    List<long[]> steps() {
        SeededRandom random = new SeededRandom(bits);
        return Stream.generate(() -> step(random)).limit(400).toList();
    }

    private long[] step(SeededRandom random) {
        long[] step = rule.start();
        INPUTS.stream()
                .mapToInt(rule::slot)
                .forEach(slot -> step[slot] = random.in(rule.port(slot).type()));
        for (Op op : Op.values()) {
            long[] in = operands(op, step);
            step[rule.slot(state(op) + "'")] =
                    OperatorDefinition.of(op).exact(in[0], in[1], in[2]).longValueExact();
        }
        return step;
    }
}
