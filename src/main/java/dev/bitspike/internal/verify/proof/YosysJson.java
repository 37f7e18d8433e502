package dev.bitspike.internal.verify.proof;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.io.text.JsonCursor;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.design.DesignInstance;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToIntBiFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the one flat module of gates that {@link Synthesis} has Yosys write. */
final class YosysJson {
    private static final Pattern PLACE = Pattern.compile("rtl/[\\w.]+:[1-9]\\d*");
    private static final Pattern STORAGE = Pattern.compile("\\$_(DFF|ALDFF|DFFSR|DLATCH)_([NP01]+)_");
    private static final String INSTANCE = DesignInstance.NAME + ".";

    /** A constant x or z, until it is given a net of its own. */
    private static final int UNDEFINED = -1;

    /** {@code place} is a file and a line of the design, or empty. */
    private record YosysCell(String type, String place, Map<String, int[]> pins, List<String> driven) {
        int pin(String name) {
            return requireNonNull(pins.get(name))[0];
        }

        IntStream read() {
            return pins.entrySet().stream()
                    .filter(pin -> !driven.contains(pin.getKey()))
                    .flatMapToInt(pin -> Arrays.stream(pin.getValue()));
        }
    }

    private final UnaryOperator<String> ownNames;
    private final Map<String, int[]> inputs = new LinkedHashMap<>();
    private final Map<String, int[]> outputs = new LinkedHashMap<>();
    private final List<YosysCell> cells = new ArrayList<>();
    private final Map<Integer, String> names = new HashMap<>();
    private final Map<Integer, Boolean> initial = new HashMap<>();
    private final Map<Integer, YosysCell> drivers = new HashMap<>();
    private final BitSet driven = new BitSet();
    private final BitSet drivenTwice = new BitSet();
    private final BitSet done = new BitSet();
    private final List<GateNetlist.Gate> gates = new ArrayList<>();
    private final List<GateNetlist.StorageBit> storage = new ArrayList<>();
    private final List<Integer> undefined = new ArrayList<>();
    private final Map<Integer, YosysCell> firstReaders = new HashMap<>();
    private int nets = 2;

    private YosysJson(UnaryOperator<String> ownNames) {
        this.ownNames = ownNames;
    }

    /** {@code ownNames} gives the user's names to the files in a text. */
    static GateNetlist read(Path file, String module, UnaryOperator<String> ownNames) {
        YosysJson reader = new YosysJson(ownNames);
        return JsonCursor.read(file, json -> {
            json.member(
                    "modules",
                    () -> json.member(
                            module,
                            () -> json.members(part -> {
                                switch (part) {
                                    case "ports" -> json.members(name -> reader.port(name, json));
                                    case "cells" -> json.members(name -> reader.cell(json));
                                    case "netnames" -> json.members(name -> reader.wire(name, json));
                                    default -> {}
                                }
                            })));
            return reader.netlist();
        });
    }

    private int[] bits(JsonCursor json) {
        IntStream.Builder bits = IntStream.builder();
        json.elements(() -> {
            int number = json.text().matches("[xz]") ? UNDEFINED : Integer.parseInt(json.text());
            nets = Math.max(nets, number + 1);
            bits.add(json.isNumber() ? number << 1 : number);
        });
        return bits.build().toArray();
    }

    private void port(String name, JsonCursor json) {
        boolean[] isInput = {false};
        json.members(key -> {
            if (key.equals("direction")) {
                isInput[0] = json.text().equals("input");
            } else if (key.equals("bits")) {
                (isInput[0] ? inputs : outputs).put(name, bits(json));
            }
        });
    }

    private void cell(JsonCursor json) {
        String[] type = {""};
        String[] place = {""};
        Map<String, int[]> pins = new TreeMap<>();
        List<String> outs = new ArrayList<>(1);
        json.members(key -> {
            switch (key) {
                case "type" -> type[0] = json.text().intern();
                case "attributes" ->
                    json.member(
                            "src",
                            () -> PLACE.matcher(json.text())
                                    .results()
                                    .forEach(found -> place[0] = found.group().intern()));
                case "port_directions" ->
                    json.members(pin -> outs.addAll(json.text().equals("input") ? List.of() : List.of(pin.intern())));
                case "connections" -> json.members(pin -> pins.put(pin.intern(), bits(json)));
                default -> {}
            }
        });
        cells.add(new YosysCell(type[0], place[0], pins, outs));
    }

