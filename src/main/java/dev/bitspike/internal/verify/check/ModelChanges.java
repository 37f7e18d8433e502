package dev.bitspike.internal.verify.check;

import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.neuron.Neurons;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.model.neuron.RuleNeurons;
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
import java.util.List;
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
        Neurons neurons = network.populations().get(index).neurons();
        if (neurons instanceof RegisterBank bank) {
            for (Register register : EnumSet.complementOf(EnumSet.of(Register.RESET))) {
                search(
                                "registers",
                                register.key(),
                                bank.get(register, network.arithmetic()),
                                register.range(network.arithmetic()),
                                value -> bank.with(register, IntParameter.of(value)))
                        .ifPresent(changes::add);
            }
            search(
                            "registers",
                            "v_init",
                            bank.vInit(),
                            network.arithmetic().vWord().values(),
                            value -> new RegisterBank(bank.given(), IntParameter.of(value), bank.extension()))
                    .ifPresent(changes::add);
        } else if (neurons instanceof RuleNeurons own) {
            Netlist netlist = own.netlist();
            own.registers()
                    .forEach((name, values) -> search(
                                    "registers",
                                    name,
                                    values,
                                    netlist.port(netlist.slot(name)).type(),
                                    value -> own.with(name, IntParameter.of(value)))
                            .ifPresent(changes::add));
            netlist.rule()
                    .constants()
                    .forEach((name, stated) -> search(
                                    "constants",
                                    name,
                                    IntParameter.of(stated),
                                    ValueSearch.reach(netlist),
                                    value -> new RuleNeurons(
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
                                    new RuleNeurons(amended, own.registers()),
                                    name() + " has "
                                            + Amendment.changedLines(netlist.rule(), amended.rule()).stream()
                                                    .map(RuleLine::text)
                                                    .collect(Collectors.joining(" and ")),
                                    Optional.empty()))
                            .forEach(changes::add);
        }
        return changes;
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
