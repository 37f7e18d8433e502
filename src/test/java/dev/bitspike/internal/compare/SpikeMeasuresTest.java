package dev.bitspike.internal.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bitspike.SeededRandom;
import dev.bitspike.internal.compare.metrics.SpikeMatch;
import dev.bitspike.internal.compare.metrics.SpikeMatcher;
import dev.bitspike.internal.compare.metrics.SpikeTally;
import dev.bitspike.internal.model.stimulus.Events;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SpikeMeasuresTest {
    private static SpikeMatch match(List<Integer> fixed, List<Integer> reference, int window, double tau) {
        SpikeTally tally = new SpikeTally(3, window, new SpikeMatcher.ExponentialKernel(tau));
        for (int step :
                new TreeSet<>(Stream.concat(fixed.stream(), reference.stream()).toList())) {
            assertThat(tally.add(step, events(fixed, step), events(reference, step)))
                    .isEqualTo(fixed.contains(step) == reference.contains(step));
        }
        return tally.total();
    }

    private static Events events(List<Integer> steps, int step) {
        Events events = new Events();
        if (steps.contains(step)) {
            events.addSpike(1);
        }
        return events;
    }

    @Test
    void aWorkedExample() {
        // 10 is exact, 21 is one late, 28 is two early, 45 and 60 are extra, and 50 is missed.
        SpikeMatch match = match(List.of(10, 21, 28, 45, 60), List.of(10, 20, 30, 50), 2, 10);
        assertThat(List.of(match.exact(), match.paired())).containsExactly(1L, 3L);
        assertThat(match.precision(match.paired())).isEqualTo(3.0 / 5);
        assertThat(match.recall(match.paired())).isEqualTo(3.0 / 4);
        assertThat(match.f1()).isEqualTo(6.0 / 9);
        assertThat(match.f1(match.exact())).isEqualTo(2.0 / 9);
        assertThat(match.rateError()).isEqualTo(0.25);
        assertThat(match.meanOffset()).isEqualTo(-1.0 / 3);
        assertThat(match.jitter()).isEqualTo(Math.sqrt(5.0 / 3));
    }

    @Test
    void oneMissingSpikeDoesNotShiftTheRest() {
        SpikeMatch match = match(List.of(20, 30, 40), List.of(10, 20, 30, 40), 2, 10);
        assertThat(match.paired()).isEqualTo(3);
        assertThat(match.jitter()).isZero();
    }

    /** An inserted spike costs D^2 = 1/2, and one moved by t costs 1 - exp(-t / tau). */
    @Test
    void theVanRossumDistanceHasItsClosedForms() {
        assertThat(match(List.of(5, 9), List.of(5), 2, 10).vanRossum()).isCloseTo(Math.sqrt(0.5), within(1e-12));
        assertThat(match(List.of(12), List.of(5), 2, 10).vanRossum())
                .isCloseTo(Math.sqrt(1 - Math.exp(-0.7)), within(1e-12));
        assertThat(match(List.of(3005), List.of(5), 2, 2000).vanRossum())
                .isCloseTo(Math.sqrt(1 - Math.exp(-1.5)), within(1e-12));
    }

    @Test
    void silenceIsNotAgreement() {
        SpikeMatch match = match(List.of(), List.of(), 2, 10);
        assertThat(match.isSilent()).isTrue();
        assertThat(match.f1()).isNaN();
        assertThat(match.rateError()).isNaN();
        assertThat(match(List.of(1), List.of(), 2, 10).f1()).isZero();
    }

    @Test
    void differentNeuronsNeverPair() {
        SpikeTally tally = new SpikeTally(2, 5, new SpikeMatcher.ExponentialKernel(10));
        Events other = new Events();
        other.addSpike(0);
        assertThat(tally.add(3, events(List.of(3), 3), other)).isFalse();
        assertThat(tally.total().paired()).isZero();
        assertThat(tally.total().rateError()).isZero();
        assertThat(tally.total().neuronRateError()).isEqualTo(2);
    }

    @Property(seed = "11", tries = 300)
    void streamingEqualsTheDefinitions(@ForAll long seed) {
        SeededRandom dice = new SeededRandom(seed);
        int odds = 1 + dice.below(8);
        List<Integer> reference =
                IntStream.range(0, 60).filter(step -> dice.oneIn(odds)).boxed().toList();
        List<Integer> fixed = IntStream.range(0, 60)
                .filter(step -> dice.oneIn(3) ? dice.oneIn(odds) : reference.contains(step))
                .boxed()
                .toList();
        int window = dice.below(9);
        double tau = 0.5 + dice.below(12);
        SpikeMatch match = match(fixed, reference, window, tau);
        assertThat(match.exact())
                .isEqualTo(fixed.stream().filter(reference::contains).count());
        assertThat(match.paired()).isEqualTo(mostPairs(fixed, reference, window));
        assertThat(match.vanRossum()).isCloseTo(integrated(fixed, reference, tau), within(1e-3));
    }

    /** A largest matching, by augmenting paths. */
    private static long mostPairs(List<Integer> fixed, List<Integer> reference, int window) {
        Map<Integer, Integer> partners = new HashMap<>();
        fixed.forEach(spike -> augment(spike, reference, window, partners, new HashSet<>()));
        return partners.size();
    }

    private static boolean augment(
            int spike, List<Integer> reference, int window, Map<Integer, Integer> partners, Set<Integer> seen) {
        for (int other : reference) {
            if (Math.abs(other - spike) <= window
                    && seen.add(other)
                    && (!partners.containsKey(other)
                            || augment(partners.get(other), reference, window, partners, seen))) {
                partners.put(other, spike);
                return true;
            }
        }
        return false;
    }

    /** The midpoint rule on the filtered trains. */
    private static double integrated(List<Integer> fixed, List<Integer> reference, double tau) {
        int parts = 100;
        double difference = 0;
        double sum = 0;
        for (int step = 0; step < 200; step++) {
            difference += (fixed.contains(step) ? 1 : 0) - (reference.contains(step) ? 1 : 0);
            for (int part = 0; part < parts; part++) {
                sum += Math.pow(difference * Math.exp(-(part + 0.5) / parts / tau), 2) / parts;
            }
            difference *= Math.exp(-1 / tau);
        }
        return Math.sqrt(sum / tau);
    }
}
