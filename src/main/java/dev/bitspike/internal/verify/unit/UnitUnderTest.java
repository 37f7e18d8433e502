package dev.bitspike.internal.verify.unit;

import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.hdl.emit.HdlNames;
import dev.bitspike.internal.hdl.emit.ReferenceDesign;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.rule.Netlist;
import java.util.List;

/**
 * A datapath that vectors test.
 *
 * @param name {@link #NEURON}, {@link #EXTENSION}, or a name that begins with {@link #RULE}
 * @param columns the inputs, then the outputs
 */
public record UnitUnderTest(String name, Domain domain, List<VectorColumn> columns, ReferenceDesign reference) {
    public static final String NEURON = "neuron";
    public static final String EXTENSION = "extension";
    public static final String RULE = "rule";

    /** A rule with the RTL that is generated from it. */
    public static UnitUnderTest of(Netlist netlist) {
        List<VectorColumn> columns = new HdlNames(netlist).columns();
        return new UnitUnderTest(RULE, Domain.of(netlist), columns, ReferenceDesign.generated(netlist, columns));
    }

    public Netlist netlist() {
        return domain.netlist();
    }

    public boolean isExtension() {
        return name.equals(EXTENSION);
    }

    public UnitUnderTest with(Domain other) {
        return new UnitUnderTest(name, other, columns, reference);
    }

    public UnitUnderTest named(String other) {
        return new UnitUnderTest(other, domain, columns, reference);
    }

    /** The row that holds a step's values, with any columns that the rule does not have. */
    public long[] row(long[] values) {
        return isExtension() ? NoiseKeys.append(values, values[netlist().slot(LoihiRule.DRAW)]) : values;
    }
}
