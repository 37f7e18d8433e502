package dev.bitspike.internal.quantize;

import dev.bitspike.internal.model.network.Quantization;
import dev.bitspike.internal.quantize.weights.WeightCoding;
import dev.bitspike.internal.sim.Run;
import java.util.List;
import java.util.stream.Stream;

/** What one choice of scale and grouping costs in synapse memory, and the error that it leaves in the weights. */
public record GroupingChoice(Quantization options, long synapseBits, double worstRelativeError, boolean chosen) {
    /** The chosen quantization among the usual others, from the cheapest. */
    public static List<GroupingChoice> around(Quantized chosen) {
        Run run = chosen.reference();
        Quantization own = run.network().settings().quantization();
        Stream<Quantization> usual = Stream.of(
                own.with(Quantization.Sharing.POPULATION, 1),
                own.with(Quantization.Sharing.NEURON, 1),
                own.with(Quantization.Sharing.NEURON, 2),
                own.with(Quantization.DEFAULT.scale(), Quantization.DEFAULT.groups()));
        return chosen.weights().isEmpty()
                ? List.of()
                : Stream.concat(usual, Stream.of(own))
                        .distinct()
                        .map(options -> {
                            Quantized each = options.equals(own)
                                    ? chosen
                                    : Quantizer.quantizeUntried(run.with(run.network()
                                            .with(run.network().settings().with(options))));
                            return new GroupingChoice(
                                    options,
                                    each.synapseBits(),
                                    each.weights().stream()
                                            .mapToDouble(WeightCoding::relativeError)
                                            .max()
                                            .orElse(0),
                                    options.equals(own));
                        })
                        .toList();
    }
}
