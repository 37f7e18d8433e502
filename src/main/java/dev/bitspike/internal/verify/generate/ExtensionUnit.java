package dev.bitspike.internal.verify.generate;

import static dev.bitspike.internal.verify.circuit.Wire.ACC;
import static dev.bitspike.internal.verify.circuit.Wire.CLAMPED;
import static dev.bitspike.internal.verify.circuit.Wire.DECAY_V;
import static dev.bitspike.internal.verify.circuit.Wire.EXCESS;
import static dev.bitspike.internal.verify.circuit.Wire.FIRES;
import static dev.bitspike.internal.verify.circuit.Wire.HELD;
import static dev.bitspike.internal.verify.circuit.Wire.REF;
import static dev.bitspike.internal.verify.circuit.Wire.V;
import static dev.bitspike.internal.verify.circuit.Wire.V_FIT;
import static dev.bitspike.internal.verify.circuit.Wire.V_SUM;

import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.engine.fixed.ExtensionPath;
import dev.bitspike.internal.engine.fixed.Update;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.neuron.ChannelKind;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.support.Threefry;
import dev.bitspike.internal.verify.circuit.ChannelPart;
import dev.bitspike.internal.verify.circuit.Term;
import dev.bitspike.internal.verify.circuit.Transaction;
import dev.bitspike.internal.verify.coverage.Behaviour;
import dev.bitspike.internal.verify.coverage.ExtensionPlan;
import dev.bitspike.internal.verify.mutation.FaultList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The update of a neuron with extension registers. A neuron with fewer channels has zeros in the rest, which do nothing. */
public record ExtensionUnit(NeuronUnit base, int channels) implements UnitUnderTest {
    public static final String NAME = "extension";

    private static final List<ChannelKind> KINDS = List.of(ChannelKind.values());
    private static final int SEARCH = 20_000;

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public List<VectorColumn> fields() {
        Stream<VectorColumn> parts = IntStream.range(0, channels)
                .boxed()
                .flatMap(channel -> Arrays.stream(ChannelPart.values())
                        .map(part -> part.field(channel, base.domain().arithmetic())));
        return Stream.concat(Stream.concat(base.fields().stream(), Term.fields().stream()), parts)
                .sorted(Comparator.comparing(VectorColumn::isOutput))
                .toList();
    }

    @Override
    public Map<String, Integer> parameters() {
        Map<String, Integer> parameters = new LinkedHashMap<>(base.parameters());
        parameters.put("CHANNELS", channels);
        return parameters;
    }

    @Override
    public List<String> sources() {
        return List.of(
                "bitspike_extension.v", "bitspike_noise.v", "bitspike_neuron.v", "bitspike_decay.v", "bitspike_fit.v");
    }

    @Override
    public Map<String, String> adapters() {
        return Map.of("adapter.v", "extension_adapter.v");
    }

    @Override
    public List<Behaviour> behaviours() {
        return new ExtensionPlan(base.domain(), channels).behaviours();
    }

    @Override
    public Transaction blank() {
        return new Transaction(new long[ChannelPart.KIND.slot(channels)]);
    }

    /** Copies a neuron's extension registers into its row. */
    public static void setRegisters(Transaction row, Extension registers, int neuron) {
        Term.EXP_V.set(row, registers.expV().get(neuron));
        Term.EXP_SLOPE.set(row, registers.expSlope().get(neuron));
        Term.NOISE_GAIN.set(row, registers.noiseGain().get(neuron));
        for (int k = 0; k < registers.channels().size(); k++) {
            Extension.Channel channel = registers.channels().get(k);
            ChannelPart.KIND.set(row, k, channel.kind().ordinal());
            ChannelPart.DECAY.set(row, k, channel.decay().get(neuron));
            ChannelPart.JUMP.set(row, k, channel.jump().get(neuron));
            ChannelPart.E_REV.set(row, k, channel.eRev().get(neuron));
            ChannelPart.COUPLING.set(row, k, channel.coupling().get(neuron));
            ChannelPart.FRACTION_BITS.set(row, k, channel.fractionBits().get(neuron));
            ChannelPart.INPUT_SHIFT.set(row, k, channel.inputShift().get(neuron));
        }
    }

