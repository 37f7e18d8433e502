package dev.bitspike.internal.quantize;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.model.synapse.WeightFormat;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.sim.Run;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A register-level network recoded to take fractions at their true strength. The input is multiplied by 2^k and the shift falls by k, while thresholds and all other weights rise by 2^k. So u and v keep their units, and nothing is rounded but the input.
 */
record FractionalInputs(Network network, List<String> notes) {
    /** The constant of a rule that shifts its input, and so can give up bits as the core's shift does. */
    private static final String INPUT_SHIFT = "input_shift";

    /** Empty if the run has no fraction to carry, or the network has no bits to give. */
    static Optional<FractionalInputs> of(Run run) {
        Network given = run.network();
        Set<String> real = given.inputs().stream()
                .filter(input -> run.stimulus(input).extent().fraction().isPresent())
                .map(Input::name)
                .collect(Collectors.toSet());
        if (real.isEmpty() || !given.settings().provenance().realInputs()) {
            return Optional.empty();
        }
        Set<String> fed = given.connections().stream()
                .filter(connection -> real.contains(connection.from()))
                .map(Connection::to)
                .collect(Collectors.toSet());
        boolean shifts = fed.stream().anyMatch(name -> hasRegisters(given, name));
        Predicate<Connection> rises =
                connection -> shifts && hasRegisters(given, connection.to()) && !real.contains(connection.from());
        long room = shifts ? given.arithmetic().shift() : Long.MAX_VALUE;
        for (Connection connection : given.connections()) {
            room = rises.test(connection)
                    ? Math.min(
                            room,
                            WeightFormat.EXPONENT.max()
                                    - connection.weightFormat().exponent())
                    : room;
        }
        for (Population population : given.populations()) {
            if (population.neurons() instanceof IntegerNeurons rule
                    && rule.origin().isEmpty()
                    && fed.contains(population.name())) {
                room = Math.min(room, rule.netlist().rule().constants().getOrDefault(INPUT_SHIFT, 0L));
            }
        }
        if (room <= 0 || fed.isEmpty()) {
            return Optional.empty();
        }
        int bits = (int) room;
        Arithmetic before = given.arithmetic();
        Arithmetic after = !shifts
                ? before
                : before.with(Setting.SHIFT, before.shift() - bits)
                        .with(Setting.VTH_BITS, before.vthBits() + bits)
                        .with(Setting.ACC_BITS, before.accBits() + bits);
        Network network = new Network(
                given.name(),
                given.settings().with(after),
                given.inputs().stream()
                        .map(input -> real.contains(input.name())
                                ? new Input(
                                        input.name(),
                                        input.shape(),
                                        input.generator(),
                                        OptionalDouble.of(Math.scalb(1.0, bits)))
                                : input)
                        .toList(),
                given.populations().stream()
                        .map(population -> population.neurons() instanceof IntegerNeurons rule
                                        && rule.origin().isEmpty()
                                ? fed.contains(population.name())
                                        ? population.with(withLessShift(rule, bits))
                                        : population
                                : shifts ? withFinerThreshold(population, before, bits) : population)
                        .toList(),
                given.connections().stream()
                        .map(connection -> rises.test(connection) ? raised(connection, bits) : connection)
                        .toList());
        return Optional.of(new FractionalInputs(
                network,
                real.stream()
                        .sorted()
                        .map(name -> name + ": its real values keep their strength, rounded to steps of 1/"
                                + (1L << bits) + "."
                                + (shifts
                                        ? " To carry them, the core runs with shift=" + after.shift() + ", vth_bits="
                                                + after.vthBits() + " and acc_bits=" + after.accBits()
                                                + ", and thresholds and other weights are recoded to match."
                                        : ""))
                        .toList()));
    }

    private static boolean hasRegisters(Network network, String population) {
        return network.populations()
                .get(network.populationIndex(population))
                .origin()
                .isPresent();
    }

    private static IntegerNeurons withLessShift(IntegerNeurons neurons, int bits) {
        Rule rule = neurons.netlist().rule();
        return new IntegerNeurons(
                new Netlist(rule.withConstant(INPUT_SHIFT, rule.constants().getOrDefault(INPUT_SHIFT, 0L) - bits)),
                neurons.registers());
    }

    private static Population withFinerThreshold(Population population, Arithmetic arithmetic, int bits) {
        RegisterBank bank = population.origin().orElseThrow();
        IntParameter threshold = bank.get(Register.VTH_MANT, arithmetic);
        return population.with(
                bank.with(Register.VTH_MANT, IntParameter.of(population.size(), i -> threshold.get(i) << bits)));
    }

    private static Connection raised(Connection connection, int bits) {
        WeightFormat format = connection.weightFormat();
        return new Connection(
                connection.from(),
                connection.to(),
                connection.port(),
                new WeightFormat(format.sign(), format.bits(), format.exponent() + bits),
                connection.delayGroups());
    }
}
