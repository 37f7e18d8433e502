package dev.bitspike.internal.verify.circuit;

import static dev.bitspike.internal.verify.circuit.Wire.ACC;
import static dev.bitspike.internal.verify.circuit.Wire.DECAY_V;
import static dev.bitspike.internal.verify.circuit.Wire.SPIKE;
import static dev.bitspike.internal.verify.circuit.Wire.V;
import static dev.bitspike.internal.verify.circuit.Wire.V_NEXT;

import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.engine.fixed.Datapath;
import dev.bitspike.internal.engine.fixed.Update;
import dev.bitspike.internal.model.neuron.ChannelKind;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.support.Bits;

/** The step of {@link ExtensionPath}, with a place for a mistake at each rounding, saturation and choice of operand. */
public record ExtensionCircuit(Datapath base, int channels, Site site, Fault fault) {
    private static final int POWER_BITS = 16;
    private static final long[] CUBIC = {5_128, 14_832, 45_576};

    /** What the mistake makes of a value, given the bits that a rounding drops or else the operand that is mistaken for it. */
    public interface Fault {
        long apply(long value, long other);
    }

    public enum Site {
        INPUT,
        CHARGE,
        MOVED,
        EXP_DISTANCE,
        PULL,
        NEXT_STATE,
        CONDUCTANCE,
        JUMP,
        MOVE_ROUNDING,
        POWER_ROUNDING,
        NOISE_ROUNDING,
        DECAY_ROUNDING,
        COUPLING_ROUNDING,
        CURRENT_ROUNDING,
        CONDUCTANCE_ROUNDING,
        RAISE_ROUNDING,
        LEAKED_VOLTAGE,
        EXP_VOLTAGE,
        PULLED_VOLTAGE,
        ADDED_STATE,
        RAISING_STATE,
        RAISE,
        JUMP_START,
        JUMP_REST,
        EXPONENTIAL,
        MANTISSA,
        NOISE
    }

    /** Whether an output differs from those in the row. */
    public boolean differs(Transaction row) {
        long[] states = new long[channels];
        long moved = row.get(V);
        for (int k = 0; k < channels; k++) {
            states[k] = saturate(
                    Site.CHARGE,
                    ChannelPart.STATE.of(row, k)
                            + (saturate(Site.INPUT, ChannelPart.INPUT.of(row, k))
                                    << ChannelPart.INPUT_SHIFT.of(row, k)));
            if (is(row, k, ChannelKind.JUMP)) {
                moved = saturate(
                        Site.MOVED, moved + round(Site.MOVE_ROUNDING, states[k], ChannelPart.FRACTION_BITS.of(row, k)));
            }
        }
        long noise = round(Site.NOISE_ROUNDING, Term.NOISE_GAIN.of(row) * Term.DRAW.of(row), Extension.NOISE_BITS);
        long extra = base.leak(choose(Site.LEAKED_VOLTAGE, moved, row.get(V)), row.get(DECAY_V))
                - base.leak(row.get(V), row.get(DECAY_V))
                + exponential(row, choose(Site.EXP_VOLTAGE, moved, row.get(V)))
                + choose(Site.NOISE, noise, -noise);
        long raise = 0;
        for (int k = 0; k < channels; k++) {
            long fraction = ChannelPart.FRACTION_BITS.of(row, k);
            long pull =
                    saturate(Site.PULL, ChannelPart.E_REV.of(row, k) - choose(Site.PULLED_VOLTAGE, moved, row.get(V)));
            long kept = round(
                    Site.DECAY_ROUNDING,
                    states[k] * (Extension.DECAY.max() - ChannelPart.DECAY.of(row, k)),
                    Extension.DECAY_BITS);
            long next = saturate(
                    Site.NEXT_STATE,
                    kept
                            + round(
                                    Site.COUPLING_ROUNDING,
                                    ChannelPart.COUPLING.of(row, k) * -pull,
                                    Extension.COUPLING_BITS));
            long added = choose(Site.ADDED_STATE, states[k], next);
            if (is(row, k, ChannelKind.CURRENT)) {
                extra += round(Site.CURRENT_ROUNDING, added, fraction);
            } else if (is(row, k, ChannelKind.CONDUCTANCE)) {
                extra += saturate(Site.CONDUCTANCE, round(Site.CONDUCTANCE_ROUNDING, added * pull, fraction));
            } else if (is(row, k, ChannelKind.THRESHOLD)) {
                long rounded = round(Site.RAISE_ROUNDING, choose(Site.RAISING_STATE, next, states[k]), fraction);
                raise += choose(Site.RAISE, Math.max(rounded, 0), rounded);
            }
            states[k] = is(row, k, ChannelKind.JUMP) ? choose(Site.JUMP_REST, 0, next) : next;
        }
        return differs(row, base.update(row.registers(), row.state(), row.get(ACC), extra, raise), states);
    }

    private boolean differs(Transaction row, Update update, long[] states) {
        boolean differs = update.v() != row.get(V_NEXT) || update.spike() != row.is(SPIKE);
        for (int k = 0; k < channels; k++) {
            long start = is(row, k, ChannelKind.THRESHOLD) ? choose(Site.JUMP_START, 0, states[k]) : states[k];
            long next = update.spike() ? saturate(Site.JUMP, start + ChannelPart.JUMP.of(row, k)) : states[k];
            differs |= (int) next != ChannelPart.STATE_NEXT.of(row, k);
        }
        return differs;
    }

    private long exponential(Transaction row, long voltage) {
        long slope = Term.EXP_SLOPE.of(row);
        long power = round(
                Site.POWER_ROUNDING,
                saturate(Site.EXP_DISTANCE, voltage - Term.EXP_V.of(row)) * slope,
                Extension.SLOPE_BITS - POWER_BITS);
        long fraction = Bits.low(power, POWER_BITS);
        long mantissa = 0;
        for (long coefficient : CUBIC) {
            mantissa = ((mantissa + coefficient) * fraction) >> POWER_BITS;
        }
        long whole = power >> POWER_BITS;
        long term = whole < 0
                ? 0
                : whole > 30
                        ? Extension.WORD.max()
                        : ((1L << POWER_BITS) + choose(Site.MANTISSA, mantissa, fraction)) << whole >> POWER_BITS;
        return slope == 0 ? choose(Site.EXPONENTIAL, 0, term) : term;
    }

    private static boolean is(Transaction row, int channel, ChannelKind kind) {
        return ChannelPart.KIND.of(row, channel) == kind.ordinal();
    }

    private long saturate(Site here, long value) {
        return here == site ? fault.apply(value, 0) : Extension.WORD.clamp(value);
    }

    private long round(Site here, long value, long bits) {
        return here == site && bits > 0 ? fault.apply(value, bits) : Datapath.round(value, (int) bits, rounding(here));
    }

    private long choose(Site here, long right, long mistaken) {
        return here == site ? fault.apply(right, mistaken) : right;
    }

    public static Rounding rounding(Site site) {
        return site == Site.DECAY_ROUNDING ? Rounding.TOWARD_ZERO : Rounding.NEAREST;
    }
}
