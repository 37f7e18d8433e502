package dev.bitspike.internal.engine.fixed;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.lanes.ExactLanes;
import dev.bitspike.internal.engine.lanes.LaneBuilder;
import dev.bitspike.internal.engine.shared.LockStep;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.engine.simd.VectorKernels;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.neuron.ChannelKind;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.support.Threefry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The state of neurons with extension registers in longs, and the vector step that their rule gives. */
final class ExtensionLanes implements CoreLanes {
    /** By variable, as {@link FixedState} numbers them. One that stays 0 is empty: u with no input, and the counters when no neuron is ever held. */
    private final long[][] variables;

    private final int size;
    private final ExactStep exact;
    private final double[] draws;

    /** Made when someone first asks for them. */
    private VectorKernels.@Nullable IntegerBuffers copies;

    private boolean copiesAreFresh;

    /** Whether a forced spike took a state where the vector step was shown never to see it. */
    private boolean leftVectors;

    /** The sums of a port at which anything can arrive must be doubles. */
    ExtensionLanes(
            RegisterBank bank,
            int size,
            Arithmetic arithmetic,
            Kernel kernel,
            Accumulators[] sums,
            double[] sumBounds) {
        this.size = size;
        int padded = SpikeMask.padded(size);
        boolean holds = !bank.get(Register.REFRACTORY_DELAY, arithmetic).isAll(1);
        variables = new long
                [IntegerState.BASE_VARIABLES + bank.extension().channels().size()][];
        Arrays.setAll(
                variables,
                index -> new long
                        [(index == IntegerState.REF && !holds) || (index == IntegerState.U && sumBounds[0] == 0)
                                ? 0
                                : padded]);
        draws = new double[bank.extension().noiseGain().isAll(0) ? 0 : padded];
        exact = new ExactStep(kernel, size, () -> {
            Netlist rule = rule(bank, arithmetic);
            Map<String, IntParameter> registers = LoihiRule.registers(bank, arithmetic);
            List<ExactLanes.InputColumn> inputs = new ArrayList<>();
            for (int port = 0; port < Math.max(2, sums.length); port++) {
                inputs.add(
                        port < sums.length
                                ? new ExactLanes.InputColumn(
                                        sums[port].reals(),
                                        arithmetic.shift(),
                                        sumBounds[port],
                                        Optional.of(new ExactLanes.InputFit(
                                                arithmetic.accOverflow().wraps(), port == 0 ? Fit.ACC : Fit.EXTENSION)))
                                : new ExactLanes.InputColumn(new double[0], 0, 0, Optional.empty()));
            }
            inputs.add(
                    1,
                    new ExactLanes.InputColumn(
                            draws, 0, draws.length == 0 ? 0 : Threefry.NOISE_MEAN, Optional.empty()));
            List<ExactLanes.StateColumn> states = IntStream.range(
                            0, rule.states().size())
                    .mapToObj(index -> new ExactLanes.StateColumn(
                            index < variables.length ? variables[index] : new long[0],
                            index == IntegerState.V ? bank.vInit().range() : Range.of(0)))
                    .toList();
            return new ExactLanes(rule, size, name -> registers.getOrDefault(name, IntParameter.ZERO), inputs, states)
                    .ofCore(sums.length > 1);
        });
    }

    private static Netlist rule(RegisterBank bank, Arithmetic arithmetic) {
        // The core counts a saturation of such a channel's next state, which the rule never works out.
        if (bank.extension().channels().stream()
                .anyMatch(channel -> channel.kind() == ChannelKind.JUMP
                        && !channel.coupling().isAll(0))) {
            throw new LaneBuilder.NoVectorForm("a jump channel has a coupling");
        }
        try {
            return LoihiRule.of(bank, arithmetic);
        } catch (BadInput tooWide) {
            throw new LaneBuilder.NoVectorForm("its terms could pass 64 bits");
        }
    }

    @Override
    public long get(int index, int neuron) {
        return variables[index].length == 0 ? 0 : variables[index][neuron];
    }

    @Override
    public void set(int index, int neuron, long value) {
        copiesAreFresh = false;
        if (variables[index].length > 0) {
            variables[index][neuron] = value;
        }
    }

    @Override
    public void clear() {
        copiesAreFresh = false;
        for (long[] variable : variables) {
            Arrays.fill(variable, 0);
        }
    }

    @Override
    public SpikeMask spikes() {
        return exact.vectors.spikes();
    }

    @Override
    public String whyScalar() {
        return exact.vectors.whyScalar();
    }

    @Override
    public boolean isOnVectors() {
        return exact.vectors.exists() && !leftVectors;
    }

    @Override
    public int update(
            Threefry noise, int sample, int step, int from, int to, boolean arrived, OverflowCounts overflows) {
        copiesAreFresh = false;
        exact.vectors.draw(noise, step, from, to, draws);
        exact.update(sample, step, from, to, overflows);
        return to;
    }

    @Override
    public LockStep beginLockStep() {
        return new LockStep().with(variables);
    }

    @Override
    public void forced(int[] neurons) {
        for (int neuron : neurons) {
            // The rule has a channel even where the registers have none.
            leftVectors |= !exact.covers(k -> k < variables.length ? get(k, neuron) : 0);
        }
    }

    @Override
    public synchronized VectorKernels.IntegerBuffers buffers() {
        int padded = SpikeMask.padded(size);
        copies = copies != null
                ? copies
                : new VectorKernels.IntegerBuffers(
                        new int[padded], new int[padded], new int[0], new int[0], spikes().words());
        for (int i = 0; !copiesAreFresh && i < size; i++) {
            copies.u()[i] = (int) get(IntegerState.U, i);
            copies.v()[i] = (int) get(IntegerState.V, i);
        }
        copiesAreFresh = true;
        return copies;
    }
}
