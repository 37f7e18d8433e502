package dev.bitspike.internal.verify.check;

import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.engine.fixed.UpdateTrace;
import java.util.List;
import java.util.function.Predicate;

/** Something that may be true of an update, and the part of a datapath that it points to. */
record Condition(String text, String suspect, Predicate<UpdateTrace> holds) {
    static final Condition U_INEXACT = new Condition(
            "the product in decay(u) is inexact",
            "the rounding of decay(u)",
            step -> step.before().u() * step.keepU() % step.one() != 0);
    static final Condition V_INEXACT = new Condition(
            "the product in decay(v) is inexact",
            "the rounding of decay(v)",
            step -> step.before().v() * step.keepV() % step.one() != 0);

    /** If two conditions select the same rows, the earlier is reported. There are at most 64, since each has a bit of a mask. */
    static final List<Condition> ALL = List.of(
            new Condition(
                    "the neuron is held (ref > 0)",
                    "the refractory hold",
                    step -> step.before().ref() > 0),
            new Condition(
                    "it is the last held step (ref = 1)",
                    "the end of the refractory count",
                    step -> step.before().ref() == 1),
            new Condition(
                    "x equals the threshold",
                    "the threshold comparison",
                    step -> step.update().clamped() == step.threshold()),
            new Condition("the neuron fires", "the reset", step -> step.update().spike()),
            new Condition(
                    "acc overflows",
                    "the overflow of acc",
                    step -> step.update().acc() != step.update().accSum()),
            new Condition(
                    "u overflows",
                    "the overflow of u",
                    step -> step.update().u() != step.update().uSum()),
            new Condition(
                    "drive overflows",
                    "the overflow of drive",
                    step -> step.update().drive() != step.update().driveSum()),
            new Condition(
                    "v overflows",
                    "the overflow of v",
                    step -> step.update().x() != step.update().vSum()),
            new Condition(
                    "v_min clamps",
                    "the lower clamp",
                    step -> step.update().clamped() > step.update().x()),
            new Condition(
                    "v_max clamps",
                    "the upper clamp",
                    step -> step.update().clamped() < step.update().x()),
            new Condition("decay_u keeps nothing", "the top code of decay_u", step -> step.keepU() == 0),
            new Condition("decay_v keeps nothing", "the top code of decay_v", step -> step.keepV() == 0),
            new Condition(
                    "decay_u is 0",
                    "the width of the factor in decay(u)",
                    step -> step.registers().decayU() == 0),
            new Condition(
                    "decay_v is 0",
                    "the width of the factor in decay(v)",
                    step -> step.registers().decayV() == 0),
            new Condition(
                    "the state u is negative",
                    "the sign of u",
                    step -> step.before().u() < 0),
            new Condition(
                    "the state v is negative",
                    "the sign of v",
                    step -> step.before().v() < 0),
            new Condition("the state u is positive", "", step -> step.before().u() > 0),
            new Condition("the state v is positive", "", step -> step.before().v() > 0),
            U_INEXACT,
            V_INEXACT,
            new Condition(
                    "the product in decay(u) is exact",
                    "the rounding of decay(u)",
                    step -> !U_INEXACT.holds().test(step)),
            new Condition(
                    "the product in decay(v) is exact",
                    "the rounding of decay(v)",
                    step -> !V_INEXACT.holds().test(step)),
            new Condition(
                    "decay(u) ends in exactly one half",
                    "the rounding of ties",
                    step -> 2 * Math.abs(step.before().u() * step.keepU() % step.one()) == step.one()),
            new Condition(
                    "decay(v) ends in exactly one half",
                    "the rounding of ties",
                    step -> 2 * Math.abs(step.before().v() * step.keepV() % step.one()) == step.one()),
            new Condition(
                    "the product in decay(u) needs more than 32 bits",
                    "the width of the multiplier",
                    step -> (int) (step.before().u() * step.keepU())
                            != step.before().u() * step.keepU()),
            new Condition(
                    "the product in decay(v) needs more than 32 bits",
                    "the width of the multiplier",
                    step -> (int) (step.before().v() * step.keepV())
                            != step.before().v() * step.keepV()),
            new Condition(
                    "acc is negative",
                    "the sign extension of acc",
                    step -> step.update().acc() < 0),
            new Condition("acc is positive", "", step -> step.update().acc() > 0),
            new Condition("acc is not 0", "the input", step -> step.update().acc() != 0),
            new Condition("acc is 0", "", step -> step.update().acc() == 0),
            new Condition(
                    "the bias is negative",
                    "the sign extension of the bias",
                    step -> step.registers().biasMant() < 0),
            new Condition(
                    "the bias is not 0", "the bias", step -> step.registers().biasMant() != 0),
            new Condition(
                    "bias_exp is not 0",
                    "the shift of the bias",
                    step -> step.registers().biasExp() != 0),
            new Condition(
                    "drive is negative",
                    "the sign extension of drive",
                    step -> step.update().drive() < 0),
            new Condition(
                    "x is negative", "the sign of x", step -> step.update().clamped() < 0),
            new Condition("x is positive", "", step -> step.update().clamped() > 0),
            new Condition("reset is value", "", step -> step.registers().reset() == Reset.VALUE),
            new Condition(
                    "reset is subtract",
                    "the subtracting reset",
                    step -> step.registers().reset() == Reset.SUBTRACT),
            new Condition(
                    "reset is none", "the reset mode", step -> step.registers().reset() == Reset.NONE),
            new Condition(
                    "v_reset is not 0", "v_reset", step -> step.registers().vReset() != 0),
            new Condition(
                    "refractory_delay is above 1",
                    "the refractory counter",
                    step -> step.registers().refractoryDelay() > 1),
            new Condition("the neuron is not held", "", step -> step.before().ref() == 0),
            new Condition("the neuron does not fire", "", step -> !step.update().spike()));

    /** A bit for each of {@link #ALL} that holds. */
    static long mask(UpdateTrace step) {
        long mask = 0;
        for (int k = 0; k < ALL.size(); k++) {
            mask |= ALL.get(k).holds().test(step) ? 1L << k : 0;
        }
        return mask;
    }
}
