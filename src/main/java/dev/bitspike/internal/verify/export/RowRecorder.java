package dev.bitspike.internal.verify.export;

import static dev.bitspike.internal.verify.circuit.Wire.REF_NEXT;
import static dev.bitspike.internal.verify.circuit.Wire.SPIKE;
import static dev.bitspike.internal.verify.circuit.Wire.U_NEXT;
import static dev.bitspike.internal.verify.circuit.Wire.V_NEXT;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bitspike.internal.arithmetic.Fitter;
import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.engine.fixed.State;
import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.sim.UpdateMonitor;
import dev.bitspike.internal.support.Threefry;
import dev.bitspike.internal.verify.circuit.ChannelPart;
import dev.bitspike.internal.verify.circuit.Term;
import dev.bitspike.internal.verify.circuit.Transaction;
import dev.bitspike.internal.verify.generate.ExtensionUnit;
import dev.bitspike.internal.verify.generate.UnitUnderTest;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Reads one population's updates from a simulation as rows.  */
final class RowRecorder {
    private static final int MOST_CACHED = 1 << 20;

    private final int index;
    private final Population population;
    private final Extension extension;
    private final UnitUnderTest subject;
    private final Fitter accWord;
    private final IntFunction<Registers> registers;
    private final byte[] label;
    private final UpdateMonitor monitor;
    private final Transaction row;

    RowRecorder(Network network, int index, UnitUnderTest subject) {
        this.index = index;
        this.subject = subject;
        population = network.populations().get(index);
        extension = population.registers().extension();
        accWord = Fitter.of(network.arithmetic().accWord());
        int size = population.size();
        IntFunction<Registers> reader = population.registers().byNeuron(network.arithmetic());
        registers = network.neurons() <= MOST_CACHED
                ? IntStream.range(0, size).mapToObj(reader).toList()::get
                : reader;
        label = ("," + ByteWriter.csvCell(population.name()) + ",").getBytes(UTF_8);
        monitor = new UpdateMonitor(network, index);
        row = subject.blank();
    }

    int size() {
        return population.size();
    }

    /** Notes the state that the next step starts from. */
    void remember(Simulation simulation) {
        monitor.capture(simulation);
    }

    /** Call it before the rows of a step. */
    void beginStep(Simulation simulation) {

        if (!extension.isEmpty()) {
            Threefry noise = Threefry.of(
                    simulation.network().settings().seed(), "noise", population.name(), simulation.sample());
            Term.NOISE_KEY0.set(row, Integer.toUnsignedLong(noise.key0()));
            Term.NOISE_KEY1.set(row, Integer.toUnsignedLong(noise.key1()));
            Term.NOISE_STEP.set(row, simulation.step());
        }
    }

    /** A neuron's update in the last step. The next call overwrites it. */
    Transaction row(Simulation simulation, int neuron) {
        IntegerState cells = simulation.integerState(index);
        row.setInputs(
                registers.apply(neuron), monitor.before(simulation, neuron), accWord.fit(cells.accSum(0, neuron)));
        if (!extension.isEmpty()) {
            ExtensionUnit.setRegisters(row, extension, neuron);
            Term.NOISE_NEURON.set(row, neuron);
        }
        for (int k = 0; k < extension.channels().size(); k++) {
            ChannelPart.STATE.set(row, k, monitor.channelBefore(simulation, k, neuron));
            ChannelPart.INPUT.set(row, k, accWord.fit(cells.accSum(k + 1, neuron)));
        }
        requireSameAs(cells, neuron, subject.evaluate(row));
        return row;
    }

    /** The row was worked out afresh from its inputs, so this proves that it is the update that the simulation made. */
    private void requireSameAs(IntegerState cells, int neuron, Transaction worked) {
        State next = cells.state(neuron);
        boolean same = next.u() == worked.get(U_NEXT)
                && next.v() == worked.get(V_NEXT)
                && next.ref() == worked.get(REF_NEXT)
                && cells.spikes().get(neuron) == worked.is(SPIKE);
        for (int k = 0; k < extension.channels().size(); k++) {
            same &= (long) cells.channel(k, neuron) == ChannelPart.STATE_NEXT.of(worked, k);
        }
        if (!same) {
            throw new IllegalStateException(
                    "the vector of " + population.name() + "[" + neuron + "] is not the update that ran");
        }
    }

    /** Writes the CSV's columns that say which update a row is. */
    void label(ByteWriter csv, Simulation simulation, int neuron, boolean withSample) {
        if (withSample) {
            csv.integer(simulation.sample()).character(',');
        }
        csv.integer(simulation.step()).bytes(label).integer(neuron).character(',');
    }
}
