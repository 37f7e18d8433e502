package dev.bitspike.internal.verify.circuit;

import static dev.bitspike.internal.verify.circuit.Wire.ACC;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS_EXP;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS_MANT;
import static dev.bitspike.internal.verify.circuit.Wire.CLAMPED;
import static dev.bitspike.internal.verify.circuit.Wire.CROSSES;
import static dev.bitspike.internal.verify.circuit.Wire.DECAY_U;
import static dev.bitspike.internal.verify.circuit.Wire.DECAY_V;
import static dev.bitspike.internal.verify.circuit.Wire.DRIVE;
import static dev.bitspike.internal.verify.circuit.Wire.DRIVE_SUM;
import static dev.bitspike.internal.verify.circuit.Wire.EXCESS;
import static dev.bitspike.internal.verify.circuit.Wire.FIRES;
import static dev.bitspike.internal.verify.circuit.Wire.HELD;
import static dev.bitspike.internal.verify.circuit.Wire.REF;
import static dev.bitspike.internal.verify.circuit.Wire.REFRACTORY_DELAY;
import static dev.bitspike.internal.verify.circuit.Wire.THRESHOLD;
import static dev.bitspike.internal.verify.circuit.Wire.U;
import static dev.bitspike.internal.verify.circuit.Wire.U_FIT;
import static dev.bitspike.internal.verify.circuit.Wire.U_KEEP;
import static dev.bitspike.internal.verify.circuit.Wire.U_KEPT;
import static dev.bitspike.internal.verify.circuit.Wire.U_PRODUCT;
import static dev.bitspike.internal.verify.circuit.Wire.U_SUM;
import static dev.bitspike.internal.verify.circuit.Wire.V;
import static dev.bitspike.internal.verify.circuit.Wire.VTH_MANT;
import static dev.bitspike.internal.verify.circuit.Wire.V_FIT;
import static dev.bitspike.internal.verify.circuit.Wire.V_KEEP;
import static dev.bitspike.internal.verify.circuit.Wire.V_KEPT;
import static dev.bitspike.internal.verify.circuit.Wire.V_MAX;
import static dev.bitspike.internal.verify.circuit.Wire.V_MIN;
import static dev.bitspike.internal.verify.circuit.Wire.V_PRODUCT;
import static dev.bitspike.internal.verify.circuit.Wire.V_RESET;
import static dev.bitspike.internal.verify.circuit.Wire.V_SUM;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Fitter;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.arithmetic.Word;
import dev.bitspike.internal.engine.fixed.Datapath;
import dev.bitspike.internal.hdl.HdlParameters;
import dev.bitspike.internal.support.Bits;

/** The update of {@link Datapath} taken apart into signals, so that any one can be watched, or given a wrong value and followed to the outputs. */
public final class Circuit {
    private static final Wire[] ORDER = Wire.values();

    private final Arithmetic arithmetic;
    private final Datapath datapath;
    private final Fitter uWord;
    private final Fitter driveWord;
    private final Fitter vWord;
    private final HdlParameters ports;

    public Circuit(Arithmetic arithmetic) {
        this.arithmetic = arithmetic;
        datapath = new Datapath(arithmetic);
        uWord = Fitter.of(arithmetic.uWord());
        driveWord = Fitter.of(arithmetic.driveWord());
        vWord = Fitter.of(arithmetic.vWord());
        ports = new HdlParameters(arithmetic);
    }

    Arithmetic arithmetic() {
        return arithmetic;
    }

    /** Fills in every signal from the inputs. */
    public Transaction evaluate(Transaction wires) {
        return evaluateAfter(ACC, wires);
    }

    private Transaction evaluateAfter(Wire known, Transaction wires) {
        for (int i = Math.max(known.ordinal(), ACC.ordinal()) + 1; i < ORDER.length; i++) {
            wires.values()[i] = compute(ORDER[i], wires);
        }
        return wires;
    }

    /** Whether an output port would differ if the signal took the value. */
    public boolean shows(Transaction good, Wire signal, long value) {
        if (value == good.get(signal)) {
            return false;
        }
        Transaction bad = new Transaction(good.values().clone());
        bad.set(signal, value);
        evaluateAfter(lastUnaffected(signal), bad);
        for (Wire output : Wire.OUTPUTS) {
            if (good.get(output) != bad.get(output)
                    && Bits.low(good.get(output) ^ bad.get(output), portWidth(output)) != 0) {
                return true;
            }
        }
        return false;
    }

    /** A register that acts late in the update leaves the arithmetic before it as it was. */
    private static Wire lastUnaffected(Wire changed) {
        return switch (changed) {
            case VTH_MANT, V_MIN, V_MAX, REF -> V_FIT;
            case REFRACTORY_DELAY, RESET, V_RESET -> EXCESS;
            default -> changed;
        };
    }

