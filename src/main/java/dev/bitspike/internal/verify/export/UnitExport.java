package dev.bitspike.internal.verify.export;

import static dev.bitspike.internal.verify.circuit.Wire.ACC;
import static dev.bitspike.internal.verify.circuit.Wire.RESET;
import static dev.bitspike.internal.verify.circuit.Wire.U;
import static dev.bitspike.internal.verify.circuit.Wire.V_MAX;
import static dev.bitspike.internal.verify.circuit.Wire.V_MIN;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Parallel;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.support.Threefry;
import dev.bitspike.internal.verify.circuit.Domain;
import dev.bitspike.internal.verify.circuit.Transaction;
import dev.bitspike.internal.verify.circuit.Wire;
import dev.bitspike.internal.verify.generate.ExtensionUnit;
import dev.bitspike.internal.verify.generate.NeuronUnit;
import dev.bitspike.internal.verify.generate.Scorer;
import dev.bitspike.internal.verify.generate.UnitUnderTest;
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

    /** The plain neuron, with the inputs that the request fixes. */
    static NeuronUnit neuron(Request request) {
        Map<Wire, Long> fixed = new EnumMap<>(Wire.class);
        request.fixed().forEach((name, value) -> fixed.put(input(name), value));
        if (request.channels() > 0 && !request.arithmetic().signed()) {
            throw new BadInput("--channels: the extension needs signed state. Set arithmetic.signed to true.");
        }
        if (request.alignedAcc()
                && Bits.low(fixed.getOrDefault(ACC, 0L), request.arithmetic().shift()) != 0) {
            throw new BadInput("--fix acc=" + fixed.get(ACC)
                    + " is not a multiple of 2^shift. Change it, or leave out --aligned-acc.");
        }
        return new NeuronUnit(new Domain(request.arithmetic(), fixed, request.alignedAcc()));
    }

    public static ExportResult write(Request request, Folder folder, int threads) {
        NeuronUnit neuron = neuron(request);
        UnitUnderTest subject = request.channels() == 0 ? neuron : new ExtensionUnit(neuron, request.channels());
        ExportManifest manifest = new ExportManifest(folder);
        SetWriter writer = new SetWriter(subject, manifest, "", "");
        List<Transaction> directed = subject.directed();
        directed.forEach(row -> writer.add(row, true));
        Threefry seeds = Threefry.of(request.seed(), "vectors", "", 0);
        Parallel.inOrder(
                (request.count() + BATCH - 1) / BATCH,
                threads,
                batch -> Stream.generate(subject.random(seeds.bits(batch, 0)))
                        .limit(Math.min(BATCH, request.count() - batch * BATCH))
                        .toList(),
                rows -> rows.forEach(row -> writer.add(row, writer.rows() < Scorer.MOST_ROWS)));
        Bench.writeShared(subject, manifest);
        return manifest.finish(
                new ExportResult(
                        request.arithmetic(),
                        new ExportResult.Solved(directed.size(), request),
                        List.of(writer.finish(List.of()))),
                List.of(subject));
    }

    /** Reads texts such as {@code reset=value}. A bare name takes the register's default, or 0 for a state. */
    public static Map<String, Long> parseFixed(List<String> texts, Arithmetic arithmetic) {
        Map<String, Long> fixed = new TreeMap<>();
        for (String text : texts) {
            try {
                String[] parts = text.split("=", 2);
                Wire signal = input(parts[0].strip());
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

    private static Wire input(String name) {
        return Wire.INPUTS.stream()
                .filter(signal -> signal.key().equals(name))
                .findFirst()
                .orElseThrow(() -> Names.unknown(
                        "register", name, Wire.INPUTS.stream().map(Wire::key).toList()));
    }

    private static long defaultOf(Wire signal, Arithmetic arithmetic) {
        return signal.ordinal() >= U.ordinal()
                ? 0
                : signal.register()
                        .defaultValue(arithmetic)
                        .orElseThrow(() ->
                                new BadInput(signal.key() + " has no default. Write " + signal.key() + "=VALUE."));
    }

    private static long value(Wire signal, String text, Arithmetic arithmetic) {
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
