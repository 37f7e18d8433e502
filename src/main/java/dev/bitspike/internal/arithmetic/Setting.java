package dev.bitspike.internal.arithmetic;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.LongStream;

/** The keys of an {@link Arithmetic}, with the values that each may take. */
public enum Setting {
    ACC_BITS,
    U_BITS,
    V_BITS,
    DECAY_BITS,
    VTH_BITS,
    REFRACTORY_BITS,
    SIGNED,
    SHIFT,
    DECAY_U_OFFSET,
    ROUNDING,
    LEAK,
    ACC_OVERFLOW,
    U_OVERFLOW,
    DRIVE_OVERFLOW,
    V_OVERFLOW,
    THRESHOLD_RULE,
    CURRENT_TIMING,
    WEIGHT_SHIFT;

    public String key() {
        return Names.key(this);
    }

    /** The range of a numeric setting; empty for one that takes words. */
    public Optional<Range> range() {
        return switch (this) {
            case ACC_BITS, U_BITS, V_BITS -> Optional.of(new Range(2, 32));
            case DECAY_BITS -> Optional.of(new Range(1, 24));
            case VTH_BITS -> Optional.of(new Range(1, 31));
            case REFRACTORY_BITS -> Optional.of(new Range(1, 24));
            case SHIFT -> Optional.of(new Range(0, 16));
            case DECAY_U_OFFSET -> Optional.of(new Range(0, 1));
            default -> Optional.empty();
        };
    }

    /** Every value, as a model file spells it. */
    public List<String> choices() {
        return switch (this) {
            case SIGNED -> List.of("true", "false");
            case ROUNDING -> Names.keys(Rounding.class);
            case LEAK -> Names.keys(Arithmetic.Leak.class);
            case ACC_OVERFLOW, DRIVE_OVERFLOW -> Names.keys(Overflow.class);
            case U_OVERFLOW, V_OVERFLOW -> Names.keys(Overflow.class).subList(0, Overflow.NONE.ordinal());
            case THRESHOLD_RULE -> Names.keys(Arithmetic.ThresholdRule.class);
            case CURRENT_TIMING -> Names.keys(Arithmetic.CurrentTiming.class);
            case WEIGHT_SHIFT -> Names.keys(Arithmetic.WeightShift.class);
            default ->
                LongStream.rangeClosed(
                                range().orElseThrow().min(),
                                range().orElseThrow().max())
                        .mapToObj(Long::toString)
                        .toList();
        };
    }

    String require(String value) {
        Optional<Range> range = range();
        if (range.isPresent()) {
            double number = Decimals.parse(value);
            if (Double.isNaN(number)) {
                throw new BadInput(Names.quote(value) + " is not a number. Use an integer in " + range.get() + ".");
            }
            return Long.toString(range.get().require(number));
        }
        String word = value.toLowerCase(Locale.ROOT);
        if (!choices().contains(word)) {
            throw Names.unknown(key(), value, choices());
        }
        return word;
    }
}
