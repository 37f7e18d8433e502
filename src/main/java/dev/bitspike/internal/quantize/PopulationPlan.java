package dev.bitspike.internal.quantize;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.arithmetic.Word;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.Quantization;
import dev.bitspike.internal.model.neuron.ChannelKind;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.model.synapse.Convolution;
import dev.bitspike.internal.quantize.weights.Projection;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.SumBounds;
import dev.bitspike.internal.support.Decimals;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One float population before its scale is chosen: what is fixed already, and the largest scale that its words allow. */
final class PopulationPlan {
    /** A word that wraps gets more headroom than one that saturates, because its overflow does far more harm. */
    private static final double WRAP_HEADROOM = 2;

    private static final double CLAMP_HEADROOM = 1.25;
    /** Whatever the stimulus showed, there is room for so many of a neuron's largest weight at once. */
    private static final double COINCIDENT = 2;

    /** The share of a step by which a crossing is kept from the next one, so that rounding cannot move the spike. */
    private static final double STEP_MARGIN = 0.02;

    /** The room left for one step of an exponential term, in spans from reset to cut-off. More would starve the span of bits. */
    static final double UPSWING_SPANS = 4;

    private final double margin;

    final Population population;
    final Dynamics dynamics;
    final Arithmetic arithmetic;
    final DecayRegisters decays;
    final RangeTally.ObservedRanges seen;
    final List<Projection> projections;
    /** The voltage that is 0 counts: the reset, which is the only one that Loihi has. */
    final RealParameter origin;
    /** By port and neuron: the sum of the weights to allow for. */
    final double[][] sums;
    /** Counts per unit of voltage. */
    final double[] limit;

    PopulationPlan(
            Run lowered,
            int index,
            Arithmetic arithmetic,
            Calibration calibration,
            List<Projection> given,
            double margin) {
        this.margin = margin;
        population = lowered.network().populations().get(index);
        dynamics = population.dynamics();
        this.arithmetic = arithmetic;
        decays = DecayRegisters.of(population, arithmetic, calibration.horizon());
        seen = calibration.seen(index);
        origin = RealParameter.of(population.size(), this::originOf);
        projections = given.stream()
                .map(each -> each.isConvolution() && !sharesKernel(each) ? each.expanded() : each)
                .toList();
        sums = new double[seen.sums().length][];
        Arrays.setAll(sums, port -> sumsToAllow(lowered, port));
        limit = IntStream.range(0, population.size()).mapToDouble(this::limitOf).toArray();
    }

    /** The number of consecutive neurons that must share a scale: all of them, one channel of a convolution, or one. */
    int sharing(Quantization options) {
        if (options.scale() == Quantization.Sharing.POPULATION) {
            return population.size();
        }
        return projections.stream()
                .flatMap(each -> each.connection().delayGroups().stream())
                .mapToInt(group -> group.wiring() instanceof Convolution kernel
                        ? kernel.out().area()
                        : 1)
                .reduce(
                        1,
                        (a, b) -> a
                                / BigInteger.valueOf(a)
                                        .gcd(BigInteger.valueOf(b))
                                        .intValue()
                                * b);
    }

    /** From origin to threshold; infinite for a neuron that never fires. */
    double span(int i) {
        return dynamics.firing().threshold().get(i) - origin.get(i);
    }

    /** What one unit of u adds to v in a step, once the rounded leak is made up for. */
    double currentGain(int i) {
        return dynamics.current().gain().get(i) * decays.vFactor().get(i);
    }

    /** What a weight on port 0 adds to u, in units of v. A voltage jump keeps its size, whatever the leak became. */
    double weightGain(Projection projection, int i) {
        boolean jump = dynamics.units().u().equals("V") && !projection.ownLines();
        return dynamics.current().inputGain().get(i)
                * decays.uFactor().get(i)
                * (jump ? dynamics.current().gain().get(i) : currentGain(i));
    }

    /** What the float neuron adds to v in each step, measured from the origin. */
    double askedBias(int i) {
        double pull = (1 - dynamics.membrane().keep().get(i)) * origin.get(i);
        double bias = dynamics.membrane().bias().get(i) - pull;
        return Math.abs(bias) <= 1e-12 * Math.abs(pull) ? 0 : bias;
    }

