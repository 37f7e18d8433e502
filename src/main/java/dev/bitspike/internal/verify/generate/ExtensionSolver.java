package dev.bitspike.internal.verify.generate;

import static dev.bitspike.internal.verify.circuit.Wire.ACC;
import static dev.bitspike.internal.verify.circuit.Wire.THRESHOLD;
import static dev.bitspike.internal.verify.circuit.Wire.V;
import static dev.bitspike.internal.verify.circuit.Wire.V_KEPT;
import static dev.bitspike.internal.verify.circuit.Wire.V_MAX;
import static dev.bitspike.internal.verify.circuit.Wire.V_MIN;

import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.circuit.ChannelPart;
import dev.bitspike.internal.verify.circuit.Domain;
import dev.bitspike.internal.verify.circuit.Term;
import dev.bitspike.internal.verify.circuit.Transaction;
import dev.bitspike.internal.verify.circuit.Wire;
import java.util.List;

/** Adds extension registers to solved updates, mostly of a size that leaves the voltage off its rails, where it would hide them. */
final class ExtensionSolver {
    private static final Range COUNTER = new Range(0, (1L << Integer.SIZE) - 1);
    private static final int TRIES = 6;

    private final ExtensionUnit subject;
    private final Domain domain;
    private final Solver base;
    private final CornerBiasedRandom random;

    ExtensionSolver(ExtensionUnit subject, long seed) {
        this.subject = subject;
        domain = subject.base().domain();
        base = new Solver(domain, seed);
        random = new CornerBiasedRandom(~seed);
    }

    Transaction next() {
        Transaction row = attempt();
        for (int tries = random.percent(70) ? TRIES : 0;
                tries > 0 && !domain.circuit().isVisible(V_KEPT, row);
                tries--) {
            row = attempt();
        }
        if (Term.RAISE.of(row) > 0 && random.percent(50)) {
            tie(row);
        }
        return row;
    }

    private Transaction attempt() {
        Transaction row = subject.blank();
        System.arraycopy(base.next().values(), 0, row.values(), 0, Wire.INPUTS.size());
        for (int k = 0; k < subject.channels(); k++) {
            // Only a few at a time, or one of them would nearly always saturate the voltage.
            if (k == 0 || random.below(subject.channels()) < 2) {
                channel(row, k);
            }
        }
        for (Term term : List.of(Term.NOISE_KEY0, Term.NOISE_KEY1, Term.NOISE_NEURON, Term.NOISE_STEP)) {
            term.set(row, random.pick(COUNTER));
        }
        Term.NOISE_GAIN.set(row, random.percent(35) ? random.pick(Extension.GAIN) : 0);
        Term.EXP_V.set(row, random.pick(Extension.WORD));
        if (random.percent(40)) {
            exponential(row);
        }
        return subject.evaluate(row);
    }

    private void channel(Transaction row, int k) {
        for (ChannelPart part : ChannelPart.values()) {
            part.set(row, k, random.pick(part.range(domain.arithmetic())));
        }
        ChannelPart.INPUT.set(
                row,
                k,
                random.percent(50) ? 0 : Math.max(domain.min(ACC), domain.alignAcc(ChannelPart.INPUT.of(row, k))));
        if (random.percent(40)) {
            ChannelPart.COUPLING.set(row, k, 0);
        }
        if (random.percent(50)) {
            ChannelPart.E_REV.set(
                    row,
                    k,
                    Extension.WORD.clamp(
                            random.near(row.get(V), domain.arithmetic().vBits())));
        }
        if (random.percent(50)) {
            ChannelPart.FRACTION_BITS.set(row, k, random.uniform(Extension.FRACTION_BITS));
        }
        if (random.percent(50)) {
            ChannelPart.INPUT_SHIFT.set(row, k, random.uniform(Extension.INPUT_SHIFT));
        }
    }

    /** Places exp_v so that the term doubles a chosen number of times. */
    private void exponential(Transaction row) {
        long slope = Math.max(1, random.pick(Extension.GAIN));
        long power = ((random.below(Integer.SIZE + 2) - 1L) << Extension.SLOPE_BITS) + random.pick(COUNTER);
        Term.EXP_SLOPE.set(row, slope);
        Term.EXP_V.set(row, Extension.WORD.clamp(row.get(V) - power / slope));
    }

    /** Uses the clamps to put the voltage at or beside the raised threshold. */
    private void tie(Transaction row) {
        long voltage = domain.circuit().compute(THRESHOLD, row) + Term.RAISE.of(row) + random.below(3) - 1;
        if (domain.range(V_MIN).contains(voltage) && domain.range(V_MAX).contains(voltage)) {
            row.set(V_MIN, voltage);
            row.set(V_MAX, voltage);
            subject.evaluate(row);
        }
    }
}
