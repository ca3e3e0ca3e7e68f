package io.longpole.input.settings;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** An exact amount in the currency of the fees. */
public record Money(long billionths) {
    public static final Money ZERO = new Money(0);

    private static final int DECIMALS = 9;

    /** A finer amount is rounded up, so that counting it cannot pass a budget. */
    public static Money of(BigDecimal amount) {
        return new Money(
                amount.setScale(DECIMALS, RoundingMode.CEILING).unscaledValue().longValueExact());
    }

    /** With no trailing zeros after the point. */
    public BigDecimal toDecimal() {
        BigDecimal amount = BigDecimal.valueOf(billionths, DECIMALS).stripTrailingZeros();
        return amount.setScale(Math.max(0, amount.scale()), RoundingMode.UNNECESSARY);
    }

    @Override
    public String toString() {
        return toDecimal().toPlainString();
    }
}
