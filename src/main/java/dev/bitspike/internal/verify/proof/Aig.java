package dev.bitspike.internal.verify.proof;

import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.support.Decimals;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * An and-inverter graph. A literal is twice a node's number, plus 1 if it is inverted. Equal gates are made once and
 * constants are folded, so building a circuit from constant inputs simulates it, in three values.
 */
final class Aig {
    static final int FALSE = 0;
    static final int TRUE = 1;

    /** Either value, as in a simulator's X. */
    static final int UNKNOWN = 2;

    private static final int MOST_NODES = 1 << 22;
    private static final int INPUT = -1;
    private static final int LATCH = -2;

    /** A gate's two operands. For a latch they are {@link #LATCH} and its next value. */
    private int[] left = new int[1024];

    private int[] right = new int[1024];
    private int[] table = new int[2048];
    private int size = 2;

    static int not(int literal) {
        return literal ^ 1;
    }

    static int constant(boolean value) {
        return value ? TRUE : FALSE;
    }

    int input() {
        return add(INPUT, 0);
    }

    /** It starts at 0. */
    int latch() {
        return add(LATCH, 0);
    }

    void setNext(int latch, int next) {
        right[latch >> 1] = next;
    }

    int and(int one, int other) {
        int low = Math.min(one, other);
        int high = Math.max(one, other);
        if (low <= not(UNKNOWN)) {
            return low == FALSE ? FALSE : low == TRUE ? high : UNKNOWN;
        }
        if (low >> 1 == high >> 1) {
            return low == high ? low : FALSE;
        }
        int known = table[place(low, high)];
        return known != 0 ? known << 1 : add(low, high);
    }

    int or(int one, int other) {
        return not(and(not(one), not(other)));
    }

    int xor(int one, int other) {
        return mux(one, not(other), other);
    }

    int mux(int select, int then, int otherwise) {
        if (select <= TRUE || then == otherwise) {
            return select == TRUE ? then : otherwise;
        }
        return then == TRUE
                ? or(select, otherwise)
                : otherwise == TRUE ? or(not(select), then) : or(and(select, then), and(not(select), otherwise));
    }

    private int place(int low, int high) {
        int at = (int) ((((long) low << Integer.SIZE | high) * 0x9E3779B97F4A7C15L) >>> Integer.SIZE)
                & (table.length - 1);
        while (table[at] != 0 && (left[table[at]] != low || right[table[at]] != high)) {
            at = (at + 1) & (table.length - 1);
        }
        return at;
    }

    private int add(int first, int second) {
        if (size == MOST_NODES) {
            throw new NoProof("the design comes to more than " + Decimals.grouped(MOST_NODES)
                    + " gates; prove one neuron, with small memories");
        }
        if (size == left.length) {
            left = Arrays.copyOf(left, 2 * size);
            right = Arrays.copyOf(right, 2 * size);
            table = new int[4 * size];
            IntStream.range(2, size).forEach(this::index);
        }
        left[size] = first;
        right[size] = second;
        index(size);
        return size++ << 1;
    }

    private void index(int node) {
        if (left[node] >= 0) {
            table[place(left[node], right[node])] = node;
        }
    }

    /** Writes all that an output depends on as binary AIGER, and returns the literals of that file's inputs. */
    int[] write(int output, OutputStream stream) {
        BitSet cone = cone(output);
        int[] inputs = cone.stream().filter(node -> left[node] == INPUT).toArray();
        int[] latches = cone.stream().filter(node -> left[node] == LATCH).toArray();
        int[] gates = cone.stream().filter(node -> left[node] >= 0).toArray();
        int[] numbers = new int[size];
        int count = 0;
        for (int[] kind : List.of(inputs, latches, gates)) {
            for (int node : kind) {
                numbers[node] = ++count;
            }
        }
        IntUnaryOperator renumbered = literal -> numbers[literal >> 1] << 1 | (literal & 1);
        try (ByteWriter out = new ByteWriter(stream)) {
            out.text("aig " + count + " " + inputs.length + " " + latches.length + " 1 " + gates.length + "\n");
            Arrays.stream(latches)
                    .forEach(node ->
                            out.integer(renumbered.applyAsInt(right[node])).character('\n'));
            out.integer(renumbered.applyAsInt(output)).character('\n');
            for (int node : gates) {
                int one = renumbered.applyAsInt(left[node]);
                int other = renumbered.applyAsInt(right[node]);
                delta(out, (numbers[node] << 1) - Math.max(one, other));
                delta(out, Math.abs(one - other));
            }
        }
        return Arrays.stream(inputs).map(node -> node << 1).toArray();
    }

    private static void delta(ByteWriter out, int value) {
        int rest = value;
        for (; rest >= 0x80; rest >>= 7) {
            out.bytes(new byte[] {(byte) (rest | 0x80)});
        }
        out.bytes(new byte[] {(byte) rest});
    }

    private BitSet cone(int output) {
        BitSet cone = new BitSet();
        Deque<Integer> open = new ArrayDeque<>(List.of(output >> 1));
        while (!open.isEmpty()) {
            int node = open.pop();
            if (node > 1 && !cone.get(node)) {
                cone.set(node);
                open.push(Math.max(0, left[node]) >> 1);
                open.push(right[node] >> 1);
            }
        }
        return cone;
    }
}
