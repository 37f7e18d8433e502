package dev.bitspike.internal.vectors;

import static dev.bitspike.internal.vectors.Signal.ACC;
import static dev.bitspike.internal.vectors.Signal.BIAS_EXP;
import static dev.bitspike.internal.vectors.Signal.BIAS_MANT;
import static dev.bitspike.internal.vectors.Signal.DECAY_U;
import static dev.bitspike.internal.vectors.Signal.DECAY_V;
import static dev.bitspike.internal.vectors.Signal.REF;
import static dev.bitspike.internal.vectors.Signal.REFRACTORY_DELAY;
import static dev.bitspike.internal.vectors.Signal.REF_NEXT;
import static dev.bitspike.internal.vectors.Signal.RESET;
import static dev.bitspike.internal.vectors.Signal.SPIKE;
import static dev.bitspike.internal.vectors.Signal.U;
import static dev.bitspike.internal.vectors.Signal.U_NEXT;
import static dev.bitspike.internal.vectors.Signal.V;
import static dev.bitspike.internal.vectors.Signal.VTH_MANT;
import static dev.bitspike.internal.vectors.Signal.V_MAX;
import static dev.bitspike.internal.vectors.Signal.V_MIN;
import static dev.bitspike.internal.vectors.Signal.V_NEXT;
import static dev.bitspike.internal.vectors.Signal.V_RESET;

import dev.bitspike.internal.fixed.State;
import dev.bitspike.internal.fixed.Update;
import dev.bitspike.internal.model.Registers;
import dev.bitspike.internal.model.Reset;

/** The values of one update: a slot for each {@link Signal}, and after them any that an extension adds. */
record Wires(long[] values) {
    Wires() {
        this(new long[Signal.ALL.size()]);
    }

    long get(Signal signal) {
        return values[signal.ordinal()];
    }

    boolean is(Signal flag) {
        return get(flag) != 0;
    }

    void set(Signal signal, long value) {
        values[signal.ordinal()] = value;
    }

    boolean resets(Reset mode) {
        return get(RESET) == mode.ordinal();
    }

    boolean differ(Signal one, Signal other) {
        return get(one) != get(other);
    }

    Registers registers() {
        return Registers.of(register -> values[register.ordinal()]);
    }

    State state() {
        return new State(get(U), get(V), (int) get(REF));
    }

    void setInputs(Registers registers, State state, long acc) {
        set(DECAY_U, registers.decayU());
        set(DECAY_V, registers.decayV());
        set(VTH_MANT, registers.vthMant());
        set(BIAS_MANT, registers.biasMant());
        set(BIAS_EXP, registers.biasExp());
        set(REFRACTORY_DELAY, registers.refractoryDelay());
        set(RESET, registers.reset().ordinal());
        set(V_RESET, registers.vReset());
        set(V_MIN, registers.vMin());
        set(V_MAX, registers.vMax());
        set(U, state.u());
        set(V, state.v());
        set(REF, state.ref());
        set(ACC, acc);
    }

    void setOutputs(Update update) {
        set(U_NEXT, update.u());
        set(V_NEXT, update.v());
        set(REF_NEXT, update.ref());
        set(SPIKE, update.spike() ? 1 : 0);
    }
}
