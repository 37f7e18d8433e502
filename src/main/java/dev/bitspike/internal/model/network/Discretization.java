package dev.bitspike.internal.model.network;

import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.neuron.ChannelKind;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.PhysicalNeuron;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a physical neuron's equations into one step of length dt. Loihi's own current takes the first input that it can express, so that the neuron needs as few extension channels as possible.
 */
final class Discretization {
    private final PhysicalNeuron neuron;
    private final int size;
    private final double dt;
    private final boolean exact;
    private final RealParameter tau;
    private final List<Dynamics.ChannelDynamics> channels = new ArrayList<>();
    private final int[] ports;
    private RealParameter keep;
    private RealParameter bias;
    private Dynamics.@Nullable Current current;
    private String currentUnit = "A";
    private int stimulusPort;
    private RealParameter stimulusWeight = RealParameter.ONE;

    Discretization(PhysicalNeuron neuron, int size, double dt, Settings.Method method, boolean jumps) {
        this.neuron = neuron;
        this.size = size;
        this.dt = dt;
        exact = method == Settings.Method.EXACT;
        tau = neuron.membrane().tau();
        boolean nonlinear = neuron.exponential() != null
                || !neuron.spikeConductances().isEmpty()
                || neuron.synapses().stream().anyMatch(synapse -> synapse.reversal() != null);
        if (exact && nonlinear) {
            throw new BadInput(
                    "method: exact has no closed form for conductances or the exponential. Use method: euler.");
        }
        keep = keep("tau_m", tau);
        RealParameter steadyGain = keep.zip(neuron.membrane().leak(), (kept, leak) -> (1 - kept) / leak);
        bias = keep.zip(neuron.membrane().rest(), (kept, rest) -> (1 - kept) * rest)
                .plus(steadyGain.times(neuron.current()));
        ports = new int[1 + neuron.synapses().size()];
        addSynapses();
        boolean jumpsInCurrent = jumps && current == null && !nonlinear && neuron.adaptation() == null;
        if (jumpsInCurrent) {
            current = new Dynamics.Current(RealParameter.ZERO, RealParameter.ONE, keep, false);
            currentUnit = "V";
        } else if (jumps) {
            ports[0] = add(
                    "jumps",
                    ChannelKind.JUMP,
                    RealParameter.ZERO,
                    RealParameter.ZERO,
                    RealParameter.ZERO,
                    RealParameter.ONE);
        }
        if (neuron.stimulus() != null && jumpsInCurrent && keep.min() > 0) {
            stimulusWeight = steadyGain.zip(keep, (gain, kept) -> gain / kept);
        } else if (neuron.stimulus() != null) {
            stimulusPort = addCurrent("current", RealParameter.ZERO, steadyGain);
        }
        addSpikeTriggered();
    }

    /** Where a connection to a port of the physical neuron now ends. */
    int port(int physicalPort) {
        return ports[physicalPort];
    }

    int stimulusPort() {
        return stimulusPort;
    }

    RealParameter stimulusWeight() {
        return stimulusWeight;
    }

    Dynamics dynamics() {
        PhysicalNeuron.Firing firing = neuron.firing();
        PhysicalNeuron.Exponential exponential = neuron.exponential();
        // This much noise in each step makes the free membrane's standard deviation sigma, whatever dt is.
        RealParameter noise =
                neuron.noise().zip(keep, (sigma, kept) -> sigma * Math.sqrt(Math.max(0, 1 - kept * kept)));
        Dynamics.Extras extras = exponential == null
                ? new Dynamics.Extras(
                        List.copyOf(channels), RealParameter.ZERO, RealParameter.ZERO, RealParameter.ZERO, noise)
                : new Dynamics.Extras(
                        List.copyOf(channels),
                        exponential.deltaT().zip(tau, (delta, time) -> delta * dt / time),
                        exponential.vT(),
                        exponential.deltaT().map(delta -> 1 / delta),
                        noise);
        Limits.require("steps of t_ref", Math.rint(firing.refractory().max() / dt), Limits.REFRACTORY_DELAY);
        return new Dynamics(
                current != null
                        ? current
                        : new Dynamics.Current(RealParameter.ZERO, RealParameter.ONE, chargeGain(), false),
                Dynamics.Voltage.unbounded(keep, bias, neuron.membrane().initial()),
                new Dynamics.SpikeRule(
                        firing.threshold(),
                        true,
                        firing.reset(),
                        firing.vReset(),
                        firing.threshold().zip(firing.vReset(), (threshold, reset) -> threshold - reset),
                        IntParameter.of(
                                size,
                                i -> Math.max(1, Math.round(firing.refractory().get(i) / dt + 1e-9)))),
                extras,
                new Dynamics.Units(currentUnit, "V"));
    }

    private void addSynapses() {
        for (int k = 0; k < neuron.synapses().size(); k++) {
            PhysicalNeuron.Synapse synapse = neuron.synapses().get(k);
            RealParameter kept = keep("synapses." + synapse.name() + ".tau", synapse.tau());
            RealParameter reversal = synapse.reversal();
            ports[k + 1] = reversal == null
                    ? addCurrent(synapse.name(), kept, decayingGain(synapse.tau()))
                    : add(synapse.name(), ChannelKind.CONDUCTANCE, kept, RealParameter.ZERO, reversal, chargeGain());
        }
    }

