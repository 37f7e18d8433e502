package dev.bitspike.internal.verify.generate;

import static dev.bitspike.internal.verify.circuit.Wire.ACC;
import static dev.bitspike.internal.verify.circuit.Wire.SPIKE;
import static dev.bitspike.internal.verify.circuit.Wire.V_NEXT;

import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.engine.fixed.Datapath;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.circuit.ChannelPart;
import dev.bitspike.internal.verify.circuit.ExtensionCircuit;
import dev.bitspike.internal.verify.circuit.Transaction;
import dev.bitspike.internal.verify.circuit.Wire;
import dev.bitspike.internal.verify.mutation.FaultList;
import java.util.EnumSet;

/** Mistakes in what the extension adds. The plain neuron's own are left to its vectors. */
record ExtensionMutants(ExtensionUnit subject, FaultList catalogue) {
    void addAll() {
        EnumSet.range(ExtensionCircuit.Site.INPUT, ExtensionCircuit.Site.JUMP).forEach(this::saturation);
        EnumSet.range(ExtensionCircuit.Site.MOVE_ROUNDING, ExtensionCircuit.Site.RAISE_ROUNDING)
                .forEach(this::rounding);
        operand(ExtensionCircuit.Site.LEAKED_VOLTAGE, "a jump channel does not move the voltage that leaks");
        operand(ExtensionCircuit.Site.EXP_VOLTAGE, "the exponential takes the voltage before its move");
        operand(ExtensionCircuit.Site.PULLED_VOLTAGE, "the pull takes the voltage before its move");
        operand(ExtensionCircuit.Site.ADDED_STATE, "a channel adds its state after the decay");
        operand(ExtensionCircuit.Site.RAISING_STATE, "the threshold takes the state before the decay");
        operand(ExtensionCircuit.Site.RAISE, "a negative state lowers the threshold");
        operand(ExtensionCircuit.Site.JUMP_START, "a threshold channel adds its jump to its state");
        operand(ExtensionCircuit.Site.JUMP_REST, "a jump channel keeps its state");
        operand(ExtensionCircuit.Site.EXPONENTIAL, "a slope of 0 leaves the exponential on");
        operand(ExtensionCircuit.Site.MANTISSA, "the exponential is a straight line between doublings");
        operand(ExtensionCircuit.Site.NOISE, "the noise is subtracted");
        // The other channels are copies of the first; coverage shows that each is used.
        subject.fields().stream()
                .filter(field -> field.slot() >= Wire.ALL.size() && field.slot() < ChannelPart.STATE_NEXT.slot(0))
                .forEach(this::stuckBits);
    }

    private void saturation(ExtensionCircuit.Site site) {
        String name = Names.key(site);
        boolean acts = site != ExtensionCircuit.Site.INPUT
                || subject.base().domain().range(ACC).magnitude() > Extension.WORD.max();
        add("overflow", name + " wraps", acts, site, (value, none) -> (int) value);
        add(
                "overflow",
                name + " saturates a bit short",
                acts,
                site,
                (value, none) -> Math.max(-(1L << 30), Math.min(1L << 30, value)));
        // Only a stored state shows its last count at a rail in every arithmetic.
        if (site == ExtensionCircuit.Site.CHARGE
                || site == ExtensionCircuit.Site.NEXT_STATE
                || site == ExtensionCircuit.Site.JUMP) {
            add(
                    "overflow",
                    name + " saturates at -2^31",
                    true,
                    site,
                    (value, none) -> Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, value)));
        }
    }

    private void rounding(ExtensionCircuit.Site site) {
        String name = Names.key(site).replace("_rounding", " rounds ");
        for (Rounding rounding : Rounding.values()) {
            if (rounding != ExtensionCircuit.rounding(site)) {
                add(
                        "rounding",
                        name + "with " + Names.key(rounding),
                        true,
                        site,
                        (value, bits) -> Datapath.round(value, (int) bits, rounding));
            }
        }
        add(
                "rounding",
                name + "halves down",
                true,
                site,
                (value, bits) -> -Datapath.round(-value, (int) bits, Rounding.NEAREST));
        // A negative raise is dropped, and a negative power gives no term unless it rounds to 0.
        if (site != ExtensionCircuit.Site.RAISE_ROUNDING && site != ExtensionCircuit.Site.POWER_ROUNDING) {
            add(
                    "rounding",
                    name + "halves away from zero",
                    true,
                    site,
                    (value, bits) ->
                            Long.signum(value) * Datapath.round(Math.abs(value), (int) bits, Rounding.NEAREST));
        }
    }

    private void operand(ExtensionCircuit.Site site, String name) {
        // With one channel, a jump channel's own pull changes nothing that is kept.
        add(
                "order",
                name,
                site != ExtensionCircuit.Site.PULLED_VOLTAGE || subject.channels() > 1,
                site,
                (right, mistaken) -> mistaken);
    }

    private void add(
            String family, String name, boolean canDiffer, ExtensionCircuit.Site site, ExtensionCircuit.Fault fault) {
        catalogue.add(
                family,
                name,
                canDiffer,
                new ExtensionCircuit(subject.base().datapath(), subject.channels(), site, fault)::differs);
    }

    private void stuckBits(VectorColumn field) {
        Range legal = field.slot() < ChannelPart.KIND.slot(0)
                ? new Range(Long.MIN_VALUE, Long.MAX_VALUE)
                : ChannelPart.values()[field.slot() - ChannelPart.KIND.slot(0)].range(
                        subject.base().domain().arithmetic());
        for (int bit = 0; bit < Math.min(field.bits(), Integer.SIZE); bit++) {
            long mask = 1L << bit;
            catalogue.add("stuck bits", "bit " + bit + " of " + field.name() + " is stuck at 0", true, good -> {
                long value = good.values()[field.slot()];
                if ((value & mask) == 0) {
                    return false;
                }
                Transaction bad = new Transaction(good.values().clone());
                bad.values()[field.slot()] = legal.clamp(Bits.wrap(value & ~mask, field.bits(), field.signed()));
                subject.evaluate(bad);
                return bad.get(V_NEXT) != good.get(V_NEXT)
                        || bad.get(SPIKE) != good.get(SPIKE)
                        || ChannelPart.STATE_NEXT.of(bad, 0) != ChannelPart.STATE_NEXT.of(good, 0);
            });
        }
    }
}
