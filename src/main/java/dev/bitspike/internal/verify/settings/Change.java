package dev.bitspike.internal.verify.settings;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.arithmetic.Setting;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.model.neuron.Neurons;
import dev.bitspike.internal.support.Decimals;
import java.util.Optional;

/** One way in which a device may differ from the model: a setting, its reset, or how its outputs were recorded. */
public sealed interface Change {
    /** Two changes of one group exclude each other. */
    String group();

    String describe();

    record OfSetting(Setting setting, String value) implements Change {
        @Override
        public String group() {
            return setting.key();
        }

        @Override
        public String describe() {
            return setting.key() + " = " + value;
        }
    }

    /** The device has one way to reset, whatever the reset register says. */
    record OfReset(Reset mode) implements Change {
        @Override
        public String group() {
            return "reset";
        }

        @Override
        public String describe() {
            return switch (mode) {
                case VALUE -> "the device always resets v to v_reset";
                case SUBTRACT -> "the device always resets v by subtracting the threshold";
                case NONE -> "the device never resets v";
            };
        }
    }

    /** One population differs from the model: in a register that all its neurons share, or in its rule. */
    record OfPopulation(int population, Neurons neurons, String describe, Optional<Assignment> override)
            implements Change {
        @Override
        public String group() {
            return "population";
        }
    }

    /** The device's step t shows the model's step t - steps. */
    record TimeShift(int steps) implements Change {
        @Override
        public String group() {
            return "time";
        }

        @Override
        public String describe() {
            return "the device's outputs are " + Decimals.counted(Math.abs(steps), "step")
                    + (steps > 0 ? " late" : " early");
        }
    }

    enum Readback implements Change {
        V_BEFORE_RESET,
        CHIP_128,
        UNSIGNED;

        @Override
        public String group() {
            return this == UNSIGNED ? "sign" : "readback";
        }

        @Override
        public String describe() {
            return switch (this) {
                case V_BEFORE_RESET -> "v is sampled before the reset";
                case CHIP_128 ->
                    "v reads 128 x refractory_delay plus the steps since the spike while the neuron fires or is held, as on the chip";
                case UNSIGNED -> "negative values are printed as unsigned words";
            };
        }
    }
}
