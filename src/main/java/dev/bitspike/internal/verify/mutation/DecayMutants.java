package dev.bitspike.internal.verify.mutation;

import static dev.bitspike.internal.verify.circuit.Wire.DECAY_U;
import static dev.bitspike.internal.verify.circuit.Wire.DECAY_V;
import static dev.bitspike.internal.verify.circuit.Wire.U;
import static dev.bitspike.internal.verify.circuit.Wire.V;
import static dev.bitspike.internal.verify.circuit.Wire.V_KEPT;

import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.engine.fixed.Datapath;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.circuit.Circuit;
import dev.bitspike.internal.verify.circuit.Decay;
import dev.bitspike.internal.verify.circuit.Domain;
import dev.bitspike.internal.verify.circuit.Wire;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;

/** Mistakes in the two decays: the rounding, the multiplier, and the order of the steps. */
record DecayMutants(Domain domain, FaultList catalogue) {
    void addAll() {
        for (Decay decay : Decay.BOTH) {
            if (domain.matters(decay.product())) {
                roundings(decay);
                multiplier(decay);
                order(decay);
            }
        }
        boolean linear = !domain.circuit().multiplies(Decay.VOLTAGE);
        if (domain.matters(V) && !domain.isZero(DECAY_V)) {
            Circuit other = new Circuit(domain.arithmetic().with(Setting.LEAK, linear ? "multiply" : "linear"));
            catalogue.add(
                    "decay",
                    linear ? "the leak multiplies" : "the leak is linear",
                    true,
                    V_KEPT,
                    w -> other.kept(Decay.VOLTAGE, w.get(V), w.get(DECAY_V)));
            if (linear) {
                catalogue.add(
                        "decay",
                        "the leak passes zero",
                        true,
                        V_KEPT,
                        w -> w.get(V) - Long.signum(w.get(V)) * w.get(DECAY_V));
                catalogue.add(
                        "decay",
                        "a negative v does not leak",
                        domain.min(V) < 0,
                        V_KEPT,
                        w -> w.get(V) < 0 ? w.get(V) : w.get(V_KEPT));
                catalogue.add(
                        "decay",
                        "v does not leak where it would pass zero",
                        domain.max(DECAY_V) > 1,
                        V_KEPT,
                        w -> Math.abs(w.get(V)) < w.get(DECAY_V) ? w.get(V) : w.get(V_KEPT));
            }
        }
    }

    private void roundings(Decay decay) {
        int bits = domain.arithmetic().decayBits();
        long half = 1L << (bits - 1);
        for (Rounding rounding : Rounding.values()) {
            if (rounding != domain.arithmetic().rounding()) {
                rounding(decay, "with " + Names.key(rounding), product -> Datapath.round(product, bits, rounding));
            }
        }
        rounding(decay, "halves down", product -> (product + half - 1) >> bits);
        rounding(decay, "halves to even", product -> (product + half - 1 + (product >> bits & 1)) >> bits);
        rounding(decay, "halves away from zero", product -> (product + half - Bits.flag(product < 0)) >> bits);
        rounding(decay, "halves toward zero", product -> (product + half - Bits.flag(product >= 0)) >> bits);
        rounding(decay, "by adding the sign bit", product -> (product >> bits) + Bits.flag(product < 0));
        rounding(
                decay,
                "by the top bit of a negative fraction",
                product -> (product + (product < 0 ? half : 0)) >> bits);
        rounding(decay, "by adding one always", product -> (product >> bits) + 1);
        boolean negative = domain.min(decay.state()) < 0;
        catalogue.add(
                "rounding",
                decay.state().key() + " rounds by the sign of the state, even when the product is 0",
                negative && domain.min(decay.keep()) == 0,
                decay.kept(),
                w -> w.get(decay.state()) < 0 && !w.is(decay.product()) ? 1 : w.get(decay.kept()));
        boolean roundsUp = domain.canRound(decay) && differs(decay, product -> product >> bits);
        for (int bit = 1; bit < domain.range(decay.kept()).bits() - 1; bit++) {
            int at = bit;
            catalogue.add(
                    "carries",
                    "the rounding of " + decay.state().key() + " loses its carry into bit " + bit,
                    roundsUp && bit < domain.usedBits(decay.kept()),
                    decay.kept(),
                    w -> SumMutants.withoutCarry(
                            w.get(decay.product()) >> bits,
                            w.get(decay.kept()) - (w.get(decay.product()) >> bits),
                            at));
        }
    }

