package dev.bitspike.internal.quantize;

import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Settings;
import dev.bitspike.internal.model.neuron.PhysicalNeuron;
import dev.bitspike.internal.model.neuron.RegisterBank;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** The registers of a physical neuron, read back as the quantities that its author typed. */
final class PhysicalParameters {
    private PhysicalParameters() {}

    static List<RoundedParameter> of(
            PopulationPlan plan, PhysicalNeuron neuron, RegisterBank bank, RealParameter scale, Settings settings) {
        RoundingLog log = new RoundingLog(plan.population, new ArrayList<>());
        double dt = settings.dt().orElseThrow();
        int size = plan.population.size();
        IntFunction<Registers> registers = bank.byNeuron(plan.arithmetic);
        RealParameter lost = plan.decays.lostV();
        boolean exact = settings.method() == Settings.Method.EXACT;
        if (!exact || neuron.adaptation() == null) {
            log.add(
                    "tau_m",
                    "s",
                    neuron.membrane().tau(),
                    plan.decays.v().toReals(),
                    lost.map(share -> exact ? -dt / StrictMath.log1p(-share) : dt / share));
            // The current at which the registers' bias would hold the voltage that it does.
            RealParameter current = RealParameter.of(
                    size,
                    i -> (plan.origin.get(i)
                                    + (double) registers.apply(i).bias() / scale.get(i) / lost.get(i)
                                    - neuron.membrane().rest().get(i))
                            * neuron.membrane().leak().get(i));
            if (lost.min() > 0 && !neuron.current().isAll(0)) {
                log.add(
                        "current",
                        "A",
                        neuron.current(),
                        RealParameter.of(size, i -> (double) registers.apply(i).bias()),
                        current);
            }
        }
        RealParameter delay = plan.dynamics.firing().refractoryDelay().toReals();
        if (!neuron.firing().refractory().isAll(0)) {
            log.add("t_ref", "s", neuron.firing().refractory(), delay, delay.map(steps -> steps * dt));
        }
        return log.decisions();
    }
}