    private Extension registers(Transaction row) {
        List<Extension.Channel> all = new ArrayList<>();
        for (int k = 0; k < channels; k++) {
            int channel = k;
            Function<ChannelPart, IntParameter> code = part -> IntParameter.of(part.of(row, channel));
            all.add(new Extension.Channel(
                    "",
                    KINDS.get((int) ChannelPart.KIND.of(row, k)),
                    code.apply(ChannelPart.DECAY),
                    code.apply(ChannelPart.JUMP),
                    code.apply(ChannelPart.E_REV),
                    code.apply(ChannelPart.COUPLING),
                    code.apply(ChannelPart.FRACTION_BITS),
                    code.apply(ChannelPart.INPUT_SHIFT)));
        }
        return new Extension(
                all,
                IntParameter.of(Term.EXP_V.of(row)),
                IntParameter.of(Term.EXP_SLOPE.of(row)),
                IntParameter.of(Term.NOISE_GAIN.of(row)));
    }

    @Override
    public Transaction evaluate(Transaction row) {
        long[] states = new long[channels];
        long[] inputs = new long[channels];
        Arrays.setAll(states, k -> ChannelPart.STATE.of(row, k));
        Arrays.setAll(inputs, k -> ChannelPart.INPUT.of(row, k));
        int draw = new Threefry((int) Term.NOISE_KEY0.of(row), (int) Term.NOISE_KEY1.of(row))
                .noise((int) Term.NOISE_NEURON.of(row), (int) Term.NOISE_STEP.of(row));
        ExtensionPath path = new ExtensionPath(base.datapath(), registers(row));
        ExtensionPath.Terms terms = path.advance(0, row.get(DECAY_V), row.get(V), states, inputs, draw);
        Registers registers = row.registers();
        Update update = base.datapath().update(registers, row.state(), row.get(ACC), terms.extra(), terms.raise());
        boolean jumpSaturated = update.spike() && path.fire(0, states);
        for (int k = 0; k < channels; k++) {
            ChannelPart.STATE_NEXT.set(row, k, states[k]);
        }
        Term.DRAW.set(row, draw);
        Term.RAISE.set(row, terms.raise());
        Term.SATURATED.set(row, Bits.flag(jumpSaturated || terms.saturated()));
        row.set(V_SUM, update.vSum());
        row.set(V_FIT, update.x());
        row.set(CLAMPED, update.clamped());
        row.set(EXCESS, update.clamped() - base.datapath().threshold(registers));
        row.set(HELD, Long.signum(row.get(REF)));
        row.set(FIRES, Bits.flag(update.spike()));
        row.setOutputs(update);
        return row;
    }

    @Override
    public Scorer scorer() {
        FaultList catalogue = new FaultList(base.domain().circuit());
        new ExtensionMutants(this, catalogue).addAll();
        return new Scorer(new ExtensionPlan(base.domain(), channels).points(), catalogue);
    }

    /** Each row that reaches a new bin or kills a mutant, then others up to the limit, and then the plain neuron's directed rows with the extension at rest. */
    @Override
    public List<Transaction> directed() {
        Supplier<Transaction> solved = random(DirectedSet.SEED);
        Scorer scorer = scorer();
        Stream<Transaction> own = Stream.concat(
                        Stream.generate(solved)
                                .limit(SEARCH)
                                .takeWhile(row -> !scorer.isComplete())
                                .filter(scorer::add)
                                .toList()
                                .stream(),
                        Stream.generate(solved))
                .limit(DirectedSet.MOST_ROWS);
        Stream<Transaction> plain = base.directed().stream()
                .map(row -> evaluate(new Transaction(Arrays.copyOf(row.values(), ChannelPart.KIND.slot(channels)))));
        return Stream.concat(own, plain).toList();
    }

    @Override
    public Supplier<Transaction> random(long seed) {
        return new ExtensionSolver(this, seed)::next;
    }
}
