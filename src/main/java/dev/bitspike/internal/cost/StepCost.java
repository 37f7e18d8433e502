package dev.bitspike.internal.cost;

import dev.bitspike.internal.cost.target.Counts;
import dev.bitspike.internal.cost.target.Event;
import dev.bitspike.internal.rtlcore.Phase;

/** What one step cost. It is refilled at every step, so readers keep no reference. */
public final class StepCost {
    final Counts counts = new Counts();
    final double[] phases = new double[Phase.ALL.size()];
    final double[] coreTimes;
    final double[] coreEnergies;
    int sample;
    int step;
    double duration;
    double energy;
    long queued;

    StepCost(int cores) {
        coreTimes = new double[cores];
        coreEnergies = new double[cores];
    }

    /** Without the figures of each core. */
    StepCost copy() {
        StepCost copy = new StepCost(0);
        copy.counts.addAll(counts);
        System.arraycopy(phases, 0, copy.phases, 0, phases.length);
        copy.sample = sample;
        copy.step = step;
        copy.duration = duration;
        copy.energy = energy;
        copy.queued = queued;
        return copy;
    }

    public int sample() {
        return sample;
    }

    public int step() {
        return step;
    }

    public long count(Event event) {
        return counts.get(event);
    }

    /** Cycles, or on a mesh seconds. */
    public double duration() {
        return duration;
    }

    /** The phases add up to the step; on a mesh they are those of the slowest core's slower side. */
    public double duration(Phase phase) {
        return phases[phase.ordinal()];
    }

    /** Joules; NaN if the table has none. */
    public double energy() {
        return energy;
    }

    /** The reference core's queued events; for another core the spikes delivered, and on a mesh the most messages into one core. */
    public long queued() {
        return queued;
    }

    /** 0 unless the target is a mesh. */
    public int cores() {
        return coreTimes.length;
    }

    public double coreTime(int core) {
        return coreTimes[core];
    }

    public double coreEnergy(int core) {
        return coreEnergies[core];
    }
}
