package dev.bitspike.internal.verify.export;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.internal.hdl.VectorColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** A combinational netlist of Yosys's simple gates, simulated 64 rows at a time with one net stuck at 0 or 1. */
final class GateNetlist {
    private record Gate(String type, int a, int b, int select, int out) {}

    private final List<Gate> gates = new ArrayList<>();
    private final Map<String, int[]> inputs = new HashMap<>();
    private final Map<String, int[]> outputs = new HashMap<>();
    private final BitSet observed = new BitSet();

    /** For each net, the places in {@link #gates} of those that read it. */
    private final List<List<Integer>> readers = new ArrayList<>();

    /** Nets 0 and 1 are the constants, as in Yosys's JSON. */
    GateNetlist(JsonNode module) {
        module.get("ports")
                .properties()
                .forEach(port -> (port.getValue().get("direction").asText().equals("input") ? inputs : outputs)
                        .put(
                                port.getKey(),
                                port.getValue()
                                        .get("bits")
                                        .valueStream()
                                        .mapToInt(JsonNode::asInt)
                                        .toArray()));
        outputs.values().forEach(nets -> Arrays.stream(nets).forEach(observed::set));
        Map<Integer, Gate> byOutput = new TreeMap<>();
        module.get("cells").forEach(cell -> {
            ToIntFunction<String> net =
                    pin -> cell.get("connections").path(pin).path(0).asInt();
            byOutput.put(
                    net.applyAsInt("Y"),
                    new Gate(
                            cell.get("type").asText(),
                            net.applyAsInt("A"),
                            net.applyAsInt("B"),
                            net.applyAsInt("S"),
                            net.applyAsInt("Y")));
        });
        IntStream.rangeClosed(
                        0,
                        Math.max(
                                Collections.max(byOutput.keySet()),
                                inputs.values().stream()
                                        .flatMapToInt(Arrays::stream)
                                        .max()
                                        .orElse(0)))
                .forEach(net -> readers.add(new ArrayList<>()));
        observed.stream().forEach(net -> place(net, byOutput));
    }

    private void place(int net, Map<Integer, Gate> unplaced) {
        Gate gate = unplaced.remove(net);
        if (gate != null) {
            IntStream.of(gate.a(), gate.b(), gate.select()).forEach(input -> place(input, unplaced));
            IntStream.of(gate.a(), gate.b(), gate.select())
                    .distinct()
                    .forEach(input -> readers.get(input).add(gates.size()));
            gates.add(gate);
        }
    }

    /** Two for each input bit and each gate: twice the net, plus the level that it is stuck at. */
    BitSet faults() {
        BitSet faults = new BitSet();
        IntStream.concat(
                        gates.stream().mapToInt(Gate::out),
                        inputs.values().stream().flatMapToInt(Arrays::stream))
                .forEach(net -> faults.set(2 * net, 2 * net + 2));
        return faults;
    }

    /** Those of the faults that no row shows. The fault-free gates must give the rows' expected values. */
    BitSet undetected(BitSet faults, List<VectorColumn> columns, List<long[]> rows) {
        BitSet left = (BitSet) faults.clone();
        for (int first = 0; first < rows.size(); first += Long.SIZE) {
            long[] good = simulate(columns, rows.subList(first, Math.min(rows.size(), first + Long.SIZE)));
            long[] faulty = good.clone();
            for (int fault = left.nextSetBit(0); fault >= 0; fault = left.nextSetBit(fault + 1)) {
                left.set(fault, !shows(fault / 2, -(fault % 2), good, faulty));
            }
        }
        return left;
    }

    private long[] simulate(List<VectorColumn> columns, List<long[]> rows) {
        long[] nets = new long[readers.size()];
        nets[1] = -1;
        for (VectorColumn column :
                columns.stream().filter(each -> !each.isOutput()).toList()) {
            int[] bits = inputs.get(column.port());
            IntStream.range(0, bits.length).forEach(bit -> nets[bits[bit]] = lanes(rows, column, bit));
        }
        gates.forEach(gate -> nets[gate.out()] = value(gate, nets));
        for (VectorColumn column :
                columns.stream().filter(VectorColumn::isOutput).toList()) {
            int[] bits = outputs.get(column.port());
            if (IntStream.range(0, bits.length).anyMatch(bit -> nets[bits[bit]] != lanes(rows, column, bit))) {
                throw new AssertionError("the gates give another " + column.name());
            }
        }
        return nets;
    }

    /** One bit of each row. A short batch repeats its rows, so that no lane holds a row of our own making. */
    private static long lanes(List<long[]> rows, VectorColumn column, int bit) {
        long word = 0;
        for (int lane = 0; lane < Long.SIZE; lane++) {
            word |= (rows.get(lane % rows.size())[column.slot()] >> bit & 1) << lane;
        }
        return word;
    }

    private boolean shows(int net, long stuck, long[] good, long[] faulty) {
        if (good[net] == stuck) {
            return false;
        }
        List<Integer> changed = new ArrayList<>(List.of(net));
        BitSet due = new BitSet();
        faulty[net] = stuck;
        readers.get(net).forEach(due::set);
        boolean seen = observed.get(net);
        for (int at = due.nextSetBit(0); at >= 0 && !seen; at = due.nextSetBit(at + 1)) {
            Gate gate = gates.get(at);
            faulty[gate.out()] = value(gate, faulty);
            if (faulty[gate.out()] != good[gate.out()]) {
                changed.add(gate.out());
                readers.get(gate.out()).forEach(due::set);
                seen = observed.get(gate.out());
            }
        }
        changed.forEach(each -> faulty[each] = good[each]);
        return seen;
    }

    private static long value(Gate gate, long[] nets) {
        long a = nets[gate.a()];
        long b = nets[gate.b()];
        return switch (gate.type()) {
            case "$_NOT_" -> ~a;
            case "$_AND_" -> a & b;
            case "$_NAND_" -> ~(a & b);
            case "$_OR_" -> a | b;
            case "$_NOR_" -> ~(a | b);
            case "$_XOR_" -> a ^ b;
            case "$_XNOR_" -> ~(a ^ b);
            case "$_ANDNOT_" -> a & ~b;
            case "$_ORNOT_" -> a | ~b;
            case "$_MUX_" -> (a & ~nets[gate.select()]) | (b & nets[gate.select()]);
            default -> throw new AssertionError(gate.type());
        };
    }
}
