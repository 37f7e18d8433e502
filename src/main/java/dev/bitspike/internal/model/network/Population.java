package dev.bitspike.internal.model.network;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.model.neuron.Neurons;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.model.neuron.Scale;
import java.util.Optional;

/** Neurons of one kind. {@code scale} is other than counts only when the quantizer made them. */
public record Population(String name, Shape shape, Neurons neurons, Scale scale) implements Source {
    public Population(String name, Shape shape, Neurons neurons) {
        this(name, shape, neurons, Scale.COUNTS);
    }

    /** A {@link Network} puts the registers under its own arithmetic. */
    public Population(String name, Shape shape, RegisterBank bank) {
        this(name, shape, new IntegerNeurons(bank, Arithmetic.LOIHI));
    }

    /** The neurons of a population of a register-level network. */
    public IntegerNeurons integer() {
        if (neurons instanceof IntegerNeurons own) {
            return own;
        }
        throw new IllegalStateException(name + " is not quantized");
    }

    /** Empty unless it was given as Loihi registers, or quantized to them. */
    public Optional<RegisterBank> origin() {
        return neurons instanceof IntegerNeurons own ? own.origin() : Optional.empty();
    }

    /** The step of a population of a network that {@link Lowering#toFloat} made. */
    public Dynamics dynamics() {
        if (neurons instanceof Dynamics dynamics) {
            return dynamics;
        }
        throw new IllegalStateException(name + " is not lowered");
    }

    /** False for a read-out, which has no threshold that it could reach. */
    public boolean canFire() {
        return neurons instanceof IntegerNeurons own
                ? own.canFire()
                : !dynamics().firing().threshold().isAll(Double.POSITIVE_INFINITY);
    }

    public Population with(RegisterBank bank) {
        return with(new IntegerNeurons(bank, Arithmetic.LOIHI));
    }

    public Population with(Neurons other) {
        return new Population(name, shape, other, scale);
    }
}
