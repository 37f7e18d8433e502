package dev.bitspike.internal.rtlcore;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.hdl.Memory;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.Settings;
import dev.bitspike.internal.model.network.Source;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.model.synapse.SparsePacker;
import dev.bitspike.internal.model.synapse.WeightFormat;
import dev.bitspike.internal.model.synapse.WeightFormat.Sign;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;

/** A small model that uses every feature of the core, whatever the user's model leaves unused. docs/core.md lists what each population covers. */
final class DirectedModel {
    /** A power of two needs the most slots for its size. The upper end keeps the run short. */
    private static final Range LONGEST_DELAY = new Range(16, 256);

    private static final int RESET_EVERY = 11;
    /** The neurons of each population whose sums the stimulus sets exactly. */
    private static final int PROBES = 3;

    private static final int FULL_RANGE_NEURONS = 15;
    private static final int GRADED_LINES = 4;
    /** Each graded event goes through every grid, which takes many cycles, so only some steps have any. */
    private static final int GRADED_EVERY = 5;

    private static final int SPIKE_LINES = 5;
    /** The last line of the wide input is 2 to this power. Only the lines at powers of two have a synapse. */
    private static final int WIDE_TOP_BIT = 9;

    /** An exponent for each sign of each width, from 8 bits down. Most negative ones meet negative weights that they round. */
    private static final int[][] EXPONENTS = {
        {-8, -1, -2}, {0, -3, -4}, {-3, -5, -6}, {1, -7, -8}, {2, 3, -7}, {4, 5, -8}, {6, 7, 0}, {7, 1, 7}
    };

    private record DirectedSynapse(int pre, int post, long mantissa, int delay) {}

    private final Arithmetic arithmetic;
    private final CoreDesign design;
    private final int longestDelay;
    private final int sampleSteps;
    private final int steps;
    private final Random random = new Random(1);
    private final DirectedRegisters registers;
    private final DirectedSums plan;
    private final List<Input> inputs = new ArrayList<>();
    private final Map<String, Stimulus> stimuli = new HashMap<>();
    private final List<Population> populations = new ArrayList<>();
    private final List<Connection> connections = new ArrayList<>();

    private DirectedModel(Arithmetic arithmetic, CoreDesign design, int longestDelay) {
        this.arithmetic = arithmetic;
        this.design = design;
        this.longestDelay = (int) LONGEST_DELAY.clamp(longestDelay);
        // A sample ends in the middle of a reset period, so that clear_i must restart the period.
        int least = this.longestDelay + 9;
        sampleSteps = least % RESET_EVERY == 0 ? least + 1 : least;
        steps = DirectedStimulus.SAMPLES * sampleSteps;
        registers = new DirectedRegisters(arithmetic, random);
        plan = new DirectedSums(arithmetic);
    }

    /** The model in a core with the design's lanes and storage, and a queue of its own. {@code longestDelay} is that of the user's model. */
    static CoreLayout of(Arithmetic arithmetic, CoreDesign design, int longestDelay) {
        DirectedModel model = new DirectedModel(arithmetic, design, longestDelay);
        model.input("unconnected", 1);
        model.accumulatorRails();
        model.weightFormats();
        model.spikeTraffic();
        model.population("resting", 2, model.registers.resting());
        DirectedStimulus wide = model.wideInput();
        Run run = new Run(
                new Network(
                        "directed",
                        Settings.DEFAULT.with(arithmetic),
                        model.inputs,
                        model.populations,
                        model.connections),
                model.stimuli,
                model.sampleSteps,
                RESET_EVERY,
                new Execution(Kernel.scalar("the directed model is too small to repay a vector kernel"), 1));
        int depth = model.fillQueue(wide, QueuePeak.of(new CoreLayout(run, design)));
        return new CoreLayout(run, new CoreDesign(design.lanes(), design.storage(), OptionalInt.of(depth)));
    }

    /** Drives each target sum into a probe, and a step later into neurons that carry it on to the rails of u and v. */
    private void accumulatorRails() {
        DirectedStimulus lines = input("sums", 3 * PROBES);
        steer(lines, population("rails", PROBES, registers.probes()), 0);
        steer(lines, population("registers", FULL_RANGE_NEURONS, registers.fullRange(FULL_RANGE_NEURONS)), 1);
        List<DirectedSums.TargetSum> targets = plan.targets();
        for (int i = 0; i < Math.max(targets.size(), PROBES * steps); i++) {
            aim(lines, i / PROBES, i % PROBES, targets.get(i % targets.size()));
        }
    }

