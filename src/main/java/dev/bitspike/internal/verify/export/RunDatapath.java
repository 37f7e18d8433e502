package dev.bitspike.internal.verify.export;

import dev.bitspike.internal.io.rulefile.RuleWriter;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.verify.unit.Domain;
import dev.bitspike.internal.verify.unit.FixedPorts;
import dev.bitspike.internal.verify.unit.LoihiUnit;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A datapath of a run, with the populations that use it.
 *
 * @param directed the values that its unit vectors may take; empty if it gets none
 */
record RunDatapath(UnitUnderTest unit, List<Integer> populations, Optional<Domain> directed) {
    /** The plain neuron first, then each rule, then the extension. */
    static List<RunDatapath> of(Network network, List<Integer> populations, Optional<UnitRequest> request) {
        List<Integer> plain = new ArrayList<>();
        List<Integer> extended = new ArrayList<>();
        Map<String, List<Integer>> byRule = new LinkedHashMap<>();
        for (int p : populations) {
            Population population = network.populations().get(p);
            (population.origin().isEmpty()
                            ? byRule.computeIfAbsent(
                                    RuleWriter.text(
                                            population.integer().netlist().rule()),
                                    text -> new ArrayList<>())
                            : population.neurons().isPlain() ? plain : extended)
                    .add(p);
        }
        List<RunDatapath> all = new ArrayList<>();
        if (!plain.isEmpty()) {
            all.add(builtIn(network, 0, plain, request));
        }
        for (List<Integer> users : byRule.values()) {
            Netlist rule = network.populations().get(users.get(0)).integer().netlist();
            UnitUnderTest unit = UnitUnderTest.of(rule)
                    .named(UnitUnderTest.RULE + (all.isEmpty() ? "" : all.size() + Bits.flag(plain.isEmpty())));
            all.add(withUnitVectors(unit, users, request, limited -> limited.unit(rule)));
        }
        if (!extended.isEmpty()) {
            int channels = extended.stream()
                    .mapToInt(p -> network.populations()
                            .get(p)
                            .neurons()
                            .channelNames()
                            .size())
                    .reduce(1, Math::max);
            all.add(builtIn(network, channels, extended, request));
        }
        request.ifPresent(given -> requireKnownColumns(given, all));
        return all;
    }

    private static RunDatapath builtIn(
            Network network, int channels, List<Integer> populations, Optional<UnitRequest> request) {
        return withUnitVectors(
                LoihiUnit.of(network.arithmetic(), channels),
                populations,
                request,
                limited -> limited.unit(network.arithmetic(), channels));
    }

    private static RunDatapath withUnitVectors(
            UnitUnderTest unit,
            List<Integer> populations,
            Optional<UnitRequest> request,
            Function<UnitRequest, UnitUnderTest> shaped) {
        return new RunDatapath(
                unit,
                populations,
                request.map(given -> given.limitedTo(unit))
                        .map(limited -> limited.equals(UnitRequest.DEFAULT)
                                ? unit.domain()
                                : shaped.apply(limited).domain()));
    }

    /** Refuses an option that suits none of the datapaths, by applying it to the first, which throws. */
    private static void requireKnownColumns(UnitRequest request, List<RunDatapath> all) {
        UnitUnderTest first = all.get(0).unit();
        FixedPorts.parse(
                request.fixed().stream()
                        .filter(text -> all.stream().noneMatch(each -> FixedPorts.names(text, each.unit())))
                        .toList(),
                first);
        if (request.alignedAcc()
                && all.stream().noneMatch(each -> request.limitedTo(each.unit()).alignedAcc())) {
            request.unit(first.netlist());
        }
    }

    /** Its folder in the export. The first has the top one, unless it is the extension. */
    String place() {
        return unit.name().equals(UnitUnderTest.NEURON) || unit.name().equals(UnitUnderTest.RULE) ? "" : unit.name();
    }
}
