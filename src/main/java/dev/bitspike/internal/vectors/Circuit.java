package dev.bitspike.internal.vectors;

import static dev.bitspike.internal.vectors.Signal.ACC;
import static dev.bitspike.internal.vectors.Signal.BIAS;
import static dev.bitspike.internal.vectors.Signal.BIAS_EXP;
import static dev.bitspike.internal.vectors.Signal.BIAS_MANT;
import static dev.bitspike.internal.vectors.Signal.CLAMPED;
import static dev.bitspike.internal.vectors.Signal.CROSSES;
import static dev.bitspike.internal.vectors.Signal.DECAY_U;
import static dev.bitspike.internal.vectors.Signal.DECAY_V;
import static dev.bitspike.internal.vectors.Signal.DRIVE;
import static dev.bitspike.internal.vectors.Signal.DRIVE_SUM;
import static dev.bitspike.internal.vectors.Signal.EXCESS;
import static dev.bitspike.internal.vectors.Signal.FIRES;
import static dev.bitspike.internal.vectors.Signal.HELD;
import static dev.bitspike.internal.vectors.Signal.REF;
import static dev.bitspike.internal.vectors.Signal.REFRACTORY_DELAY;
import static dev.bitspike.internal.vectors.Signal.THRESHOLD;
import static dev.bitspike.internal.vectors.Signal.U;
import static dev.bitspike.internal.vectors.Signal.U_FIT;
import static dev.bitspike.internal.vectors.Signal.U_KEEP;
import static dev.bitspike.internal.vectors.Signal.U_KEPT;
import static dev.bitspike.internal.vectors.Signal.U_PRODUCT;
import static dev.bitspike.internal.vectors.Signal.U_SUM;
import static dev.bitspike.internal.vectors.Signal.V;
import static dev.bitspike.internal.vectors.Signal.VTH_MANT;
import static dev.bitspike.internal.vectors.Signal.V_FIT;
import static dev.bitspike.internal.vectors.Signal.V_KEEP;
import static dev.bitspike.internal.vectors.Signal.V_KEPT;
import static dev.bitspike.internal.vectors.Signal.V_MAX;
import static dev.bitspike.internal.vectors.Signal.V_MIN;
import static dev.bitspike.internal.vectors.Signal.V_PRODUCT;
import static dev.bitspike.internal.vectors.Signal.V_RESET;
import static dev.bitspike.internal.vectors.Signal.V_SUM;

import dev.bitspike.internal.core.HdlParameters;
import dev.bitspike.internal.fixed.Datapath;
import dev.bitspike.internal.fixed.Fitter;
import dev.bitspike.internal.model.Arithmetic;
import dev.bitspike.internal.model.Reset;
import dev.bitspike.internal.model.Word;

/** The update of {@link Datapath} taken apart into signals, so that any one can be watched, or given a wrong value and followed to the outputs. */
final class Circuit {
    private static final Signal[] ORDER = Signal.values();

    private final Arithmetic arithmetic;
    private final Datapath datapath;
    private final Fitter uWord;
    private final Fitter driveWord;
    private final Fitter vWord;
    private final HdlParameters ports;

    Circuit(Arithmetic arithmetic) {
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
    Wires evaluate(Wires wires) {
        return evaluateAfter(ACC, wires);
    }

    private Wires evaluateAfter(Signal known, Wires wires) {
        for (int i = Math.max(known.ordinal(), ACC.ordinal()) + 1; i < ORDER.length; i++) {
            wires.values()[i] = compute(ORDER[i], wires);
        }
        return wires;
    }

    /** Whether an output port would differ if the signal took the value. */
    boolean shows(Wires good, Signal signal, long value) {
        if (value == good.get(signal)) {
            return false;
        }
        Wires bad = new Wires(good.values().clone());
        bad.set(signal, value);
        evaluateAfter(lastUnaffected(signal), bad);
        for (Signal output : Signal.OUTPUTS) {
            if (good.get(output) != bad.get(output)
                    && Bits.low(good.get(output) ^ bad.get(output), portWidth(output)) != 0) {
                return true;
            }
        }
        return false;
    }

    /** A register that acts late in the update leaves the arithmetic before it as it was. */
    private static Signal lastUnaffected(Signal changed) {
        return switch (changed) {
            case VTH_MANT, V_MIN, V_MAX, REF -> V_FIT;
            case REFRACTORY_DELAY, RESET, V_RESET -> EXCESS;
            default -> changed;
        };
    }

    /** One signal, from those before it. */
    long compute(Signal signal, Wires w) {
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
    static Signal nextVoltage(Wires w) {
        if (w.resets(Reset.VALUE) && (w.is(HELD) || w.is(FIRES))) {
            return V_RESET;
        }
        if (w.is(HELD)) {
            return V;
        }
        return w.is(FIRES) && w.resets(Reset.SUBTRACT) ? EXCESS : CLAMPED;
    }

    /** Whether the signal's exact value reaches an output: no reset, hold, clamp, saturation or zero factor hides it. */
    boolean isVisible(Signal signal, Wires w) {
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
    Signal current() {
        return arithmetic.currentTiming() == Arithmetic.CurrentTiming.NEW ? U_FIT : U;
    }

    boolean multiplies(Decay decay) {
        return decay.state() == U || arithmetic.leak() == Arithmetic.Leak.MULTIPLY;
    }

    /** Turns a decay register into its factor, and a factor back into its register. */
    long keep(Decay decay, long register) {
        return unity() - register - (decay.state() == U ? arithmetic.decayUOffset() : 0);
    }

    long kept(Decay decay, long state, long register) {
        return multiplies(decay) ? round(state * keep(decay, register)) : datapath.leak(state, register);
    }

    long unity() {
        return 1L << arithmetic.decayBits();
    }

    long round(long product) {
        return Datapath.round(product, arithmetic.decayBits(), arithmetic.rounding());
    }

    /** What the rounding of a product drops, as its low bits. */
    long fraction(long product) {
        return Bits.low(product, arithmetic.decayBits());
    }

    /** The word that a sum is fitted to. Its fit is the signal after it. */
    Word word(Signal sum) {
        return sum == U_SUM ? arithmetic.uWord() : sum == DRIVE_SUM ? arithmetic.driveWord() : arithmetic.vWord();
    }

    Fitter fitter(Signal sum) {
        return sum == U_SUM ? uWord : sum == DRIVE_SUM ? driveWord : vWord;
    }

    static long clamp(Wires w, long voltage) {
        return Math.min(Math.max(voltage, w.get(V_MIN)), w.get(V_MAX));
    }

    boolean crosses(long voltage, long threshold) {
        return arithmetic.thresholdRule() == Arithmetic.ThresholdRule.GT ? voltage > threshold : voltage >= threshold;
    }

    /** For an input or an output. */
    int portWidth(Signal signal) {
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
