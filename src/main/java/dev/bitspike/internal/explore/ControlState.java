package dev.bitspike.internal.explore;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.io.modelfile.ModelWriter;
import dev.bitspike.internal.io.modelfile.SettingsReader;
import dev.bitspike.internal.model.neuron.ClosedForms;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Shell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The state of every control, checked, and the model file that it stands for. Nothing of a request but numbers and known words reaches that file. */
record ControlState(Preset preset, Map<Knob, Double> values, Drive drive, Rounding rounding, Overflow overflow) {
    static final int STEPS = 10_000;
    static final List<String> OVERFLOWS = Setting.V_OVERFLOW.choices();

    /** Shot noise: so many events a step, into a synapse with this many steps of memory. */
    private static final double SHOT_PROBABILITY = 0.05;

    private static final int SHOT_STEPS = 30;

    enum Drive {
        CONSTANT,
        STEP,
        PULSE,
        SINE,
        RAMP,
        NOISE
    }

    static ControlState of(Map<String, String> query, List<Preset> presets) {
        String name = query.getOrDefault("preset", presets.get(0).name());
        Preset preset = presets.stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new FieldError("preset", "There is no such preset."));
        Map<Knob, Double> values = new EnumMap<>(Knob.class);
        preset.values()
                .forEach((knob, usual) -> values.put(
                        knob,
                        FieldError.guard(
                                knob.key(), () -> knob.parse(query.getOrDefault(knob.key(), Decimals.show(usual))))));
        String mode = query.getOrDefault("overflow", Names.key(Arithmetic.LOIHI.vOverflow()));
        if (!OVERFLOWS.contains(mode)) {
            throw new FieldError("overflow", "There is no such mode.");
        }
        ControlState setup = new ControlState(
                preset,
                values,
                FieldError.guard(
                        "drive", () -> Names.parse(Drive.class, "pattern", query.getOrDefault("drive", "constant"))),
                FieldError.guard(
                        "rounding",
                        () -> Names.parse(
                                Rounding.class,
                                "rounding",
                                query.getOrDefault("rounding", Names.key(Arithmetic.LOIHI.rounding())))),
                Names.parse(Overflow.class, "overflow", mode));
        if (setup.si(Knob.V_RESET) >= setup.si(Knob.V_THRESHOLD)) {
            throw new FieldError(Knob.V_RESET.key(), "The reset must lie below the threshold.");
        }
        String step = "longer than the step of " + Dimension.TIME.show(preset.dt()) + ".";
        if (setup.theory().tau() <= preset.dt() * 1.000001) {
            throw new FieldError(Knob.C_M.key(), "R \u00b7 C must be " + step);
        }
        if (setup.adapts() && setup.si(Knob.TAU_ADAPTATION) <= preset.dt() * 1.000001) {
            throw new FieldError(Knob.TAU_ADAPTATION.key(), "It must be " + step);
        }
        return setup;
    }

    double value(Knob knob) {
        return requireNonNull(values.get(knob));
    }

    double si(Knob knob) {
        return knob.toSi(value(knob));
    }

    ClosedForms theory() {
        return new ClosedForms(
                si(Knob.R_M) * si(Knob.C_M),
                si(Knob.R_M),
                si(Knob.V_REST),
                si(Knob.V_THRESHOLD),
                si(Knob.V_RESET),
                si(Knob.T_REF));
    }

    /** Whether {@link #theory} describes it, apart from noise. */
    boolean isPlain() {
        return !adapts() && preset.fixedKeys().isEmpty();
    }

    private boolean adapts() {
        return value(Knob.ADAPTATION) > 0 || preset.coupling() != 0;
    }

    String yaml() {
        return yaml(keys(1, currentKeys(), STEPS, drive == Drive.NOISE));
    }

    /** The same neuron under each of some constant currents, in pA. */
    String yaml(double[] currents, int steps) {
        return yaml(keys(
                currents.length,
                List.of("current: "
                        + Arrays.stream(currents)
                                .mapToObj(Knob.CURRENT::quantity)
                                .toList()),
                steps,
                false));
    }

    /** It needs no file, since it replaces every key of an example. */
    String command() {
        return keys(1, currentKeys(), STEPS, drive == Drive.NOISE).entrySet().stream()
                .map(entry -> " --set "
                        + Shell.word(entry.getKey() + "=" + entry.getValue().replaceAll("\\s+", " ")))
                .collect(Collectors.joining("", "bitspike compare example:lif", " --html report.html"));
    }

    private static String yaml(Map<String, String> keys) {
        return keys.entrySet().stream()
                .map(entry -> entry.getKey() + ": " + entry.getValue() + "\n")
                .collect(Collectors.joining("", "format: " + SettingsReader.FORMAT + "\n", ""));
    }

    private Map<String, String> keys(int size, List<String> current, int steps, boolean shots) {
        List<String> neuron = new ArrayList<>();
        Stream.of(Knob.R_M, Knob.C_M, Knob.V_REST, Knob.V_THRESHOLD, Knob.V_RESET, Knob.T_REF)
                .forEach(knob -> neuron.add(knob.key() + ": " + quantity(knob)));
        neuron.addAll(current);
        neuron.addAll(preset.fixedKeys());
        if (adapts()) {
            neuron.add("adaptation_current: {a: " + Decimals.show(preset.coupling() * 1e9) + " nS, b: "
                    + quantity(Knob.ADAPTATION) + ", tau: " + quantity(Knob.TAU_ADAPTATION) + "}");
        }
        if (value(Knob.NOISE) > 0) {
            neuron.add("noise: {sigma: " + quantity(Knob.NOISE) + "}");
        }
        int bits = (int) value(Knob.STATE_BITS);
        Arithmetic arithmetic = Quantizer.withFittingShift(Arithmetic.LOIHI
                .with(Setting.ACC_BITS, bits - 2)
                .with(Setting.U_BITS, bits)
                .with(Setting.V_BITS, bits)
                .with(Setting.VTH_BITS, Math.max(17, bits - 7))
                .with(Setting.DECAY_BITS, (int) value(Knob.DECAY_BITS))
                .with(Setting.ROUNDING, Names.key(rounding))
                .with(Setting.V_OVERFLOW, Names.key(overflow)));
        Map<String, String> keys = new LinkedHashMap<>();
        keys.put("dt", time(1));
        keys.put("steps", Integer.toString(steps));
        keys.put("arithmetic", ModelWriter.yaml(arithmetic));
        keys.put("quantize", "{headroom: " + Decimals.show(value(Knob.HEADROOM)) + "}");
        keys.put("populations", "{cell: {size: " + size + ", neuron: {\n    " + String.join(",\n    ", neuron) + "}}}");
        if (shots) {
            keys.put("inputs", "{shots: {size: 1, poisson: {probability: " + SHOT_PROBABILITY + "}}}");
            keys.put(
                    "connections",
                    "[{from: shots, to: cell, synapse: shots, weights: "
                            + Knob.CURRENT.quantity(value(Knob.CURRENT) / SHOT_PROBABILITY / SHOT_STEPS) + "}]");
        }
        return keys;
    }

    private List<String> currentKeys() {
        String amplitude = "amplitude: " + quantity(Knob.CURRENT);
        return List.of(
                switch (drive) {
                    case CONSTANT -> "current: " + quantity(Knob.CURRENT);
                    case STEP ->
                        "current: {step: {" + amplitude + ", start: " + time(500) + ", stop: " + time(7_000) + "}}";
                    case PULSE ->
                        "current: {pulse: {" + amplitude + ", start: " + time(100) + ", width: " + time(400)
                                + ", period: " + time(1_000) + "}}";
                    case SINE -> "current: {sine: {" + amplitude + ", period: " + time(1_000) + "}}";
                    case RAMP -> "current: {ramp: {" + amplitude + ", stop: " + time(STEPS) + "}}";
                    case NOISE -> "synapses: {shots: {tau: " + time(SHOT_STEPS) + "}}";
                });
    }

    private String quantity(Knob knob) {
        return knob.quantity(value(knob));
    }

    private String time(int steps) {
        return Decimals.show(steps * preset.dt() * 1e3) + " ms";
    }
}
