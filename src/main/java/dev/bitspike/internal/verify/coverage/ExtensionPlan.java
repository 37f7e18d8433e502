package dev.bitspike.internal.verify.coverage;

import static dev.bitspike.internal.verify.circuit.Wire.EXCESS;
import static dev.bitspike.internal.verify.circuit.Wire.FIRES;
import static dev.bitspike.internal.verify.circuit.Wire.HELD;
import static dev.bitspike.internal.verify.circuit.Wire.SPIKE;
import static dev.bitspike.internal.verify.circuit.Wire.V;
import static dev.bitspike.internal.verify.circuit.Wire.V_FIT;
import static dev.bitspike.internal.verify.circuit.Wire.V_KEPT;
import static dev.bitspike.internal.verify.circuit.Wire.V_SUM;

import dev.bitspike.internal.model.neuron.ChannelKind;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.circuit.ChannelPart;
import dev.bitspike.internal.verify.circuit.Circuit;
import dev.bitspike.internal.verify.circuit.Domain;
import dev.bitspike.internal.verify.circuit.Term;
import dev.bitspike.internal.verify.circuit.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** What vectors for the extension should reach. */
public record ExtensionPlan(Domain domain, int channels) {
    private interface OfChannel {
        boolean holds(Transaction wires, int channel);
    }

    public List<Behaviour> behaviours() {
        List<Behaviour> all = new ArrayList<>(List.of(
                new Behaviour("a spike", w -> w.is(FIRES)),
                new Behaviour("a saturation in a channel", w -> Term.SATURATED.of(w) != 0),
                new Behaviour("v overflow", w -> w.differ(V_SUM, V_FIT)),
                new Behaviour("a threshold tie", w -> !w.is(HELD) && w.get(EXCESS) == Term.RAISE.of(w)),
                new Behaviour(
                        "a raised threshold that stops a spike", w -> !w.is(HELD) && !w.is(FIRES) && w.get(EXCESS) > 0),
                new Behaviour("the exponential term", w -> Term.EXP_SLOPE.of(w) != 0 && w.get(V) >= Term.EXP_V.of(w)),
                new Behaviour("noise", w -> Term.NOISE_GAIN.of(w) != 0),
                ofChannel("a jump on a spike", (w, k) -> w.is(FIRES) && ChannelPart.JUMP.of(w, k) != 0),
                ofChannel("coupling to the voltage", (w, k) -> ChannelPart.COUPLING.of(w, k) != 0)));
        if (domain.canHold()) {
            all.add(new Behaviour("a refractory hold", w -> w.is(HELD)));
        }
        for (ChannelKind kind : ChannelKind.values()) {
            String name = "a " + Names.key(kind) + " channel";
            all.add(ofChannel("input to " + name, (w, k) -> is(w, k, kind) && ChannelPart.INPUT.of(w, k) != 0));
            all.add(ofChannel(name + " above 0", (w, k) -> is(w, k, kind) && ChannelPart.STATE.of(w, k) > 0));
            all.add(ofChannel(name + " below 0", (w, k) -> is(w, k, kind) && ChannelPart.STATE.of(w, k) < 0));
        }
        return all;
    }

    private Behaviour ofChannel(String name, OfChannel test) {
        return new Behaviour(name, w -> {
            for (int k = 0; k < channels; k++) {
                if (test.holds(w, k)) {
                    return true;
                }
            }
            return false;
        });
    }

    private static boolean is(Transaction wires, int channel, ChannelKind kind) {
        return ChannelPart.KIND.of(wires, channel) == kind.ordinal();
    }

    public List<CoverPoint> points() {
        Circuit circuit = domain.circuit();
        List<CoverPoint> points = new ArrayList<>(behaviours().stream()
                .map(each -> CoverPoint.of("behaviours", each.name(), each.occurs()))
                .toList());
        long none = Long.MIN_VALUE;
        for (ChannelKind kind : ChannelKind.values()) {
            String name = Names.key(kind) + " channel 0: ";
            for (ChannelPart part :
                    List.of(ChannelPart.FRACTION_BITS, ChannelPart.INPUT_SHIFT, ChannelPart.DECAY, ChannelPart.STATE)) {
                Range range = part.range(domain.arithmetic());
                boolean isShift = range.max() < Long.SIZE;
                LongStream values = isShift
                        ? LongStream.rangeClosed(0, range.max())
                        : LongStream.of(range.min(), 0, 1, range.max());
                ChannelPart operand = part == ChannelPart.INPUT_SHIFT ? ChannelPart.INPUT : ChannelPart.STATE;
                points.add(CoverPoint.of(
                        isShift ? "shifts" : "channel values",
                        name + Names.key(part),
                        values,
                        circuit,
                        part == ChannelPart.FRACTION_BITS ? V_KEPT : SPIKE,
                        w -> is(w, 0, kind) && (part == operand || operand.of(w, 0) != 0) ? part.of(w, 0) : none));
            }
        }
        for (int k = 0; k < channels; k++) {
            int channel = k;
            points.add(CoverPoint.of(
                    "channel values",
                    "c" + k + "_state_next",
                    LongStream.of(Extension.WORD.min(), -1, 0, 1, Extension.WORD.max()),
                    circuit,
                    SPIKE,
                    w -> ChannelPart.STATE_NEXT.of(w, channel)));
        }
        points.add(CoverPoint.of(
                "threshold ties",
                "voltage - raised threshold",
                LongStream.of(-1, 0, 1),
                circuit,
                SPIKE,
                w -> Term.RAISE.of(w) > 0 && !w.is(HELD) ? w.get(EXCESS) - Term.RAISE.of(w) : none));
        points.add(CoverPoint.of(
                "noise",
                "sign of the draw",
                LongStream.of(-1, 1),
                circuit,
                V_KEPT,
                w -> Term.NOISE_GAIN.of(w) >> Extension.NOISE_BITS > 0 ? Long.signum(Term.DRAW.of(w)) : none));
        Behaviour moves = ofChannel("a jump channel", (w, k) -> is(w, k, ChannelKind.JUMP));
        points.add(CoverPoint.of(
                "exponential",
                "doublings",
                LongStream.range(-1, domain.arithmetic().vBits() - 1),
                circuit,
                V_KEPT,
                w -> Term.EXP_SLOPE.of(w) == 0 || moves.occurs().test(w)
                        ? none
                        : (Extension.WORD.clamp(w.get(V) - Term.EXP_V.of(w)) * Term.EXP_SLOPE.of(w))
                                >> Extension.SLOPE_BITS));
        return points;
    }
}
