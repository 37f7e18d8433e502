package dev.bitspike.internal.verify.unit;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.RangeAnalysis;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.List;

/** A rule with the values that each of its ports may take, and the ranges that follow from them. */
public final class Domain {
    /** Two ports of which the first is never above the second. */
    public record OrderedPorts(int low, int high) {}

    private final Netlist netlist;
    private final List<ValueSet> ports;
    private final List<OrderedPorts> ordered;
    private final RangeAnalysis ranges; private final long[] sizes;

    public Domain(Netlist netlist, List<ValueSet> ports, List<OrderedPorts> ordered) {
        this.netlist = netlist;
        this.ports = List.copyOf(ports);
        this.ordered = ordered; sizes = ports.stream().mapToLong(values -> (long) values.size()).toArray();
        ranges = new RangeAnalysis(
                netlist,
                ports.stream().map(ValueSet::hull).toList(),
                ports.stream().mapToInt(ValueSet::zeroBits).toArray());
    }

    /** Every value of each port's type. */
    public static Domain of(Netlist netlist) {
        return new Domain(
                netlist,
                netlist.rule().ports().stream()
                        .map(port -> ValueSet.of(port.type()))
                        .toList(),
                List.of());
    }

    public Domain with(int port, ValueSet values) {
        List<ValueSet> changed = new ArrayList<>(ports);
        changed.set(port, values);
        return new Domain(netlist, changed, ordered);
    }

    /** Refuses limits that leave no value in order. */
    public Domain with(OrderedPorts pair) {
        ValueSet low = values(pair.low())
                .within(new Range(Long.MIN_VALUE, range(pair.high()).max()));
        if (low.isEmpty()) {
            String lower = netlist.port(pair.low()).name();
            String upper = netlist.port(pair.high()).name();
            throw new BadInput("--fix: " + lower + " " + range(pair.low()).min() + " is above " + upper + " "
                    + range(pair.high()).max() + ". Lower " + lower + " or raise " + upper + ".");
        }
        ValueSet high = values(pair.high()).within(new Range(low.hull().min(), Long.MAX_VALUE));
        return new Domain(netlist, with(pair.low(), low).with(pair.high(), high).ports, List.of(pair));
    }

    public Netlist netlist() {
        return netlist;
    }

    public RangeAnalysis ranges() {
        return ranges;
    }

    public Range range(int slot) {
        return ranges.of(slot);
    }

    public ValueSet values(int port) {
        return ports.get(port);
    }

    public List<OrderedPorts> ordered() {
        return ordered;
    }

    /** Whether the analysis allows the term this value. */
    public boolean canBe(int slot, long value) {
        return slot < ports.size()
                ? values(slot).contains(value)
                : range(slot).contains(value) && Long.numberOfTrailingZeros(value) >= ranges.zeroBits(slot);
    }

    /** Whether some value in the range, of those that the term can have, has the bit at that level. */
    public boolean bitCanBe(int slot, Range range, int bit, long level) {
        if (bit < ranges.zeroBits(slot)) {
            return level == 0;
        }
        return range.min() >> bit != range.max() >> bit || (range.min() >> bit & 1) == level;
    }

    /** How many combinations of values the first so many ports have. */
public double size(int count) { return ports.stream().limit(count).mapToDouble(ValueSet::size).reduce(1, (a, b) -> a * b); }

/** Fills the ports that the array has room for with one of their combinations, counted from 0. */
public long[] combination(long index, long[] values) {
 long rest = index;
 for (int port = 0; port < Math.min(ports.size(), values.length); port++) {
  values[port] = values(port).get(rest % sizes[port]);
  rest /= sizes[port];
 }
 return values;
}

    /** Whether worked-out values are a step that a device must get right. */
    public boolean allows(long[] values) {
        for (OrderedPorts pair : ordered) {
            if (values[pair.low()] > values[pair.high()]) {
                return false;
            }
        }
        return netlist.staysInTypes(values);
    }
}