    /** One signal, from those before it. */
    public long compute(Wire signal, Transaction w) {
        return switch (signal) {
            case U_KEEP -> keep(Decay.CURRENT, w.get(DECAY_U));
            case U_PRODUCT -> w.get(U) * w.get(U_KEEP);
            case U_KEPT -> round(w.get(U_PRODUCT));
            case U_SUM -> w.get(U_KEPT) + w.get(ACC);
            case U_FIT -> uWord.fit(w.get(U_SUM));
            case BIAS -> w.get(BIAS_MANT) << w.get(BIAS_EXP);
            case DRIVE_SUM -> w.get(current()) + w.get(BIAS);
            case DRIVE -> driveWord.fit(w.get(DRIVE_SUM));
            case V_KEEP -> keep(Decay.VOLTAGE, w.get(DECAY_V));
            case V_PRODUCT -> w.get(V) * w.get(V_KEEP);
            case V_KEPT ->
                multiplies(Decay.VOLTAGE) ? round(w.get(V_PRODUCT)) : datapath.leak(w.get(V), w.get(DECAY_V));
            case V_SUM -> w.get(V_KEPT) + w.get(DRIVE);
            case V_FIT -> vWord.fit(w.get(V_SUM));
            case CLAMPED -> clamp(w, w.get(V_FIT));
            case THRESHOLD -> w.get(VTH_MANT) << arithmetic.shift();
            case CROSSES -> Bits.flag(crosses(w.get(CLAMPED), w.get(THRESHOLD)));
            case HELD -> Bits.flag(w.get(REF) > 0);
            case FIRES -> Bits.flag(w.is(CROSSES) && !w.is(HELD));
            case EXCESS -> w.get(CLAMPED) - w.get(THRESHOLD);
            case U_NEXT -> w.get(U_FIT);
            case V_NEXT -> w.get(nextVoltage(w));
            case REF_NEXT -> w.is(FIRES) ? w.get(REFRACTORY_DELAY) - 1 : Math.max(w.get(REF) - 1, 0);
            case SPIKE -> w.get(FIRES);
            default -> w.get(signal);
        };
    }

    /** The signal that becomes the next voltage. */
    public static Wire nextVoltage(Transaction w) {
        if (w.resets(Reset.VALUE) && (w.is(HELD) || w.is(FIRES))) {
            return V_RESET;
        }
        if (w.is(HELD)) {
            return V;
        }
        return w.is(FIRES) && w.resets(Reset.SUBTRACT) ? EXCESS : CLAMPED;
    }

    /** Whether the signal's exact value reaches an output: no reset, hold, clamp, saturation or zero factor hides it. */
    public boolean isVisible(Wire signal, Transaction w) {
        return switch (signal) {
            case U -> w.is(U_KEEP) && isVisible(U_KEPT, w);
            case DECAY_U, U_KEEP -> w.is(U) && isVisible(U_KEPT, w);
            case ACC, U_PRODUCT, U_KEPT -> uWord.wraps() || !w.differ(U_SUM, U_FIT);
            case BIAS_EXP -> w.is(BIAS_MANT) && isVisible(BIAS, w);
            case BIAS_MANT, BIAS -> isVisible(DRIVE, w) && (driveWord.wraps() || !w.differ(DRIVE_SUM, DRIVE));
            case V -> (w.is(V_KEEP) || !multiplies(Decay.VOLTAGE)) && isVisible(V_KEPT, w);
            case DECAY_V, V_KEEP -> w.is(V) && isVisible(V_KEPT, w);
            case DRIVE_SUM, DRIVE, V_PRODUCT, V_KEPT ->
                isVisible(V_SUM, w) && (vWord.wraps() || !w.differ(V_SUM, V_FIT));
            case V_SUM, V_FIT -> isVisible(CLAMPED, w) && !w.differ(V_FIT, CLAMPED);
            case V_MIN, V_MAX -> isVisible(CLAMPED, w) && !w.differ(signal, CLAMPED);
            case CLAMPED -> nextVoltage(w) == CLAMPED || nextVoltage(w) == EXCESS;
            case VTH_MANT, THRESHOLD -> nextVoltage(w) == EXCESS || (!w.is(HELD) && Math.abs(w.get(EXCESS)) <= 1);
            case EXCESS, V_RESET -> nextVoltage(w) == signal;
            case REFRACTORY_DELAY -> w.is(FIRES);
            case RESET -> w.is(FIRES) || w.is(HELD);
            default -> true;
        };
    }

    /** The current that feeds the drive. */
    public Wire current() {
        return arithmetic.currentTiming() == Arithmetic.CurrentTiming.NEW ? U_FIT : U;
    }

    public boolean multiplies(Decay decay) {
        return decay.state() == U || arithmetic.leak() == Arithmetic.Leak.MULTIPLY;
    }

    /** Turns a decay register into its factor, and a factor back into its register. */
    public long keep(Decay decay, long register) {
        return unity() - register - (decay.state() == U ? arithmetic.decayUOffset() : 0);
    }

    public long kept(Decay decay, long state, long register) {
        return multiplies(decay) ? round(state * keep(decay, register)) : datapath.leak(state, register);
    }

    public long unity() {
        return 1L << arithmetic.decayBits();
    }

    public long round(long product) {
        return Datapath.round(product, arithmetic.decayBits(), arithmetic.rounding());
    }

    /** What the rounding of a product drops, as its low bits. */
    public long fraction(long product) {
        return Bits.low(product, arithmetic.decayBits());
    }

    /** The word that a sum is fitted to. Its fit is the signal after it. */
    public Word word(Wire sum) {
        return sum == U_SUM ? arithmetic.uWord() : sum == DRIVE_SUM ? arithmetic.driveWord() : arithmetic.vWord();
    }

    public Fitter fitter(Wire sum) {
        return sum == U_SUM ? uWord : sum == DRIVE_SUM ? driveWord : vWord;
    }

    public static long clamp(Transaction w, long voltage) {
        return Math.min(Math.max(voltage, w.get(V_MIN)), w.get(V_MAX));
    }

    public boolean crosses(long voltage, long threshold) {
        return arithmetic.thresholdRule() == Arithmetic.ThresholdRule.GT ? voltage > threshold : voltage >= threshold;
    }

    /** For an input or an output. */
    public int portWidth(Wire signal) {
        return switch (signal) {
            case U, U_NEXT -> ports.uWidth();
            case V, V_NEXT -> ports.vWidth();
            case REF, REF_NEXT -> ports.refWidth();
            case ACC -> ports.accWidth();
            case SPIKE -> 1;
            default -> ports.width(signal.register());
        };
    }
}
