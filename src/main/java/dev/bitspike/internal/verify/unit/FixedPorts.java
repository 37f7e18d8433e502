package dev.bitspike.internal.verify.unit;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.RuleTypes;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The values of {@code --fix}, by column: a number, a range such as {@code 0:127}, or a list of those. */
public record FixedPorts(Map<String, ValueSet> byColumn) {
    public static final FixedPorts NONE = new FixedPorts(Map.of());

    /** A bare name takes a register's default, a state's start, or 0 for an input. */
    public static FixedPorts parse(List<String> texts, UnitUnderTest unit) {
        Map<String, ValueSet> fixed = new TreeMap<>();
        for (String text : texts) {
            try {
                String[] parts = text.split("=", 2);
                VectorColumn column = column(parts[0].strip(), unit);
                Port port = unit.netlist().port(column.slot());
                ValueSet values = parts.length == 1
                        ? standard(port)
                        : ValueSet.of(Arrays.stream(parts[1].split(",", -1))
                                .map(item -> range(item.strip(), port))
                                .toList());
                if (fixed.put(column.name(), values) != null) {
                    throw new BadInput(column.name() + " is fixed twice. Give its values once, parted by commas.");
                }
            } catch (BadInput refused) {
                throw refused.at("--fix " + Names.quote(text));
            }
        }
        return new FixedPorts(fixed);
    }

    /** Whether a text of {@code --fix} is about one of the unit's columns. */
    public static boolean names(String text, UnitUnderTest unit) {
        String name = text.split("=", 2)[0].strip();
        return unit.columns().stream().anyMatch(column -> column.name().equals(name));
    }

    private static VectorColumn column(String name, UnitUnderTest unit) {
        List<VectorColumn> ports = unit.columns().stream()
                .filter(column -> column.slot() < unit.netlist().ports())
                .toList();
        return ports.stream()
                .filter(column -> column.name().equals(name)
                        || unit.netlist().port(column.slot()).name().equals(name))
                .findFirst()
                .orElseThrow(() -> Names.unknown(
                        "register", name, ports.stream().map(VectorColumn::name).toList()));
    }

    private static ValueSet standard(Port port) {
        if ((port.role() == Port.Role.REGISTER && port.initial().isEmpty())
                || !port.type().contains(port.start())) {
            throw new BadInput(port.name() + " has no default. Write " + port.name() + "=VALUE.");
        }
        return ValueSet.of(Range.of(port.start()));
    }

    private static Range range(String text, Port port) {
        String[] ends = text.split(":", 2);
        Range range = new Range(value(ends[0].strip(), port), value(ends[ends.length - 1].strip(), port));
        if (range.isEmpty()) {
            throw new BadInput("the range " + Names.quote(text) + " is empty. Write LOW:HIGH.");
        }
        return range;
    }

    private static long value(String text, Port port) {
        double number = Decimals.parse(text);
        if (Double.isNaN(number) && port.name().equals(LoihiRule.RESET_MODE)) {
            return port.type().require(Names.parse(Reset.class, "reset", text).ordinal());
        }
        if (Double.isNaN(number)) {
            throw new BadInput(Names.quote(text) + " is not a number. Use an integer in " + port.type()
                    + ", a range LOW:HIGH, or a list of those.");
        }
        // A double would round a wider number.
        long exact = Math.abs(number) >= 0x1p53 ? RuleTypes.integer(text) : 0;
        return exact != 0 && port.type().contains(exact) ? exact : port.type().require(number);
    }

    public Domain applyTo(UnitUnderTest unit) {
        Domain domain = unit.domain();
        for (VectorColumn column : unit.columns()) {
            ValueSet values = byColumn.get(column.name());
            domain = values == null || column.isOutput() ? domain : domain.with(column.slot(), values);
        }
        return domain;
    }

    /** Such as "reset=0, v_max=5000". */
    public String text() {
        return byColumn.entrySet().stream()
                .map(each -> each.getKey() + "=" + each.getValue().text())
                .collect(Collectors.joining(", "));
    }

    /** One value as a number, and several as text. */
    public void json(Json json) {
        byColumn.forEach((name, values) -> {
            if (values.hull().isSingle()) {
                json.put(name, values.hull().min());
            } else {
                json.put(name, values.text());
            }
        });
    }
}