    /** The bias that goes with the rounded leak. It keeps the steady state, or, for a neuron that its bias alone makes fire, the interval. The two agree at the rheobase. */
    double bias(int i) {
        double asked = askedBias(i);
        double lost = 1 - dynamics.membrane().keep().get(i);
        double rounded = decays.lostV().get(i);
        boolean alone = projections.isEmpty()
                && dynamics.extras().isEmpty()
                && dynamics.firing().reset().get(i) == Reset.VALUE.ordinal()
                && dynamics.firing().vReset().get(i) == origin.get(i);
        if (!alone
                || Math.min(lost, rounded) <= 0
                || Math.max(lost, rounded) >= 1
                || asked <= lost * span(i)
                || asked >= span(i)) {
            return asked * decays.vFactor().get(i);
        }
        double steps = StrictMath.log1p(-lost * span(i) / asked) / StrictMath.log1p(-lost);
        double whole = Math.ceil(steps);
        return rounded
                * span(i)
                / -StrictMath.expm1(Math.max(whole - 1 + STEP_MARGIN, Math.min(whole - STEP_MARGIN, steps))
                        * StrictMath.log1p(-rounded));
    }

    /** The highest voltage of a neuron that must never fire: below the top threshold, and a ceiling that Loihi has if there is one. */
    long silentCeiling() {
        long top = Math.min(arithmetic.vWord().rails().max(), topThreshold() - 1);
        int bits = Long.SIZE - 1 - Long.numberOfLeadingZeros(top + 1);
        return bits < 9 || top == arithmetic.vWord().rails().max() ? top : (1L << ((bits - 1) | 1)) - 1;
    }

    /** The settings that limit a neuron's scale and can still be changed, as a sentence. */
    String waysToAFinerThreshold(int i) {
        double least = Math.scalb(0.5, arithmetic.shift()) / span(i);
        if (Arrays.stream(limit).allMatch(most -> most >= least)) {
            return "The largest weights allow no finer scale: weaken them, or raise v_threshold.";
        }
        List<String> ways = new ArrayList<>();
        List<String> widths = Stream.of(Setting.V_BITS, Setting.U_BITS, Setting.ACC_BITS)
                .filter(width -> Long.parseLong(arithmetic.get(width))
                        < width.range().orElseThrow().max())
                .map(width -> "arithmetic." + width.key() + " (" + arithmetic.get(width) + ")")
                .toList();
        if (!widths.isEmpty()) {
            ways.add("widen the narrow ones among " + String.join(", ", widths));
        }
        if (arithmetic.shift() > 0) {
            ways.add("lower arithmetic.shift (" + arithmetic.shift() + ")");
        }
        if (margin > 1) {
            ways.add("lower quantize.headroom (" + Decimals.show(margin) + ")");
        }
        return ways.isEmpty()
                ? "No wider word is left: raise v_threshold, or weaken the input."
                : "For a finer scale, " + String.join(", or ", ways) + ".";
    }

    long topThreshold() {
        return Register.VTH_MANT.range(arithmetic).max() << arithmetic.shift();
    }

    private double originOf(int i) {
        Dynamics.SpikeRule firing = dynamics.firing();
        double threshold = firing.threshold().get(i);
        if (arithmetic.leak() == Arithmetic.Leak.LINEAR) {
            return Math.min(0, threshold);
        }
        if (firing.reset().get(i) == Reset.SUBTRACT.ordinal()) {
            return threshold - firing.subtracted().get(i);
        }
        double reset = Math.min(firing.vReset().get(i), threshold);
        return arithmetic.signed() ? reset : Math.min(reset, seen.vLow()[i]);
    }

    /** Whether a convolution can stay one: all neurons of a channel must scale their input alike. */
    private boolean sharesKernel(Projection projection) {
        int area = ((Convolution) projection.connection().delayGroups().get(0).wiring())
                .out()
                .area();
        return projection.connection().port() == 0
                && IntStream.range(0, population.size())
                        .allMatch(i -> weightGain(projection, i) == weightGain(projection, i - i % area));
    }

    private double[] sumsToAllow(Run lowered, int port) {
        double[] largest = new double[population.size()];
        for (Projection projection : projections) {
            if (projection.connection().port() == port) {
                projection.forEachWeight((pre, post, value) ->
                        largest[post] = Math.max(largest[post], Math.abs(value) * projection.largestValue()));
            }
        }
        SumBounds.PerNeuron worst = SumBounds.of(lowered, population, port);
        double headroom = headroom(arithmetic.accOverflow());
        return IntStream.range(0, largest.length)
                .mapToDouble(i -> Math.min(
                        1.02 * worst.magnitude(i), Math.max(headroom * seen.sums()[port][i], COINCIDENT * largest[i])))
                .toArray();
    }

