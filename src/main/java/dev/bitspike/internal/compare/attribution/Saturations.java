package dev.bitspike.internal.compare.attribution;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.engine.OverflowCounts;
import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.support.Range;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** The neurons of an integer run with saturating words whose state an overflow has changed since it was last cleared. */
final class Saturations {
    private final Simulation simulation;
    private final int[] populations;
    private final List<Population> lowered;
    private final BitSet[] saturated;

    Saturations(Simulation simulation, int[] populations) {
        this.simulation = simulation;
        this.populations = populations;
        lowered = simulation.run().lowered().network().populations();
        saturated = new BitSet[populations.length];
        Arrays.setAll(saturated, k -> new BitSet());
    }

    /** By reported population. It must be called after every step. */
    BitSet[] afterStep() {
        for (int k = 0; k < populations.length; k++) {
            if (simulation.step() == 0 || simulation.wasCleared(populations[k])) {
                saturated[k].clear();
            }
            IntegerState state = simulation.integerState(populations[k]);
            OverflowCounts overflows = state.takeOverflows();
            Population population = lowered.get(populations[k]);
            if (overflows.count(Fit.EXTENSION) > 0) {
                // The extension does not say which of its neurons saturated.
                saturated[k].set(0, population.size());
            } else if (overflows.total() > overflows.count(Fit.RULE)) {
                markThoseAtARail(populations[k], population, saturated[k]);
            }
        }
        return saturated;
    }

    /** A voltage that saturated and was then reset to a value, or clamped, is what it would have been anyway. */
    private void markThoseAtARail(int index, Population population, BitSet into) {
        Arithmetic arithmetic = simulation.network().arithmetic();
        Range u = arithmetic.uWord().rails();
        Range v = arithmetic.vWord().rails();
        Dynamics.SpikeRule firing = population.dynamics().firing();
        for (int i = 0; i < population.size(); i++) {
            double subtracted = firing.reset().get(i) == Reset.SUBTRACT.ordinal()
                    ? firing.subtracted().get(i)
                    : 0;
            if (reaches(simulation.current(index, i), u)
                    || reaches(simulation.voltage(index, i), v)
                    || reaches(simulation.voltage(index, i) + subtracted, v)) {
                into.set(i);
            }
        }
    }

    private static boolean reaches(double value, Range rails) {
        return value <= (double) rails.min() || value >= (double) rails.max();
    }
}
