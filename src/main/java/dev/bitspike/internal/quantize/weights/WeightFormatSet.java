package dev.bitspike.internal.quantize.weights;

import dev.bitspike.internal.model.synapse.WeightFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The weight formats among which one connection may be split, the coarsest first. None has an exponent that shifts a bit out of its mantissas. */
public final class WeightFormatSet {
    /** A format's weights: the multiples of {@code unit} from {@code least} to {@code greatest}. */
    private record WeightGrid(double unit, double perUnit, double least, double greatest) {
        static WeightGrid of(WeightFormat format) {
            double unit = format.scaled(format.step());
            return new WeightGrid(
                    unit, 1 / unit, format.scaled((int) format.range().min()), format.scaled((int)
                            format.range().max()));
        }

        double nearest(double weight) {
            double rounded = Math.rint(weight * perUnit) * unit + 0.0;
            return rounded < least ? least : rounded > greatest ? greatest : rounded;
        }
    }

    private final List<WeightFormat> formats;
    private final WeightGrid[] grids;

    /** The grids for positive weights and for negative ones, each half as coarse as the one before. */
    private final WeightGrid[][] bySign;

    private WeightFormatSet(List<WeightFormat> formats) {
        this.formats = formats;
        grids = formats.stream().map(WeightGrid::of).toArray(WeightGrid[]::new);
        bySign = new WeightGrid[][] {reaching(grid -> grid.greatest > 0), reaching(grid -> grid.least < 0)};
    }

    /** Where no grid has a sign, the first takes such a weight as 0. */
    private WeightGrid[] reaching(Predicate<WeightGrid> hasSign) {
        WeightGrid[] own = Arrays.stream(grids).filter(hasSign).toArray(WeightGrid[]::new);
        return own.length > 0 ? own : Arrays.copyOf(grids, 1);
    }

    public List<WeightFormat> formats() {
        return formats;
    }

    /** The largest weight, in units of 2^shift, that a format of so many bits reaches whatever its sign. */
    public static double ceiling(int bits, boolean mixed) {
        return new WeightFormat(
                                mixed ? WeightFormat.Sign.MIXED : WeightFormat.Sign.EXCITATORY,
                                mixed && bits == 1 ? 2 : bits,
                                0)
                        .range()
                        .max()
                * Math.scalb(1.0, (int) WeightFormat.EXPONENT.max());
    }

    /** For weights from {@code least} to {@code greatest}. */
    public static WeightFormatSet of(double least, double greatest, int bits, int groups) {
        boolean both = least < 0 && greatest > 0;
        if (both && groups == 1) {
            return new WeightFormatSet(exponents(WeightFormat.Sign.MIXED, bits, least, greatest, 1));
        }
        List<WeightFormat> formats = new ArrayList<>();
        if (greatest > 0 || least == 0) {
            formats.addAll(
                    exponents(WeightFormat.Sign.EXCITATORY, bits, 0, greatest, both ? (groups + 1) / 2 : groups));
        }
        if (least < 0) {
            formats.addAll(exponents(WeightFormat.Sign.INHIBITORY, bits, least, 0, both ? groups / 2 : groups));
        }
        return new WeightFormatSet(formats);
    }

    private static List<WeightFormat> exponents(
            WeightFormat.Sign sign, int bits, double least, double greatest, int count) {
        WeightFormat unit = new WeightFormat(sign, bits, 0);
        int finest = -Integer.numberOfTrailingZeros(unit.step());
        int top = finest;
        while (top < WeightFormat.EXPONENT.max()
                && (Math.scalb(greatest, -top) > (double) unit.range().max() + unit.step() / 2.0
                        || Math.scalb(least, -top) < (double) unit.range().min() - unit.step() / 2.0)) {
            top++;
        }
        return IntStream.iterate(top, exponent -> exponent >= finest, exponent -> exponent - 1)
                .limit(count)
                .mapToObj(exponent -> new WeightFormat(sign, bits, exponent))
                .toList();
    }

    /** The format that comes nearest a weight; the coarsest of equals, so that fewer groups are used. */
    public int choose(double weight) {
        double nearest = round(weight);
        int best = 0;
        while (grids[best].nearest(weight) != nearest) {
            best++;
        }
        return best;
    }

    /** The nearest weight of any format. It is on the finest grid that reaches the weight, or else at the end of the next finer one. */
    public double round(double weight) {
        WeightGrid[] own = bySign[(int) (Double.doubleToRawLongBits(weight) >>> 63)];
        // Trained weights fall on the grids at random, so a count is quicker than a search that branches.
        int finest = 0;
        for (int k = 1; k < own.length; k++) {
            finest += (int) (Double.doubleToRawLongBits(Math.abs(weight) - (own[k].greatest - own[k].least)) >>> 63);
        }
        double coarse = own[finest].nearest(weight);
        WeightGrid next = own[Math.min(finest + 1, own.length - 1)];
        double end = finest + 1 < own.length ? Math.copySign(next.greatest - next.least, weight) : coarse;
        return Math.abs(end - weight) < Math.abs(coarse - weight) ? end : coarse;
    }

    /** The nearest mantissa of the format of an index. */
    public int mantissa(int format, double weight) {
        return ((int) (grids[format].nearest(weight) * grids[format].perUnit))
                * formats.get(format).step();
    }
}
