package dev.bitspike.internal.model.neuron;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Range;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * The registers of a population.
 *
 * @param given the registers that the model sets; the rest take the arithmetic's defaults
 * @param vInit the voltage of a clear state
 */
public record RegisterBank(Map<Register, IntParameter> given, IntParameter vInit, Extension extension) {
    /** The threshold's mantissa with which Lava-DL says that a layer never fires. */
    public static final long READOUT_MARK = (1 << 18) - 1;

    public RegisterBank {
        if (!given.containsKey(Register.VTH_MANT)) {
            throw new BadInput("vth_mant is missing. Give the threshold's mantissa, such as vth_mant: 100.");
        }
        given = Collections.unmodifiableMap(new EnumMap<>(given));
    }

    public RegisterBank(Map<Register, IntParameter> given) {
        this(given, IntParameter.ZERO, Extension.NONE);
    }

    public IntParameter get(Register register, Arithmetic arithmetic) {
        IntParameter codes = given.get(register);
        return codes != null
                ? codes
                : IntParameter.of(register.defaultValue(arithmetic).orElseThrow());
    }

    /** Whether the threshold marks a read-out: it is above any voltage, or it is {@link #READOUT_MARK}. */
    public boolean isReadout(Arithmetic arithmetic) {
        long mantissa = get(Register.VTH_MANT, arithmetic).range().min();
        return Math.scalb((double) mantissa, arithmetic.shift())
                        > (double) get(Register.V_MAX, arithmetic).range().max()
                || (arithmetic.shift() == Arithmetic.LOIHI.shift() && mantissa == READOUT_MARK);
    }

    public RegisterBank with(Register register, IntParameter codes) {
        Map<Register, IntParameter> changed = new EnumMap<>(given);
        changed.put(register, codes);
        return new RegisterBank(changed, vInit, extension);
    }

    /** Each neuron's registers, by index. */
    public IntFunction<Registers> byNeuron(Arithmetic arithmetic) {
        IntParameter[] columns = Arrays.stream(Register.values())
                .map(register -> get(register, arithmetic))
                .toArray(IntParameter[]::new);
        IntFunction<Registers> reader = neuron -> Registers.of(register -> columns[register.ordinal()].get(neuron));
        if (Arrays.stream(columns).allMatch(IntParameter::isShared)) {
            Registers shared = reader.apply(0);
            return neuron -> shared;
        }
        return reader;
    }

    public void validate(int size, Arithmetic arithmetic) {
        given.forEach((register, codes) -> require(register.key(), codes, register.range(arithmetic)));
        require("v_init", vInit, arithmetic.vWord().values());
        IntParameter low = get(Register.V_MIN, arithmetic);
        IntParameter high = get(Register.V_MAX, arithmetic);
        for (int i = 0; i < size && low.range().max() > high.range().min(); i++) {
            if (low.get(i) > high.get(i)) {
                throw new BadInput("v_min " + low.get(i) + " is above v_max " + high.get(i) + " for neuron " + i
                        + ". Lower v_min or raise v_max.");
            }
        }
        if (!extension.isEmpty() && !arithmetic.signed()) {
            throw new BadInput("extension registers need signed state. Set arithmetic.signed to true.");
        }
    }

    private static void require(String key, IntParameter codes, Range range) {
        try {
            range.require((double) codes.range().min());
            range.require((double) codes.range().max());
        } catch (BadInput refused) {
            throw refused.at(key);
        }
    }
}
