package dev.bitspike.internal.quantize;

import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.PhysicalNeuron;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The cut-off of exponential neurons. The last step before a high one is so large that no word holds it, while a lower one comes only a step or two sooner. */
public final class CutOff {
    /** The search gives up after so many values, which is far past any real cut-off. */
    private static final int MOST_TRIED = 10_000;

    private CutOff() {}

    /** Lowers each cut-off whose last step passes the room that the quantizer leaves; empty if there is none. */
    public static Optional<ModelChange> lowered(Network network) {
        return network.populations().stream()
                .flatMap(population -> lowered(network, population).stream())
                .reduce(ModelChange::and);
    }

    private static Optional<ModelChange> lowered(Network network, Population population) {
        if (!(population.neurons() instanceof PhysicalNeuron neuron) || neuron.exponential() == null) {
            return Optional.empty();
        }
        PhysicalNeuron.Exponential term = neuron.exponential();
        PhysicalNeuron.Firing firing = neuron.firing();
        double dt = network.settings().dt().orElseThrow();
        RealParameter gain = term.deltaT().zip(neuron.membrane().tau(), (delta, tau) -> delta * dt / tau);
        RealParameter safe = RealParameter.of(
                population.size(),
                i -> highestSafe(
                        firing.threshold().get(i),
                        firing.vReset().get(i),
                        term.vT().get(i),
                        term.deltaT().get(i),
                        gain.get(i)));
        if (safe.zip(firing.threshold(), (a, b) -> a - b).isAll(0)) {
            return Optional.empty();
        }
        // One value for all is easier to read, and serves unless it is at or under some neuron's reset or upswing.
        boolean shared = safe.min() > Math.max(firing.vReset().max(), term.vT().max());
        List<String> values = IntStream.range(0, shared ? 1 : population.size())
                .mapToObj(i -> Decimals.show(1000 * (shared ? safe.min() : safe.get(i))) + "mV")
                .toList();
        RealParameter threshold = RealParameter.of(values.size(), i -> Dimension.VOLTAGE.parse(values.get(i)));
        PhysicalNeuron changed = new PhysicalNeuron(
                neuron.membrane(),
                new PhysicalNeuron.Firing(
                        threshold, firing.reset(), firing.vReset(), firing.refractory(), firing.raised()),
                neuron.current(),
                neuron.stimulus(),
                neuron.synapses(),
                neuron.spikeConductances(),
                term,
                neuron.adaptation(),
                neuron.noise());
        return Optional.of(new ModelChange(
                List.of("populations." + population.name() + ".neuron.v_threshold="
                        + (shared ? values.get(0) : values.stream().collect(Collectors.joining(",", "[", "]")))),
                "lower the cut-off",
                whole -> new Network(
                        whole.name(),
                        whole.settings(),
                        whole.inputs(),
                        whole.populations().stream()
                                .map(each -> each.name().equals(population.name()) ? each.with(changed) : each)
                                .toList(),
                        whole.connections())));
    }

    /** The neuron's own cut-off if that is safe, or if no safe one lies above its reset and the start of its upswing. */
    private static double highestSafe(double own, double reset, double vT, double deltaT, double gain) {
        double grid = Math.min(1e-3, StrictMath.pow(10, Math.floor(StrictMath.log10(deltaT))));
        double floor = Math.max(reset, vT);
        DoublePredicate isSafe = cutOff ->
                gain * StrictMath.exp((cutOff - vT) / deltaT) <= PopulationPlan.UPSWING_SPANS * (cutOff - reset);
        if (isSafe.test(own)) {
            return own;
        }
        double first = Math.floor(floor / grid + 1e-6) + 1;
        return IntStream.range(0, MOST_TRIED)
                .mapToDouble(k -> (first + k) * grid)
                .takeWhile(cutOff -> cutOff < own && isSafe.test(cutOff))
                .max()
                .orElse(own);
    }
}
