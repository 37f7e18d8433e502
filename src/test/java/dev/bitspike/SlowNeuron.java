package dev.bitspike;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.arithmetic.Setting;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;

/** The neuron of docs/arithmetic.md in unbounded numbers, by division and repeated subtraction. It shares no code with the core. */
public record SlowNeuron(Map<String, String> settings) {
    public record Result(long u, long v, int ref, boolean spike, int overflows) {}

    public static SlowNeuron of(Arithmetic arithmetic) {
        return new SlowNeuron(Arrays.stream(Setting.values()).collect(Collectors.toMap(Setting::key, arithmetic::get)));
    }

    public Result step(Registers r, long u, long v, int ref, BigInteger sum) {
        BigInteger acc = fit(sum, "acc_bits", "acc_overflow");
        BigInteger uSum = decay(u, r.decayU() + number("decay_u_offset")).add(acc);
        BigInteger nextU = fit(uSum, "u_bits", "u_overflow");
        BigInteger driveSum = (is("current_timing", "old") ? big(u) : nextU)
                .add(big(r.biasMant()).multiply(power(r.biasExp())));
        BigInteger drive = fit(driveSum, "u_bits", "drive_overflow");
        BigInteger leaked = is("leak", "linear")
                ? big(v).abs().subtract(big(r.decayV())).max(BigInteger.ZERO).multiply(big(Long.signum(v)))
                : decay(v, r.decayV());
        BigInteger fitted = fit(leaked.add(drive), "v_bits", "v_overflow");
        BigInteger x = fitted.max(big(r.vMin())).min(big(r.vMax()));
        BigInteger threshold = big(r.vthMant()).multiply(power(number("shift")));
        boolean spike = ref == 0 && x.compareTo(threshold) >= (is("threshold_rule", "ge") ? 0 : 1);
        BigInteger nextV = x;
        if (r.reset() == Reset.VALUE && (ref > 0 || spike)) {
            nextV = big(r.vReset());
        } else if (ref > 0) {
            nextV = big(v);
        } else if (spike && r.reset() == Reset.SUBTRACT) {
            nextV = x.subtract(threshold);
        }
        int overflows = (acc.equals(sum) ? 0 : 1)
                + (nextU.equals(uSum) ? 0 : 2)
                + (drive.equals(driveSum) ? 0 : 4)
                + (fitted.equals(leaked.add(drive)) ? 0 : 8);
        return new Result(
                nextU.longValueExact(),
                nextV.longValueExact(),
                spike ? r.refractoryDelay() - 1 : ref == 0 ? 0 : ref - 1,
                spike,
                overflows);
    }

    private BigInteger decay(long state, long code) {
        BigDecimal one = new BigDecimal(power(number("decay_bits")));
        BigDecimal exact = BigDecimal.valueOf(state)
                .multiply(one.subtract(BigDecimal.valueOf(code)))
                .divide(one);
        RoundingMode mode = switch (settings.get("rounding")) {
            case "toward_zero" -> RoundingMode.DOWN;
            case "away_from_zero" -> RoundingMode.UP;
            case "floor" -> RoundingMode.FLOOR;
            case "ceil" -> RoundingMode.CEILING;
            default -> state < 0 ? RoundingMode.HALF_DOWN : RoundingMode.HALF_UP;
        };
        return exact.setScale(0, mode).toBigInteger();
    }

    private BigInteger fit(BigInteger value, String width, String mode) {
        BigInteger count = power(number(width));
        BigInteger half = power(number(width) - 1);
        boolean signed = is("signed", "true");
        BigInteger residue = value.mod(count);
        BigInteger top = (signed ? half : count).subtract(BigInteger.ONE);
        return switch (settings.get(mode)) {
            case "none" -> value;
            case "wrap" -> signed && residue.compareTo(half) >= 0 ? residue.subtract(count) : residue;
            case "wrap_upper" -> signed && residue.compareTo(half) > 0 ? residue.subtract(count) : residue;
            case "saturate" -> value.min(top).max(signed ? half.negate() : BigInteger.ZERO);
            default -> value.min(top).max(signed ? top.negate() : BigInteger.ZERO);
        };
    }

    private int number(String key) {
        return Integer.parseInt(settings.get(key));
    }

    private boolean is(String key, String value) {
        return settings.get(key).equals(value);
    }

    private static BigInteger big(long value) {
        return BigInteger.valueOf(value);
    }

    private static BigInteger power(int exponent) {
        return BigInteger.TWO.pow(exponent);
    }
}
