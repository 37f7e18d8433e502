package dev.bitspike.internal.verify.mutation;

import static dev.bitspike.internal.verify.circuit.Wire.ACC;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS_EXP;
import static dev.bitspike.internal.verify.circuit.Wire.BIAS_MANT;
import static dev.bitspike.internal.verify.circuit.Wire.DECAY_U;
import static dev.bitspike.internal.verify.circuit.Wire.DECAY_V;
import static dev.bitspike.internal.verify.circuit.Wire.REF;
import static dev.bitspike.internal.verify.circuit.Wire.REFRACTORY_DELAY;
import static dev.bitspike.internal.verify.circuit.Wire.RESET;
import static dev.bitspike.internal.verify.circuit.Wire.U;
import static dev.bitspike.internal.verify.circuit.Wire.U_PRODUCT;
import static dev.bitspike.internal.verify.circuit.Wire.V;
import static dev.bitspike.internal.verify.circuit.Wire.V_PRODUCT;
import static dev.bitspike.internal.verify.circuit.Wire.V_RESET;

import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.circuit.Domain;
import dev.bitspike.internal.verify.circuit.Wire;
import java.util.List;
import java.util.stream.IntStream;

/** What can go wrong with any signal: a stuck bit, too few bits, the wrong extension, a count too many or too few. */
record WireMutants(Domain domain, FaultList catalogue) {
    void addAll() {
        for (Wire signal : Wire.ALL) {
            if (domain.matters(signal)) {
                stuckBits(signal);
                if (domain.range(signal).bits() > 1 && signal != RESET) {
                    widths(signal);
                    values(signal);
                }
            }
        }
    }

    private void stuckBits(Wire signal) {
        int width = domain.range(signal).bits();
        boolean signed = domain.min(signal) < 0;
        for (int bit = 0; bit < width; bit++) {
            long mask = 1L << bit;
            boolean used = bit < domain.usedBits(signal) && (bit >= ignoredBits(signal) || bit == width - 1);
            String name = "bit " + bit + " of " + signal.key() + " is stuck at ";
            catalogue.add(
                    "stuck bits",
                    name + 0,
                    used && domain.bitCanBe(signal, bit, 1),
                    signal,
                    w -> Bits.wrap(w.get(signal) & ~mask, width, signed));
            catalogue.add(
                    "stuck bits",
                    name + 1,
                    used && domain.bitCanBe(signal, bit, 0),
                    signal,
                    w -> Bits.wrap(w.get(signal) | mask, width, signed));
        }
    }

    /** The low bits of a product that its rounding never looks at. */
    private int ignoredBits(Wire signal) {
        if (signal != U_PRODUCT && signal != V_PRODUCT) {
            return 0;
        }
        int fractionBits = domain.arithmetic().decayBits();
        return switch (domain.arithmetic().rounding()) {
            case FLOOR -> fractionBits;
            case NEAREST -> fractionBits - 1;
            case TOWARD_ZERO -> domain.min(signal) < 0 ? 0 : fractionBits;
            case CEIL, AWAY_FROM_ZERO -> 0;
        };
    }

    private void widths(Wire signal) {
        int width = domain.range(signal).bits();
        boolean signed = domain.min(signal) < 0;
        IntStream.of(width - 1, width - 2, width - 3, 8, 16, 32)
                .filter(bits -> bits > 0 && bits < width)
                .distinct()
                .forEach(bits -> catalogue.add(
                        "widths",
                        signal.key() + " has only " + Decimals.counted(bits, "bit"),
                        bits < domain.usedBits(signal),
                        signal,
                        w -> Bits.wrap(w.get(signal), bits, signed)));
        catalogue.add(
                "widths",
                signal.key() + (signed ? " is extended with zeros" : " is read as signed"),
                width < domain.usedBits(signal),
                signal,
                w -> Bits.wrap(w.get(signal), width, !signed));
    }

    private void values(Wire signal) {
        String name = signal.key();
        Range range = domain.range(signal);
        if (signal != U_PRODUCT && signal != V_PRODUCT) {
            catalogue.add("values", name + " is one too high", true, signal, w -> w.get(signal) + 1);
            catalogue.add("values", name + " is one too low", true, signal, w -> w.get(signal) - 1);
        }
        if (List.of(DECAY_U, DECAY_V, BIAS_MANT, BIAS_EXP, REFRACTORY_DELAY, V_RESET, U, V, REF, ACC)
                .contains(signal)) {
            catalogue.add(
                    "values",
                    "the greatest " + name + " is read as one less",
                    true,
                    signal,
                    w -> Math.min(w.get(signal), range.max() - 1));
            catalogue.add(
                    "values",
                    "the least " + name + " is read as one more",
                    true,
                    signal,
                    w -> Math.max(w.get(signal), range.min() + 1));
        }
    }
}