    private double limitOf(int i) {
        double gain = Math.abs(currentGain(i));
        double arriving = sums[0][i]
                * Math.abs(dynamics.current().inputGain().get(i))
                * decays.uFactor().get(i)
                * gain;
        double current = dynamics.current().keep().get(i) == 0
                ? arriving
                : Math.max(headroom(arithmetic.uOverflow()) * seen.u()[i] * gain, COINCIDENT * arriving);
        double bias = Math.abs(bias(i));
        double span = span(i);
        boolean fires = Double.isFinite(span);
        double lost = decays.lostV().get(i);
        double settled = lost > 0 ? bias(i) / lost : 0;
        double low = Math.max(origin.get(i) - seen.vLow()[i], -settled) + overshoot(i) / 2;
        double high = Math.max(
                seen.vHigh()[i] - origin.get(i),
                fires ? span + seen.u()[i] * gain + Math.max(bias(i), 0) + overshoot(i) : settled);
        // With no leak, the integer run can drift far from the float one.
        double voltage = Math.max(
                (lost == 0 ? WRAP_HEADROOM : headroom(arithmetic.vOverflow()))
                        * Math.max(
                                Math.max(low, high),
                                Math.abs(dynamics.firing().vReset().get(i) - origin.get(i))),
                fires ? 0 : arriving);
        double most = Math.min(room(arithmetic.accWord()) / arriving, room(arithmetic.uWord()) / (current + bias));
        most = Math.min(most, (double) (fires ? arithmetic.vWord().rails().max() : silentCeiling()) / voltage) / margin;
        most = Math.min(most, fires ? (double) topThreshold() / span : most);
        most = Math.min(
                most,
                Math.scalb((double) Register.BIAS_MANT.range(arithmetic).max() - 1, (int)
                                Register.BIAS_EXP.range(arithmetic).max())
                        / bias);
        most = Math.min(
                most,
                Math.scalb(1.0, arithmetic.decayBits())
                        / dynamics.membrane().linearLeak().get(i));
        for (Dynamics.ChannelDynamics channel : dynamics.extras().channels()) {
            boolean relative = channel.kind() == ChannelKind.CONDUCTANCE
                    || channel.coupling().get(i) != 0;
            double reach = relative
                    ? Math.abs(channel.reversal().get(i) - origin.get(i)) + voltage
                    : channel.kind() == ChannelKind.THRESHOLD
                            ? Math.abs(channel.jump().get(i) * channel.gain().get(i))
                            : 0;
            most = Math.min(most, (double) Extension.WORD.max() / 2 / reach);
        }
        return Double.isFinite(most) && most > 0 ? most : 1;
    }

    /** How far the extension's terms can carry v in one step, beyond what its recorded values show. */
    private double overshoot(int i) {
        Dynamics.Extras extras = dynamics.extras();
        double span = span(i);
        double upswing = extras.expGain().get(i) == 0
                ? 0
                : extras.expGain().get(i)
                        * StrictMath.exp((origin.get(i) + span - extras.expV().get(i))
                                * extras.expSlope().get(i));
        double reach =
                Math.min(upswing, UPSWING_SPANS * span) + 10 * extras.noise().get(i);
        for (int k = 0; k < extras.channels().size(); k++) {
            Dynamics.ChannelDynamics channel = extras.channels().get(k);
            double arriving =
                    Math.abs(channel.gain().get(i) * channel.inputGain().get(i)) * seen.sums()[k + 1][i];
            reach += channel.kind() == ChannelKind.CONDUCTANCE
                    ? arriving * Math.abs(channel.reversal().get(i) - origin.get(i))
                    : arriving;
        }
        return reach;
    }

    private static double room(Word word) {
        return (double)
                (word.overflow() == Overflow.NONE
                        ? Integer.MAX_VALUE / 4
                        : word.rails().max());
    }

    private static double headroom(Overflow overflow) {
        return overflow.wraps() ? WRAP_HEADROOM : CLAMP_HEADROOM;
    }
}