    private void addSpikeTriggered() {
        for (int k = 0; k < neuron.spikeConductances().size(); k++) {
            PhysicalNeuron.SpikeConductance each = neuron.spikeConductances().get(k);
            add(
                    "spike_conductance" + k,
                    ChannelKind.CONDUCTANCE,
                    keep("spike_conductances[" + k + "].tau", each.tau()),
                    each.jump(),
                    each.reversal(),
                    chargeGain());
        }
        PhysicalNeuron.RaisedThreshold raised = neuron.firing().raised();
        if (raised != null) {
            add(
                    "raised_threshold",
                    ChannelKind.THRESHOLD,
                    keep("raised_threshold.tau", raised.tau()),
                    raised.to().zip(neuron.firing().threshold(), (to, base) -> to - base),
                    RealParameter.ZERO,
                    RealParameter.ONE);
        }
        PhysicalNeuron.Adaptation adaptation = neuron.adaptation();
        if (adaptation != null && exact && !adaptation.a().isAll(0)) {
            addCoupledExactly(adaptation);
        } else if (adaptation != null) {
            channels.add(new Dynamics.ChannelDynamics(
                    unused("adaptation"),
                    ChannelKind.CURRENT,
                    keep("adaptation_current.tau", adaptation.tau()),
                    adaptation.b(),
                    neuron.membrane().rest(),
                    adaptation.a().zip(adaptation.tau(), (a, time) -> a * dt / time),
                    decayingGain(adaptation.tau()).map(gain -> -gain),
                    RealParameter.ONE));
        }
    }

    /** V and w form one linear system, whose step is its matrix exponential about the fixed point. */
    private void addCoupledExactly(PhysicalNeuron.Adaptation adaptation) {
        if (neuron.stimulus() != null
                || !neuron.synapses().isEmpty()
                || adaptation.a().min() <= 0) {
            throw new BadInput(
                    "method: exact needs a constant current, no synapses and a positive a when adaptation_current.a is set. Use method: euler.");
        }
        PhysicalNeuron.Membrane membrane = neuron.membrane();
        List<Matrix> steps = IntStream.range(0, size)
                .mapToObj(i -> new Matrix(
                                -dt / tau.get(i),
                                -dt / membrane.capacitance().get(i),
                                dt * adaptation.a().get(i) / adaptation.tau().get(i),
                                -dt / adaptation.tau().get(i))
                        .exp())
                .toList();
        RealParameter lift = RealParameter.of(
                size,
                i -> neuron.current().get(i)
                        / (membrane.leak().get(i) + adaptation.a().get(i)));
        RealParameter steadyV = membrane.rest().plus(lift);
        RealParameter steadyW = adaptation.a().times(lift);
        keep = RealParameter.of(size, i -> steps.get(i).a());
        bias = RealParameter.of(
                size,
                i -> (1 - steps.get(i).a()) * steadyV.get(i) - steps.get(i).b() * steadyW.get(i));
        channels.add(new Dynamics.ChannelDynamics(
                unused("adaptation"),
                ChannelKind.CURRENT,
                RealParameter.of(size, i -> steps.get(i).d()),
                adaptation.b(),
                RealParameter.of(
                        size,
                        i -> steadyV.get(i)
                                - (1 - steps.get(i).d())
                                        * steadyW.get(i)
                                        / steps.get(i).c()),
                RealParameter.of(size, i -> steps.get(i).c()),
                RealParameter.of(size, i -> steps.get(i).b()),
                RealParameter.ONE));
    }

    private record Matrix(double a, double b, double c, double d) {
        Matrix exp() {
            double mean = (a + d) / 2;
            double square = (a - mean) * (a - mean) + b * c;
            double root = Math.sqrt(Math.abs(square));
            double even = square >= 0 ? StrictMath.cosh(root) : StrictMath.cos(root);
            double odd = root == 0 ? 1 : (square >= 0 ? StrictMath.sinh(root) : StrictMath.sin(root)) / root;
            double scale = StrictMath.exp(mean);
            return new Matrix(
                    scale * (even + odd * (a - mean)),
                    scale * odd * b,
                    scale * odd * c,
                    scale * (even + odd * (d - mean)));
        }
    }

    private int addCurrent(String name, RealParameter kept, RealParameter gain) {
        if (current != null) {
            return add(name, ChannelKind.CURRENT, kept, RealParameter.ZERO, RealParameter.ZERO, gain);
        }
        current = new Dynamics.Current(kept, RealParameter.ONE, gain, false);
        return 0;
    }

    private int add(
            String name,
            ChannelKind kind,
            RealParameter kept,
            RealParameter jump,
            RealParameter reversal,
            RealParameter gain) {
        channels.add(new Dynamics.ChannelDynamics(
                unused(name), kind, kept, jump, reversal, RealParameter.ZERO, gain, RealParameter.ONE));
        return channels.size();
    }

    private String unused(String name) {
        return channels.stream().anyMatch(channel -> channel.name().equals(name)) ? unused(name + "_") : name;
    }

    private RealParameter keep(String key, RealParameter timeConstant) {
        if (!exact && dt >= timeConstant.min() * (1 - 1e-12)) {
            throw new BadInput(
                    key + " is " + Dimension.TIME.show(timeConstant.min()) + " and dt is " + Dimension.TIME.show(dt)
                            + ", but Euler's method needs dt below every time constant. Lower dt, or use method: exact.");
        }
        return timeConstant.map(time -> exact ? StrictMath.exp(-dt / time) : 1 - dt / time);
    }

    private RealParameter chargeGain() {
        return neuron.membrane().capacitance().map(capacitance -> dt / capacitance);
    }

    /** Volts per step for each ampere of a current that decays meanwhile. */
    private RealParameter decayingGain(RealParameter timeConstant) {
        return !exact
                ? chargeGain()
                : chargeGain().times(tau.zip(timeConstant, (membrane, own) -> {
                    double gap = Math.abs(dt / membrane - dt / own);
                    return StrictMath.exp(-dt / Math.max(membrane, own))
                            * (gap == 0 ? 1 : -StrictMath.expm1(-gap) / gap);
                }));
    }
}
