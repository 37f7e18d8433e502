package dev.bitspike.internal.verify.unit;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Overflow;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.hdl.HdlParameters;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.hdl.emit.ReferenceDesign;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The built-in neuron and its extension as units: their rules, behind the columns and ports of the hand-written RTL. */
public final class LoihiUnit {
    public static final String ACC = "acc";

    /** The columns of a channel, in their order. Each kind shares one port. */
    private static final List<String> CHANNEL =
            List.of("kind", "decay", "jump", "e_rev", "coupling", "fraction_bits", "input_shift", "state", "input");

    private final Arithmetic arithmetic;
    private final Netlist netlist;
    private final List<VectorColumn> columns = new ArrayList<>();

    private LoihiUnit(Arithmetic arithmetic, int channels) {
        this.arithmetic = arithmetic;
        netlist = LoihiRule.of(arithmetic, channels);
    }

    /** With no channels, the plain neuron. {@code alignedAcc} keeps each accumulator a multiple of 2^shift, as a sum of shifted weights is. */
    public static UnitUnderTest of(
            Arithmetic arithmetic, int channels, Function<UnitUnderTest, FixedPorts> fixing, boolean alignedAcc) {
        LoihiUnit builder = new LoihiUnit(arithmetic, channels);
        builder.addColumns(channels);
        Netlist netlist = builder.netlist;
        UnitUnderTest whole = new UnitUnderTest(
                channels == 0 ? UnitUnderTest.NEURON : UnitUnderTest.EXTENSION,
                builder.domain(),
                builder.columns,
                channels == 0
                        ? ReferenceDesign.neuron(arithmetic, builder.columns)
                        : ReferenceDesign.extension(
                                arithmetic, channels, netlist, builder.columns, builder.withDraw()));
        FixedPorts fixed = fixing.apply(whole);
        Domain domain = fixed.applyTo(whole)
                .with(new Domain.OrderedPorts(netlist.slot(Register.V_MIN.key()), netlist.slot(Register.V_MAX.key())));
        if (!fixed.byColumn().containsKey("ref")) {
            long longest =
                    domain.range(netlist.slot(Register.REFRACTORY_DELAY.key())).max();
            domain = domain.with(netlist.slot("ref"), ValueSet.of(new Range(0, longest - 1)));
        }
        return whole.with(alignedAcc ? builder.aligned(domain) : domain);
    }

    public static UnitUnderTest of(Arithmetic arithmetic, int channels) {
        return of(arithmetic, channels, unit -> FixedPorts.NONE, false);
    }

    private List<Integer> accumulators() {
        return netlist.rule().ports(Port.Role.INPUT).stream()
                .map(Port::name)
                .filter(name -> !name.equals(LoihiRule.DRAW))
                .map(netlist::slot)
                .toList();
    }

    private Domain domain() {
        List<ValueSet> ports = new ArrayList<>(netlist.rule().ports().stream()
                .map(port -> ValueSet.of(port.type()))
                .toList());
        if (arithmetic.accOverflow() == Overflow.NONE) {
            // An accumulator with no fit has no range of its own: take one that passes the current's rails by far.
            Range wide = Range.ofBits(Math.max(arithmetic.accBits(), arithmetic.uBits()) + 2, true);
            accumulators().forEach(slot -> ports.set(slot, ValueSet.of(wide)));
        }
        if (netlist.has(LoihiRule.DRAW)) {
            ports.set(netlist.slot(LoihiRule.DRAW), NoiseKeys.draws());
        }
        return new Domain(netlist, ports, List.of());
    }

    private Domain aligned(Domain given) {
        Domain domain = given;
        for (int slot : accumulators()) {
            ValueSet multiples = domain.values(slot).multiplesOf(arithmetic.shift());
            if (multiples.isEmpty()) {
                throw new BadInput("--fix " + netlist.port(slot).name() + "="
                        + domain.values(slot).text()
                        + " is not a multiple of 2^shift. Change it, or leave out --aligned-acc.");
            }
            domain = domain.with(slot, multiples);
        }
        return domain;
    }

    private void addColumns(int channels) {
        for (Register register : Register.values()) {
            input(register.key(), register.key(), LoihiRule.name(register));
        }
        Stream.of("u", "v", "ref", ACC).forEach(name -> input(name, name, name));
        if (channels > 0) {
            Stream.of("exp_v", "exp_slope", "noise_gain").forEach(name -> input(name, name, name));
            for (String key : NoiseKeys.COLUMNS) {
                columns.add(new VectorColumn(
                        key, key + "_i", Integer.SIZE, false, netlist.size() + NoiseKeys.COLUMNS.indexOf(key)));
            }
        }
        for (int k = 0; k < channels; k++) {
            for (String part : CHANNEL) {
                input("c" + k + "_" + part, part, "c" + k + "_" + part);
            }
        }
        Stream.of("u", "v", "ref").forEach(state -> output(state, state));
        columns.add(new VectorColumn(
                Rule.SPIKE, "spike_o", 1, false, netlist.spike().slot()));
        IntStream.range(0, channels).forEach(k -> output("c" + k + "_state", "state"));
    }

    /** The ports of a module that takes the draw from a generator outside it. */
    private List<VectorColumn> withDraw() {
        return Stream.concat(
                        Stream.of(VectorColumn.of(
                                LoihiRule.DRAW,
                                "draw_i",
                                netlist.port(netlist.slot(LoihiRule.DRAW)).type(),
                                netlist.slot(LoihiRule.DRAW))),
                        columns.stream().filter(column -> column.slot() < netlist.size()))
                .toList();
    }

    private void input(String column, String port, String name) {
        int slot = netlist.slot(name);
        Range type = netlist.port(slot).type();
        int bits = accumulators().contains(slot) ? new HdlParameters(arithmetic).accWidth() : type.bits();
        columns.add(new VectorColumn(column, port + "_i", bits, type.isSigned(), slot));
    }

    private void output(String state, String port) {
        columns.add(VectorColumn.of(
                state + "_next",
                port + "_o",
                netlist.port(netlist.slot(state)).type(),
                netlist.slot(state + Rule.PRIME)));
    }
}