    private void wire(String name, JsonCursor json) {
        List<Integer> own = new ArrayList<>();
        json.members(key -> {
            if (key.equals("bits")) {
                Arrays.stream(bits(json)).forEach(bit -> own.add(bit >> 1));
            } else if (key.equals("attributes")) {
                json.member("init", () -> {
                    String digits = json.text();
                    for (int bit = 0; bit < Math.min(own.size(), digits.length()); bit++) {
                        char digit = digits.charAt(digits.length() - 1 - bit);
                        if (digit == '0' || digit == '1') {
                            initial.put(own.get(bit), digit == '1');
                        }
                    }
                });
            }
        });
        if (name.startsWith(INSTANCE)) {
            String plain = withoutIndex(name.substring(INSTANCE.length()));
            own.forEach(net -> names.putIfAbsent(net, plain));
        }
    }

    /** The words of an array go by the array's name. */
    static String withoutIndex(String name) {
        return Names.printable(name.replaceFirst("(\\[\\d+])+$", ""));
    }

    private String name(int net) {
        return names.getOrDefault(net, "an unnamed signal");
    }

    private GateNetlist netlist() {
        inputs.values().stream().flatMapToInt(Arrays::stream).forEach(bit -> driven.set(bit >> 1));
        BitSet givenNets = (BitSet) driven.clone();
        int named = nets;
        Stream.concat(outputs.values().stream(), cells.stream().flatMap(cell -> cell.pins().values().stream()))
                .forEach(bits -> Arrays.setAll(bits, bit -> bits[bit] == UNDEFINED ? nets++ << 1 : bits[bit]));
        for (YosysCell cell : cells) {
            if (cell.driven().isEmpty() && !cell.type().startsWith("$")) {
                throw unknown(cell);
            }
            cell.driven().stream()
                    .flatMapToInt(pin -> Arrays.stream(cell.pins().getOrDefault(pin, new int[0])))
                    .forEach(bit -> {
                        (driven.get(bit >> 1) ? drivenTwice : driven).set(bit >> 1);
                        drivers.put(bit >> 1, cell);
                    });
        }
        done.set(0);
        outputs.values().stream().flatMapToInt(Arrays::stream).forEach(this::visit);
        for (int next = 0; next < storage.size(); next++) {
            storage.get(next).operands().forEach(this::visit);
        }
        return new GateNetlist(
                nets,
                inputs,
                outputs,
                gates,
                storage,
                undefined.stream()
                        .filter(net -> !givenNets.get(net))
                        .map(net -> new GateNetlist.UndefinedNet(net, cause(net, named)))
                        .toList(),
                done.stream().mapToObj(names::get).filter(Objects::nonNull).collect(Collectors.toSet()));
    }

    /** Takes in all that an operand depends on within a cycle, the inputs of each gate before the gate. */
    private void visit(int operand) {
        Deque<Integer> path = new ArrayDeque<>(List.of(operand >> 1));
        Set<Integer> onPath = new HashSet<>(path);
        while (!path.isEmpty()) {
            int net = path.element();
            YosysCell cell = drivers.get(net);
            OptionalInt open = done.get(net)
                            || cell == null
                            || STORAGE.matcher(cell.type()).matches()
                    ? OptionalInt.empty()
                    : cell.read()
                            .map(bit -> bit >> 1)
                            .filter(each -> !done.get(each))
                            .findFirst();
            if (drivenTwice.get(net)) {
                throw new NoProof(name(net) + " has more than one driver", true);
            } else if (open.isEmpty()) {
                take(net, cell);
                onPath.remove(path.pop());
            } else if (onPath.add(open.getAsInt())) {
                path.push(open.getAsInt());
            } else {
                throw new NoProof(
                        "there is a combinational loop through "
                                + name(path.stream()
                                        .filter(names::containsKey)
                                        .findFirst()
                                        .orElse(net)),
                        true);
            }
        }
    }

