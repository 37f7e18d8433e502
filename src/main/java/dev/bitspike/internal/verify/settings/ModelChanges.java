package dev.bitspike.internal.verify.settings;

import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.model.neuron.Neurons;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.RuleLine;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.coverage.Observability;
import dev.bitspike.internal.verify.mutation.Amendment;
import dev.bitspike.internal.verify.mutation.FaultList;
import dev.bitspike.internal.verify.mutation.ValueSearch;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Collectors;

/**
 * The changes to one population that could explain a device: another value of a shared register or of a rule's constant, or one mistake in its rule.
 *
 * @param probe runs the model with a change until its first mismatch
 */
record ModelChanges(Network network, int index, Function<Change, ValueSearch.Probe> probe) {
    /** Each probe is a run of the model, so only the nearest values are tried one by one. */
    private static final int NEAR = 4;

    List<Change> all() {
        List<Change> changes = new ArrayList<>();
        IntegerNeurons own = network.populations().get(index).integer();
        RegisterBank bank = own.origin().orElse(null);
        if (bank != null) {
            for (Register register : EnumSet.complementOf(EnumSet.of(Register.RESET))) {
                search(
                                "registers",
                                register.key(),
                                bank.get(register, network.arithmetic()),
                                register.range(network.arithmetic()),
                                value -> new IntegerNeurons(
                                        bank.with(register, IntParameter.of(value)), network.arithmetic()))
                        .ifPresent(changes::add);
            }
            search(
                            "registers",
                            "v_init",
                            bank.vInit(),
                            network.arithmetic().vWord().values(),
                            value -> new IntegerNeurons(
                                    new RegisterBank(bank.given(), IntParameter.of(value), bank.extension()),
                                    network.arithmetic()))
                    .ifPresent(changes::add);
        } else {
            Netlist netlist = own.netlist();
            own.registers()
                    .forEach((name, values) -> search(
                                    "registers",
                                    name,
                                    values,
                                    netlist.port(netlist.slot(name)).type(),
                                    value -> {
                                        Map<String, IntParameter> changed = new LinkedHashMap<>(own.registers());
                                        changed.put(name, IntParameter.of(value));
                                        return new IntegerNeurons(netlist, changed);
                                    })
                            .ifPresent(changes::add));
            netlist.rule()
                    .constants()
                    .forEach((name, stated) -> search(
                                    "constants",
                                    name,
                                    IntParameter.of(stated),
                                    ValueSearch.reach(netlist),
                                    value -> new IntegerNeurons(
                                            new Netlist(netlist.rule().withConstant(name, value)), own.registers()))
                            .ifPresent(changes::add));
            new FaultList(new Observability(Domain.of(netlist)))
                    .mutants().stream()
                            .filter(mutant -> !mutant.family().isOfGates()
                                    && !netlist.rule()
                                            .constants()
                                            .containsKey(
                                                    netlist.term(mutant.site()).name()))
                            .flatMap(mutant -> Amendment.of(netlist).with(mutant).apply().stream())
                            .map(amended -> new Change.OfPopulation(
                                    index,
                                    new IntegerNeurons(amended, own.registers()),
                                    name() + " has "
                                            + Amendment.changedLines(netlist.rule(), amended.rule()).stream()
                                                    .map(RuleLine::text)
                                                    .collect(Collectors.joining(" and ")),
                                    Optional.empty()))
                            .forEach(changes::add);
        }
        return changes;
    }

    /** Whether any neuron follows the arithmetic's settings, and not a rule. */
    static boolean followSettings(Network network) {
        return network.populations().stream()
                .anyMatch(population -> population.origin().isPresent());
    }

    static boolean hasOtherReset(Network network, Reset mode) {
        return network.populations().stream()
                .flatMap(population -> population.origin().stream())
                .anyMatch(
                        bank -> !bank.get(Register.RESET, network.arithmetic()).isAll(mode.ordinal()));
    }

    static Population withReset(Population population, Reset mode) {
        return population
                .origin()
                .map(bank -> population.with(bank.with(Register.RESET, IntParameter.of(mode.ordinal()))))
                .orElse(population);
    }

    private String name() {
        return Names.printable(network.populations().get(index).name());
    }

    private Optional<Change> search(
            String section, String key, IntParameter stated, Range range, LongFunction<Neurons> changed) {
        LongFunction<Change> change = value -> new Change.OfPopulation(
                index,
                changed.apply(value),
                key + " of " + name() + " is " + value,
                Optional.of(new Assignment("populations." + name() + "." + section + "." + key, Long.toString(value))));
        LongFunction<ValueSearch.Probe> run = value -> {
            try {
                return probe.apply(change.apply(value));
            } catch (BadInput refused) {
                return ValueSearch.Probe.REFUSED;
            }
        };
        return stated.isShared()
                ? new ValueSearch(run, stated.get(0), range).find(NEAR).map(found -> change.apply(found.nearest()))
                : Optional.empty();
    }
}