    private void rounding(Decay decay, String how, LongUnaryOperator round) {
        catalogue.add(
                "rounding",
                decay.state().key() + " rounds " + how,
                differs(decay, round),
                decay.kept(),
                w -> round.applyAsLong(w.get(decay.product())));
    }

    /** A rounding depends only on the sign, the parity and where the fraction lies beside 0 and a half, so these products decide it. */
    private boolean differs(Decay decay, LongUnaryOperator round) {
        Circuit circuit = domain.circuit();
        long unity = circuit.unity();
        long grain = 1L
                << Math.min(
                        domain.zeroBits(decay.product()), domain.arithmetic().decayBits());
        return LongStream.rangeClosed(domain.min(decay.state()) < 0 ? -2 : 0, 1)
                .flatMap(whole -> LongStream.of(0, grain, unity / 2, unity - grain)
                        .filter(fraction -> fraction % grain == 0)
                        .map(fraction -> whole * unity + fraction))
                .anyMatch(product -> round.applyAsLong(product) != circuit.round(product));
    }

    private void multiplier(Decay decay) {
        Circuit circuit = domain.circuit();
        int bits = domain.arithmetic().decayBits();
        Wire state = decay.state();
        Wire keep = decay.keep();
        String name = state.key();
        boolean rounds = domain.canRound(decay);
        for (int column = 1; column <= bits; column++) {
            long mask = -1L << column;
            // Column 0 holds one bit and makes no carry, so it counts only for a rounding that looks at it.
            boolean counts = column > domain.zeroBits(decay.product())
                    && (column > 1
                            || circuit.round(1) != circuit.round(0)
                            || (domain.min(state) < 0 && circuit.round(1 - circuit.unity()) != -1)
                            || bits == 1);
            catalogue.add(
                    "multiplier",
                    "the product of " + name + " lacks its columns below " + column,
                    counts,
                    decay.product(),
                    w -> partials(w.get(state), w.get(keep), term -> term & mask));
        }
        for (int split : new int[] {4, 8, 12, 16}) {
            if (split < domain.range(state).bits()) {
                catalogue.add(
                        "multiplier",
                        name + " is split at bit " + split + " and each part is rounded",
                        rounds
                                && (split < bits
                                        || differs(
                                                decay,
                                                product ->
                                                        circuit.round(circuit.fraction(product)) + (product >> bits))),
                        decay.kept(),
                        w -> circuit.round((w.get(state) >> split << split) * w.get(keep))
                                + circuit.round(Bits.low(w.get(state), split) * w.get(keep)));
            }
        }
        catalogue.add(
                "multiplier",
                "each partial product of " + name + " is rounded",
                rounds && (domain.varies(keep) || Long.bitCount(domain.min(keep)) > 1),
                decay.kept(),
                w -> partials(w.get(state), w.get(keep), circuit::round));
        catalogue.add(
                "multiplier",
                name + " is shifted before it is multiplied",
                true,
                decay.kept(),
                w -> circuit.round(w.get(state)) * w.get(keep));
        catalogue.add(
                "multiplier",
                "the product of " + name + " is in single precision",
                domain.range(decay.product()).magnitude() >> domain.zeroBits(decay.product()) > 1 << 24,
                decay.product(),
                w -> (long) (float) w.get(decay.product()));
        catalogue.add(
                "multiplier",
                "the product of " + name + " is divided by 2^decay_bits - 1",
                true,
                decay.kept(),
                w -> w.get(decay.product()) / (circuit.unity() - 1));
        catalogue.add(
                "multiplier",
                "a negative " + name + " is inverted, not negated",
                domain.min(state) < 0,
                decay.kept(),
                w -> w.get(state) < 0 ? ~((~w.get(state) * w.get(keep)) >> bits) : w.get(decay.kept()));
    }