    /** Sends graded values through every weight grid. Further lines cancel most of the sum, since saturation would hide an error in it. */
    private void weightFormats() {
        DirectedStimulus graded = input("graded", GRADED_LINES);
        DirectedStimulus balance = input("balance", 3 * PROBES);
        Population probes = population("weights", PROBES, registers.probes());
        long[][] values = new long[steps][GRADED_LINES];

        for (int step = 0, turn = 0; step < steps; step += GRADED_EVERY, turn++) {
            long most = Math.min(plan.largestValue(), turn % 3 == 0 ? 100 : turn % 3 == 1 ? Long.MAX_VALUE : 3);
            for (int line = 0; line < GRADED_LINES; line++) {
                // The first step has every line, so that the testbench's resets find sums under way.
                if (step == 0 || line == turn % GRADED_LINES || random.nextInt(3) == 0) {
                    values[step][line] = within(new Range(1, most), random) * (random.nextBoolean() ? 1 : -1);
                    graded.set(step, line, values[step][line]);
                }
            }
        }
        long[][] sums = new long[steps][PROBES];
        for (int row = 0; row < EXPONENTS.length; row++) {
            for (int sign = 0; sign < EXPONENTS[row].length; sign++) {
                WeightFormat format = new WeightFormat(Sign.values()[sign], 8 - row, EXPONENTS[row][sign]);
                List<DirectedSynapse> synapses = corners(format);
                connect(graded.input(), probes, format, synapses);
                for (int step = 0; step < steps; step += GRADED_EVERY) {
                    add(format, synapses, values[step], sums[step]);
                }
            }
        }
        steer(balance, probes, 0);

        for (int step = 0; step < steps; step += GRADED_EVERY) {
            for (int probe = 0; probe < PROBES; probe++) {
                aim(balance, step, probe, plan.correction(sums[step][probe], within(plan.unclipped(), random)));
            }
        }
    }

    /** Each probe gets both ends of the grid, the weight nearest zero, and one at random. */
    private List<DirectedSynapse> corners(WeightFormat format) {
        Range range = format.range();
        List<DirectedSynapse> synapses = new ArrayList<>();
        for (int probe = 0; probe < PROBES; probe++) {
            long[] mantissas = {
                range.min(),
                range.max(),
                range.min() < 0 ? -format.step() : format.step(),
                within(range, random) & -format.step()
            };
            for (int line = 0; line < GRADED_LINES; line++) {
                synapses.add(new DirectedSynapse(line, probe, mantissas[(line + probe) % mantissas.length], 0));
            }
        }
        return synapses;
    }

    /** What a connection adds to each probe. This only steers the stimulus: expected values come from the engine. */
    private void add(WeightFormat format, List<DirectedSynapse> synapses, long[] values, long[] sums) {
        boolean afterSum = arithmetic.weightShift() == Arithmetic.WeightShift.AFTER_SUM && format.exponent() < 0;
        long[] own = new long[PROBES];
        for (DirectedSynapse synapse : synapses) {
            own[synapse.post()] +=
                    values[synapse.pre()] * (afterSum ? synapse.mantissa() : format.scaled((int) synapse.mantissa()));
        }
        for (int probe = 0; probe < PROBES; probe++) {
            sums[probe] += afterSum ? own[probe] >> -format.exponent() : own[probe];
        }
    }

    /** Joins populations over several delays. They are listed against their update order, and the sink feeds nothing. */
    private void spikeTraffic() {
        int lanes = design.lanes();
        DirectedStimulus spikes = input("spikes", SPIKE_LINES);
        for (int step = 0; step < steps; step++) {
            for (int line = 0; line < SPIKE_LINES; line++) {
                boolean fires = step % 8 == 0 || (step % 8 != 5 && random.nextInt(3) == 0);
                spikes.set(step, line, fires ? 1 : 0);
            }
        }
        int cellCount = Math.max(13, 2 * lanes + 1);
        Population sink = population("sink", 2 * lanes, registers.bursting());
        Population cells = population("cells", cellCount, registers.spiking(cellCount));
        Population burst = population("burst", Math.max(3, 2 * lanes - 1), registers.bursting());

        WeightFormat excitatory = new WeightFormat(Sign.EXCITATORY, 8, 0);
        WeightFormat mixed = new WeightFormat(Sign.MIXED, 8, -2);
        scatter(spikes.input(), cells, excitatory, 2, 3, longestDelay);
        scatter(cells, cells, mixed, 1, longestDelay - 1);
        scatter(burst, cells, excitatory, 0);
        scatter(cells, sink, excitatory, 0, longestDelay);
        scatter(burst, sink, new WeightFormat(Sign.INHIBITORY, 8, -1), 5);
        scatter(burst, sink, mixed, 8);
        if (!design.isDense()) {
            // Only a sparse row can add to one sum in successive cycles.
            connect(
                    spikes.input(),
                    sink,
                    mixed,
                    List.of(
                            new DirectedSynapse(0, 1, 6, 4),
                            new DirectedSynapse(0, 1, -2, 4),
                            new DirectedSynapse(0, 1, 10, 4)));
            connect(
                    spikes.input(),
                    sink,
                    excitatory,
                    List.of(new DirectedSynapse(1, 0, 1, 4), new DirectedSynapse(1, 0, 2, 4)));
        }
    }

