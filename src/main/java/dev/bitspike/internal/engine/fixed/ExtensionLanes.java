package dev.bitspike.internal.engine.fixed;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.engine.Accumulators;
import dev.bitspike.internal.engine.SpikeMask;
import dev.bitspike.internal.engine.lanes.ExactLanes;
import dev.bitspike.internal.engine.lanes.LaneBuilder;
import dev.bitspike.internal.engine.shared.VectorStep;
import dev.bitspike.internal.engine.simd.Kernel;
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
import java.util.stream.IntStream;

/** The state of neurons with extension registers in doubles, and the vector step that their rule gives. */
final class ExtensionLanes {
    /** By variable, as {@link FixedState} numbers them. The counters are empty when no neuron is ever held. */
    final double[][] variables;

    final VectorStep vectors;
    private final double[] draws;

    /** {@code sums} must be doubles. */
    ExtensionLanes(
            RegisterBank bank,
            int size,
            Arithmetic arithmetic,
            Kernel kernel,
            Accumulators[] sums,
            double[] sumBounds) {
        int padded = SpikeMask.padded(size);
        boolean holds = !bank.get(Register.REFRACTORY_DELAY, arithmetic).isAll(1);
        variables = new double
                [IntegerState.BASE_VARIABLES + bank.extension().channels().size()][];
        Arrays.setAll(variables, index -> new double[index == IntegerState.REF && !holds ? 0 : padded]);
        draws = new double[bank.extension().noiseGain().isAll(0) ? 0 : padded];
        vectors = new VectorStep(kernel, size, () -> {
            Netlist rule = rule(bank, arithmetic);
            Map<String, IntParameter> registers = LoihiRule.registers(bank, arithmetic);
            List<ExactLanes.InputColumn> inputs = new ArrayList<>();
            for (int port = 0; port < Math.max(2, sums.length); port++) {
                inputs.add(
                        port < sums.length
                                ? new ExactLanes.InputColumn(sums[port].reals(), arithmetic.shift(), sumBounds[port])
                                : new ExactLanes.InputColumn(new double[0], 0, 0));
            }
            inputs.add(1, new ExactLanes.InputColumn(draws, 0, draws.length == 0 ? 0 : Threefry.NOISE_MEAN));
            List<ExactLanes.StateColumn> states = IntStream.range(
                            0, rule.states().size())
                    .mapToObj(index -> new ExactLanes.StateColumn(
                            index < variables.length ? variables[index] : new double[0],
                            index == IntegerState.V ? bank.vInit().range() : Range.of(0)))
                    .toList();
            return new ExactLanes(
                            rule,
                            size,
                            name -> registers.getOrDefault(name, IntParameter.ZERO),
                            inputs,
                            states,
                            fit -> LoihiRule.isCounted(rule, fit))
                    .build(new double[0]);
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

    /** Returns the neurons that are left for the scalar path. */
    int[] update(Threefry noise, int step, int from, int to) {
        vectors.draw(noise, step, from, to, draws);
        return vectors.update(from, to);
    }
}
