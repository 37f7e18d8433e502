package dev.bitspike.internal.rtlcore;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.model.synapse.WeightFormat;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.io.Reader;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded register-level models that use every pattern, register and kind of delay, with a stimulus that is silent, then sparse, then in bursts. */
public final class RandomModels {
    private static final int SAMPLES = 2;
    private static final int STEPS = 24;

    private final Random random;
    private final Arithmetic arithmetic;

    private RandomModels(long seed, boolean anyArithmetic) {
        random = new Random(new SplittableRandom(seed).nextLong());
        Arithmetic chosen = seed % 2 == 0 ? Arithmetic.LOIHI : Arithmetic.LAVA;
        for (Setting setting : Setting.values()) {
            if (anyArithmetic && random.nextInt(5) < 3) {
                chosen = chosen.with(
                        setting,
                        setting.choices().get(random.nextInt(setting.choices().size())));
            }
        }
        arithmetic = chosen;
    }

    /** Under loihi for an even seed and lava for an odd one. */
    public static Run usual(long seed) {
        return new RandomModels(seed, false).run();
    }

    public static Run anyArithmetic(long seed) {
        return new RandomModels(seed, true).run();
    }

    private Run run() {
        int a = between(5, 21);
        int b = between(1, 11);
        String text = "arithmetic: {"
                + Arrays.stream(Setting.values())
                        .map(setting -> setting.key() + ": " + arithmetic.get(setting))
                        .collect(Collectors.joining(", "))
                + "}\n"
                + "inputs: {unused: {size: 3}, image: {shape: [2, 3, 3]}, line: {size: " + a + "}}\npopulations:\n"
                + "  late: {size: " + b + ", registers: " + registers(b, true) + "}\n"
                + "  a: {size: " + a + ", registers: " + registers(a, true) + "}\n"
                + "  maps: {shape: [3, 2, 2], registers: " + registers(1, false) + "}\n"
                + "  sink: {size: 9, registers: " + registers(9, random.nextBoolean()) + "}\nconnections:\n"
                + connection("line", "a", between(0, 1), weight -> "pattern: one_to_one, weights: " + list(a, weight))
                + connection(
                        "image",
                        "maps",
                        0,
                        weight -> "pattern: conv2d, weights: "
                                + list(3, () -> list(2, () -> list(2, () -> list(2, weight)))))
                + connection("a", "late", 0, weight -> "weights: " + list(b, () -> list(a, weight)))
                + connection("maps", "late", between(0, 3), weight -> "weights: " + list(b, () -> list(12, weight)))
                + connection("a", "a", -1, weight -> "synapses: " + synapses(a, a, 1, weight))
                + connection("late", "maps", between(1, 4), weight -> "weights: " + list(12, () -> list(b, weight)))
                + connection("a", "sink", -1, weight -> "synapses: " + synapses(a, 9, 0, weight))
                + connection("image", "sink", 2, weight -> "weights: " + list(9, () -> list(18, weight)));
        int largest = List.of(1, 3, 1000, 1 << 20).get(random.nextInt(4));
        return new Run(
                ModelSource.ofText("random.yaml", text).network(),
                Map.of("image", stimulus(18, largest), "line", stimulus(a, 1)),
                STEPS,
                random.nextBoolean() ? 0 : between(1, 11),
                Execution.automatic());
    }