    /** Sends an event with each bit of its index set in turn. */
    private DirectedStimulus wideInput() {
        DirectedStimulus wide = input("wide", (1 << WIDE_TOP_BIT) + 1);
        List<DirectedSynapse> synapses = new ArrayList<>();
        for (int bit = 0; bit <= WIDE_TOP_BIT; bit++) {
            synapses.add(new DirectedSynapse(1 << bit, 0, 1 + bit % 3, 0));
            wide.set(bit, 1 << bit, 1);
        }
        connect(
                wide.input(),
                population("single", 1, registers.probes()),
                new WeightFormat(Sign.EXCITATORY, 8, 0),
                synapses);
        return wide;
    }

    /** Returns the least queue depth that holds the peak, and adds events that reach no neuron until the peak equals that depth, so that the ring both fills and wraps. */
    private int fillQueue(DirectedStimulus wide, QueuePeak peak) {
        int depth = 1 << Memory.addressBits(peak.events());
        int stepsHeld = Math.min(longestDelay, peak.step()) + 1;
        int last = peak.sample() * sampleSteps + peak.step();
        for (int event = 0; event < depth - peak.events(); event++) {
            wide.set(last - event % stepsHeld, (1 << WIDE_TOP_BIT) - 1 - event / stepsHeld, 1);
        }
        return depth;
    }

    /** Small weights at random, so that narrow words show them. The first row is full; of the others some are empty. */
    private void scatter(Source from, Population to, WeightFormat format, int... delays) {
        Range codes = new Range(format.range().clamp(-5), format.range().clamp(format.exponent() < 0 ? 5 : 3));
        List<DirectedSynapse> synapses = new ArrayList<>();
        for (int delay : delays) {
            for (int pre = 0; pre < from.size(); pre++) {
                for (int post = 0; post < to.size(); post++) {
                    if ((pre == 0 && delay == delays[0])
                            || post == (to.size() - 1 + pre * 5 + delay) % (to.size() + 2)) {
                        long code = within(codes, random);
                        synapses.add(new DirectedSynapse(
                                pre, post, (code == 0 ? codes.max() : code) * format.step(), delay));
                    }
                }
            }
        }
        connect(from, to, format, synapses);
    }

    /** Gives neuron n the three lines of probe n mod {@link #PROBES}: two coarse ones, and then a fine one. */
    private void steer(DirectedStimulus lines, Population to, int delay) {
        int exponent = (int) WeightFormat.EXPONENT.clamp(plan.coarseShift());
        int mantissa = 1 << (plan.coarseShift() - exponent);
        List<DirectedSynapse> coarse = new ArrayList<>();
        List<DirectedSynapse> fine = new ArrayList<>();
        for (int post = 0; post < to.size(); post++) {
            int first = 3 * (post % PROBES);
            coarse.add(new DirectedSynapse(first, post, mantissa, delay));
            coarse.add(new DirectedSynapse(first + 1, post, mantissa, delay));
            fine.add(new DirectedSynapse(first + 2, post, 1, delay));
        }
        connect(lines.input(), to, new WeightFormat(Sign.EXCITATORY, 8, exponent), coarse);
        connect(lines.input(), to, new WeightFormat(Sign.EXCITATORY, 8, 0), fine);
    }

    private void aim(DirectedStimulus lines, int step, int probe, DirectedSums.TargetSum target) {
        long coarse = 1L << plan.coarseShift();
        long away = target.detour() / coarse + Long.signum(target.detour());
        lines.set(step, 3 * probe, away);
        lines.set(step, 3 * probe + 1, target.total() / coarse - away);
        lines.set(step, 3 * probe + 2, target.total() % coarse);
    }

    private DirectedStimulus input(String name, int size) {
        DirectedStimulus stimulus = new DirectedStimulus(name, size, sampleSteps);
        inputs.add(stimulus.input());
        stimuli.put(name, stimulus);
        return stimulus;
    }

    private Population population(String name, int size, RegisterBank bank) {
        Population population = new Population(name, Shape.flat(size), bank);
        populations.add(population);
        return population;
    }

    private void connect(Source from, Population to, WeightFormat format, List<DirectedSynapse> synapses) {
        SparsePacker.Listing listing = sink -> {
            for (DirectedSynapse synapse : synapses) {
                sink.synapse(synapse.pre(), synapse.post(), (double) synapse.mantissa(), synapse.delay());
            }
        };
        connections.add(new Connection(
                from.name(), to.name(), 0, format, SparsePacker.pack(from.size(), to.size(), true, listing)));
    }

    /** The JDK specifies {@link Random#nextLong()} bit for bit, but not the methods that take bounds. */
    static long within(Range range, Random random) {
        return range.min() + Math.floorMod(random.nextLong() >> 8, range.max() - range.min() + 1);
    }
}
