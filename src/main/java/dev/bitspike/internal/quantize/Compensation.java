package dev.bitspike.internal.quantize;

import dev.bitspike.internal.model.RealParameter;

/**
 * What the quantizer did to one population to make up for roundings that it could foresee.
 *
 * @param uFactor multiplies what enters u, for the rounded decay of u
 * @param vFactor multiplies what enters v, for the rounded decay of v
 * @param forDecays the counts added to the bias, beyond {@code vFactor}, for the rounded decay of v
 * @param forWeights the counts added to the bias for the mean drive that rounded weights lose
 * @param forRounding the counts added to the bias for the mean rounding of the state
 */
public record Compensation(
        RealParameter uFactor,
        RealParameter vFactor,
        RealParameter forDecays,
        RealParameter forWeights,
        RealParameter forRounding) {
    static final Compensation NONE = new Compensation(
            RealParameter.ONE, RealParameter.ONE, RealParameter.ZERO, RealParameter.ZERO, RealParameter.ZERO);
}
