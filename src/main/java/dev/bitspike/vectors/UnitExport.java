package dev.bitspike.vectors;

import static dev.bitspike.vectors.Signal.RESET;
import static dev.bitspike.vectors.Signal.U;
import static dev.bitspike.vectors.Signal.V_MAX;
import static dev.bitspike.vectors.Signal.V_MIN;

import dev.bitspike.formats.Folder;
import dev.bitspike.model.Arithmetic;
import dev.bitspike.model.BadInput;
import dev.bitspike.model.Decimals;
import dev.bitspike.model.Names;
import dev.bitspike.model.Range;
import dev.bitspike.model.Reset;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Writes directed vectors for one neuron update, with their bench. */
public final class UnitExport {
    /**
     * @param fixed the inputs that keep one value, by column name, as {@link #parseFixed} gives them
     * @param count random rows after the directed ones
     * @param channels of the extension datapath; 0 for the plain neuron
     */
    public record Request(Arithmetic arithmetic, Map<String, Long> fixed, int count, long seed, int channels) {
        public static Request of(Arithmetic arithmetic) {
            return new Request(arithmetic, Map.of(), 0, 0, 0);
        }
    }

    private UnitExport() {}

    public static Exported write(Request request, Folder folder) {
        Map<Signal, Long> fixed = new EnumMap<>(Signal.class);
        request.fixed().forEach((name, value) -> fixed.put(input(name), value));
        if (request.channels() > 0 && !request.arithmetic().signed()) {
            throw new BadInput("--channels: the extension needs signed state. Set arithmetic.signed to true.");
        }
        NeuronSubject neuron = new NeuronSubject(new Domain(request.arithmetic(), fixed));
        Subject subject = request.channels() == 0 ? neuron : new ExtensionSubject(neuron, request.channels());
        Manifest manifest = new Manifest(folder);
        SetWriter writer = new SetWriter(subject, manifest, "", "");
        List<Wires> directed = subject.directed();
        directed.forEach(row -> writer.add(row, true));
        Supplier<Wires> random = subject.random(request.seed());
        for (int i = 0; i < request.count(); i++) {
            writer.add(random.get(), i < Scorer.MOST_ROWS - directed.size());
        }
        return manifest.finish(
                new Exported(
                        request.arithmetic(),
                        new Exported.Solved(directed.size(), request),
                        List.of(writer.finish(List.of(), ""))),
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
