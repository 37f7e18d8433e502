package dev.bitspike.internal.arithmetic;

import dev.bitspike.internal.support.Names;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/** Everything about the integer datapath that is not a register. docs/arithmetic.md defines each setting. */
public record Arithmetic(
        int accBits,
        int uBits,
        int vBits,
        int decayBits,
        int vthBits,
        int refractoryBits,
        boolean signed,
        int shift,
        int decayUOffset,
        Rounding rounding,
        Leak leak,
        Overflow accOverflow,
        Overflow uOverflow,
        Overflow driveOverflow,
        Overflow vOverflow,
        ThresholdRule thresholdRule,
        CurrentTiming currentTiming,
        WeightShift weightShift) {

    public enum Leak {
        MULTIPLY,
        LINEAR
    }

    public enum ThresholdRule {
        GT,
        GE
    }

    public enum CurrentTiming {
        NEW,
        OLD
    }

    public enum WeightShift {
        PER_SYNAPSE,
        AFTER_SUM
    }

    public static final Arithmetic LOIHI = new Arithmetic(
            22,
            24,
            24,
            12,
            17,
            6,
            true,
            6,
            1,
            Rounding.TOWARD_ZERO,
            Leak.MULTIPLY,
            Overflow.WRAP,
            Overflow.WRAP,
            Overflow.WRAP,
            Overflow.SATURATE_SYMMETRIC,
            ThresholdRule.GT,
            CurrentTiming.NEW,
            WeightShift.PER_SYNAPSE);

    public static final Arithmetic LAVA = LOIHI.with(Setting.ACC_OVERFLOW, "none")
            .with(Setting.U_OVERFLOW, "wrap_upper")
            .with(Setting.DRIVE_OVERFLOW, "none")
            .with(Setting.WEIGHT_SHIFT, "after_sum");

    public static final List<String> NAMES = List.of("loihi", "lava");

    public static Arithmetic named(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "loihi" -> LOIHI;
            case "lava" -> LAVA;
            default -> throw Names.unknown("arithmetic", name, NAMES);
        };
    }

    public Word accWord() {
        return new Word(accBits, signed, accOverflow);
    }

    public Word uWord() {
        return new Word(uBits, signed, uOverflow);
    }

    public Word driveWord() {
        return new Word(uBits, signed, driveOverflow);
    }

    public Word vWord() {
        return new Word(vBits, signed, vOverflow);
    }

    /** A setting's value as a model file spells it. */
    public String get(Setting setting) {
        return switch (setting) {
            case ACC_BITS -> Integer.toString(accBits);
            case U_BITS -> Integer.toString(uBits);
            case V_BITS -> Integer.toString(vBits);
            case DECAY_BITS -> Integer.toString(decayBits);
            case VTH_BITS -> Integer.toString(vthBits);
            case REFRACTORY_BITS -> Integer.toString(refractoryBits);
            case SIGNED -> Boolean.toString(signed);
            case SHIFT -> Integer.toString(shift);
            case DECAY_U_OFFSET -> Integer.toString(decayUOffset);
            case ROUNDING -> Names.key(rounding);
            case LEAK -> Names.key(leak);
            case ACC_OVERFLOW -> Names.key(accOverflow);
            case U_OVERFLOW -> Names.key(uOverflow);
            case DRIVE_OVERFLOW -> Names.key(driveOverflow);
            case V_OVERFLOW -> Names.key(vOverflow);
            case THRESHOLD_RULE -> Names.key(thresholdRule);
            case CURRENT_TIMING -> Names.key(currentTiming);
            case WEIGHT_SHIFT -> Names.key(weightShift);
        };
    }

    public Arithmetic with(Setting setting, int value) {
        return with(setting, Integer.toString(value));
    }

    /** A copy with one setting changed; a value that the setting does not have is refused. */
    public Arithmetic with(Setting setting, String value) {
        String checked = setting.require(value);
        Function<Setting, String> text = each -> each == setting ? checked : get(each);
        ToIntFunction<Setting> number = each -> Integer.parseInt(text.apply(each));
        Function<Setting, String> constant = each -> text.apply(each).toUpperCase(Locale.ROOT);
        return new Arithmetic(
                number.applyAsInt(Setting.ACC_BITS),
                number.applyAsInt(Setting.U_BITS),
                number.applyAsInt(Setting.V_BITS),
                number.applyAsInt(Setting.DECAY_BITS),
                number.applyAsInt(Setting.VTH_BITS),
                number.applyAsInt(Setting.REFRACTORY_BITS),
                Boolean.parseBoolean(text.apply(Setting.SIGNED)),
                number.applyAsInt(Setting.SHIFT),
                number.applyAsInt(Setting.DECAY_U_OFFSET),
                Rounding.valueOf(constant.apply(Setting.ROUNDING)),
                Leak.valueOf(constant.apply(Setting.LEAK)),
                Overflow.valueOf(constant.apply(Setting.ACC_OVERFLOW)),
                Overflow.valueOf(constant.apply(Setting.U_OVERFLOW)),
                Overflow.valueOf(constant.apply(Setting.DRIVE_OVERFLOW)),
                Overflow.valueOf(constant.apply(Setting.V_OVERFLOW)),
                ThresholdRule.valueOf(constant.apply(Setting.THRESHOLD_RULE)),
                CurrentTiming.valueOf(constant.apply(Setting.CURRENT_TIMING)),
                WeightShift.valueOf(constant.apply(Setting.WEIGHT_SHIFT)));
    }

    /** This arithmetic, with a wider refractory counter if the delay needs one. */
    public Arithmetic withRoomForRefractory(long delay) {
        return with(
                Setting.REFRACTORY_BITS, Math.max(refractoryBits, Long.SIZE - Long.numberOfLeadingZeros(delay - 1)));
    }

    /** The settings in which this differs from another. */
    public List<Setting> differencesFrom(Arithmetic other) {
        return Arrays.stream(Setting.values())
                .filter(setting -> !get(setting).equals(other.get(setting)))
                .toList();
    }

    /** The nearer named arithmetic and the changes from it, such as "loihi with decay_bits=16". */
    public String describe() {
        boolean lava = differencesFrom(LAVA).size() < differencesFrom(LOIHI).size();
        String changes = differencesFrom(lava ? LAVA : LOIHI).stream()
                .map(setting -> setting.key() + "=" + get(setting))
                .collect(Collectors.joining(", "));
        return (lava ? "lava" : "loihi") + (changes.isEmpty() ? "" : " with " + changes);
    }

    /** Whether every value of u and v fits a signed int. */
    public boolean stateFitsInt() {
        return Math.max(uWord().values().max(), vWord().values().max()) <= Integer.MAX_VALUE;
    }

    /** The words of acc, u, drive and v, in the order of {@link Fit}. */
    public List<Word> words() {
        return List.of(accWord(), uWord(), driveWord(), vWord());
    }
}
