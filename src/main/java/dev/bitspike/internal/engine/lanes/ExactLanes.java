package dev.bitspike.internal.engine.lanes;

import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.engine.lanes.LaneBuilder.Lane;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.neuron.IntegerNeurons;
import dev.bitspike.internal.model.neuron.NeuronInput;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.RangeAnalysis;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.support.Threefry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** A rule's integer step as a program, with the results of {@link Op#apply}. It marks the neurons in which a fit overflows. */
public abstract sealed class ExactLanes<B extends LaneBuilder> extends RuleLanes<B>
        permits ExactLongLanes, ExactDoubleLanes {
    /** The sums arrive in doubles, and both forms take them exactly up to here. */
    private static final double LARGEST_SUM = 0x1p50;

    /**
     * What arrives at the neurons in a step.
     *
     * @param sums by port, and {@code bounds} holds a size that each never passes
     * @param draws empty without noise
     *
     */
    public record LaneInputs(List<double[]> sums, double[] bounds, double[] draws) {}

    /** An input of the netlist is {@code values} times 2^{@code shift}, and no value is larger than {@code bound}. */
    private record InputColumn(double[] values, int shift, double bound, Optional<NeuronInput.SumFit> fit) {
        Range reach() {
            long most = (long) Math.ceil(Math.scalb(bound, shift));
            return new Range(-most, most);
        }
    }

    /**
     * A program, and what its masks mean.
     *
     * @param counted what each mask after the spikes' counts
     * @param leavesSome whether a last mask holds the neurons that are left to the scalar step, and keep their state: a port left its type, or a fit was left out
     * @param frozen by state: the one value that the program takes it to have
     */
    public record ExactProgram(LaneProgram lanes, List<Fit> counted, boolean leavesSome, Map<Integer, Long> frozen) {}

    private final List<InputColumn> inputs;
    private final IntegerNeurons neurons;
    private final LaneInputs arrays;
    final RangeAnalysis ranges;
    private final List<Fit> counted = new ArrayList<>();

    ExactLanes(IntegerNeurons neurons, B lanes, LaneInputs arrays) {
        super(neurons.netlist(), lanes, name -> neurons.registers().getOrDefault(name, IntParameter.ZERO));
        this.neurons = neurons;
        this.arrays = arrays;
        inputs = netlist.rule().ports(Port.Role.INPUT).stream()
                .map(port -> column(port.name()))
                .toList();
        if (inputs.stream().anyMatch(input -> input.bound() > LARGEST_SUM)) {
            throw new LaneBuilder.NoVectorForm("an input of it could pass 50 bits");
        }
        ranges = reachable();
    }

    abstract Lane load(int column);

    abstract void store(int column, Lane value);

    /** Sums, which are whole numbers, times 2^{@code shift}. */
    abstract Lane input(double[] sums, int shift);

    /** A setting with one value, or with one for each neuron. */
    abstract Lane parameter(long[] values);

    /** Wraps or saturates a value that is known to lie in {@code reach}. */
    abstract Lane fitted(Lane value, Range reach, Range rails, boolean wraps);

    /** The same for a fit whose overflow is counted. A form may leave it out, if {@link #unfitted} then shows each neuron that needed it. */
    Lane counted(Lane value, Range reach, Range rails, boolean wraps) {
        return fitted(value, reach, rails, wraps);
    }

    /** Not 0 in the neurons for which a fit that was left out so far may matter. */
    Lane unfitted() {
        return zero;
    }

    /** Not 0 where two values differ. */
    abstract Lane changed(Lane before, Lane after);

    /** Not 0 where either is not. */
    abstract Lane either(Lane a, Lane b);

    /** Chooses by whether a value is other than 0. */
    abstract Lane ifSet(Lane value, Lane then, Lane otherwise);

    /** The lesser of two values, or else the greater. */
    abstract Lane least(Lane a, Lane b, boolean isLeast);

    final List<Range> inputReaches() {
        return inputs.stream().map(InputColumn::reach).toList();
    }

    private InputColumn column(String name) {
        NeuronInput input = neurons.inputs().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElse(null);
        return input instanceof NeuronInput.WeightSum sum
                ? new InputColumn(arrays.sums().get(sum.port()), sum.shift(), arrays.bounds()[sum.port()], sum.fit())
                : new InputColumn(
                        arrays.draws(),
                        0,
                        input == null || arrays.draws().length == 0 ? 0 : Threefry.NOISE_MEAN,
                        Optional.empty());
    }

    /** A state is taken to stay at a single start for as long as the step agrees, and otherwise to fill its type. */
    private RangeAnalysis reachable() {
        List<Range> ports = new ArrayList<>();
        for (int slot = 0; slot < netlist.ports(); slot++) {
            IntParameter register = registers.get(slot);
            ports.add(netlist.port(slot)
                    .type()
                    .intersect(
                            register != null
                                    ? register.range()
                                    : slot < inputs.size() ? fittedRange(slot) : start(stateIndex(slot))));
        }
        if (ports.stream().anyMatch(Range::isEmpty)) {
            throw new LaneBuilder.NoVectorForm("an input is never inside its type");
        }
        while (true) {
            RangeAnalysis analysis = new RangeAnalysis(netlist, ports);
            List<Netlist.Output> moving = netlist.states().stream()
                    .filter(state -> !ports.get(state.port())
                                    .contains(analysis.of(state.slot()).intersect(state.type()))
                            || !analysis.of(state.slot()).overlaps(state.type()))
                    .filter(state -> !ports.get(state.port()).equals(state.type()))
                    .toList();
            if (moving.isEmpty()) {
                return analysis;
            }
            moving.forEach(state -> ports.set(state.port(), state.type()));
        }
    }

    private Range fittedRange(int port) {
        InputColumn input = inputs.get(port);
        Range type = netlist.port(port).type();
        return input.fit().isPresent() && !type.contains(input.reach()) ? type : input.reach();
    }

    private int stateIndex(int port) {
        return port - inputs.size() - registers.size();
    }

    private Range start(int index) {
        return index < neurons.states().size()
                ? neurons.states().get(index).start().range()
                : Range.of(0);
    }

    public ExactProgram program() {
        countOverflows();
        Lane outside = zero;
        if (neurons.mayLeaveTypes()) {
            for (int port = 0; port < inputs.size(); port++) {
                outside = either(
                        outside,
                        beyond(
                                input(port),
                                inputs.get(port).reach(),
                                netlist.port(port).type()));
            }
            for (Netlist.Output state : netlist.states()) {
                outside = either(outside, beyond(value(state.slot()), ranges.of(state.slot()), state.type()));
            }
        }
        int states = neurons.states().size();
        if (neurons.sendsValues()) {
            store(states, value(netlist.spike().slot()));
        }
        Lane spikes = spikeBits();
        netlist.states().stream().limit(states).forEach(state -> value(state.slot()));
        return finish(spikes, either(outside, unfitted()));
    }

    /** Not 0 where a value that is known to lie in {@code reach} is outside a type. */
    private Lane beyond(Lane value, Range reach, Range type) {
        return changed(value, fitted(value, reach, type, false));
    }

    private void countOverflows() {
        Map<Fit, Lane> oncePerStep = new EnumMap<>(Fit.class);
        BiConsumer<Fit, Lane> add = (label, changed) -> {
            if (label.countsEachOperation()) {
                count(label, changed);
            } else {
                oncePerStep.merge(label, changed, this::either);
            }
        };
        IntStream.range(0, inputs.size())
                .forEach(port -> inputs.get(port)
                        .fit()
                        .ifPresent(fit -> add.accept(fit.label(), changed(rawInput(port), input(port)))));
        fits().forEach(fit -> neurons.overflowLabel(fit).ifPresent(label -> add.accept(label, overflow(fit))));
        oncePerStep.forEach(this::count);
    }

    private List<Term> fits() {
        return netlist.operations().stream()
                .filter(term -> term.op().isFit() && !ranges.isDead(term.slot()) && ranges.canOverflow(term))
                .toList();
    }

    private void count(Fit kind, Lane changed) {
        if (!lanes.isZero(changed)) {
            mark(changed);
            counted.add(kind);
        }
    }

    private ExactProgram finish(Lane spikes, Lane outside) {
        boolean leavesSome = !lanes.isZero(outside);
        if (leavesSome) {
            mark(outside);
        }
        Map<Integer, Long> frozen = new TreeMap<>();
        for (int k = 0; k < neurons.states().size(); k++) {
            Netlist.Output state = netlist.states().get(k);

            if (ranges.of(state.port()).isSingle()) {
                frozen.put(k, ranges.of(state.port()).min());
            } else {
                Lane next = value(state.slot());
                store(k, leavesSome ? ifSet(outside, load(k), next) : next);
            }
        }
        return new ExactProgram(lanes.build(spikes), counted, leavesSome, frozen);
    }

    private void mark(Lane value) {
        lanes.mark(ifSet(value, lanes.bit(), zero));
    }

    /** Not 0 where the fit's branch is taken, and it changes its value. */
    private Lane overflow(Term fit) {
        Lane changed = changed(value(fit.a()), value(fit.slot()));
        for (Term.Guard guard = fit.guard(); guard != null; guard = guard.outer()) {
            Lane taken = changed;
            changed = guard.truth()
                    ? select(guard.condition(), () -> taken, () -> zero)
                    : select(guard.condition(), () -> zero, () -> taken);
        }
        return changed;
    }

    private Lane rawInput(int port) {
        InputColumn input = inputs.get(port);
        return input.bound() == 0 ? zero : input(input.values(), input.shift());
    }

    private Lane input(int port) {
        Range reach = inputs.get(port).reach();
        Range type = netlist.port(port).type();
        return inputs.get(port)
                .fit()
                .map(fit -> counted(
                        rawInput(port), reach, type, fit.word().overflow().wraps()))
                .orElseGet(() -> rawInput(port));
    }

    @Override
    protected boolean isSettled(int slot) {
        return super.isSettled(slot) || ranges.of(slot).isSingle();
    }

    @Override
    protected Lane settled(int slot) {
        return parameter(settings(slot));
    }

    /** The values of a settled term: one, or one for each neuron. */
    final long[] settings(int slot) {
        if (ranges.of(slot).isSingle()) {
            return new long[] {ranges.of(slot).min()};
        }
        List<Term> cone = cone(slot);
        long[][] columns = new long[netlist.size()][];
        int count = distinctNeurons(cone);
        for (Term term : cone) {
            long[] column = new long[count];
            IntParameter register = registers.get(term.slot());
            if (term.isOperation()) {
                long[] a = columns[term.a()];
                long[] b = term.op().arity() > 1 ? columns[term.b()] : a;
                long[] c = term.op().arity() > 2 ? columns[term.c()] : a;
                Arrays.setAll(column, i -> term.op().apply(a[i], b[i], c[i]));
            } else if (register != null) {
                Arrays.setAll(column, register::get);
            } else {
                Arrays.fill(column, netlist.constant(term.slot()));
            }
            columns[term.slot()] = column;
        }
        return columns[slot];
    }

    @Override
    protected Lane port(int slot) {
        return slot < inputs.size() ? input(slot) : stored(stateIndex(slot));
    }

    @Override
    protected Lane negate(Lane value) {
        return lanes.subtract(zero, value);
    }

    @Override
    protected Lane fit(Term term) {
        Range reach = ranges.operand(term, 0);
        boolean wraps = term.op() == Op.WRAP;
        return neurons.overflowLabel(term).isPresent()
                ? counted(value(term.a()), reach, ranges.rails(term), wraps)
                : fitted(value(term.a()), reach, ranges.rails(term), wraps);
    }

    /** A state that the population does not have stays 0. */
    private Lane stored(int index) {
        return index < neurons.states().size() ? load(index) : zero;
    }

    @Override
    protected Lane extreme(Term term) {
        Range gap = ranges.gap(term);
        boolean least = term.op() == Op.MIN;
        if (!gap.isEmpty() && (gap.max() <= 0 || gap.min() >= 0)) {
            return value((gap.max() <= 0) == least ? term.a() : term.b());
        }
        return least(value(term.a()), value(term.b()), least);
    }
}
