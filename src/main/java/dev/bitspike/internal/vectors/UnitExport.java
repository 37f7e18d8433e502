package dev.bitspike.internal.vectors;

import static dev.bitspike.internal.vectors.Signal.ACC;
import static dev.bitspike.internal.vectors.Signal.RESET;
import static dev.bitspike.internal.vectors.Signal.U;
import static dev.bitspike.internal.vectors.Signal.V_MAX;
import static dev.bitspike.internal.vectors.Signal.V_MIN;

import dev.bitspike.internal.formats.Folder;
import dev.bitspike.internal.model.Arithmetic;
import dev.bitspike.internal.model.BadInput;
import dev.bitspike.internal.model.Decimals;
import dev.bitspike.internal.model.Draws;
import dev.bitspike.internal.model.Names;
import dev.bitspike.internal.model.Range;
import dev.bitspike.internal.model.Reset;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Parallel;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Writes directed vectors for one neuron update, with their bench. */
public final class UnitExport {
    /**
     * What to export.
     *
     * @param fixed the inputs that keep one value, by column name, as {@link #parseFixed} gives them
     * @param alignedAcc whether acc is always a multiple of 2^shift
     * @param count random rows after the directed ones
     * @param channels of the extension datapath; 0 for the plain neuron
     */
    public record Request(
            Arithmetic arithmetic, Map<String, Long> fixed, boolean alignedAcc, int count, long seed, int channels) {
        public static Request of(Arithmetic arithmetic) {
            return new Request(arithmetic, Map.of(), false, 0, 0, 0);
        }
    }

    /** Random rows are made in batches, each from a seed of its own, so that threads cannot change them. */
    private static final int BATCH = 1024;

    private UnitExport() {}

    public static Exported write(Request request, Folder folder) {
        return write(request, folder, Execution.defaultThreads());
    }

    /** The plain neuron, with the inputs that the request fixes. */
    static NeuronSubject neuron(Request request) {
        Map<Signal, Long> fixed = new EnumMap<>(Signal.class);
        request.fixed().forEach((name, value) -> fixed.put(input(name), value));
        if (request.channels() > 0 && !request.arithmetic().signed()) {
            throw new BadInput("--channels: the extension needs signed state. Set arithmetic.signed to true.");
        }
        if (request.alignedAcc()
                && Bits.low(fixed.getOrDefault(ACC, 0L), request.arithmetic().shift()) != 0) {
            throw new BadInput("--fix acc=" + fixed.get(ACC)
                    + " is not a multiple of 2^shift. Change it, or leave out --aligned-acc.");
        }
        return new NeuronSubject(new Domain(request.arithmetic(), fixed, request.alignedAcc()));
    }

    public static Exported write(Request request, Folder folder, int threads) {
        NeuronSubject neuron = neuron(request);
        Subject subject = request.channels() == 0 ? neuron : new ExtensionSubject(neuron, request.channels());
        Manifest manifest = new Manifest(folder);
        SetWriter writer = new SetWriter(subject, manifest, "", "");
        List<Wires> directed = subject.directed();
        directed.forEach(row -> writer.add(row, true));
        Draws seeds = Draws.of(request.seed(), "vectors", "", 0);
        Parallel.inOrder(
                (request.count() + BATCH - 1) / BATCH,
                threads,
                batch -> Stream.generate(subject.random(seeds.bits(batch, 0)))
                        .limit(Math.min(BATCH, request.count() - batch * BATCH))
                        .toList(),
                rows -> rows.forEach(row -> writer.add(row, writer.rows() < Scorer.MOST_ROWS)));
        Bench.writeShared(subject, manifest);
        return manifest.finish(
                new Exported(
                        request.arithmetic(),
                        new Exported.Solved(directed.size(), request),
                        List.of(writer.finish(List.of()))),
                List.of(subject));
    }

    /** Reads texts such as {@code reset=value}. A bare name takes the register's default, or 0 for a state. */
    public static Map<String, Long> parseFixed(List<String> texts, Arithmetic arithmetic) {
        Map<String, Long> fixed = new TreeMap<>();
        for (String text : texts) {
            try {
                String[] parts = text.split("=", 2);
                Signal signal = input(parts[0].strip());
                if (fixed.put(
                                signal.key(),
                                parts.length == 1
                                        ? defaultOf(signal, arithmetic)
                                        : value(signal, parts[1].strip(), arithmetic))
                        != null) {
                    throw new BadInput(signal.key() + " is fixed twice. Give one value.");
                }
            } catch (BadInput refused) {
                throw refused.at("--fix " + Names.quote(text));
            }
        }
        long low = fixed.getOrDefault(V_MIN.key(), Long.MIN_VALUE);
        long high = fixed.getOrDefault(V_MAX.key(), Long.MAX_VALUE);
        if (low > high) {
            throw new BadInput("--fix: v_min " + low + " is above v_max " + high + ". Lower v_min or raise v_max.");
        }
        return fixed;
    }

    private static Signal input(String name) {
        return Signal.INPUTS.stream()
                .filter(signal -> signal.key().equals(name))
                .findFirst()
                .orElseThrow(() -> Names.unknown(
                        "register",
                        name,
                        Signal.INPUTS.stream().map(Signal::key).toList()));
    }

    private static long defaultOf(Signal signal, Arithmetic arithmetic) {
        return signal.ordinal() >= U.ordinal()
                ? 0
                : signal.register()
                        .defaultValue(arithmetic)
                        .orElseThrow(() ->
                                new BadInput(signal.key() + " has no default. Write " + signal.key() + "=VALUE."));
    }

    private static long value(Signal signal, String text, Arithmetic arithmetic) {
        double number = Decimals.parse(text);
        if (signal == RESET && Double.isNaN(number)) {
            return Names.parse(Reset.class, "reset", text).ordinal();
        }
        Range range = Domain.inputRange(signal, arithmetic);
        if (Double.isNaN(number)) {
            throw new BadInput(Names.quote(text) + " is not a number. Use an integer in " + range + ".");
        }
        return signal.ordinal() >= U.ordinal()
                ? range.require(number)
                : signal.register().require(number, arithmetic);
    }
}
