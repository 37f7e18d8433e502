package dev.bitspike.internal.model.network;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.Neurons;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.model.neuron.RuleNeurons;
import dev.bitspike.internal.model.neuron.Scale;

/** Neurons of one kind. {@code scale} is other than counts only when the quantizer made them. */
public record Population(String name, Shape shape, Neurons neurons, Scale scale) implements Source {
    public Population(String name, Shape shape, Neurons neurons) {
        this(name, shape, neurons, Scale.COUNTS);
    }

    /** The registers of a population of a register-level network. */
    public RegisterBank registers() {
        if (neurons instanceof RegisterBank bank) {
            return bank;
        }
        throw new IllegalStateException(name + " is not quantized");
    }

    /** The step of a population of a network that {@link Lowering#toFloat} made. */
    public Dynamics dynamics() {
        if (neurons instanceof Dynamics dynamics) {
            return dynamics;
        }
        throw new IllegalStateException(name + " is not lowered");
    }

    /** False for a read-out, which has no threshold that it could reach. */
    public boolean canFire(Arithmetic arithmetic) {
        if (neurons instanceof RuleNeurons rule) {
            return rule.netlist().canFire();
        }
        return neurons instanceof RegisterBank bank
                ? !bank.isReadout(arithmetic)
                : !dynamics().firing().threshold().isAll(Double.POSITIVE_INFINITY);
    }

    public Population with(Neurons other) {
        return new Population(name, shape, other, scale);
    }
}
