package dev.bitspike.internal.model.neuron;

import static java.util.Objects.requireNonNull;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Range;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Neurons on the integer core: a netlist, with the values of its registers, the starts of its states and the sources of
 * its inputs. A port of the netlist that none of these names stays at 0.
 */
public final class IntegerNeurons implements Neurons {
    /** {@code title} is its name in a waveform. */
    public record StateVariable(String name, String title, Range type, IntParameter start) {}

    private record LoihiOrigin(RegisterBank bank, Arithmetic arithmetic) {}

    private final Map<String, IntParameter> registers;
    private final List<StateVariable> states;
    private final List<NeuronInput> inputs;
    private final List<String> channelNames;
    private final @Nullable LoihiOrigin origin;
    private final Set<Integer> lossyInFloat;

    /** That of an origin is written on first use, since most runs never need it. */
    private @Nullable Netlist netlist;

    /** {@code registers} has a value for each register of the rule. Port 0 is its first input. */
    public IntegerNeurons(Netlist netlist, Map<String, IntParameter> registers) {
        this(netlist, registers, Set.of());
    }

    private IntegerNeurons(Netlist netlist, Map<String, IntParameter> registers, Set<Integer> lossyInFloat) {
        this.netlist = netlist;
        this.lossyInFloat = lossyInFloat;
        this.registers = Collections.unmodifiableMap(new LinkedHashMap<>(registers));
        List<String> names =
                netlist.rule().ports(Port.Role.INPUT).stream().map(Port::name).toList();
        inputs = names.stream()
                .<NeuronInput>map(name -> new NeuronInput.WeightSum(name, names.indexOf(name), 0, Optional.empty()))
                .toList();
        states = netlist.rule().ports(Port.Role.STATE).stream()
                .map(port -> new StateVariable(port.name(), port.name(), port.type(), IntParameter.of(port.start())))
                .toList();
        channelNames = names.stream().skip(1).toList();
        origin = null;
    }

    public IntegerNeurons(RegisterBank bank, Arithmetic arithmetic) {
        origin = new LoihiOrigin(bank, arithmetic);
        lossyInFloat = Set.of();
        registers = Collections.unmodifiableMap(LoihiRule.registers(bank, arithmetic));
        inputs = LoihiRule.inputs(bank, arithmetic);
        states = LoihiRule.states(bank, arithmetic);
        channelNames = bank.extension().channels().stream()
                .map(Extension.Channel::name)
                .toList();
    }

    /** The Loihi registers that the netlist was written for; empty for a rule. They are for what only Loihi's neuron has: a tuned loop, settings to vary, a form in a file. */
    public Optional<RegisterBank> origin() {
        return Optional.ofNullable(origin).map(LoihiOrigin::bank);
    }

    public synchronized Netlist netlist() {
        if (netlist == null) {
            netlist = LoihiRule.of(requireNonNull(origin).bank(), origin.arithmetic());
        }
        return netlist;
    }

    /** By their names in the netlist. */
    public Map<String, IntParameter> registers() {
        return registers;
    }

    /** Those that the model sets, by their keys in its file. */
    public Map<String, IntParameter> statedRegisters() {
        return origin == null
                ? registers
                : origin.bank().given().entrySet().stream()
                        .collect(Collectors.toMap(
                                each -> each.getKey().key(),
                                Map.Entry::getValue,
                                (one, other) -> one,
                                LinkedHashMap::new));
    }

    public List<StateVariable> states() {
        return states;
    }

    public List<NeuronInput> inputs() {
        return inputs;
    }

    /** By port. */
    public List<NeuronInput.WeightSum> sums() {
        return inputs.stream()
                .filter(NeuronInput.WeightSum.class::isInstance)
                .map(NeuronInput.WeightSum.class::cast)
                .toList();
    }

    /** Whether the sums reach the netlist as they are, so that a weight is a plain integer and each port has a name of its own. */
    public boolean takesPlainSums() {
        return sums().stream().allMatch(sum -> sum.fit().isEmpty());
    }

    public boolean isNoisy() {
        return inputs.stream()
                .anyMatch(input -> input instanceof NeuronInput.NoiseDraw noise
                        && !noise.gain().isAll(0));
    }

    /** What an overflow of one of the netlist's fits counts as; empty if it does not count. */
    public Optional<Fit> overflowLabel(Term fit) {
        // With no channel, the extension's netlist still has an idle one, which can saturate.
        return origin == null
                ? Optional.of(Fit.RULE)
                : LoihiRule.countedAs(netlist(), fit)
                        .filter(label -> label != Fit.EXTENSION || !channelNames.isEmpty());
    }

    /** Whether a step must check that the inputs and the states stay in their types. */
    public boolean mayLeaveTypes() {
        return origin == null;
    }

    /** False for a read-out, which has no threshold that it could reach. */
    public boolean canFire() {
        return origin == null ? netlist().canFire() : !origin.bank().isReadout(origin.arithmetic());
    }

    /** What the float engine steps. A rule has a float meaning of its own. */
    public Neurons toFloat() {
        return origin == null ? this : FloatEquivalent.of(origin.bank(), origin.arithmetic());
    }

    /** The slots of the operations that round or overflow on the float engine too, which lets a run find what each costs. */
    public Set<Integer> lossyInFloat() {
        return lossyInFloat;
    }

    public IntegerNeurons withLossyInFloat(Set<Integer> slots) {
        return new IntegerNeurons(netlist(), registers, Set.copyOf(slots));
    }

    /** The same registers in a model with this arithmetic, which a rule ignores. Refused if they do not fit it. */
    public IntegerNeurons under(Arithmetic arithmetic, int size) {
        if (origin == null) {
            return this;
        }
        origin.bank().validate(size, arithmetic);
        return origin.arithmetic().equals(arithmetic) ? this : new IntegerNeurons(origin.bank(), arithmetic);
    }

    @Override
    public List<String> channelNames() {
        return channelNames;
    }

    @Override
    public List<String> stateNames() {
        return states.stream().map(StateVariable::name).toList();
    }

    @Override
    public Range spikeType() {
        return sendsValues() ? netlist().spike().type() : Range.FLAG;
    }

    @Override
    public boolean sendsValues() {
        return origin == null && !netlist().decision().op().isLogical();
    }

    @Override
    public boolean isPlain() {
        return origin != null && origin.bank().extension().isEmpty();
    }
}
