package dev.bitspike.internal.io.modelfile;

import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.Source;
import dev.bitspike.internal.model.synapse.SparsePacker;
import dev.bitspike.internal.model.synapse.WeightFormat;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.support.Threefry;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.ToDoubleFunction;

/** The synapses of a {@code random} connection. No neuron reaches itself. */
final class RandomSynapses implements SparsePacker.Listing {
    private final int sources;
    private final boolean recurrent;
    private final int candidates;
    private final IntParameter delays;
    private final Threefry wiring;
    private final Threefry sizes;
    private final int fanOut;
    private final double probability;
    private final double low;
    private final double high;
    /** Between neighbouring mantissas; 0 for real weights. */
    private final int step;

    RandomSynapses(
            Node node, Source from, Population to, WeightRules rules, IntParameter delays, long modelSeed, int index) {
        this.delays = delays;
        sources = from.size();
        recurrent = from.name().equals(to.name());
        candidates = to.size() - (recurrent ? 1 : 0);
        long seed = node.has("seed") ? node.get("seed").integer(new Range(0, (1L << 53) - 1)) : modelSeed;
        String name = node.has("seed") ? "" : Integer.toString(index);
        wiring = Threefry.of(seed, "wiring", name, 0);
        sizes = Threefry.of(seed, "weights", name, 0);
        if (node.has("probability") == node.has("fan_out")) {
            throw node.error("a random connection needs either probability or fan_out. Give one.");
        }
        fanOut = node.has("fan_out") ? node.get("fan_out").integer(0, candidates) : -1;
        probability = node.has("probability") ? node.get("probability").number() : 0;
        if (probability < 0 || probability > 1) {
            throw node.get("probability").error(Decimals.show(probability) + " is not a probability. Use 0 ... 1.");
        }
        double expected = (double) sources * (fanOut >= 0 ? fanOut : probability * candidates);
        int count = node.located(
                () -> Limits.require("synapses in one connection", Math.rint(expected), Limits.ARRAY_ELEMENTS));
        Limits.requireHeap(
                node.place() + ": a connection of " + Decimals.counted(count, "synapse"),
                expected * (rules.isMantissas() ? 5 : 11));
        Node weights = node.get("weights");
        Dimension dimension = rules.dimension();
        ToDoubleFunction<Node> value = each -> dimension == null ? each.number() : each.quantity(dimension);
        if (weights instanceof Node.Mapping) {
            weights.allow("uniform");
        }
        double[] ends = weights instanceof Node.Mapping
                ? NeuronReader.ends(weights.get("uniform"), value)
                : new double[] {value.applyAsDouble(weights), value.applyAsDouble(weights)};
        for (double end : ends) {
            if (rules.isNew(end)) {
                rules.see(end, weights.place().toString());
            }
        }
        low = ends[0];
        high = ends[1];
        WeightFormat format = rules.format();
        step = format == null ? 0 : format.step();
    }

    @Override
    public void forEach(SparsePacker.Sink sink) {
        BitSet chosen = new BitSet();
        int[] row = new int[Math.max(fanOut, 0)];
        double logMiss = StrictMath.log1p(-probability);
        for (int pre = 0; pre < sources; pre++) {
            // Floyd's sampling: exactly fan_out distinct targets.
            for (int k = 0; k < row.length; k++) {
                int last = candidates - fanOut + k;
                int pick = (int) (wiring.uniform(pre, k) * (last + 1));
                row[k] = chosen.get(pick) ? last : pick;
                chosen.set(row[k]);
            }
            Arrays.sort(row);
            for (int pick : row) {
                chosen.clear(pick);
                emit(pre, pick, sink);
            }
            // Geometric gaps, so that time grows with the synapses and not with the pairs.
            double at = -1;
            for (int k = 0; probability > 0; k++) {
                at += 1 + Math.floor(StrictMath.log1p(-wiring.uniform(pre, k)) / logMiss);
                if (at >= candidates) {
                    break;
                }
                emit(pre, (int) at, sink);
            }
        }
    }

    private void emit(int pre, int candidate, SparsePacker.Sink sink) {
        int post = recurrent && candidate >= pre ? candidate + 1 : candidate;
        double draw = low == high ? 0 : sizes.uniform(pre, post);
        sink.synapse(
                pre,
                post,
                low + (step == 0 ? draw * (high - low) : step * Math.floor(draw * ((high - low) / step + 1))),
                (int) delays.get(pre));
    }
}
