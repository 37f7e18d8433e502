package dev.bitspike.internal.verify.circuit;

import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.support.Names;
import java.util.List;

/** Every value in one neuron update, in the order of its computation. The first ten are the registers. */
public enum Wire {
    DECAY_U,
    DECAY_V,
    VTH_MANT,
    BIAS_MANT,
    BIAS_EXP,
    REFRACTORY_DELAY,
    RESET,
    V_RESET,
    V_MIN,
    V_MAX,
    U,
    V,
    REF,
    ACC,
    /** 2^decay_bits less the decay: the factor that multiplies the state. */
    U_KEEP,
    U_PRODUCT,
    /** The state after its decay. */
    U_KEPT,
    U_SUM,
    U_FIT,
    BIAS,
    DRIVE_SUM,
    DRIVE,
    V_KEEP,
    V_PRODUCT,
    V_KEPT,
    V_SUM,
    V_FIT,
    CLAMPED,
    THRESHOLD,
    CROSSES,
    HELD,
    FIRES,
    /** The voltage less the threshold, which a subtracting reset keeps. */
    EXCESS,
    U_NEXT,
    V_NEXT,
    REF_NEXT,
    SPIKE;

    public static final List<Wire> ALL = List.of(values());
    public static final List<Wire> INPUTS = ALL.subList(0, U_KEEP.ordinal());
    public static final List<Wire> OUTPUTS = ALL.subList(U_NEXT.ordinal(), ALL.size());

    /** For the first ten. */
    public Register register() {
        return Register.values()[ordinal()];
    }

    public boolean isInput() {
        return ordinal() < U_KEEP.ordinal();
    }

    public String key() {
        return Names.key(this);
    }
}
