package dev.bitspike.internal.engine.fixed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.SeededRandom;
import dev.bitspike.SlowNeuron;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Registers;
import dev.bitspike.internal.arithmetic.Setting;
import java.math.BigInteger;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class StateInvariantsTest {
    @Test
    void everyValueOfEverySettingHasBeenReviewed() {
        for (Setting setting : Setting.values()) {
            assertThat(setting.choices())
                    .as(setting.key())
                    .allMatch(value -> StateInvariants.holdFor(Arithmetic.LOIHI.with(setting, value)));
        }
    }

    @Test
    void aNewSettingOrValueIsNotCovered() {
        assertThat(StateInvariants.isReviewed("rounding", "stochastic")).isFalse();
        assertThat(StateInvariants.isReviewed("compared_voltage", "old")).isFalse();
    }

    @Property(seed = "11", tries = 2000)
    void bothHoldForTheIndependentModel(@ForAll long seed) {
        SeededRandom random = new SeededRandom(seed);
        Arithmetic arithmetic = random.arithmetic();
        Registers registers = random.registers(arithmetic);
        long u = random.in(arithmetic.uWord().values());
        SlowNeuron.Result next = SlowNeuron.of(arithmetic)
                .step(registers, u, random.in(arithmetic.vWord().values()), 0, BigInteger.ZERO);
        if (arithmetic.uWord().rails().contains(u)) {
            assertThat(next.u()).isBetween(Math.min(0, u), Math.max(0, u));
        }
        assertThat((double) next.v())
                .isLessThanOrEqualTo(Math.max(
                        (double) registers.vReset(),
                        StateInvariants.voltageCeiling(
                                registers.reset().ordinal(),
                                Math.scalb((double) registers.vthMant(), arithmetic.shift()))));
    }
}
