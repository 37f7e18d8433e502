package dev.bitspike.internal.quantize;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import java.util.function.DoubleBinaryOperator;

/**
 * A population's decay registers, and the factors that make up for their rounding. A leak that is rounded up by 1 % needs 1 % more of every input, for the steady state and the rheobase to hold. A state that is cleared long before it settles needs only what it gathers until then to hold.
 *
 * @param horizon the steps after which the state is cleared; infinite if that is not known
 */
record DecayRegisters(
        IntParameter u,
        IntParameter v,
        RealParameter lostU,
        RealParameter lostV,
        RealParameter uFactor,
        RealParameter vFactor,
        double horizon) {
    /** The steady state's factor is kept unless the horizon's differs from it by more than this share. */
    private static final double NOTABLE = 0.005;

    /** A leak that takes less than this share in a whole sample may round to none. */
    private static final double HARMLESS_LEAK = 0.05;

    /** Less than the widest decay can hold; exporters write such a time constant to mean no leak. */
    private static final double NEGLIGIBLE_LEAK = 0x1p-23;

    /** The share lost in a step, in units of 2^-bits and no less than the register's offset. */
    static double code(double lost, int bits, int offset) {
        double one = Math.scalb(1.0, bits);
        return Math.max(offset, Math.min(one, Math.rint(lost * one)));
    }

    /** Whether a neuron's u forgets, and the horizon is at least its time constant. */
    boolean uSettles(int i) {
        return lostU.get(i) > 0 && lostU.get(i) * horizon >= 1;
    }

    /** What a state gathers of an input of 1 in each of so many steps. */
    private static double gathered(double lost, double steps) {
        return lost == 0 ? steps : (1 - StrictMath.pow(1 - lost, steps)) / lost;
    }

    static DecayRegisters of(Population population, Arithmetic arithmetic, double horizon) {
        Dynamics dynamics = population.dynamics();
        boolean linear = arithmetic.leak() == Arithmetic.Leak.LINEAR;
        if (linear
                ? !dynamics.membrane().keep().isAll(1)
                : !dynamics.membrane().linearLeak().isAll(0)) {
            throw new BadInput(Names.quote(population.name()) + " has " + (linear ? "an exponential" : "a linear")
                    + " leak, which arithmetic.leak=" + Names.key(arithmetic.leak())
                    + " cannot express. Use the other.");
        }
        double one = Math.scalb(1.0, arithmetic.decayBits());
        RealParameter askedU = dynamics.current().keep().map(keep -> 1 - keep);
        RealParameter askedV = dynamics.membrane().keep().map(keep -> 1 - keep);
        RealParameter codeU = askedU.map(lost -> code(lost, arithmetic.decayBits(), arithmetic.decayUOffset()));
        RealParameter codeV = askedV.map(lost -> code(lost, arithmetic.decayBits(), 0));
        // The smallest leak is named, since the width that holds it holds the others too.
        double vanished = codeV.zip(
                        askedV,
                        (code, asked) ->
                                code == 0 && asked > NEGLIGIBLE_LEAK && asked * horizon > HARMLESS_LEAK ? asked : 1)
                .min();
        if (vanished < 1) {
            throw new BadInput("populations." + population.name() + ": its leak of " + Decimals.significant(vanished, 3)
                    + " a step (dt / tau_m) rounds to none in " + arithmetic.decayBits()
                    + " bits. Raise arithmetic.decay_bits to " + (1 - Math.getExponent(vanished))
                    + " or more.");
        }
        DoubleBinaryOperator factor = (code, asked) -> {
            double steady = code == 0 || asked * one < 0.5 ? 1 : code / one / asked;
            double early = Double.isFinite(horizon) && asked < 1
                    ? gathered(asked, horizon) / gathered(code / one, horizon)
                    : steady;
            return Math.abs(early / steady - 1) > NOTABLE ? early : steady;
        };
        return new DecayRegisters(
                IntParameter.of(
                        codeU.isShared() ? 1 : population.size(), i -> (long) codeU.get(i) - arithmetic.decayUOffset()),
                IntParameter.of(codeV.isShared() ? 1 : population.size(), i -> (long) codeV.get(i)),
                codeU.map(code -> code / one),
                codeV.map(code -> code / one),
                codeU.zip(askedU, factor),
                codeV.zip(askedV, factor),
                horizon);
    }
}
