package dev.bitspike.internal.engine.fixed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.bitspike.SeededRandom;
import dev.bitspike.SlowNeuron;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.support.Range;
import java.math.BigInteger;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DatapathTest {
    @Property(seed = "1", tries = 1500)
    void agreesWithTheSlowNeuronOverSettingsAndBoundaries(@ForAll long seed) {
        SeededRandom dice = new SeededRandom(seed);
        Arithmetic arithmetic = dice.arithmetic();
        Datapath datapath = new Datapath(arithmetic);
        SlowNeuron slow = SlowNeuron.of(arithmetic);
        for (int row = 0; row < 40; row++) {
            Registers registers = dice.registers(arithmetic);
            State state = new State(
                    dice.in(arithmetic.uWord().values()),
                    dice.in(arithmetic.vWord().values()),
                    dice.oneIn(4) ? 1 + dice.below(2) : 0);
            long sum = dice.in(dice.oneIn(2) ? arithmetic.accWord().values() : new Range(-(1L << 40), 1L << 40));
            if (dice.oneIn(4)) {
                // A tie with the threshold is too rare to meet by chance.
                long x = datapath.update(registers, state, sum).clamped();
                registers = SeededRandom.with(
                        registers,
                        Register.VTH_MANT,
                        Register.VTH_MANT.range(arithmetic).clamp(x >> arithmetic.shift()));
            }
            Update update = datapath.update(registers, state, sum);
            assertThat(new SlowNeuron.Result(update.u(), update.v(), update.ref(), update.spike(), update.overflows()))
                    .as("%s %s %s %d", arithmetic.describe(), registers, state, sum)
                    .isEqualTo(slow.step(registers, state.u(), state.v(), state.ref(), BigInteger.valueOf(sum)));
        }
    }

    @Test
    void shiftLeaksAreDecaysWithTheRightRounding() {
        Datapath floor = new Datapath(Arithmetic.LOIHI.with(Setting.ROUNDING, "floor"));
        Datapath ceil = new Datapath(Arithmetic.LOIHI.with(Setting.ROUNDING, "ceil"));
        for (int v = -300; v <= 300; v++) {
            assertThat(floor.decay(v, 2048)).isEqualTo(v >> 1);
            assertThat(ceil.decay(v, 4096 >> 3)).isEqualTo(v - (v >> 3));
        }
    }

    @Test
    void theExtensionsExponentialFollowsTwoToThePower() {
        ExtensionPath path = new ExtensionPath(
                new Datapath(Arithmetic.LOIHI),
                new Extension(List.of(), IntParameter.of(-5000), IntParameter.of(1 << 22), IntParameter.ZERO));
        for (int v = 12_000; v < 26_000; v += 7) {
            assertThat((double)
                            path.advance(0, 0, v, new long[0], new long[0], 0).extra())
                    .isCloseTo(Math.pow(2, (v + 5000) / 1024.0), withinPercentage(0.02));
        }
    }
}
