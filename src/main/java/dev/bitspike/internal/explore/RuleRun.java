package dev.bitspike.internal.explore;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Threefry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One neuron of a rule over some steps, in integers and in float.
 *
 * @param fixed the netlist's values in each step, and {@code real} those of its float model
 * @param stopped why the run ended early; empty if it did not
 */
record RuleRun(Netlist netlist, List<long[]> fixed, List<double[]> real, String stopped) {
    static final int STEPS = 400;

    private static final int PERIOD = 100;

    /** How the inputs follow their knobs. */
    enum InputPattern {
        CONSTANT,
        PULSES,
        RAMP,
        SINE,
        NOISE;

        /** The part of the knob's value that an input gets in a step. */
        double share(int input, int step) {
            return switch (this) {
                case CONSTANT -> 1;
                case PULSES -> step % PERIOD < PERIOD / 2 ? 1 : 0;
                case RAMP -> (step + 1.0) / STEPS;
                case SINE -> StrictMath.sin(2 * Math.PI * step / PERIOD);
                case NOISE -> 1 + (double) new Threefry(0, 0).noise(input, step) / Threefry.NOISE_MEAN;
            };
        }
    }

    /** {@code knobs} has the inputs' and the registers' values, by slot. A pattern stops at the ends of an input's type. */
    static RuleRun of(Netlist netlist, long[] knobs, InputPattern pattern) {
        List<long[]> fixed = new ArrayList<>();
        List<double[]> real = new ArrayList<>();
        long[] integers = netlist.start();
        double[] reals = Arrays.stream(integers).asDoubleStream().toArray();
        for (int step = 0; step < STEPS; step++) {
            for (int slot = 0; slot < knobs.length; slot++) {
                double share = netlist.port(slot).role() == Port.Role.INPUT ? pattern.share(slot, step) : 1;
                integers[slot] = share == 1
                        ? knobs[slot]
                        : netlist.port(slot).type().clamp(Math.round(share * (double) knobs[slot]));
                reals[slot] = (double) integers[slot];
            }
            netlist.operations()
                    .forEach(term ->
                            reals[term.slot()] = term.op().real(reals[term.a()], reals[term.b()], reals[term.c()]));
            fixed.add(netlist.evaluate(integers).clone());
            real.add(reals.clone());
            if (!netlist.staysInTypes(integers)) {
                return new RuleRun(
                        netlist,
                        fixed,
                        real,
                        String.valueOf(
                                netlist.leavesType(integers, "in step " + step).getMessage()));
            }
            netlist.advance(integers);
            netlist.states().forEach(state -> reals[state.port()] = reals[state.slot()]);
        }
        return new RuleRun(netlist, fixed, real, "");
    }

    long spikes() {
        return fixed.stream().filter(step -> step[netlist.spike().slot()] != 0).count();
    }

    long overflows() {
        List<Term> fits =
                netlist.operations().stream().filter(term -> term.op().isFit()).toList();
        return fixed.stream()
                .mapToLong(step -> fits.stream()
                        .filter(fit -> step[fit.slot()] != step[fit.a()] && fit.isTaken(step))
                        .count())
                .sum();
    }

    double[] fixed(int slot) {
        return fixed.stream().mapToDouble(step -> (double) step[slot]).toArray();
    }

    double[] real(int slot) {
        return real.stream().mapToDouble(step -> step[slot]).toArray();
    }
}