    /** The sum of a shift-and-add multiplier whose terms are each changed. */
    private static long partials(long state, long keep, LongUnaryOperator change) {
        long sum = 0;
        for (long rest = keep; rest != 0; rest &= rest - 1) {
            sum += change.applyAsLong(state * Long.lowestOneBit(rest));
        }
        return sum;
    }

    private void order(Decay decay) {
        Circuit circuit = domain.circuit();
        Wire state = decay.state();
        String name = state.key();
        Wire otherRegister = state == U ? DECAY_V : DECAY_U;
        Rounding rounding = domain.arithmetic().rounding();
        boolean loses = domain.min(decay.keep()) < circuit.unity();
        catalogue.add(
                "rounding",
                "the loss of " + name + " is rounded, not what is kept",
                domain.canRound(decay),
                decay.kept(),
                w -> w.get(state) - circuit.round(w.get(state) * (circuit.unity() - w.get(decay.keep()))));
        catalogue.add(
                "order",
                name + " is rounded after its input is added",
                domain.canRound(decay)
                        && domain.roundsBySign()
                        && Math.min(domain.min(state), domain.min(decay.addend())) < 0,
                decay.sum(),
                w -> circuit.round(w.get(decay.product()) + w.get(decay.addend()) * circuit.unity()));
        catalogue.add(
                "order",
                name + " decays after its input is added",
                loses && !domain.isZero(decay.addend()),
                decay.sum(),
                w -> circuit.round((w.get(state) + w.get(decay.addend())) * w.get(decay.keep())));
        catalogue.add(
                "decay",
                name + " decays by " + otherRegister.key(),
                true,
                decay.keep(),
                w -> circuit.keep(decay, w.get(otherRegister)));
        catalogue.add(
                "decay",
                "the decay of " + name + " is what is kept",
                domain.varies(decay.keep()) || 2 * domain.min(decay.keep()) != circuit.unity(),
                decay.keep(),
                w -> circuit.unity() - w.get(decay.keep()));
        catalogue.add(
                "decay",
                "a full decay of " + name + " wraps to none",
                domain.min(decay.keep()) == 0,
                decay.keep(),
                w -> circuit.unity() - circuit.fraction(circuit.unity() - w.get(decay.keep())));
        catalogue.add(
                "decay",
                "a " + decay.register().key() + " of 0 clears " + name,
                domain.min(decay.register()) == 0,
                decay.kept(),
                w -> w.is(decay.register()) ? w.get(decay.kept()) : 0);
        catalogue.add(
                "decay",
                "a " + decay.register().key() + " of 0 skips the decay",
                domain.min(decay.register()) == 0 && circuit.keep(decay, 0) < circuit.unity(),
                decay.kept(),
                w -> w.get(w.is(decay.register()) ? decay.kept() : state));
        catalogue.add(
                "decay",
                name + " always loses at least one count",
                domain.max(decay.keep()) == circuit.unity()
                        || (rounding != Rounding.TOWARD_ZERO && (rounding != Rounding.FLOOR || domain.min(state) < 0)),
                decay.kept(),
                w -> w.get(decay.kept()) - (w.differ(state, decay.kept()) ? 0 : Long.signum(w.get(state))));
        catalogue.add(
                "decay",
                "a decayed " + name + " of one count is flushed to 0",
                true,
                decay.kept(),
                w -> Math.abs(w.get(decay.kept())) == 1 ? 0 : w.get(decay.kept()));
    }
}