    private String registers(int size, boolean varied) {
        Range v = arithmetic.vWord().values();
        Range near = new Range(v.clamp(-3000), v.clamp(3000));
        Map<String, Supplier<String>> values = new LinkedHashMap<>();
        values.put("decay_u", () -> oftenTop(Register.DECAY_U));
        values.put("decay_v", () -> oftenTop(Register.DECAY_V));
        values.put(
                "vth_mant",
                () -> in(new Range(
                        0,
                        Math.min(
                                Register.VTH_MANT.range(arithmetic).max(),
                                Math.min(200, v.max() >> (arithmetic.shift() + 1))))));
        values.put("bias_mant", () -> random.nextInt(4) == 0 ? in(new Range(-4096, 4095)) : "0");
        values.put("bias_exp", () -> in(new Range(0, 2)));
        values.put(
                "refractory_delay",
                () -> in(new Range(
                        1,
                        Math.min(3, Register.REFRACTORY_DELAY.range(arithmetic).max()))));
        values.put("v_reset", () -> random.nextBoolean() ? "0" : in(near));
        values.put("v_init", () -> random.nextBoolean() ? "0" : in(near));
        values.put("v_min", () -> in(new Range(v.min(), 0)));
        values.put("v_max", () -> in(new Range(v.max() / 2, v.max())));
        return values.entrySet().stream()
                .map(entry -> entry.getKey() + ": "
                        + (varied
                                ? list(size, entry.getValue())
                                : entry.getValue().get()))
                .collect(Collectors.joining(
                        ", ", "{reset: " + Names.keys(Reset.class).get(random.nextInt(3)) + ", ", "}"));
    }

    private String oftenTop(Register register) {
        return random.nextBoolean()
                ? in(register.range(arithmetic))
                : Long.toString(register.range(arithmetic).max());
    }

    /** A negative delay leaves it to each synapse. */
    private String connection(String from, String to, int delay, Function<Supplier<String>, String> weights) {
        WeightFormat format = new WeightFormat(
                WeightFormat.Sign.values()[List.of(0, 0, 1, 2, 2).get(random.nextInt(5))],
                between(1, 8),
                random.nextBoolean() ? between(-2, 1) : between(-8, 7));
        Range codes =
                new Range(format.range().min() / format.step(), format.range().max() / format.step());
        return "  - {from: " + from + ", to: " + to + (delay < 0 ? "" : ", delay: " + delay) + ", sign: "
                + Names.key(format.sign()) + ", weight_bits: " + format.bits() + ", weight_exp: " + format.exponent()
                + ", "
                + weights.apply(
                        () -> random.nextInt(3) == 0 ? "0" : Long.toString(Long.parseLong(in(codes)) * format.step()))
                + "}\n";
    }

    private String synapses(int sources, int targets, int leastDelay, Supplier<String> weight) {
        return IntStream.range(0, sources * targets)
                .filter(pair -> pair == 0 || random.nextInt(3) == 0)
                .mapToObj(pair -> "[" + pair / targets + ", " + pair % targets + ", " + weight.get() + ", "
                        + (random.nextInt(6) == 0 ? 7 + leastDelay : between(leastDelay, 2)) + "]")
                .collect(Collectors.joining(", ", "[", "]"));
    }

    private Stimulus stimulus(int size, int largest) {
        int[][][] values = new int[SAMPLES][STEPS][size];
        for (int[][] sample : values) {
            for (int step = 3; step < STEPS; step++) {
                double chance = step < 10 ? 0.15 : step % 6 < 2 ? 1 : 0;
                Arrays.setAll(
                        sample[step],
                        index -> random.nextDouble() >= chance
                                ? 0
                                : random.nextBoolean() ? largest : between(-largest, largest));
            }
        }
        return new Stimulus() {
            @Override
            public Extent extent() {
                return new Extent(OptionalInt.of(SAMPLES), OptionalInt.of(STEPS), largest, Optional.empty());
            }

            @Override
            public Reader open(int sample) {
                return (step, into) ->
                        IntStream.range(0, size).forEach(index -> into.add(index, values[sample][step][index]));
            }
        };
    }

    private static String list(int size, Supplier<String> item) {
        return Stream.generate(item).limit(size).collect(Collectors.joining(", ", "[", "]"));
    }

    private String in(Range range) {
        return Long.toString(random.nextLong(range.min(), range.max() + 1));
    }

    private int between(int least, int most) {
        return random.nextInt(least, most + 1);
    }
}
