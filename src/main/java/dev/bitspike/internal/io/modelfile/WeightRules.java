package dev.bitspike.internal.io.modelfile;

import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.synapse.WeightFormat;
import dev.bitspike.internal.model.synapse.Weights;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Range;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What the weights of one connection must be: mantissas on a grid, or real values with a unit. It sees each weight before they are stored. */
final class WeightRules {
    private static final int LOWEST = -256;

    private final Node connection;
    private final boolean plain;
    private final @Nullable Dimension dimension;
    /** Where each possible mantissa first stood, since the sign mode that judges it may depend on later ones. */
    private final @Nullable String[] firstPlace = new String[-2 * LOWEST];

    private @Nullable String strayPlace;
    private double stray;
    private double least = Double.POSITIVE_INFINITY;
    private double greatest = Double.NEGATIVE_INFINITY;

    /** With no dimension, the weights are mantissas. {@code plain} ones are any integers of 16 bits, and not on a grid of Loihi's. */
    WeightRules(Node connection, @Nullable Dimension dimension, boolean plain) {
        this.plain = plain;
        this.connection = connection;
        this.dimension = dimension;
    }

    @Nullable
    Dimension dimension() {
        return dimension;
    }

    boolean isMantissas() {
        return dimension == null;
    }

    /** Whether {@link #see} needs this weight. Callers ask first, because building the text of a place is slow. */
    boolean isNew(double weight) {
        if (dimension != null) {
            return dimension == Dimension.CONDUCTANCE && weight < 0;
        }
        if (plain) {
            return weight < least || weight > greatest || weight != Math.rint(weight);
        }
        return isCode(weight) ? firstPlace[(int) weight - LOWEST] == null : strayPlace == null;
    }

    void see(double weight, String place) {
        if (dimension != null) {
            throw new BadInput(place + ": the conductance " + dimension.show(weight)
                    + " is negative. For inhibition, use a positive weight on a synapse with a low e_rev.");
        }
        least = Math.min(least, weight);
        greatest = Math.max(greatest, weight);
        if (plain) {
            try {
                Range.ofBits(Short.SIZE, true).require(weight);
            } catch (BadInput refused) {
                throw refused.at(place);
            }
        } else if (isCode(weight)) {
            firstPlace[(int) weight - LOWEST] = place;
        } else {
            stray = weight;
            strayPlace = place;
        }
    }

    /** The format, once every weight has been seen; refuses a weight that is off its grid. */
    @Nullable
    WeightFormat format() {
        if (dimension != null) {
            return null;
        }
        WeightFormat format = declared(WeightFormat.Sign.of(least, greatest));
        if (plain && least <= greatest && (least < 0 || greatest >= -LOWEST)) {
            return new WeightFormat(
                    WeightFormat.Sign.MIXED,
                    new Range((long) least, (long) greatest)
                            .hull(new Range(LOWEST, 0))
                            .bits(),
                    format.exponent());
        }
        if (strayPlace != null) {
            throw format.refusal(stray).at(strayPlace);
        }
        for (int code = -LOWEST - 1; code >= LOWEST; code--) {
            String place = firstPlace[code - LOWEST];
            if (place != null && !format.holds(code)) {
                throw format.refusal(code).at(place);
            }
        }
        return format;
    }

    /** The format that the connection's keys give, with this sign if they name none. */
    WeightFormat declared(WeightFormat.Sign sign) {
        return new WeightFormat(
                connection
                        .find("sign")
                        .map(node -> node.choice(WeightFormat.Sign.class))
                        .orElse(sign),
                connection.has("weight_bits")
                        ? (int) connection.get("weight_bits").integer(WeightFormat.BITS)
                        : 8,
                connection.has("weight_exp")
                        ? (int) connection.get("weight_exp").integer(WeightFormat.EXPONENT)
                        : 0);
    }

    Weights store(int slots, IntToDoubleFunction weight) {
        Limits.requireHeap(
                "a connection of " + Decimals.counted(slots, "weight"), (double) slots * (isMantissas() ? 6 : 16));
        if (!isMantissas()) {
            return Weights.Values.of(slots, weight);
        }
        short[] codes = new short[slots];
        for (int slot = 0; slot < slots; slot++) {
            codes[slot] = (short) weight.applyAsDouble(slot);
        }
        return new Weights.Mantissas(codes);
    }

    private static boolean isCode(double weight) {
        return (int) weight == weight && weight >= LOWEST && weight < -LOWEST;
    }
}
