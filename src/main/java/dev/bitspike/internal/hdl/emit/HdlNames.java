package dev.bitspike.internal.hdl.emit;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.rule.Term;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The identifiers of a rule's names. Each gets a suffix for its kind, so none is a keyword of any language, and no two differ only in case. */
public final class HdlNames {
    /** The adapter has ports of these names itself. */
    private static final List<String> TAKEN = List.of("clk", "valid", "ready", "reset");

    private final Netlist netlist;
    private final Map<String, String> stems = new HashMap<>();

    public HdlNames(Netlist netlist) {
        this.netlist = netlist;
        Set<String> used = new HashSet<>(TAKEN);
        Stream.concat(Stream.of(Rule.SPIKE), netlist.terms().stream().map(Term::name))
                .filter(name -> !name.isEmpty() && !name.endsWith(Rule.PRIME))
                .distinct()
                .forEach(name -> {
                    // VHDL allows an underscore only between two letters or digits.
                    String stem =
                            name.replaceAll("_+", "_").replaceAll("^_|_$", "").replaceFirst("^(?![A-Za-z])", "n");
                    while (!used.add(stem.toLowerCase(Locale.ROOT))) {
                        stem = "rule_" + stem;
                    }
                    stems.put(name, stem);
                });
    }

    public String stem(String name) {
        return requireNonNull(stems.get(name.replace(Rule.PRIME, "")));
    }

    /** {@code v_q} is a state before the step and {@code v_d} after it, {@code NAME_C} is a constant, and {@code name_w} any other value. */
    String of(String name) {
        Term term = netlist.term(netlist.slot(name));
        if (term.op() == Op.CONSTANT) {
            return stem(name).toUpperCase(Locale.ROOT) + "_C";
        }
        return stem(name) + (name.endsWith(Rule.PRIME) ? "_d" : netlist.has(name + Rule.PRIME) ? "_q" : "_w");
    }

    /** Those of unit vectors: the inputs, the registers, the states, the next states and the spike. */
    public List<VectorColumn> columns() {
        return Stream.concat(
                        IntStream.range(0, netlist.ports()).mapToObj(this::input),
                        netlist.outputs().stream().map(output -> output(output, output.isState() ? "_next" : "")))
                .toList();
    }

    public VectorColumn input(int slot) {
        Port port = netlist.port(slot);
        return VectorColumn.of(port.name(), stem(port.name()) + "_i", port.type(), slot);
    }

    public VectorColumn output(Netlist.Output output, String suffix) {
        return VectorColumn.of(output.name() + suffix, stem(output.name()) + "_o", output.type(), output.slot());
    }
}
