package dev.bitspike.internal.model.network;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.neuron.RegisterBank;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** What a register-level model uses that Loihi lacks. */
public final class LoihiLimits {
    private static final int LONGEST_DELAY = 63;
    private static final int LONGEST_REFRACTORY = 64;

    private LoihiLimits() {}

    /** One line for each kind of gap, naming where it first occurs. */
    public static List<String> of(Network network) {
        Map<String, List<String>> places = new LinkedHashMap<>();
        BiConsumer<String, String> gap = (what, where) ->
                places.computeIfAbsent(what, key -> new ArrayList<>()).add(where);
        Arithmetic arithmetic = network.arithmetic();
        for (Population population : network.populations()) {
            RegisterBank bank = population.origin().orElse(null);
            if (bank == null) {
                gap.accept("a rule", population.name());
                continue;
            }
            if (!bank.get(Register.RESET, arithmetic).isAll(Reset.VALUE.ordinal())
                    || !bank.get(Register.V_RESET, arithmetic).isAll(0)) {
                gap.accept("a reset other than to 0", population.name());
            }
            IntParameter min = bank.given().get(Register.V_MIN);
            if (min != null && !(min.isShared() && Long.bitCount(1 - min.get(0)) == 1)) {
                gap.accept("a v_min that is not a shared 1 - 2^k", population.name());
            }
            IntParameter max = bank.given().get(Register.V_MAX);
            if (max != null && !(max.isShared() && isChipCeiling(max.get(0)))) {
                gap.accept("a v_max that is not a shared 2^(9+2k) - 1", population.name());
            }
            if (bank.get(Register.REFRACTORY_DELAY, arithmetic).range().max() > LONGEST_REFRACTORY) {
                gap.accept("a refractory delay above " + LONGEST_REFRACTORY, population.name());
            }
            if (!bank.extension().isEmpty()) {
                gap.accept("extension registers", population.name());
            }
        }
        for (Connection connection : network.connections()) {
            if (connection.delayGroups().stream().anyMatch(group -> group.delay() > LONGEST_DELAY)) {
                gap.accept("a delay above " + LONGEST_DELAY, connection.label());
            }
        }
        List<String> lines = new ArrayList<>();
        if (!arithmetic.equals(Arithmetic.LOIHI)) {
            lines.add("the arithmetic " + arithmetic.describe());
        }
        places.forEach((what, where) -> lines.add(
                what + " (" + where.get(0) + (where.size() > 1 ? " and " + (where.size() - 1) + " more" : "") + ")"));
        return lines;
    }

    /** The longest refractory delay in any registers, which the arithmetic's counter must hold. */
    public static long longestRefractory(List<Population> populations, Arithmetic arithmetic) {
        return populations.stream()
                .flatMap(population -> population.origin().stream())
                .mapToLong(bank ->
                        bank.get(Register.REFRACTORY_DELAY, arithmetic).range().max())
                .max()
                .orElse(1);
    }

    private static boolean isChipCeiling(long max) {
        int exponent = Long.numberOfTrailingZeros(max + 1);
        return Long.bitCount(max + 1) == 1 && exponent >= 9 && exponent % 2 == 1;
    }
}
