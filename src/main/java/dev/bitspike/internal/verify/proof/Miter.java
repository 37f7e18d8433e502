package dev.bitspike.internal.verify.proof;

import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.hdl.emit.SampledAdapter;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.verify.design.PortMap;
import dev.bitspike.internal.verify.unit.Domain;
import dev.bitspike.internal.verify.unit.ValueSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The design and its rule side by side, driven and read as {@link SampledAdapter} does. Built from free inputs it is the
 * circuit that a model checker takes, and built from constants it replays a counterexample.
 */
final class Miter {
    /** As long as the bench holds its own reset. */
    static final int RESET_CYCLES = 16;

    /** The registers of the design, the rule and the driver. A step reads each, and then writes its next value. */
    interface MiterRegisters {
        int[] read(String name, int[] start);

        void write(String name, int[] next);
    }

    /**
     * @param ports by the rule's slots
     * @param before the compared outputs just before the edge, and {@code after} just after it
     * @param wrong whether an output differs from the rule's, or a state of the rule leaves its type
     */
    record MiterStep(int reset, List<int[]> ports, List<int[]> before, List<int[]> after, int wrong) {}

    private final Domain domain;
    private final Netlist netlist;
    private final PortMap map;
    private final MiterPorts ports;
    private final GateNetlist design;
    private final GateNetlist rule;
    private final StepCircuit circuit;

    Miter(Domain domain, PortMap map, MiterPorts ports, Synthesis synthesis) {
        this.domain = domain;
        this.map = map;
        this.ports = ports;
        netlist = domain.netlist();
        design = synthesis.design();
        rule = synthesis.rule();
        circuit = new StepCircuit(design);
    }

    GateNetlist design() {
        return design;
    }

    /** Whether rows may be resets. */
    boolean resets() {
        return map.has(PortMap.ByReset.class) && !map.hasStatePorts();
    }

    /** The design's state after the bench's own reset. Only the {@code trusted} registers have their initial values. */
    int[] powerUp(Aig aig, FreeBits free, Set<String> trusted) {
        int[] values = new int[design.nets()];
        for (int k = 0; k < design.storage().size(); k++) {
            GateNetlist.StorageBit bit = design.storage().get(k);
            values[bit.net()] = bit.initial().isPresent() && trusted.contains(bit.register())
                    ? Aig.constant(bit.initial().get())
                    : free.of(FreeBits.FreeKind.POWER_UP, k, -1);
        }
        design.drive(values, SampledAdapter.RESET, Aig.TRUE);
        int[] state = circuit.state(values);
        for (int step = map.waitsForFirstStep() ? 0 : -RESET_CYCLES; step < 0; step++) {
            int now = step;
            state = circuit.state(
                    circuit.step(aig, state, nets -> undefine(nets, free, now)).after());
        }
        return state;
    }

    private void undefine(int[] nets, FreeBits free, int step) {
        for (int k = 0; k < design.undefined().size(); k++) {
            nets[design.undefined().get(k).net()] = free.of(FreeBits.FreeKind.UNDEFINED, k, step);
        }
    }

    MiterStep step(Aig aig, FreeBits free, int step, int[] powerUp, MiterRegisters registers) {
        int first = delayed(registers, "first", Aig.FALSE, Aig.TRUE);
        int reset =
                resets() ? reset(aig, aig.or(first, free.of(FreeBits.FreeKind.RESET, 0, step)), registers) : Aig.FALSE;
        List<int[]> row = ports.free().stream()
                .map(column -> port(aig, column, free, step, resets() ? reset : first, registers))
                .toList();
        StepCircuit.AroundEdge nets = circuit.step(aig, registers.read("design", powerUp), values -> {
            design.drive(values, SampledAdapter.RESET, reset);
            ports.free()
                    .forEach(
                            column -> design.drive(values, SampledAdapter.held(column.port()), row.get(column.slot())));
            undefine(values, free, step);
        });
        registers.write("design", circuit.state(nets.after()));
        Function<int[], List<int[]>> shown = values -> map.read().stream()
                .map(wire ->
                        design.output(values, SampledAdapter.shown(wire.column().port())))
                .toList();
        List<int[]> before = shown.apply(nets.before());
        List<int[]> after = shown.apply(nets.after());
        return new MiterStep(reset, row, before, after, wrong(aig, reset, row, before, after, registers));
    }

    private static int delayed(MiterRegisters registers, String name, int value, int start) {
        return delayed(registers, name, new int[] {value}, start)[0];
    }

    private static int[] delayed(MiterRegisters registers, String name, int[] word, long start) {
        int[] last = registers.read(name, Words.constant(start, word.length));
        registers.write(name, word);
        return last;
    }

    /** A reset lasts as long as in a sequence: one row more than the latency. */
    private int reset(Aig aig, int asked, MiterRegisters registers) {
        int[] begun = registers.read("reset", new int[map.latency()]);
        int busy = Arrays.stream(begun).reduce(Aig.FALSE, aig::or);
        registers.write(
                "reset",
                IntStream.concat(IntStream.of(aig.and(asked, Aig.not(busy))), Arrays.stream(begun))
                        .limit(begun.length)
                        .toArray());
        return aig.or(asked, busy);
    }

