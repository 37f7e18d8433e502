package dev.bitspike.internal.verify.export;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.verify.unit.FixedPorts;
import dev.bitspike.internal.verify.unit.LoihiUnit;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import java.util.List;

/**
 * What shapes unit vectors.
 *
 * @param fixed the texts of {@code --fix}
 * @param alignedAcc whether the built-in neuron's acc is always a multiple of 2^shift
 * @param count random rows after the directed ones
 */
public record UnitRequest(List<String> fixed, boolean alignedAcc, int count, long seed) {
    public static final UnitRequest DEFAULT = new UnitRequest(List.of(), false, 0, 0);

    /** With no channels, the plain neuron; otherwise the extension. */
    public UnitUnderTest unit(Arithmetic arithmetic, int channels) {
        return LoihiUnit.of(arithmetic, channels, this::fixedIn, alignedAcc);
    }

    public UnitUnderTest unit(Netlist rule) {
        if (alignedAcc) {
            throw new BadInput(
                    "--aligned-acc is for the built-in neuron's accumulator. Remove it; for a rule, --fix limits an input.");
        }
        UnitUnderTest unit = UnitUnderTest.of(rule);
        return unit.with(fixedIn(unit).applyTo(unit));
    }

    public FixedPorts fixedIn(UnitUnderTest unit) {
        return FixedPorts.parse(fixed, unit);
    }

    /** For one of several datapaths: only what is fixed in columns that it has. */
    UnitRequest limitedTo(UnitUnderTest unit) {
        return new UnitRequest(
                fixed.stream().filter(text -> FixedPorts.names(text, unit)).toList(),
                alignedAcc && !unit.name().startsWith(UnitUnderTest.RULE),
                count,
                seed);
    }
}
