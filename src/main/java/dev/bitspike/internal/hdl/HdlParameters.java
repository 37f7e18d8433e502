package dev.bitspike.internal.hdl;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.arithmetic.Word;
import dev.bitspike.internal.io.text.TextFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How an arithmetic appears in the reference RTL: the parameters of {@code bitspike_neuron}, and the widths of its ports. */
public record HdlParameters(Arithmetic arithmetic) {
    /** The Verilog files of the neuron update. */
    public static final List<String> NEURON_SOURCES =
            List.of("bitspike_neuron.v", "bitspike_decay.v", "bitspike_fit.v");

    /** A file of src/main/hdl. */
    public static String source(String name) {
        return TextFile.resource("hdl/" + name);
    }

    /** Every setting that acts inside the neuron, in order. A word's code is its place among the setting's choices, but SIGNED is 1 for true. */
    public Map<String, Integer> parameters() {
        Map<String, Integer> parameters = new LinkedHashMap<>();
        for (Setting setting : Setting.values()) {
            if (setting != Setting.WEIGHT_SHIFT) {
                parameters.put(setting.name(), code(setting));
            }
        }
        return parameters;
    }

    private int code(Setting setting) {
        if (setting == Setting.SIGNED) {
            return arithmetic.signed() ? 1 : 0;
        }
        String value = arithmetic.get(setting);
        return setting.range().isPresent()
                ? Integer.parseInt(value)
                : setting.choices().indexOf(value);
    }

    public int accWidth() {
        return width(arithmetic.accWord());
    }

    public int uWidth() {
        return width(arithmetic.uWord());
    }

    public int vWidth() {
        return width(arithmetic.vWord());
    }

    public int refWidth() {
        return arithmetic.refractoryBits();
    }

    public int width(Register register) {
        return switch (register) {
            case V_RESET, V_MIN, V_MAX -> vWidth();
            default -> register.range(arithmetic).bits();
        };
    }

    /** A wrap_upper word reaches 2^(n-1), which takes one more bit in two's complement. */
    private static int width(Word word) {
        return word.overflow() == Overflow.NONE ? Long.SIZE : word.values().bits();
    }
}