    /** A value outside the port's range is replaced by one inside it. A register changes only when the neuron {@code starts}. */
    private int[] port(Aig aig, VectorColumn column, FreeBits free, int step, int starts, MiterRegisters registers) {
        Words words = new Words(aig);
        ValueSet allowed = domain.values(column.slot());
        int[] resting = Words.constant(allowed.floor(0), column.bits());
        if (allowed.hull().isSingle()) {
            return resting;
        }
        int[] asked = IntStream.range(0, column.bits())
                .map(bit -> free.of(FreeBits.FreeKind.PORT, column.slot() * Long.SIZE + bit, step))
                .toArray();
        int legal = allowed.parts().stream()
                .mapToInt(part -> words.within(Words.widened(asked, column.signed()), part))
                .reduce(Aig.FALSE, aig::or);
        int[] value = words.mux(legal, asked, resting);
        if (map.hasStatePorts() || netlist.port(column.slot()).role() != Port.Role.REGISTER) {
            return resets() && map.latency() > 0 ? words.mux(starts, resting, value) : value;
        }
        int[] kept = words.mux(starts, value, registers.read("register " + column.name(), resting));
        registers.write("register " + column.name(), kept);
        return kept;
    }

    /** The rule's results, in the order of its outputs. In a reset they are the starting values. */
    private List<int[]> results(Aig aig, int reset, List<int[]> row, MiterRegisters registers) {
        int[] values = new int[rule.nets()];
        for (VectorColumn input : ports.inputs()) {
            rule.drive(
                    values,
                    input.port(),
                    input.slot() < row.size()
                            ? row.get(input.slot())
                            : registers.read(
                                    "state " + input.slot(),
                                    Words.constant(netlist.constant(input.slot()), input.bits())));
        }
        rule.evaluate(aig, values);
        List<int[]> results = new ArrayList<>();
        for (Netlist.Output output : netlist.outputs()) {
            VectorColumn column = ports.results().get(results.size());
            int[] result = new Words(aig)
                    .mux(reset, Words.constant(start(output), column.bits()), rule.output(values, column.port()));
            if (output.isState() && !map.hasStatePorts()) {
                registers.write(
                        "state " + output.port(),
                        Arrays.copyOf(result, ports.inputs().get(output.port()).bits()));
            }
            results.add(Words.widened(result, column.signed()));
        }
        return results;
    }

    private long start(Netlist.Output output) {
        return output.isState() ? netlist.constant(output.port()) : 0;
    }

    private int wrong(
            Aig aig, int reset, List<int[]> row, List<int[]> before, List<int[]> after, MiterRegisters registers) {
        Words words = new Words(aig);
        List<int[]> results = results(aig, reset, row, registers);
        int inTypes = IntStream.range(0, results.size())
                .map(k -> words.within(results.get(k), netlist.outputs().get(k).type()))
                .reduce(Aig.TRUE, aig::and);
        // With the states on ports, a step in which a state leaves its type is not compared. From reset such a step is
        // reachable, so it is an error of the rule, and counts as wrong.
        int counts = map.hasStatePorts() ? inTypes : Aig.not(reset);
        int wrong = map.hasStatePorts() ? Aig.FALSE : Aig.not(inTypes);
        for (int k = 0; k < map.read().size(); k++) {
            PortMap.ReadSlice wire = map.read().get(k);
            int[] expected = results.get(netlist.outputs().indexOf(wire.output()));
            int due = counts;
            int late = netlist.rule().latency().of(wire.output().name());
            for (int stage = 0; stage < late; stage++) {
                expected = delayed(registers, "result " + k + " " + stage, expected, start(wire.output()));
                due = aig.and(counts, delayed(registers, "due " + k + " " + stage, due, Aig.FALSE));
            }
            int[] early = Words.widened(before.get(k), wire.column().signed());
            if (map.readTime(wire) == SampledAdapter.ReadTime.BEFORE_EDGE) {
                wrong = aig.or(wrong, aig.and(due, words.differ(early, expected)));
            } else {
                int stillDue = aig.and(counts, delayed(registers, "still due " + k, due, Aig.FALSE));
                int lost = words.differ(early, delayed(registers, "held " + k, expected, start(wire.output())));
                wrong = aig.or(
                        wrong,
                        aig.or(
                                aig.and(stillDue, lost),
                                aig.and(
                                        due,
                                        words.differ(
                                                Words.widened(
                                                        after.get(k),
                                                        wire.column().signed()),
                                                expected))));
            }
        }
        return wrong;
    }

    /** Simulates with constant or unknown bits. If {@code stops}, it ends at the first step that is wrong whatever the unknown bits are. */
    List<MiterStep> simulate(FreeBits free, Set<String> trusted, int steps, boolean stops, Deadline deadline) {
        Aig aig = new Aig();
        Map<String, int[]> values = new HashMap<>();
        MiterRegisters registers = new MiterRegisters() {
            @Override
            public int[] read(String name, int[] start) {
                return values.getOrDefault(name, start);
            }

            @Override
            public void write(String name, int[] next) {
                values.put(name, next);
            }
        };
        int[] powerUp = powerUp(aig, free, trusted);
        List<MiterStep> taken = new ArrayList<>();
        while (taken.size() < steps && !(stops && endsWrong(taken))) {
            deadline.check();
            taken.add(step(aig, free, taken.size(), powerUp, registers));
        }
        return taken;
    }

    static boolean endsWrong(List<MiterStep> steps) {
        return !steps.isEmpty() && steps.get(steps.size() - 1).wrong() == Aig.TRUE;
    }
}
