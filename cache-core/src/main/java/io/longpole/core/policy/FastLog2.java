package io.longpole.core.policy;

/**
 * Base-2 logarithms and powers to within half a percent. A forecast takes dozens of them, and these cost a few
 * multiplications each. Unlike those of {@link Math}, they are also the same on every machine.
 */
final class FastLog2 {
    private static final int MANTISSA_BITS = 23;
    private static final int EXPONENT_BIAS = 127;

    // Both functions are exact at powers of two, and follow a parabola in between.
    private static final float LOG_BULGE = 0.3466f;
    private static final float POWER_SAG = 0.3398f;

    private FastLog2() {}

    /** The logarithm of a number that is not negative; that of 0 is −127. */
    static float log2(float value) {
        int bits = Float.floatToRawIntBits(value);
        float fraction = (bits & ((1 << MANTISSA_BITS) - 1)) * 0x1p-23f;
        return (bits >> MANTISSA_BITS) - EXPONENT_BIAS + fraction + LOG_BULGE * fraction * (1 - fraction);
    }

    /** Two to a power between −126 and 127. */
    static float exp2(float power) {
        int biased = (int) (power + EXPONENT_BIAS);
        float fraction = power - (biased - EXPONENT_BIAS);
        return Float.intBitsToFloat(biased << MANTISSA_BITS) * (1 + fraction - POWER_SAG * fraction * (1 - fraction));
    }
}
