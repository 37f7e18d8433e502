package dev.bitspike.internal.compare.bounds;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.engine.fixed.StateInvariants;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.Scale;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.SumBounds;

/**
 * The most that a population's state can differ from the reference's in lock-step, in counts, while nothing overflows. docs/error-bound.md proves it.
 *
 * @param why why there is no bound, in which case both are NaN; empty if there is one
 */
public record ErrorBound(double u, double v, String why) {
    /** Allows for the reference's own rounding in a step, as a share of its largest value. */
    private static final double DOUBLE_ERROR = 0x1p-44;

    public static final ErrorBound OF_A_RULE = none("it follows a rule");

    public static ErrorBound none(String why) {
        return new ErrorBound(Double.NaN, Double.NaN, why);
    }

    public static ErrorBound of(Quantized model, int index) {
        Run reference = model.reference().lowered();
        Population population = reference.network().populations().get(index);
        Arithmetic arithmetic = model.integer().network().arithmetic();
        if (!(model.integer().network().populations().get(index).integer().toFloat() instanceof Dynamics coded)) {
            return OF_A_RULE;
        }
        if (reference.network().connectionsInto(population.name()).stream()
                .anyMatch(connection ->
                        reference.network().sources().get(reference.network().sourceIndex(connection.from()))
                                        instanceof Population source
                                && source.neurons().sendsValues())) {
            return none("it takes spikes whose values differ between the engines");
        }
        Dynamics asked = population.dynamics();
        if (!asked.extras().isEmpty() || !coded.extras().isEmpty()) {
            return none("it has extension channels or noise");
        }
        if (!StateInvariants.holdFor(arithmetic)) {
            return none("the proof does not cover its arithmetic");
        }
        if (asked.current().old() != coded.current().old()) {
            return none("its current_timing is not the reference's");
        }
        ProofTerms terms = new ProofTerms(
                asked,
                coded,
                model.toReference().get(index),
                arithmetic.rounding(),
                WorstCase.horizon(reference),
                SumBounds.of(reference, population, 0),
                InputError.of(model, index));
        double u = 0;
        double v = 0;
        for (int i = 0; i < population.size(); i++) {
            ErrorBound own = terms.neuron(i);
            u = Math.max(u, own.u());
            v = Math.max(v, own.v());
        }
        return Double.isFinite(u) && Double.isFinite(v)
                ? new ErrorBound(u, v, "")
                : none("its state can grow without limit");
    }

    /** The terms of the proof, under its names: Latin letters for the core, and Greek ones for the reference in counts. */
    private record ProofTerms(
            Dynamics asked,
            Dynamics coded,
            Scale scale,
            Rounding rounding,
            int steps,
            SumBounds.PerNeuron sums,
            double[] inputError) {
        ErrorBound neuron(int i) {
            double a = coded.current().keep().get(i);
            double b = coded.membrane().keep().get(i);
            double alpha = asked.current().keep().get(i);
            double beta = asked.membrane().keep().get(i);
            double gamma = asked.current().gain().get(i)
                    * scale.vCounts().get(i)
                    / scale.uCounts().get(i);
            double bias = (asked.membrane().bias().get(i)
                            - (1 - beta) * scale.origin().get(i))
                    * scale.vCounts().get(i);
            double perWeight =
                    asked.current().inputGain().get(i) * scale.uCounts().get(i) * WorstCase.geometric(alpha, steps);
            double mostU = sums.magnitude(i) * Math.abs(perWeight);
            boolean ordered = alpha >= 0 && beta >= 0 && gamma >= 0 && perWeight >= 0;
            double mostV = mostV(
                    i,
                    gamma * (ordered ? sums.negative()[i] * perWeight : mostU),
                    Math.abs(gamma) * mostU,
                    bias,
                    ordered);

            double u = WorstCase.geometric(a, steps)
                    * ((Math.abs(a - alpha) + DOUBLE_ERROR) * mostU
                            + WorstCase.roundingError(rounding, a)
                            + inputError[i]);
            double eachStep = Math.abs(b - beta) * mostV
                    + WorstCase.roundingError(rounding, b)
                    + u
                    + Math.abs(1 - gamma) * mostU
                    + Math.abs(coded.membrane().bias().get(i) - bias)
                    + Math.abs(coded.membrane().linearLeak().get(i)
                            - asked.membrane().linearLeak().get(i)
                                    * scale.vCounts().get(i))
                    + (subtracts(i) ? Math.abs(coded.firing().subtracted().get(i) - subtracted(i)) : 0)
                    + DOUBLE_ERROR
                            * (mostV
                                    + mostU
                                    + Math.abs(bias)
                                    + Math.abs(scale.origin().get(i)
                                            * scale.vCounts().get(i)));
            double restart = Math.max(
                    Math.max(
                            difference(
                                    coded.membrane().initial(), asked.membrane().initial(), i),
                            difference(coded.firing().vReset(), asked.firing().vReset(), i)),
                    Math.max(
                            limitError(
                                    coded.membrane().max().get(i),
                                    counts(asked.membrane().max(), i),
                                    mostV),
                            limitError(
                                    -coded.membrane().min().get(i),
                                    -counts(asked.membrane().min(), i),
                                    mostV)));
            return new ErrorBound(u, restart + WorstCase.geometric(b, steps) * eachStep, "");
        }

        /** The reference's largest voltage. A reset to a value keeps it below the threshold, so only the way down is left to the inputs. */
        private double mostV(int i, double falling, double either, double bias, boolean ordered) {
            double start = Math.max(
                    Math.max(
                            Math.abs(counts(asked.membrane().initial(), i)),
                            Math.abs(counts(asked.firing().vReset(), i))),
                    Math.max(
                            counts(asked.membrane().min(), i),
                            -counts(asked.membrane().max(), i)));
            double gain = WorstCase.geometric(asked.membrane().keep().get(i), steps);
            double any = start + gain * (either + Math.abs(bias) + (subtracts(i) ? Math.abs(subtracted(i)) : 0));
            double ceiling = StateInvariants.voltageCeiling(
                    asked.firing().reset().get(i), counts(asked.firing().threshold(), i));
            return ordered ? Math.min(any, Math.max(ceiling, start + gain * (falling + Math.max(0, -bias)))) : any;
        }

        /** What an upper limit of the core can add, beside the reference's own or none. */
        private double limitError(double own, double wanted, double most) {
            return Double.isInfinite(own)
                    ? 0
                    : Double.isInfinite(wanted) ? Math.max(0, most - own) : Math.abs(own - wanted);
        }

        private boolean subtracts(int i) {
            return asked.firing().reset().get(i) == Reset.SUBTRACT.ordinal();
        }

        private double subtracted(int i) {
            return asked.firing().subtracted().get(i) * scale.vCounts().get(i);
        }

        private double difference(RealParameter own, RealParameter wanted, int i) {
            return Math.abs(own.get(i) - counts(wanted, i));
        }

        private double counts(RealParameter voltage, int i) {
            return (voltage.get(i) - scale.origin().get(i)) * scale.vCounts().get(i);
        }
    }
}
