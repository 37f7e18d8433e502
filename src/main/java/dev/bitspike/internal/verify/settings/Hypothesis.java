package dev.bitspike.internal.verify.settings;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.engine.fixed.Update;
import dev.bitspike.internal.engine.fixed.UpdateTrace;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.verify.check.Readings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A set of changes, applied to the stated arithmetic. */
public record Hypothesis(List<Change> changes, Arithmetic arithmetic) {
    private static final int CHIP_READBACK = 128;

    static Hypothesis none(Arithmetic arithmetic) {
        return new Hypothesis(List.of(), arithmetic);
    }

    static Hypothesis of(Arithmetic stated, List<Change> changes) {
        Hypothesis hypothesis = none(stated);
        for (Change change : changes) {
            hypothesis = hypothesis.and(change);
        }
        return hypothesis;
    }

    Hypothesis and(Change change) {
        return new Hypothesis(
                Stream.concat(changes.stream(), Stream.of(change)).toList(),
                change instanceof Change.OfSetting each ? arithmetic.with(each.setting(), each.value()) : arithmetic);
    }

    public int timeShift() {
        return changes.stream()
                .mapToInt(change -> change instanceof Change.TimeShift shift ? shift.steps() : 0)
                .sum();
    }

    /** The one way in which the device resets, if it has only one. */
    public Optional<Reset> reset() {
        return changes.stream()
                .flatMap(change -> change instanceof Change.OfReset each ? Stream.of(each.mode()) : Stream.empty())
                .findFirst();
    }

    /** The network as such a device runs it; refused if its registers do not fit the arithmetic. */
    Network applyTo(Network network) {
        List<Population> populations = new ArrayList<>(network.populations());
        reset().ifPresent(mode -> populations.replaceAll(population -> ModelChanges.withReset(population, mode)));
        for (Change change : changes) {
            if (change instanceof Change.OfPopulation each) {
                populations.set(
                        each.population(), populations.get(each.population()).with(each.neurons()));
            }
        }
        return new Network(
                network.name(),
                network.settings().with(arithmetic),
                network.inputs(),
                populations,
                network.connections());
    }

    /** Whether {@link #accepts} needs the whole update, and not only its results. */
    boolean readsBack() {
        return changes.contains(Change.Readback.V_BEFORE_RESET) || changes.contains(Change.Readback.CHIP_128);
    }

    /** Whether a device with these changes would report this reading. While a neuron is refractory, its stored v is accepted too. */
    boolean accepts(Signal signal, Readings reading, int at, UpdateTrace step) {
        Update update = step.update();
        boolean held = step.before().ref() > 0;
        if (!signal.equals(Signal.V) || !readsBack() || !(update.spike() || held)) {
            return shows(signal, signal.of(update), reading, at);
        }
        long delay = step.registers().refractoryDelay();
        long sinceSpike = delay - 1 - update.ref();
        long seen = changes.contains(Change.Readback.V_BEFORE_RESET)
                ? update.clamped()
                : CHIP_READBACK * delay + sinceSpike;
        return shows(signal, seen, reading, at) || (held && shows(signal, update.v(), reading, at));
    }

    /** Whether the reading is this value as such a device would print it. {@code at} is the signal's place among the readings. */
    boolean shows(Signal signal, long value, Readings reading, int at) {
        boolean wraps = value < 0 && changes.contains(Change.Readback.UNSIGNED);
        return wraps
                ? !reading.isWrong(
                                at, value + (1L << (signal.equals(Signal.U) ? arithmetic.uBits() : arithmetic.vBits())))
                        || !reading.isWrong(at, value + (1L << Integer.SIZE))
                : !reading.isWrong(at, value);
    }
}
