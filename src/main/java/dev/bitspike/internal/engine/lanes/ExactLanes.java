package dev.bitspike.internal.engine.lanes;

import dev.bitspike.internal.arithmetic.Fit;
import dev.bitspike.internal.arithmetic.Rounding;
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
public final class ExactLanes extends RuleLanes<LongBuilder> {
    /** The sums arrive in doubles, and are turned into longs by a method that works up to here. */
    private static final double LARGEST_SUM = 0x1p50;

    /**
     * The arrays that a program works on.
     *
     * @param sums by port, and {@code bounds} holds a size that each never passes
     * @param draws empty without noise
     * @param sent takes each spike's value, unless it is empty
     */
    public record LaneArrays(List<double[]> sums, double[] bounds, double[] draws, long[][] states, long[] sent) {}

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
     * @param checksTypes whether a last mask holds the neurons in which a port left its type, which keep their state
     * @param frozen by state: the one value that the program takes it to have
     */
    public record ExactProgram(LaneProgram lanes, List<Fit> counted, boolean checksTypes, Map<Integer, Long> frozen) {}

    private final List<InputColumn> inputs;
    private final IntegerNeurons neurons;
    private final LaneArrays arrays;
    private final RangeAnalysis ranges;
    private final List<Fit> counted = new ArrayList<>();

