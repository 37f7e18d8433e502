package dev.bitspike.internal.verify.circuit;

import static dev.bitspike.internal.verify.circuit.Wire.ACC;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS_EXP;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS_MANT;
import static dev.bitspike.internal.verify.circuit.Wire.DECAY_U;
import static dev.bitspike.internal.verify.circuit.Wire.DECAY_V;
import static dev.bitspike.internal.verify.circuit.Wire.REF;
import static dev.bitspike.internal.verify.circuit.Wire.REFRACTORY_DELAY;
import static dev.bitspike.internal.verify.circuit.Wire.REF_NEXT;
import static dev.bitspike.internal.verify.circuit.Wire.RESET;
import static dev.bitspike.internal.verify.circuit.Wire.SPIKE;
import static dev.bitspike.internal.verify.circuit.Wire.U;
import static dev.bitspike.internal.verify.circuit.Wire.U_NEXT;
import static dev.bitspike.internal.verify.circuit.Wire.V;
import static dev.bitspike.internal.verify.circuit.Wire.VTH_MANT;
import static dev.bitspike.internal.verify.circuit.Wire.V_MAX;
import static dev.bitspike.internal.verify.circuit.Wire.V_MIN;
import static dev.bitspike.internal.verify.circuit.Wire.V_NEXT;
import static dev.bitspike.internal.verify.circuit.Wire.V_RESET;

import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.engine.fixed.State;
import dev.bitspike.internal.engine.fixed.Update;

/** The values of one update: a slot for each {@link Wire}, and after them any that an extension adds. */
public record Transaction(long[] values) {
    public Transaction() {
        this(new long[Wire.ALL.size()]);
    }

    public long get(Wire signal) {
        return values[signal.ordinal()];
    }

    public boolean is(Wire flag) {
        return get(flag) != 0;
    }

    public void set(Wire signal, long value) {
        values[signal.ordinal()] = value;
    }

    public boolean resets(Reset mode) {
        return get(RESET) == mode.ordinal();
    }

    public boolean differ(Wire one, Wire other) {
        return get(one) != get(other);
    }

    public Registers registers() {
        return Registers.of(register -> values[register.ordinal()]);
    }

    public State state() {
        return new State(get(U), get(V), (int) get(REF));
    }

    public void setInputs(Registers registers, State state, long acc) {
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

    public void setOutputs(Update update) {
        set(U_NEXT, update.u());
        set(V_NEXT, update.v());
        set(REF_NEXT, update.ref());
        set(SPIKE, update.spike() ? 1 : 0);
    }
}
