package dev.bitspike.internal.verify.proof;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The gates and storage that a module's outputs depend on. An operand is twice a net's number, plus 1 if it is inverted;
 * net 0 is low.
 *
 * @param gates each after those that it reads
 * @param undefined the nets that may have any value at any time
 * @param names of the source's signals that the outputs depend on
 */
record GateNetlist(
        int nets,
        Map<String, int[]> inputs,
        Map<String, int[]> outputs,
        List<Gate> gates,
        List<StorageBit> storage,
        List<UndefinedNet> undefined,
        Set<String> names) {
    /** Every kind of gate is a multiplexer with some constant or inverted operands. */
    record Gate(int net, int select, int then, int otherwise) {}

    /** While {@code when} is high, the storage takes the value at once. */
    record AsyncLoad(int when, int value) {}

    /** A bit of a flip-flop, or of a latch, whose clock is constant. A later load overrides an earlier one. */
    record StorageBit(int net, int clock, int data, List<AsyncLoad> loads, String register, Optional<Boolean> initial) {
        IntStream operands() {
            return IntStream.concat(
                    IntStream.of(clock, data),
                    loads.stream().flatMapToInt(load -> IntStream.of(load.when(), load.value())));
        }
    }

    /** {@code cause} is a clause. */
    record UndefinedNet(int net, String cause) {}

    /** Works out every gate, given the literals of the other nets. */
    void evaluate(Aig aig, int[] values) {
        for (Gate gate : gates) {
            values[gate.net()] =
                    aig.mux(read(values, gate.select()), read(values, gate.then()), read(values, gate.otherwise()));
        }
    }

    static int read(int[] values, int operand) {
        return values[operand >> 1] ^ (operand & 1);
    }

    int[] output(int[] values, String port) {
        return Arrays.stream(requireNonNull(outputs.get(port)))
                .map(operand -> read(values, operand))
                .toArray();
    }

    void drive(int[] values, String port, int... word) {
        int[] operands = requireNonNull(inputs.get(port));
        for (int bit = 0; bit < operands.length; bit++) {
            values[operands[bit] >> 1] = word[bit];
        }
    }
}
