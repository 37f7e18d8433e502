package dev.bitspike.internal.search;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.model.network.Settings;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.sim.Run;
import java.util.List;
import java.util.stream.IntStream;

/** The widths that {@link Minimizer} varies: of u and v, of the decay registers, and of the weights' mantissas. */
public record Widths(int state, int decay, int weight) {
    public static final List<String> NAMES = List.of("state", "decay", "weight");
    static final Widths NARROWEST = new Widths(2, 1, 1);
    static final Widths WIDEST = new Widths(32, 24, 8);

    static Widths of(Settings settings) {
        Arithmetic own = settings.arithmetic();
        return new Widths(
                Math.max(own.uBits(), own.vBits()),
                own.decayBits(),
                settings.quantization().weightBits());
    }

    public int total() {
        return state + decay + weight;
    }

    /** By its place in {@link #NAMES}. */
    public int get(int part) {
        return part == 0 ? state : part == 1 ? decay : weight;
    }

    public Widths with(int part, int bits) {
        return new Widths(part == 0 ? bits : state, part == 1 ? bits : decay, part == 2 ? bits : weight);
    }

    boolean isWithin(Widths widest) {
        return IntStream.range(0, NAMES.size())
                .allMatch(part -> get(part) >= NARROWEST.get(part) && get(part) <= widest.get(part));
    }

    /** The accumulator is never wider than the state, and grows with it past the model's own. */
    Quantized quantize(Run run) {
        Settings settings = run.network().settings();
        Arithmetic own = settings.arithmetic();
        int acc =
                Math.min(state, own.accBits() + Math.max(0, state - of(settings).state()));
        return Quantizer.rescale(
                run,
                own.with(Setting.U_BITS, state)
                        .with(Setting.V_BITS, state)
                        .with(Setting.ACC_BITS, acc)
                        .with(Setting.DECAY_BITS, decay),
                settings.quantization().withWeightBits(weight));
    }

    public String describe() {
        return state + "-bit state, " + decay + "-bit decays and " + weight + "-bit weights";
    }
}
