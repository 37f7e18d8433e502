package dev.bitspike.internal.verify.proof;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.verify.simulator.Workspace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Asks ABC whether any row of a {@link Miter} can be wrong. */
final class ModelChecker {
    static final String ABC = "yosys-abc";

    /** Bounded model checking. It is tried first, since it finds the shortest counterexample. */
    private static final String BOUNDED = "scorr; bmc3 -F 40 -C 2000";

    /** The ABC scripts that can prove. All are needed: each quickly decides some designs that the others never do. */
    private static final List<String> ENGINES =
            List.of("dprove", "scorr; dprove", "scorr; pdr", "dc2; scorr -F 8; pdr");

    /** For its first try, each engine gets the timeout divided by this. */
    private static final int FIRST_SHARE = 30;

    /** The free bits of so many steps. */
    record Witness(FreeBits bits, int steps) {
        /** This witness followed by another, whose rows give a diagnosis more to go on. */
        Witness then(Witness more) {
            return new Witness(
                    (kind, index, step) ->
                            step < steps ? bits.of(kind, index, step) : more.bits.of(kind, index, step - steps),
                    steps + more.steps);
        }
    }

    /** A free bit as an input of the circuit. All the rows share one, since the circuit takes a row in each frame. */
    private record FreeInput(FreeBits.FreeKind kind, int index, int step) {
        static FreeInput of(FreeBits.FreeKind kind, int index, int step) {
            return new FreeInput(kind, index, Math.min(step, 0));
        }
    }

    private final Workspace workspace;
    private final Miter miter;
    private final Aig aig = new Aig();
    private final Map<FreeInput, Integer> inputs = new HashMap<>();
    private final FreeBits free =
            (kind, index, step) -> inputs.computeIfAbsent(FreeInput.of(kind, index, step), key -> aig.input());

    ModelChecker(Workspace workspace, Miter miter) {
        this.workspace = workspace;
        this.miter = miter;
    }

    /** Whether the first reset leaves the very same state with either set of initial values. */
    boolean startsAlike(Set<String> trusted, Set<String> others) {
        return Arrays.equals(miter.powerUp(aig, free, trusted), miter.powerUp(aig, free, others));
    }

    /** Empty if no row can be wrong. */
    Optional<Witness> check(Set<String> trusted, Deadline deadline) {
        int[] written = aig.write(everWrong(trusted), workspace.open("miter.aig"));
        List<String> open = new ArrayList<>(ENGINES);
        open.add(0, BOUNDED);
        for (int round = 0; round < 2; round++) {
            // With more time, the engines that can prove come first.
            if (round > 0 && open.remove(BOUNDED)) {
                open.add(BOUNDED);
            }
            for (String engine : List.copyOf(open)) {
                Duration slice = round == 0
                        ? deadline.timeout().dividedBy(FIRST_SHARE)
                        : deadline.left().dividedBy(engine.equals(open.get(open.size() - 1)) ? 1 : 2);
                workspace.write("witness.txt", "");
                Workspace.ToolResult result = workspace.run(
                        List.of(
                                ABC,
                                "-c",
                                "read miter.aig; strash; " + engine + "; print_status; write_cex -a witness.txt"),
                        Collections.min(List.of(slice, deadline.left())));
                if (result.isOk()
                        && !engine.equals(BOUNDED)
                        && Pattern.compile("(?m)^Status = 1 ")
                                .matcher(result.output())
                                .find()) {
                    return Optional.empty();
                }
                // The first line has the latches.
                List<String> frames = workspace
                        .text("witness.txt")
                        .lines()
                        .skip(1)
                        .map(line -> line.replaceFirst("#.*", ""))
                        .filter(line -> line.length() == written.length)
                        .toList();
                if (result.isOk() && !frames.isEmpty()) {
                    return Optional.of(witness(written, frames));
                }
                if (!result.timedOut()) {
                    open.remove(engine);
                }
            }
        }
        throw open.isEmpty() ? new NoProof("ABC gave up") : deadline.passed();
    }

    /**
     * Builds the circuit for ABC, and returns its output, which rises a frame after a wrong step. AIGER latches start
     * at 0, so a start of 1 is stored inverted, and one that is not a constant is selected in the first step.
     */
    private int everWrong(Set<String> trusted) {
        int started = aig.latch();
        aig.setNext(started, Aig.TRUE);
        Map<String, int[]> latches = new HashMap<>();
        Miter.MiterRegisters registers = new Miter.MiterRegisters() {
            @Override
            public int[] read(String name, int[] start) {
                int[] own = Arrays.stream(start)
                        .map(bit -> aig.latch() ^ (bit == Aig.TRUE ? 1 : 0))
                        .toArray();
                latches.put(name, own);
                return IntStream.range(0, own.length)
                        .map(bit -> start[bit] <= Aig.TRUE ? own[bit] : aig.mux(started, own[bit], start[bit]))
                        .toArray();
            }

            @Override
            public void write(String name, int[] next) {
                int[] own = requireNonNull(latches.get(name));
                IntStream.range(0, own.length).forEach(bit -> aig.setNext(own[bit], next[bit] ^ (own[bit] & 1)));
            }
        };
        int wrong = miter.step(aig, free, 0, miter.powerUp(aig, free, trusted), registers)
                .wrong();
        // ABC's engines refuse a circuit with no latch or no input. So the output is gated by a latch that follows a
        // dummy input.
        int asked = aig.latch();
        aig.setNext(asked, aig.input());
        int late = aig.latch();
        aig.setNext(late, wrong);
        return aig.and(late, asked);
    }

    /** The last frame only shows the output of the step before it. */
    private Witness witness(int[] written, List<String> frames) {
        Map<Integer, Integer> columns = new HashMap<>();
        IntStream.range(0, written.length).forEach(column -> columns.put(written[column], column));
        return new Witness(
                (kind, index, step) -> {
                    Integer column = columns.get(inputs.getOrDefault(FreeInput.of(kind, index, step), Aig.FALSE));
                    return Aig.constant(
                            column != null && frames.get(Math.max(0, step)).charAt(column) == '1');
                },
                frames.size() - 1);
    }
}