    public ExactLanes(IntegerNeurons neurons, int size, LaneArrays arrays) {
        super(
                neurons.netlist(),
                new LongBuilder(size),
                name -> neurons.registers().getOrDefault(name, IntParameter.ZERO));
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
                                    : slot < inputs.size() ? fitted(slot) : start(stateIndex(slot))));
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

    private Range fitted(int port) {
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
                outside = lanes.or(
                        outside,
                        lanes.beyond(
                                input(port),
                                inputs.get(port).reach(),
                                netlist.port(port).type()));
            }
            for (Netlist.Output state : netlist.states()) {
                outside = lanes.or(outside, lanes.beyond(value(state.slot()), ranges.of(state.slot()), state.type()));
            }
        }
        if (arrays.sent().length > 0) {
            lanes.store(arrays.sent(), value(netlist.spike().slot()));
        }
        return finish(outside);
    }

    private void countOverflows() {
        Map<Fit, Lane> oncePerStep = new EnumMap<>(Fit.class);
        BiConsumer<Fit, Lane> add = (label, changed) -> {
            if (label.countsEachOperation()) {
                count(label, changed);
            } else {
                oncePerStep.merge(label, changed, lanes::or);
            }
        };
        IntStream.range(0, inputs.size())
                .forEach(port -> inputs.get(port)
                        .fit()
                        .ifPresent(fit -> add.accept(fit.label(), lanes.xor(rawInput(port), input(port)))));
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

    private ExactProgram finish(Lane outside) {
        boolean checksTypes = !lanes.isZero(outside);
        if (checksTypes) {
            mark(outside);
        }
        Map<Integer, Long> frozen = new TreeMap<>();
        for (int k = 0; k < arrays.states().length; k++) {
            Netlist.Output state = netlist.states().get(k);
            long[] column = arrays.states()[k];
            if (ranges.of(state.port()).isSingle()) {
                frozen.put(k, ranges.of(state.port()).min());
            } else {
                Lane next = value(state.slot());
                lanes.store(column, checksTypes ? lanes.choose(lanes.isSet(outside), lanes.load(column), next) : next);
            }
        }
        return new ExactProgram(lanes.build(spikeBits()), counted, checksTypes, frozen);
    }

    private void mark(Lane value) {
        lanes.mark(lanes.and(lanes.isSet(value), lanes.bit()));
    }

    @Override
    protected Lane compare(Term term, Lane then, Lane otherwise) {
        Op op = term.op();
        if (op.gaps().isSingle()
                || ranges.operand(term, 0).hull(ranges.operand(term, 1)).size() > 0x1p62) {
            return super.compare(term, then, otherwise);
        }
        Lane a = value(term.a());
        Lane b = value(term.b());
        Lane less =
                lanes.sign(op == Op.LESS || op == Op.GREATER_OR_EQUAL ? lanes.subtract(a, b) : lanes.subtract(b, a));
        return op == Op.LESS || op == Op.GREATER
                ? lanes.choose(less, then, otherwise)
                : lanes.choose(less, otherwise, then);
    }

    /** Not 0 where the fit's branch is taken, and it changes its value. */
    private Lane overflow(Term fit) {
        Lane changed = lanes.xor(value(fit.a()), value(fit.slot()));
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
        return input.bound() == 0 ? zero : lanes.shift(LaneOp.LSHL, lanes.loadWhole(input.values()), input.shift());
    }

    private Lane input(int port) {
        Range reach = inputs.get(port).reach();
        Range type = netlist.port(port).type();
        return inputs.get(port)
                .fit()
                .map(fit -> fit.word().overflow().wraps()
                        ? lanes.wrap(rawInput(port), reach, type)
                        : lanes.clamp(rawInput(port), reach, type))
                .orElseGet(() -> rawInput(port));
    }

    @Override
    protected boolean isSettled(int slot) {
        return super.isSettled(slot) || ranges.of(slot).isSingle();
    }

    @Override
    protected Lane settled(int slot) {
        if (ranges.of(slot).isSingle()) {
            return lanes.whole(ranges.of(slot).min());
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
        return lanes.parameter(columns[slot]);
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
    protected Lane magnitude(Lane value) {
        return lanes.of(LaneOp.MAX, value, negate(value));
    }

    @Override
    protected Lane shiftLeft(Term term) {
        return lanes.shift(LaneOp.LSHL, value(term.a()), amount(term, Long.SIZE - 1));
    }

    @Override
    protected Lane fit(Term term) {
        return term.op() == Op.WRAP
                ? lanes.wrap(value(term.a()), ranges.operand(term, 0), ranges.rails(term))
                : lanes.clamp(value(term.a()), ranges.operand(term, 0), ranges.rails(term));
    }

    /** A state that the population does not have stays 0. */
    private Lane stored(int index) {
        return index < arrays.states().length ? lanes.load(arrays.states()[index]) : zero;
    }

    @Override
    protected Lane extreme(Term term) {
        Range gap = ranges.gap(term);
        boolean least = term.op() == Op.MIN;
        if (!gap.isEmpty() && (gap.max() <= 0 || gap.min() >= 0)) {
            return value((gap.max() <= 0) == least ? term.a() : term.b());
        }
        return lanes.of(least ? LaneOp.MIN : LaneOp.MAX, value(term.a()), value(term.b()));
    }

    private Lane amount(Term shift, int most) {
        return lanes.clamp(value(shift.b()), ranges.operand(shift, 1), new Range(Long.MIN_VALUE, most));
    }

    /** Each rounding adds something below one unit of its result, and then floors. */
    @Override
    protected Lane rounded(Term term) {
        Lane value = value(term.a());
        Range range = ranges.operand(term, 0);
        Rounding way = term.op().rounding();
        // AVX2 has no arithmetic shift of longs, and takes four instructions for one.
        LaneOp right = range.isSigned() ? LaneOp.ASHR : LaneOp.LSHR;
        if (way == Rounding.FLOOR || (way == Rounding.TOWARD_ZERO && !range.isSigned())) {
            return lanes.shift(right, value, amount(term, Long.SIZE - 1));
        }
        // Any longer shift gives what this one does.
        int most = (int) Math.min(ranges.operand(term, 1).max(), range.bits() + 1L);
        if (most >= Long.SIZE - 1 || range.max() > Long.MAX_VALUE - (1L << most)) {
            throw new LaneBuilder.NoVectorForm("it rounds a term of over 60 bits");
        }
        Lane amount = amount(term, most);
        Lane unit = lanes.shift(LaneOp.LSHL, one, amount);
        Lane almostUnit = lanes.subtract(unit, one);
        Lane sign = range.isSigned() ? lanes.sign(value) : zero;
        Lane nudge = switch (way) {
            case NEAREST -> lanes.shift(LaneOp.LSHR, unit, 1);
            case TOWARD_ZERO -> lanes.and(sign, almostUnit);
            case AWAY_FROM_ZERO -> lanes.xor(lanes.and(sign, almostUnit), almostUnit);
            case CEIL -> almostUnit;
            case FLOOR -> zero;
        };
        return lanes.shift(right, lanes.add(value, nudge), amount);
    }
}
