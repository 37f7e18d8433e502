package dev.bitspike.internal.verify.proof;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * One clock cycle of a netlist, from just after a rising edge to just after the next: the inputs change while the clock
 * is high, the clock falls, and it rises. After each of the three the netlist settles as in a simulator, so gated clocks,
 * latches and asynchronous resets have their true meaning.
 */
final class StepCircuit {
    static final String CLOCK = "clk_i";

    /** Rounds in which storage may drive other storage's clock, reset or open latch. */
    private static final int MOST_ROUNDS = 64;

    /** The literals of all nets before and after the cycle's rising edge. */
    record AroundEdge(int[] before, int[] after) {}

    private final GateNetlist netlist;

    /** The nets that no gate drives, but for the clock. They are all that one cycle hands to the next. */
    private final int[] carried;

    StepCircuit(GateNetlist netlist) {
        this.netlist = netlist;
        carried = Stream.of(
                        netlist.storage().stream().mapToInt(GateNetlist.StorageBit::net),
                        netlist.undefined().stream().mapToInt(GateNetlist.UndefinedNet::net),
                        netlist.inputs().entrySet().stream()
                                .filter(port -> !port.getKey().equals(CLOCK))
                                .flatMapToInt(port -> Arrays.stream(port.getValue()))
                                .map(operand -> operand >> 1))
                .flatMapToInt(part -> part)
                .toArray();
    }

    /** The state between two cycles, given the literals of all nets. */
    int[] state(int[] values) {
        return Arrays.stream(carried).map(net -> values[net]).toArray();
    }

    /** {@code apply} sets the cycle's inputs and undefined nets. */
    AroundEdge step(Aig aig, int[] state, Consumer<int[]> apply) {
        int[] values = new int[netlist.nets()];
        for (int k = 0; k < carried.length; k++) {
            values[carried[k]] = state[k];
        }
        netlist.drive(values, CLOCK, Aig.TRUE);
        netlist.evaluate(aig, values);
        int[] changed = settle(aig, values, apply, true);
        int[] before = settle(aig, changed, nets -> netlist.drive(nets, CLOCK, Aig.FALSE), false);
        return new AroundEdge(before, settle(aig, before, nets -> netlist.drive(nets, CLOCK, Aig.TRUE), false));
    }

    /**
     * Applies a change, and evaluates until no storage moves. Storage is updated only when one of its pins changes, or
     * the graph would grow without end. {@code loadsAll} updates it all once, for an asynchronous load that is always
     * on.
     */
    private int[] settle(Aig aig, int[] settled, Consumer<int[]> change, boolean loadsAll) {
        int[] old = settled;
        int[] now = settled.clone();
        change.accept(now);
        for (int round = 0; ; round++) {
            netlist.evaluate(aig, now);
            int[] next = now.clone();
            GateNetlist.StorageBit moved = null;
            for (GateNetlist.StorageBit bit : netlist.storage()) {
                next[bit.net()] = next(aig, bit, old, now, round == 0 ? old : now, loadsAll && round == 0);
                moved = next[bit.net()] == now[bit.net()] ? moved : bit;
            }
            if (moved == null) {
                return now;
            }
            if (round == MOST_ROUNDS) {
                throw new NoProof(
                        moved.register()
                                + " may never settle, since it feeds its own clock or open latch, or the edge and the level of its reset disagree",
                        true);
            }
            old = now;
            now = next;
        }
    }

    /**
     * A storage bit's next literal. {@code data} holds the nets that a clock edge samples. At an edge of the design's
     * own clock these are from before the edge, even where the data depends on the clock.
     */
    private static int next(Aig aig, GateNetlist.StorageBit bit, int[] old, int[] now, int[] data, boolean loads) {
        IntPredicate changed = operand -> old[operand >> 1] != now[operand >> 1];
        boolean touched = loads || changed.test(bit.clock());
        for (GateNetlist.AsyncLoad load : bit.loads()) {
            touched |= changed.test(load.when()) || changed.test(load.value());
        }
        int value = now[bit.net()];
        if (touched) {
            int edge = changed.test(bit.clock())
                    ? aig.and(Aig.not(GateNetlist.read(old, bit.clock())), GateNetlist.read(now, bit.clock()))
                    : Aig.FALSE;
            value = aig.mux(edge, GateNetlist.read(data, bit.data()), value);
            for (GateNetlist.AsyncLoad load : bit.loads()) {
                value = aig.mux(GateNetlist.read(now, load.when()), GateNetlist.read(now, load.value()), value);
            }
        }
        return value;
    }
}
