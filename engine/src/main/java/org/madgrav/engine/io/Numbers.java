package org.madgrav.engine.io;

import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/** Numbers as text, the same in every locale. */
public final class Numbers {
    private Numbers() {}

    /** Rounded to some significant digits, without trailing zeros, and with an exponent only when very large or small. */
    public static String significant(double value, int digits) {
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        return exponent < -4 || exponent > 9
                ? rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent
                : rounded.toPlainString();
    }

    /** For messages. */
    public static String brief(double value) {
        return significant(value, 10);
    }

    /** For JSON, which has no NaN. */
    public static @Nullable Float orNull(float value) {
        return Float.isNaN(value) ? null : value;
    }
}