    private void take(int net, @Nullable YosysCell cell) {
        if (done.get(net)) {
            return;
        }
        done.set(net);
        if (cell == null && initial.containsKey(net)) {
            storage.add(storage(net, 0, 0));
        } else if (cell == null || cell.type().equals("$anyseq")) {
            undefined.add(net);
        } else {
            cell.read().forEach(bit -> firstReaders.putIfAbsent(bit >> 1, cell));
            Matcher kind = STORAGE.matcher(cell.type());
            if (kind.matches()) {
                storage.add(storage(net, cell, kind.group(1), kind.group(2)));
            } else {
                gates.add(gate(net, cell));
            }
        }
    }

    private GateNetlist.Gate gate(int net, YosysCell cell) {
        return switch (cell.type()) {
            case "$_BUF_", "$buf" -> new GateNetlist.Gate(net, 1, cell.pin("A"), 0);
            case "$_NOT_" -> new GateNetlist.Gate(net, 1, cell.pin("A") ^ 1, 0);
            case "$_AND_" -> new GateNetlist.Gate(net, cell.pin("A"), cell.pin("B"), 0);
            case "$_OR_" -> new GateNetlist.Gate(net, cell.pin("A"), 1, cell.pin("B"));
            case "$_XOR_" -> new GateNetlist.Gate(net, cell.pin("A"), cell.pin("B") ^ 1, cell.pin("B"));
            case "$_XNOR_" -> new GateNetlist.Gate(net, cell.pin("A"), cell.pin("B"), cell.pin("B") ^ 1);
            case "$_MUX_" -> new GateNetlist.Gate(net, cell.pin("S"), cell.pin("B"), cell.pin("A"));
            default -> throw unknown(cell);
        };
    }

    private NoProof unknown(YosysCell cell) {
        return new NoProof("Yosys leaves a cell of type " + Names.printable(cell.type())
                + (cell.place().isEmpty() ? "" : " at " + ownNames.apply(cell.place()))
                + " whose logic is not known; give a model of it that can be synthesized");
    }

    /** The letters of a type give the polarity of each control pin, and then a reset's value. */
    private GateNetlist.StorageBit storage(int net, YosysCell cell, String kind, String letters) {
        ToIntBiFunction<String, Integer> active =
                (pin, letter) -> cell.pin(pin) ^ (letters.charAt(letter) == 'N' ? 1 : 0);
        if (kind.equals("DLATCH") && letters.length() == 1) {
            return storage(net, 0, 0, new GateNetlist.AsyncLoad(active.applyAsInt("E", 0), cell.pin("D")));
        }
        GateNetlist.AsyncLoad[] loads = switch (kind + letters.length()) {
            case "DFF1" -> new GateNetlist.AsyncLoad[0];
            case "DFF3" ->
                new GateNetlist.AsyncLoad[] {
                    new GateNetlist.AsyncLoad(active.applyAsInt("R", 1), letters.charAt(2) - '0')
                };
            case "ALDFF2" ->
                new GateNetlist.AsyncLoad[] {new GateNetlist.AsyncLoad(active.applyAsInt("L", 1), cell.pin("AD"))};
            case "DFFSR3" ->
                new GateNetlist.AsyncLoad[] {
                    new GateNetlist.AsyncLoad(active.applyAsInt("S", 1), 1),
                    new GateNetlist.AsyncLoad(active.applyAsInt("R", 2), 0)
                };
            default -> throw unknown(cell);
        };
        return storage(net, active.applyAsInt("C", 0), cell.pin("D"), loads);
    }

    private GateNetlist.StorageBit storage(int net, int clock, int data, GateNetlist.AsyncLoad... loads) {
        return new GateNetlist.StorageBit(
                net, clock, data, List.of(loads), name(net), Optional.ofNullable(initial.get(net)));
    }

    /** Why a net is undefined, as a clause. An x has no source line, so it takes that of the first gate downstream that has one. */
    private String cause(int net, int named) {
        if (net < named && !driven.get(net) && names.containsKey(net)) {
            return "nothing drives " + name(net);
        }
        Set<Integer> seen = new HashSet<>();
        int at = net;
        YosysCell reader = firstReaders.get(at);
        while (reader != null && reader.place().isEmpty() && seen.add(at)) {
            at = reader.pin(reader.driven().get(0)) >> 1;
            reader = firstReaders.get(at);
        }
        return (reader == null || reader.place().isEmpty() ? "a value" : "a value at " + ownNames.apply(reader.place()))
                + " is undefined (an x, a read past a table, or a division by zero)";
    }
}
